#include <algorithm>
#include <cstddef>
#include <vector>

#include "bind_counts_design.h"
#include "core/counts/diagnostics.h"
#include "tasks.h"

// R-hat, bulk ESS and tail ESS, a row for each of the given columns of the chains' matrices.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_counts_diagnose(SEXP fit, SEXP wanted, SEXP scores, int threads,
                                        SEXP progress) {
  using namespace cetastat;
  const std::vector<MatrixView> chains = counts::read_chain_matrices({fit, "fit"});
  const int n_draws = chains.front().n_rows;
  const std::vector<int> columns =
      Part(wanted, "columns").integers(kAnyLength, below(chains.front().n_columns));
  const auto n_ranked = static_cast<std::ptrdiff_t>(chains.size()) * (n_draws / 2 * 2);
  const std::vector<double> normal_scores =
      Part(scores, "normal_scores").numbers(std::max<std::ptrdiff_t>(2 * n_ranked - 1, 1));

  const int n_columns = static_cast<int>(columns.size());
  Rcpp::NumericMatrix table(n_columns, 3);
  double* const cells = table.begin();
  run_tasks(n_columns, threads, progress, [&](int task) {
    std::vector<const double*> draws;
    draws.reserve(chains.size());
    for (const MatrixView& chain : chains) draws.push_back(chain.column(columns[task]));
    const auto [rhat, bulk, tail] = counts::diagnose(draws, n_draws, normal_scores.data());
    cells[task] = rhat;
    cells[task + n_columns] = bulk;
    cells[task + 2 * n_columns] = tail;
  });
  return table;
}
