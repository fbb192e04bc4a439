#pragma once

#include <cstdint>
#include <vector>

#include "core/scars/joint_law.h"
#include "core/scars/study.h"

namespace cetastat::scars {

// Power without simulation: list the samples in which the test finds a trend, then add up their
// probability. The one approximation is that each year keeps its fair share of the whales kept,
// where the simulation draws that number at random.
class ExactPower {
 public:
  explicit ExactPower(const Study& study);

  // Does a little more of the work, and returns the share that is done.
  double advance();

  double power() const;

 private:
  void start_row(int count);
  void classify_next_cells();

  double critical_;
  std::vector<int> kept_;
  JointLaw law_;
  Cells unclassified_{};  // what is left of the row in hand
  std::vector<Cells> detecting_;
  std::int64_t harmonic_ = 0;
  double power_ = 0;
};

}  // namespace cetastat::scars
