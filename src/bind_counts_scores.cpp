#include <vector>

#include "bind_counts_query.h"
#include "bind_mcmc.h"
#include "core/counts/posterior/row_block.h"
#include "core/counts/posterior/row_scores.h"
#include "tasks.h"

namespace counts = cetastat::counts;
using cetastat::Part;

// Each field of `RowScore` by row, and the table of `log_weights`, which is empty unless kept.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_counts_query_scores(SEXP question, bool split_chains, bool keep_weights, int threads,
                                   SEXP progress) {
  using cetastat::RowScore;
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
  return cetastat::write_scores(scores, log_weights);
}
