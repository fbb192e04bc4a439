// A Metropolis proposal for a few parameters that learns their posterior as a Student t.
//
// A parameter that the data bound on one side only, such as the log of a small variance, has a long
// tail on the other. So the t is of straightened values, in which that side is drawn in by a log.
// No side is ever let out, which would leave the proposal's tail too light.
//
// It is autoregressive, and leaves that t invariant. With a step of 1 it is an independent draw,
// and with a small one a random walk.
#pragma once

#include <cstddef>
#include <vector>

#include "core/math/precision_root.h"
#include "core/random/stream.h"

namespace cetastat {

class StudentProposal {
 public:
  explicit StudentProposal(int n);

  // Returns the log of the proposal's part in the ratio.
  double propose(const Column& from, Column& to, Stream& stream);

  // While adapting: where the chain now is, and the chance that the proposal had.
  void learn(const Column& point, double chance);

  bool is_new() const { return step_[0] == 0; }
  void list_tuning(std::vector<Column*>& columns);

 private:
  double square(const Column& gap);
  void refit();

  Column step_;    // 0 until the first proposal
  Column pivots_;  // where the sides meet
  Column skews_;   // positive if the upper side is drawn in, and negative if the lower
  Column mean_;
  Matrix covariance_;
  PrecisionRoot root_;  // of the covariance
  bool has_root_ = false;
  Column gap_;
  Column scratch_;
  std::vector<std::vector<double>> learnt_;  // by parameter
  std::size_t next_fit_;                     // once there are so many
};

}  // namespace cetastat
