// How well each row is predicted: by the posterior, and by the posterior without that row, which
// importance sampling gives (Vehtari, Gelman and Gabry 2017).
#pragma once

#include <limits>

#include "core/counts/posterior/query.h"

namespace cetastat::counts {

// All are NaN where some draw's log likelihood is not finite.
struct RowScore {
  static constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

  double efficiency = kUnknown;  // the likelihood's effective draws, as a share of the draws
  double lpd = kUnknown;         // the log of its mean
  double lpd_error = kUnknown;   // by Monte Carlo
  double loo = kUnknown;         // the log of its mean without the row
  double loo_error = kUnknown;
  double pareto_k = kUnknown;
  double tail_length = kUnknown;
  double log_total_weight = kUnknown;
  double effective_weights = kUnknown;
};

// Scores a block of a query for the log likelihood, whose replicates are all of the draws in order.
// `split_chains` says whether efficiency takes each half of a chain as a chain. `scores` is by the
// query's row. `log_weights` is null, or a table of draws by rows for the smoothed weights.
void score_block(const Query& query, int block, bool split_chains, RowScore* scores,
                 double* log_weights);

}  // namespace cetastat::counts
