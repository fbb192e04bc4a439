// The least costly closure that reaches a cut with a stated chance.
//
// The search works on one map of whales and a target for its cut. A Judge then tries the closure on
// the draws, less the optimism of having chosen it, and the target moves by the margin. A small
// problem ends with every cheaper closure being tried.
#pragma once

#include <vector>

#include "core/rules/frontier.h"

namespace cetastat::rules {

struct Found {
  Choice choice;  // if none is enough, the one that cuts most
  bool is_enough;
  bool is_proven;              // whether every other closure was ruled out
  std::vector<Outcome> curve;  // with cuts that are less their optimism
  double optimism;             // how far the estimates overstate the cut of `choice`
};

// `estimate` is by row of whales. Every closure is tried if that takes at most `most_work` steps.
Found cheapest_closure(const Problem& problem, const Whales& whales,
                       const std::vector<double>& estimate, double most_work,
                       const Progress& progress);

}  // namespace cetastat::rules
