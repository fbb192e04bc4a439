#pragma once

#include <vector>

#include "core/counts/structure.h"

namespace cetastat::counts {

// A direction among the fixed effects that is constant within each level of a factor.
struct LevelPattern {
  Direction fixed;
  Column by_level;  // what it adds to eta
};

// A basis of all such directions. The patterns are orthogonal over the levels, so under the prior
// of a random term on that factor, steps along them are nearly independent.
std::vector<LevelPattern> find_level_patterns(const Structure& structure, int response,
                                              const Factor& factor);

// Directions among one response's effects that change no eta: fixed columns against each random
// term within whose levels they are constant, and each pair of random terms against each other.
std::vector<Direction> find_ridges(const Structure& structure, int response);

}  // namespace cetastat::counts
