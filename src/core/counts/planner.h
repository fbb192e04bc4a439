#pragma once

#include "core/counts/move.h"

namespace cetastat::counts {

// The moves of one sweep, in order, found from the model's structure alone.
Moves plan_sweep(const Model& model);

}  // namespace cetastat::counts
