#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "bind_counts_design.h"
#include "core/counts/posterior/reduce.h"
#include "core/counts/posterior/row_block.h"
#include "core/math/kernel_density.h"
#include "tasks.h"

namespace cetastat::counts {
namespace {

Quantity read_quantity(const std::string& name) {
  const std::map<std::string, Quantity> quantities{{"link", Quantity::kLink},
                                                   {"conditional", Quantity::kConditional},
                                                   {"availability", Quantity::kAvailability},
                                                   {"response", Quantity::kExpected},
                                                   {"count", Quantity::kCount},
                                                   {"exceedance", Quantity::kExceedance},
                                                   {"log_lik", Quantity::kLogLikelihood}};
  return quantities.at(name);
}

// R has checked that the chains are matrices of doubles, all of one shape.
Draws read_draws(const Rcpp::List& chains, const std::vector<int>& column_of_position) {
  Draws draws;
  draws.per_chain = Rf_nrows(chains[0]);
  for (SEXP chain : chains) draws.chains.push_back(REAL_RO(chain));
  for (const std::ptrdiff_t column : column_of_position) {
    draws.offset_of_position.push_back(column * draws.per_chain);
  }
  return draws;
}

// Reads the list that `posterior_query()` makes in R, whose numbers count from 1.
Query read_query(const Rcpp::List& list) {
  const auto from_zero = [&list](const char* name) {
    auto numbers = Rcpp::as<std::vector<int>>(list[name]);
    for (int& number : numbers) --number;
    return numbers;
  };
  Query query;
  query.quantity = read_quantity(Rcpp::as<std::string>(list["quantity"]));
  query.design = read_design(list["design"]);
  query.draws = read_draws(list["fit"], from_zero("columns"));
  const std::vector<int> variances = from_zero("unseen_variances");
  const std::vector<int> numbers = from_zero("unseen_numbers");
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    query.unseen.push_back({variances[k], numbers[k]});
  }
  query.shifts = Rcpp::as<std::vector<double>>(list["shifts"]);
  for (const Rcpp::List target : Rcpp::List(list["targets"])) {
    query.targets.push_back({Rcpp::as<int>(target["response"]) - 1, Rcpp::as<int>(target["number"]),
                             Rcpp::as<std::vector<double>>(target["counts"]),
                             Rcpp::as<std::vector<double>>(target["thresholds"])});
  }
  query.given_counts = Rcpp::as<bool>(list["given_counts"]);
  query.seed = Rf_isNull(list["seed"]) ? 0 : Rcpp::as<int>(list["seed"]);
  query.rows = from_zero("rows");
  query.replicates = from_zero("replicates");
  query.draw_of_replicate = from_zero("draws");
  return query;
}

std::vector<Point> read_points(const Rcpp::NumericMatrix& xyz) {
  std::vector<Point> points(xyz.nrow());
  for (int i = 0; i < xyz.nrow(); ++i) points[i] = {xyz(i, 0), xyz(i, 1), xyz(i, 2)};
  return points;
}

}  // namespace
}  // namespace cetastat::counts

namespace counts = cetastat::counts;

// The whole table of replicates by rows.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_counts_query_table(const Rcpp::List& question, int threads, SEXP progress) {
  const counts::Query query = counts::read_query(question);
  Rcpp::NumericMatrix table = Rcpp::no_init_matrix(query.n_replicates(), query.n_rows());
  double* const cells = table.begin();
  cetastat::run_tasks(counts::RowBlock::count(query), threads, progress,
                      [&](int block) { counts::fill_block(query, block, cells); });
  return table;
}

// For each row: the centre, the spread, the quantiles, and whether the centre is a median.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_counts_query_summary(const Rcpp::List& question,
                                             const std::vector<double>& probabilities,
                                             const std::vector<double>& least_effective_draws,
                                             int threads, SEXP progress) {
  const counts::Query query = counts::read_query(question);
  const counts::SummaryRequest request{probabilities, least_effective_draws};
  Rcpp::NumericMatrix summary(query.n_rows(), 3 + static_cast<int>(probabilities.size()));
  double* const cells = summary.begin();
  cetastat::run_tasks(counts::RowBlock::count(query), threads, progress,
                      [&](int block) { counts::summarise_block(query, block, request, cells); });
  return summary;
}

// For each replicate and group, numbered from 0: the sum, the sum of squares and the zeros.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_counts_query_totals(const Rcpp::List& question, const std::vector<int>& group,
                                   int n_groups, int threads, SEXP progress) {
  const counts::Query query = counts::read_query(question);
  const int n = query.n_replicates();
  Rcpp::NumericMatrix sums(n, n_groups);
  Rcpp::NumericMatrix squares(n, n_groups);
  Rcpp::NumericMatrix zeros(n, n_groups);
  const counts::GroupTotals totals{sums.begin(), squares.begin(), zeros.begin()};
  // Enough replicates to repay setting up each block, and few enough to notice an interrupt.
  constexpr int kCellsInTask = 8000000;
  const int in_task = std::clamp(kCellsInTask / std::max(query.n_rows(), 1), 8, 256);
  cetastat::run_tasks((n + in_task - 1) / in_task, threads, progress, [&](int task) {
    counts::total_replicates(query, task * in_task, std::min(n, (task + 1) * in_task), group,
                             totals);
  });
  return Rcpp::List::create(Rcpp::Named("sums") = sums, Rcpp::Named("squares") = squares,
                            Rcpp::Named("zeros") = zeros);
}

// The kernel density of `points` at `places`. Both have three columns, in the bandwidth's units.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_counts_kernel_density(const Rcpp::NumericMatrix& points,
                                              const std::vector<double>& weights, double bandwidth,
                                              const Rcpp::NumericMatrix& places, int threads,
                                              SEXP progress) {
  const cetastat::KernelDensity kernel(counts::read_points(points), weights, bandwidth);
  const std::vector<cetastat::Point> at = counts::read_points(places);
  std::vector<double> density(at.size());
  cetastat::run_tasks(places.nrow(), threads, progress,
                      [&](int i) { density[i] = kernel.at(at[i]); });
  return density;
}
