#include "core/counts/joint/target.h"

#include <algorithm>

#include "core/checkpoint.h"
#include "core/counts/predictor.h"

namespace cetastat::counts {

JointTarget::JointTarget(const JointLayout& layout)
    : layout_(&layout),
      design_(&layout.model->design),
      by_position_(layout.model->n_values()),
      eta_(zero_matrix(design_->n_rows, design_->n_responses())),
      slopes_(eta_),
      x_(layout.size()),
      in_x_(layout.size()) {
  for (int r = 0; r < design_->n_responses(); ++r) likelihoods_.emplace_back(*layout.model, r);
}

void JointTarget::start(const Values& values) {
  trial_ = values;
  for (Likelihood& likelihood : likelihoods_) likelihood.set_family(values);
}

void JointTarget::to_standard(Frame& frame, Column& z) {
  for (int k = 0; k < x_.size(); ++k) x_[k] = trial_[layout_->positions[k]];
  frame.to_standard(x_, z);
}

double JointTarget::evaluate(Frame& frame, const Column& z, Column* gradient) {
  checkpoint();
  frame.to_coefficients(z, x_);
  for (int k = 0; k < x_.size(); ++k) trial_[layout_->positions[k]] = x_[k];
  double total = frame.log_prior(x_, in_x_);
  compute_eta(*design_, trial_, eta_);
  for (int r = 0; r < design_->n_responses(); ++r) {
    total += likelihoods_[r].set_availability(trial_);
    total += likelihoods_[r].evaluate(eta_[r], slopes_[r]);
  }
  if (gradient == nullptr) return total;
  add_likelihood_gradient();
  *gradient = in_x_;
  frame.pull_back(*gradient);
  return total;
}

// The chain rule, from the predators up.
void JointTarget::add_likelihood_gradient() {
  std::fill(by_position_.begin(), by_position_.end(), 0.0);
  for (int r = design_->n_responses() - 1; r >= 0; --r) {
    const ResponseDesign& response = design_->responses[r];
    likelihoods_[r].add_availability_gradient(by_position_);
    response.for_each_term(
        [&](const auto& term) { term.add_gradient(slopes_[r], by_position_.data()); });
    for (const Link& link : response.links)
      slopes_[link.prey].add(trial_[link.position], slopes_[r]);
  }
  for (int k = 0; k < x_.size(); ++k) in_x_[k] += by_position_[layout_->positions[k]];
}

void JointTarget::measure(std::vector<Sites>& sites) {
  compute_eta(*design_, trial_, eta_);
  for (int r = 0; r < design_->n_responses(); ++r) {
    likelihoods_[r].set_availability(trial_);
    sites[r].measure(likelihoods_[r], eta_[r]);
  }
}

}  // namespace cetastat::counts
