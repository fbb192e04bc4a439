// A Metropolis proposal for a few parameters that learns their posterior as a Student t.
//
// It is autoregressive, and leaves that t invariant. With a step of 1 it is an independent draw,
// and with a small one a random walk.
#pragma once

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

  // Fits the t to the points learnt since the last time.
  void refit();

  void list_tuning(std::vector<Column*>& columns);

 private:
  double square(const Column& point);

  Column step_;  // 0 until the first proposal
  Column mean_;
  Matrix covariance_;
  PrecisionRoot root_;  // of the covariance
  bool has_root_ = false;
  Column scratch_;
  Matrix learnt_;
};

}  // namespace cetastat
