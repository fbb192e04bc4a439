// What the formulas imply: which changes to eta each response's own effects can make exactly.
#pragma once

#include <optional>
#include <vector>

#include "core/counts/chain.h"
#include "core/math/span.h"

namespace cetastat::counts {

// Directions among one response's effects that add given patterns to its eta, one a pattern. Moving
// the other way along them absorbs a change that arrives from a prey.
struct Absorber {
  // Whether to absorb this time. Where the random term's prior is tighter than its data, absorbing
  // would hold the step back more than the likelihood does.
  bool worth_using(Chain& chain) const;

  std::vector<Direction> directions;
  std::optional<int> term;  // the random term that they move, or none for the fixed effects
  int probe = 0;            // the position of one of that term's effects
  double information = 0;   // in the counts of one of its levels, on average
};

class Structure {
 public:
  explicit Structure(const Model& model);

  const Model& model() const { return model_; }
  const Span& fixed_span(int response) const { return spans_[response]; }

  // Directions that add 1 to the eta of each level of a factor.
  std::optional<Absorber> by_fixed(int response, const Factor& factor) const;
  std::optional<Absorber> by_random(int response, const Factor& factor) const;
  std::optional<Absorber> by_either(int response, const Factor& factor) const;

  // The direction that adds a column to eta.
  std::optional<Absorber> by_either(int response, const Column& column) const;

  // Combinations of a response's fixed columns, as a direction.
  Direction fixed_direction(int response, const Column& coefficients) const;

  // The finest factors whose levels the fixed effects can shift one at a time.
  std::vector<Factor> fixed_factors(int response) const;

  // The factor with one level.
  Factor whole() const { return {std::vector<int>(model_.n_cells()), 1}; }

  // Each level of `fine`'s level of `coarse`, if it has only one.
  std::optional<std::vector<int>> nesting(const Factor& fine, const Factor& coarse) const;

 private:
  Absorber empty_absorber(int response, int term, int n_directions) const;
  std::vector<int> terms_from_coarsest(int response) const;

  const Model& model_;
  std::vector<Span> spans_;
  std::vector<std::vector<double>> column_lengths_;
};

// A column's mean in each level of a factor.
Column level_means(const Factor& factor, const Column& column);

// What is left of a column without those means.
Column within_levels(const Factor& factor, const Column& column);

}  // namespace cetastat::counts
