// What the search for the cheapest closure is given.
#pragma once

#include <vector>

#include "core/rules/movement.h"
#include "core/rules/whales.h"

namespace cetastat::rules {

// Rows that close together.
struct Unit {
  std::vector<int> rows;
  double cost;  // above 0
};

// Endlines or groundlines.
struct GearPart {
  std::vector<double> amount;  // by row
  double share;                // of today's entanglements
  std::vector<double> shares;  // the same, by draw
};

struct Problem {
  Layout layout;
  Dispersal dispersal;
  std::vector<double> lines;
  std::vector<double> threat;
  std::vector<int> whale_row;
  std::vector<GearPart> parts;
  std::vector<Unit> units;
  double moved;
  double compliance;
  std::vector<double> needed;  // draws of the cut to reach, in rising order
  double probability;          // of reaching it

  int n_units() const { return static_cast<int>(units.size()); }
};

// Whether each unit is closed.
using Choice = std::vector<unsigned char>;

}  // namespace cetastat::rules
