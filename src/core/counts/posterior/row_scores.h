#pragma once

#include "core/counts/posterior/query.h"
#include "core/mcmc/scorer.h"

namespace cetastat::counts {

// Scores a block of a query for the log likelihood, whose replicates are all of the draws in order.
// `split_chains` says whether efficiency takes each half of a chain as a chain. `scores` is by the
// query's row. `log_weights` is null, or a table of draws by rows for the smoothed weights.
void score_block(const Query& query, int block, bool split_chains, RowScore* scores,
                 double* log_weights);

}  // namespace cetastat::counts
