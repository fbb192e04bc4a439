#include <vector>

#include "core/counts/diagnostics.h"
#include "tasks.h"

// R-hat, bulk ESS and tail ESS, a row for each of the given columns of the chains' matrices.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_counts_diagnose(const Rcpp::List& chains, const std::vector<int>& columns,
                                        const std::vector<double>& normal_scores, int threads,
                                        SEXP progress) {
  const std::vector<Rcpp::NumericMatrix> matrices(chains.begin(), chains.end());
  const int n_draws = matrices.front().nrow();
  std::vector<const double*> starts;
  starts.reserve(matrices.size());
  for (const Rcpp::NumericMatrix& matrix : matrices) starts.push_back(matrix.begin());

  const int n_columns = static_cast<int>(columns.size());
  Rcpp::NumericMatrix table(n_columns, 3);
  double* const cells = table.begin();
  cetastat::run_tasks(n_columns, threads, progress, [&](int task) {
    std::vector<const double*> draws = starts;
    for (const double*& start : draws)
      start += static_cast<std::ptrdiff_t>(columns[task]) * n_draws;
    const auto [rhat, bulk, tail] =
        cetastat::counts::diagnose(draws, n_draws, normal_scores.data());
    cells[task] = rhat;
    cells[task + n_columns] = bulk;
    cells[task + 2 * n_columns] = tail;
  });
  return table;
}
