// Rank-normalised R-hat and effective sample sizes (Vehtari et al. 2021), as the posterior package
// defines them. They are here because every fit is checked, and in R that takes longer than the
// fit.
#pragma once

#include <vector>

namespace cetastat {

// Each is NaN where the draws are too few, constant or not finite.
struct Diagnostics {
  double rhat;
  double ess_bulk;
  double ess_tail;
};

// `chains` point to `n_draws` draws each. The chains are split in halves, which leaves S draws in
// all; `normal_scores[k]` is the normal score of the rank k / 2 + 1 among S, ties being averaged.
Diagnostics diagnose(const std::vector<const double*>& chains, int n_draws,
                     const double* normal_scores);

}  // namespace cetastat
