// Hamiltonian Monte Carlo on all the values at once, with the lives summed out.
#pragma once

#include <vector>

#include "core/recapture/coordinates.h"

namespace cetastat::recapture {

class Hamiltonian {
 public:
  // It adapts during its first `n_adapt` runs.
  Hamiltonian(const Model& model, Likelihood& likelihood, const Column& start, int n_adapt);

  void run(Column& values, Stream& stream);

 private:
  double evaluate();
  void adapt(const Column& values, double chance);
  void refit();

  Likelihood& likelihood_;
  Coordinates coordinates_;
  Matrix root_;
  double step_size_ = 0.1;

  Column values_;
  Column point_;
  Column slopes_;    // in the point
  Column gradient_;  // in the standard coordinates
  Column momentum_;

  // Used only while adapting.
  int n_adapt_;
  int n_run_ = 0;
  int n_since_refit_ = 0;
  double mean_log_step_ = 0;
  std::vector<int> refits_;  // the runs after which to refit, the next one last
  Matrix window_;            // the values since the last
};

}  // namespace cetastat::recapture
