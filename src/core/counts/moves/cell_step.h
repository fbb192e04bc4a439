// A Metropolis step along a direction that changes each cell's eta by its own amount.
#pragma once

#include <vector>

#include "core/counts/chain.h"

namespace cetastat::counts {

// A unit step adds `multiple` times a column to a response's eta.
struct EtaChange {
  int response;
  double multiple;
  const Column* column;
};

// Returns the step, or 0, and brings the exposures up to date.
double step_on_cells(Chain& chain, const std::vector<EtaChange>& changes, const Gaussian& prior);

}  // namespace cetastat::counts
