// The log posterior of a whole model in the coordinates of a Frame, with availability summed out
// and the families' parameters held.
#pragma once

#include <vector>

#include "core/counts/joint/frame.h"

namespace cetastat::counts {

class JointTarget {
 public:
  explicit JointTarget(const JointLayout& layout);

  // Takes the families' parameters from `values`, which become the trial values.
  void start(const Values& values);

  // The values that were last evaluated. Their theta must be the frame's.
  Values& trial() { return trial_; }

  void to_standard(Frame& frame, Column& z);

  // At z, with its gradient if that is wanted.
  double evaluate(Frame& frame, const Column& z, Column* gradient = nullptr);

  // Gives each response's sites its likelihood at the trial values.
  void measure(std::vector<Sites>& sites);

 private:
  void add_likelihood_gradient();

  const JointLayout* layout_;
  const Design* design_;
  std::vector<Likelihood> likelihoods_;
  Values trial_;
  Values by_position_;  // a gradient
  Matrix eta_;
  Matrix slopes_;
  Column x_;
  Column in_x_;  // a gradient
};

}  // namespace cetastat::counts
