#include <algorithm>
#include <atomic>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "bind_part.h"
#include "core/scars/exact_power.h"
#include "core/scars/simulation.h"
#include "core/scars/trend.h"
#include "tasks.h"

namespace {

using namespace cetastat;
using scars::Rates;
using scars::Study;

// A block of runs is long enough to repay the tables that it builds.
constexpr int kBlockRuns = 50000;
constexpr int kMostBlocks = 32;

std::optional<Rates> read_rates(const Part& rates) {
  if (rates.is_null()) return std::nullopt;
  return Rates{rates["death"].number(kShare), rates["birth"].number(), rates["scarring"].number()};
}

// From scar_study() in R.
Study read_study(const Part& part) {
  Study study;
  study.whales = part["whales"].numbers(kAnyLength, at_least(0));
  const std::size_t n_years = study.whales.size();
  part["whales"].require(n_years > 1, "has fewer than two years");
  study.scarred = part["scarred"].numbers(n_years, at_least(0));
  study.photographed = part["photographed"].integers(n_years, at_least(0));
  double pool = 0;
  for (std::size_t year = 0; year < n_years; ++year) {
    part.require(
        std::max<double>(study.scarred[year], study.photographed[year]) <= study.whales[year],
        "has more whales scarred or photographed than alive");
    pool += study.photographed[year];
  }
  part["photographed"].require(pool <= std::numeric_limits<int>::max(), "has too large a sum");
  study.kept = part["kept"].integer(between(0, pool));
  study.critical = part["critical"].number(between(0, kInfinity));
  study.rates = read_rates(part["rates"]);
  return study;
}

std::vector<Study> read_studies(SEXP studies) {
  std::vector<Study> all;
  for (const Part& study : Part(studies, "studies").items()) all.push_back(read_study(study));
  return all;
}

// Makes job i with start(i) when a thread takes it up, and frees it after finish(i, job), so that
// only one job a thread is in memory.
template <typename Start, typename Finish>
void run_jobs(int n_jobs, int threads, SEXP progress, Start start, Finish finish) {
  using Job = decltype(start(0));
  // A search makes many calls, each of which may end before the runner's first check.
  Rcpp::checkUserInterrupt();
  std::vector<std::unique_ptr<Job>> jobs(n_jobs);
  run_long_tasks(n_jobs, threads, progress, [&](int i, const Deadline& end) {
    if (!jobs[i]) jobs[i] = std::make_unique<Job>(start(i));
    double share = jobs[i]->advance();
    while (share < 1 && !end.passed()) share = jobs[i]->advance();
    if (share >= 1) {
      finish(i, *jobs[i]);
      jobs[i].reset();
    }
    return share;
  });
}

}  // namespace

// The share of `runs` simulated runs that detect a trend, for each study and its stream.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_scars_simulate(SEXP studies, int runs, int seed, SEXP stream_of_study,
                                       int threads, SEXP progress) {
  using scars::Simulation;
  const std::vector<Study> all = read_studies(studies);
  const std::vector<int> streams = Part(stream_of_study, "streams").integers(all.size(), kFinite);
  const int blocks = std::clamp(runs / kBlockRuns, 1, kMostBlocks);
  std::vector<std::atomic<int>> detections(all.size());
  run_jobs(
      static_cast<int>(all.size()) * blocks, threads, progress,
      [&](int job) {
        const int study = job / blocks;
        const int block = job % blocks;
        return Simulation(all[study], runs / blocks + static_cast<int>(block < runs % blocks),
                          Stream(seed, streams[study], block));
      },
      [&](int job, const Simulation& done) { detections[job / blocks] += done.detections(); });
  std::vector<double> power(detections.begin(), detections.end());
  for (double& each : power) each /= runs;
  return power;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_scars_exact(SEXP studies, int threads, SEXP progress) {
  using scars::ExactPower;
  const std::vector<Study> all = read_studies(studies);
  std::vector<double> power(all.size());
  run_jobs(
      static_cast<int>(all.size()), threads, progress, [&](int i) { return ExactPower(all[i]); },
      [&](int i, const ExactPower& done) { power[i] = done.power(); });
  return power;
}

// The test on one table of yearly totals, so that it can be held against glm().
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scars_trend(const std::vector<int>& kept, const std::vector<int>& scarred,
                           double critical) {
  scars::Scarred totals;
  for (int year = 0; year < static_cast<int>(scarred.size()); ++year) {
    totals.add(year, scarred[year]);
  }
  const auto trend = scars::fit_trend(kept, totals);
  return Rcpp::List::create(Rcpp::Named("slope") = trend ? trend->slope : NA_REAL,
                            Rcpp::Named("z") = trend ? trend->z() : NA_REAL,
                            Rcpp::Named("detected") = scars::detects_trend(kept, totals, critical));
}
