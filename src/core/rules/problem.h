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

// Whether each unit is closed.
using Choice = std::vector<unsigned char>;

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
  bool may_strand;             // whether gear may be left with nowhere to go, and so be removed
  std::vector<double> needed;  // draws of the cut to reach, in rising order
  double probability;          // of reaching it

  int n_units() const { return static_cast<int>(units.size()); }

  double cost_of(const Choice& choice) const {
    double cost = 0;
    for (int unit = 0; unit < n_units(); ++unit) cost += choice[unit] * units[unit].cost;
    return cost;
  }
};

}  // namespace cetastat::rules
