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
class Backfitter {
 public:
  Backfitter(const Model& model, int response);

  int response() const { return response_; }

  // Moves part of `change` into `direction`, with the opposite sign, by one pass of backfitting.
  // `precision` is that of each position's prior. Further passes refine the first.
  void fit_fixed(const Values& precision, Column& change, Values& direction);
  void fit_random(const Values& precision, Column& change, Values& direction);

 private:
  int response_;
  const ResponseDesign* design_;
  const Column* weight_;
  PrecisionRoot normal_equations_;
  std::vector<Column> level_weights_;  // by term
  Column weighted_;
  Column step_;
};

// Calls visit(first, n) for each run of positions that holds a plain response's effects.
template <typename Visit>
void for_each_run(const ResponseDesign& response, const Visit& visit) {
  response.for_each_term([&](const auto& term) { visit(term.first, term.size()); });
}

}  // namespace cetastat::counts
