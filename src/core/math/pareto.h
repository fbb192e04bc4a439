// Pareto smoothing of importance ratios (Vehtari, Simpson, Gelman, Yao and Gabry 2024).
#pragma once

#include "core/math/column.h"

namespace cetastat {

// How many of the largest ratios make the tail, given the draws' relative efficiency.
int pareto_tail_length(int n_draws, double efficiency);

// Replaces the largest of some finite log ratios with quantiles of the generalised Pareto
// distribution that fits them, held to the largest ratio. Returns its shape k. Where none can be
// fitted, k is infinite and the ratios stay as they are.
double smooth_tail(Column& log_ratios, int tail_length);

}  // namespace cetastat
