// The number of marked animals among `draws` taken without replacement from a population.
#pragma once

#include <vector>

#include "core/random/stream.h"

namespace cetastat {

// Sizes are whole numbers. Two are doubles, because a population can pass the range of an int.
struct Urn {
  double population;
  double marked;
  int draws;
};

// The probabilities of first, first + 1, ..., without the tails below 1e-16 of the largest.
struct HypergeometricLaw {
  explicit HypergeometricLaw(const Urn& urn);

  int first;
  std::vector<double> mass;
};

// Draws by inverting one uniform, in constant time: a guide table says where in the cumulative
// probabilities to start looking.
class HypergeometricTable {
 public:
  HypergeometricTable() = default;
  explicit HypergeometricTable(const Urn& urn);

  // An upper limit on the memory of a table with this many draws, or this many marked.
  static double bytes(int draws);

  int draw(Stream& stream) const {
    const double u = stream.uniform();
    int i = guide_[static_cast<int>(u * kGuides)];
    while (cumulative_[i] < u) ++i;
    return first_ + i;
  }

 private:
  static constexpr int kGuides = 128;

  int first_ = 0;
  std::vector<double> cumulative_;
  std::vector<int> guide_;
};

}  // namespace cetastat
