#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/counts/design.h"

namespace cetastat::counts {

// How well the other moves mix some parameters: their jumps between one move's turns, against the
// parameters' variances.
class MixingGauge {
 public:
  explicit MixingGauge(int n) : mean_(n), squares_(n), jumps_(n), last_(n) {}

  void before_turn(const Values& values, const std::vector<int>& positions) {
    ++n_;
    for (int j = 0; j < mean_.size(); ++j) {
      const double value = values[positions[j]];
      const double gap = value - mean_[j];
      mean_[j] += gap / n_;
      squares_[j] += gap * (value - mean_[j]);
      if (n_ > 1) jumps_[j] += (value - last_[j]) * (value - last_[j]);
    }
  }

  void after_turn(const Values& values, const std::vector<int>& positions) {
    for (int j = 0; j < last_.size(); ++j) last_[j] = values[positions[j]];
  }

  // The sweeps to leave between turns. `slowest` is the longest autocorrelation time, plus 1, that
  // first-order autoregressions with those jumps would have.
  double period() const {
    if (n_ < 100) return 1;
    double slowest = 1;
    for (int j = 0; j < mean_.size(); ++j) {
      if (jumps_[j] == 0) return 1;
      slowest = std::max(slowest, 4 * squares_[j] / jumps_[j]);
    }
    return std::clamp(std::floor(800 / (slowest * slowest)), 1.0, 32.0);
  }

 private:
  int n_ = 0;
  Column mean_;
  Column squares_;
  Column jumps_;
  Column last_;
};

}  // namespace cetastat::counts
