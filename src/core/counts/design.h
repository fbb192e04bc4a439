// The shape of a linked count model over some rows: all that a prediction needs.
//
// Every parameter lives in one flat vector of values, in the order of a fit's columns. The design
// says where each is, by its `position` or by the `first` position of a run.
#pragma once

#include <optional>
#include <vector>

#include "core/math/column.h"

namespace cetastat::counts {

using Values = std::vector<double>;

// A grouping of rows. The padding belongs to level 0.
struct Factor {
  Factor() = default;
  Factor(std::vector<int> level_of_row, int levels)
      : n_levels(levels), level(std::move(level_of_row)) {
    level.resize(padded(static_cast<int>(level.size())));
  }

  int n_levels = 0;
  std::vector<int> level;
};

// x * values[first], ..., values[first + columns - 1].
struct FixedEffects {
  int first = 0;
  Matrix x;
};

// One value for each level of a factor.
struct LevelEffects {
  int first = 0;
  Factor factor;
};

// alpha times the linear predictor of an earlier response, less a centre.
struct Link {
  int prey = 0;
  int position = 0;
  double centre = 0;  // zero unless the predator's fixed effects can add a constant
};

struct ResponseDesign {
  FixedEffects fixed;
  std::vector<LevelEffects> random;  // and wide fixed factors, whose priors are constant
  std::vector<Link> links;
  Column offset;
  // At most one of these two. With neither, every row is available.
  std::optional<LevelEffects> availability_by_level;
  std::optional<FixedEffects> availability_logistic;
  std::optional<int> size_position;  // negative binomial only

  bool zero_inflated() const { return availability_by_level || availability_logistic; }
};

struct Design {
  int n_rows = 0;
  std::vector<ResponseDesign> responses;  // prey come before their predators

  int n_responses() const { return static_cast<int>(responses.size()); }
};

}  // namespace cetastat::counts
