// What the correlation of successive draws costs in the precision of their mean.
#pragma once

namespace cetastat {

// The effective size of some chains that lie one after another (Vehtari et al. 2021). It is NaN
// where the draws are too few or constant.
double effective_size(const double* draws, int per_chain, int n_chains);

// A chain's spectral density at zero, which is n times the variance of its mean. It is that of the
// Yule-Walker autoregression with the least AIC, as in coda.
double spectrum_at_zero(const double* draws, int n);

}  // namespace cetastat
