#include <algorithm>
#include <vector>

#include "bind_counts_design.h"
#include "bind_counts_query.h"
#include "core/counts/posterior/row_block.h"
#include "core/counts/posterior/row_scores.h"
#include "core/math/autocorrelation.h"
#include "tasks.h"

namespace counts = cetastat::counts;
using cetastat::Part;

// Each field of `RowScore` by row, and the table of `log_weights`, which is empty unless kept.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_counts_query_scores(SEXP question, bool split_chains, bool keep_weights, int threads,
                                   SEXP progress) {
  using counts::RowScore;
  const counts::Query query = counts::read_query(question);
  Part(question, "query")["replicates"].require(query.n_replicates() == query.draws.size(),
                                                "does not have every draw");
  Rcpp::NumericMatrix log_weights =
      Rcpp::no_init_matrix(query.n_replicates(), keep_weights ? query.n_rows() : 0);
  double* const cells = keep_weights ? log_weights.begin() : nullptr;
  std::vector<RowScore> scores(query.n_rows());
  cetastat::run_tasks(counts::RowBlock::count(query), threads, progress, [&](int block) {
    counts::score_block(query, block, split_chains, scores.data(), cells);
  });

  const auto by_row = [&](double RowScore::*field) {
    std::vector<double> values(scores.size());
    std::transform(scores.begin(), scores.end(), values.begin(),
                   [field](const RowScore& score) { return score.*field; });
    return values;
  };
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("efficiency") = by_row(&RowScore::efficiency), Named("lpd") = by_row(&RowScore::lpd),
      Named("lpd_error") = by_row(&RowScore::lpd_error), Named("loo") = by_row(&RowScore::loo),
      Named("loo_error") = by_row(&RowScore::loo_error),
      Named("pareto_k") = by_row(&RowScore::pareto_k),
      Named("tail_length") = by_row(&RowScore::tail_length),
      Named("log_total_weight") = by_row(&RowScore::log_total_weight),
      Named("effective_weights") = by_row(&RowScore::effective_weights),
      Named("log_weights") = log_weights);
}

// For some columns of a fit, numbered from 0, the chains' mean spectral density at zero.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_counts_spectra(SEXP fit, SEXP columns, int threads, SEXP progress) {
  const std::vector<cetastat::MatrixView> chains = counts::read_chain_matrices({fit, "fit"});
  const std::vector<int> wanted =
      Part(columns, "columns")
          .integers(cetastat::kAnyLength, cetastat::below(chains.front().n_columns));
  std::vector<double> spectra(wanted.size());
  cetastat::run_tasks(static_cast<int>(wanted.size()), threads, progress, [&](int i) {
    for (const cetastat::MatrixView& chain : chains) {
      spectra[i] += cetastat::spectrum_at_zero(chain.column(wanted[i]), chain.n_rows) /
                    static_cast<double>(chains.size());
    }
  });
  return spectra;
}
