#pragma once

#include <vector>

#include "core/counts/chain.h"
#include "core/math/precision_root.h"

namespace cetastat::counts {

// Lets a response's effects take up as much of an arbitrary change in its eta as pays: the fit of a
// weighted regression on them, shrunk by their priors. An Absorber does this exactly, where it can.
//
// The fit is linear in the change and does not look at the effects' values, so the direction that
// it leaves is as valid for a move as the one it was given.
class Sponge {
 public:
  Sponge(const Model& model, int response);

  int response() const { return response_; }

  // Moves part of `change` into `direction`, with the opposite sign, by one pass of backfitting.
  // `precision` is that of each position's prior. Further passes refine the first.
  void soak_fixed(const Values& precision, Column& change, Values& direction);
  void soak_random(const Values& precision, Column& change, Values& direction);

 private:
  int response_;
  const ResponseDesign* design_;
  const Column* weight_;
  PrecisionRoot normal_equations_;
  std::vector<Column> level_weights_;  // by term
  Column weighted_;
  Column step_;
};

// Calls visit(first, n) for each run of positions that holds a response's fixed or random effects.
template <typename Visit>
void for_each_run(const ResponseDesign& response, const Visit& visit) {
  if (!response.fixed.x.empty()) visit(response.fixed.first, n_columns(response.fixed.x));
  for (const LevelEffects& term : response.random) visit(term.first, term.factor.n_levels);
}

}  // namespace cetastat::counts
