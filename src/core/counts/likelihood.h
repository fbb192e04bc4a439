// A response's log likelihood with the latent variables summed out, and its derivatives. Terms that
// depend on the counts alone are left out.
#pragma once

#include <optional>

#include "core/counts/model.h"

namespace cetastat::counts {

class Likelihood {
 public:
  Likelihood(const Model& model, int response);

  // Takes the availability and the family's parameters from `values`, and returns the terms that
  // do not involve eta.
  double set_parameters(const Values& values);

  // Its two halves, for a move that leaves the family's parameters alone and so needs none of its
  // terms.
  double set_availability(const Values& values);
  void set_family(const Values& values);

  // The remaining terms. `slope` gets their derivative in each cell's eta.
  double evaluate(const Column& eta, Column& slope);

  // After that, by cell: the log odds of availability, and how many rows were available.
  const Column& log_odds() const { return log_odds_; }
  const Column& available() const { return available_; }

  // Or adds the derivatives in the availability to `gradient`, or those and the family's.
  void add_availability_gradient(Values& gradient);
  void add_parameter_gradient(const Values& values, Values& gradient);

 private:
  const Model* model_;
  int response_;
  const ResponseDesign* design_;
  const Tallies* tallies_;
  Column observed_;   // rows, by level of availability or else by cell
  Column expected_;   // how many of them are available a priori,
  Column available_;  // and by cell given the counts
  Column log_odds_;
  FamilyValues parameters_{};
  std::optional<LogTerms> constants_;  // at those parameters
  LogTerms cells_;
};

}  // namespace cetastat::counts
