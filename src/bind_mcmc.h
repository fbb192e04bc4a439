// Conversions that every model fitted by MCMC needs: its priors, its draws and their scores.
#pragma once

#include <vector>

#include "bind_part.h"
#include "core/mcmc/prior.h"
#include "core/mcmc/scorer.h"

namespace cetastat {

// From a table of `kind`, `a` and `b`.
std::vector<Prior> read_priors(const Part& table);

// A fit's matrices of draws: at least one, all of one shape, and not empty.
std::vector<MatrixView> read_chain_matrices(const Part& fit);

// Each field of the scores by row, and `log_weights`.
Rcpp::List write_scores(const std::vector<RowScore>& scores,
                        const Rcpp::NumericMatrix& log_weights);

}  // namespace cetastat
