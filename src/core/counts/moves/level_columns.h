#pragma once

#include "core/math/column.h"

namespace cetastat::counts {

// A random term's levels during a move, by slot.
struct LevelColumns {
  explicit LevelColumns(int n) : effect(n), slope(n), precision(n), shift(n) {}

  Column effect;     // less `shift` and its prior mean
  Column slope;      // the prior of the descendants' effects that absorb a shift,
  Column precision;  // as a Gaussian
  Column shift;      // of the level's eta, so far
};

}  // namespace cetastat::counts
