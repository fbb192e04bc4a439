#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "bind_part.h"
#include "core/projection/projection.h"
#include "tasks.h"

namespace {

using namespace cetastat;
using projection::Projection;
using projection::Quota;
using projection::Removal;
using projection::Settings;
using projection::Snapshot;
using projection::Stock;

std::optional<Quota> read_quota(const Part& quota) {
  if (quota.is_null()) return std::nullopt;
  return Quota{quota["every"].integer(at_least(1)), quota["survey_sd"].number(at_least(0)),
               quota["share"].number(at_least(0)), quota["deaths_cv"].number(at_least(0))};
}

Settings read_settings(const Part& part) {
  const Part turnover = part["turnover"];
  return {part["years"].integer(between(1, 1e6)),
          part["theta"].number(kPositive),
          part["recovered"].number(kShare),
          turnover.is_null() ? std::nullopt : std::optional(turnover.number(kShare)),
          read_quota(part["quota"]),
          part["tail"].number(between(0, 0.5)),
          part["seed"].integer()};
}

std::vector<Stock> read_stocks(const Part& table) {
  const std::vector<double> start = table["start"].numbers(kAnyLength, kPositive);
  const std::size_t n = start.size();
  table.require(n > 0, "is empty");
  const std::vector<double> capacity = table["capacity"].numbers(n, kPositive);
  const std::vector<double> fastest = table["fastest"].numbers(n);
  const std::vector<double> intercept = table["intercept"].numbers(n);
  const std::vector<double> slope = table["slope"].numbers(n, at_least(0));
  const std::vector<double> log_sd = table["log_sd"].numbers(n, at_least(0));
  std::vector<Stock> stocks(n);
  for (std::size_t i = 0; i < n; ++i) {
    stocks[i] = {start[i], capacity[i], fastest[i], intercept[i], slope[i], log_sd[i]};
  }
  return stocks;
}

std::vector<Removal> read_removals(const Part& option, std::size_t n_runs) {
  const std::vector<double> rate = option["rate"].numbers(n_runs, at_least(0));
  const std::vector<double> number = option["number"].numbers(n_runs, at_least(0));
  std::vector<Removal> removals(n_runs);
  for (std::size_t i = 0; i < n_runs; ++i) removals[i] = {rate[i], number[i]};
  return removals;
}

Rcpp::List as_list(const Projection& done) {
  const auto by_year = [&](double Snapshot::*field) {
    std::vector<double> values(done.history().size());
    std::transform(done.history().begin(), done.history().end(), values.begin(),
                   [&](const Snapshot& year) { return year.*field; });
    return values;
  };
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("abundance") = by_year(&Snapshot::median), Named("lcl") = by_year(&Snapshot::lower),
      Named("ucl") = by_year(&Snapshot::upper), Named("p_decline") = by_year(&Snapshot::declined),
      Named("p_recovered") = by_year(&Snapshot::recovered),
      Named("recovered_since") = done.recovered_since());
}

}  // namespace

// For each option, a list of its summaries by year, and the year since which each run has
// recovered.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projection_run(SEXP options, SEXP stocks, SEXP settings, int threads,
                              SEXP progress) {
  const Settings shared = read_settings({settings, "settings"});
  const std::vector<Stock> runs = read_stocks({stocks, "stocks"});
  std::vector<Projection> projections;
  for (const Part& option : Part(options, "options").some_items()) {
    Rcpp::checkUserInterrupt();
    projections.emplace_back(shared, runs, read_removals(option, runs.size()));
  }
  const int n_options = static_cast<int>(projections.size());
  run_long_tasks(n_options, threads, progress, [&](int i, const Deadline& end) {
    double share = projections[i].advance();
    while (share < 1 && !end.passed()) share = projections[i].advance();
    return share;
  });
  Rcpp::List results(n_options);
  for (int i = 0; i < n_options; ++i) results[i] = as_list(projections[i]);
  return results;
}
