// Draws back what the likelihood sums out: each kind's total, when each seen animal entered and
// left, and the lives of those never seen. Every draw is exact, given the values.
#pragma once

#include <vector>

#include "core/recapture/paths.h"

namespace cetastat::recapture {

struct Census {
  struct Occasion {
    double alive = 0;
    double entries = 0;
    double deaths = 0;     // before the next occasion
    double survival = 0;   // yearly, the mean of those alive
    double detection = 0;  // the mean of those alive
  };

  std::vector<Occasion> occasions;
  std::vector<double> expected;  // by kind, the mean of all its entries
  ByEnd unknown;                 // the ends of seen animals' lives that had to be drawn
};

// `paths` must be set.
void draw_lives(Paths& paths, const Membership& membership, Stream& stream, Census& census);

}  // namespace cetastat::recapture
