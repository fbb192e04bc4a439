// Reads the list that `engine_model()` makes in R.
#pragma once

#include "bind_part.h"
#include "core/counts/model.h"

namespace cetastat::counts {

Model read_model(const Part& spec);

inline bool is_variance(const Prior& prior) {
  return prior.kind == Prior::Kind::kHalfT || prior.kind == Prior::Kind::kGammaPrecision;
}

}  // namespace cetastat::counts
