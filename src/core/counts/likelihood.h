// A response's log likelihood with the latent variables summed out, and its derivatives. Terms that
// depend on the counts alone are left out.
#pragma once

#include "core/counts/model.h"

namespace cetastat::counts {

class Likelihood {
 public:
  Likelihood(const Model& model, int response);

  // Takes the availability and size from `values`, and returns the terms that do not involve eta.
  double set_parameters(const Values& values);

  // The remaining terms. `slope` gets their derivative in each cell's eta.
  double evaluate(const Column& eta, Column& slope);

  // After both, adds the derivatives in the availability and size to `gradient`.
  void add_parameter_gradient(const Values& values, Values& gradient);

 private:
  template <bool kNegativeBinomial, bool kZeroInflated>
  double evaluate_cells(const Column& eta, Column& slope);

  double set_availability(const Values& values);
  double set_size(const Values& values);

  const Model* model_;
  int response_;
  const ResponseDesign* design_;
  const Tallies* tallies_;
  double sum_of_counts_ = 0;
  Column trials_;     // observed rows, by level of availability or else by cell
  Column expected_;   // how many of them are available a priori,
  Column available_;  // and by cell given the counts
  Column log_odds_;
  double size_ = 0;
  double size_slope_without_eta_ = 0;
  double size_slope_of_cells_ = 0;
};

}  // namespace cetastat::counts
