#include <algorithm>
#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "core/scars/exact_power.h"
#include "core/scars/simulation.h"
#include "core/scars/trend.h"
#include "tasks.h"

namespace {

using cetastat::scars::Rates;
using cetastat::scars::Study;

// A block of runs is long enough to repay the tables that it builds.
constexpr int kBlockRuns = 50000;
constexpr int kMostBlocks = 32;

std::optional<Rates> as_rates(SEXP rates) {
  if (Rf_isNull(rates) == TRUE) return std::nullopt;
  const Rcpp::List list(rates);
  return Rates{Rcpp::as<double>(list["death"]), Rcpp::as<double>(list["birth"]),
               Rcpp::as<double>(list["scarring"])};
}

std::vector<Study> as_studies(const Rcpp::List& studies) {
  std::vector<Study> converted;
  converted.reserve(studies.size());
  for (const Rcpp::List study : studies) {
    converted.push_back({Rcpp::as<std::vector<double>>(study["whales"]),
                         Rcpp::as<std::vector<double>>(study["scarred"]),
                         Rcpp::as<std::vector<int>>(study["photographed"]),
                         Rcpp::as<int>(study["kept"]), Rcpp::as<double>(study["critical"]),
                         as_rates(study["rates"])});
  }
  return converted;
}

// Makes job i with start(i) when a thread takes it up, and frees it after finish(i, job), so that
// only one job a thread is in memory.
template <typename Start, typename Finish>
void run_jobs(int n_jobs, int threads, SEXP progress, Start start, Finish finish) {
  using Job = decltype(start(0));
  // A search makes many calls, each of which may end before the runner's first check.
  Rcpp::checkUserInterrupt();
  std::vector<std::unique_ptr<Job>> jobs(n_jobs);
  cetastat::run_long_tasks(n_jobs, threads, progress, [&](int i, const cetastat::Deadline& end) {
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
std::vector<double> cpp_scars_simulate(const Rcpp::List& studies, int runs, int seed,
                                       const std::vector<int>& streams, int threads,
                                       SEXP progress) {
  using cetastat::scars::Simulation;
  const std::vector<Study> all = as_studies(studies);
  const int blocks = std::clamp(runs / kBlockRuns, 1, kMostBlocks);
  std::vector<std::atomic<int>> detections(all.size());
  run_jobs(
      static_cast<int>(all.size()) * blocks, threads, progress,
      [&](int job) {
        const int study = job / blocks;
        const int block = job % blocks;
        return Simulation(all[study], runs / blocks + static_cast<int>(block < runs % blocks),
                          cetastat::Stream(seed, streams[study], block));
      },
      [&](int job, const Simulation& done) { detections[job / blocks] += done.detections(); });
  std::vector<double> power(detections.begin(), detections.end());
  for (double& each : power) each /= runs;
  return power;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_scars_exact(const Rcpp::List& studies, int threads, SEXP progress) {
  using cetastat::scars::ExactPower;
  const std::vector<Study> all = as_studies(studies);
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
  cetastat::scars::Scarred totals;
  for (int year = 0; year < static_cast<int>(scarred.size()); ++year) {
    totals.add(year, scarred[year]);
  }
  const auto trend = cetastat::scars::fit_trend(kept, totals);
  return Rcpp::List::create(
      Rcpp::Named("slope") = trend ? trend->slope : NA_REAL,
      Rcpp::Named("z") = trend ? trend->z() : NA_REAL,
      Rcpp::Named("detected") = cetastat::scars::detects_trend(kept, totals, critical));
}
