// Reads the list that `engine_model()` makes in R.
#pragma once

#include "bind_part.h"
#include "core/counts/model.h"

namespace cetastat::counts {

Model read_model(const Part& spec);

}  // namespace cetastat::counts
