// The bootstrap of interviews within a stratum.
#pragma once

#include <vector>

#include "core/random/stream.h"

namespace cetastat::entanglement {

// Sampling units (interviews, or sub-strata) that cannot be told apart.
struct UnitKind {
  int units;
  double interviews;  // in each unit, as are the whales
  double whales;
};

class Stratum {
 public:
  void add(const UnitKind& kind);

  // Whales per interview among s - 1 of the s units, drawn with replacement: one fewer than s makes
  // the variance of the replicates unbiased. A lone unit's whales are drawn from a Poisson.
  double draw_rate(Stream& stream) const;

 private:
  std::vector<UnitKind> kinds_;
  int units_ = 0;
};

}  // namespace cetastat::entanglement
