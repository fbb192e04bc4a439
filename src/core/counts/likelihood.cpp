#include "core/counts/likelihood.h"

#include <algorithm>

#include "core/counts/predictor.h"

namespace cetastat::counts {

Likelihood::Likelihood(const Model& model, int response)
    : model_(&model),
      response_(response),
      design_(&model.design.responses[response]),
      tallies_(&model.tallies[response]),
      observed_(tallies_->positives),
      available_(model.n_cells()),
      log_odds_(model.n_cells()) {
  observed_.add(1, tallies_->zeros);
  if (const auto& levels = design_->availability_by_level) {
    Column by_level(levels->factor.n_levels);
    sum_by_level(levels->factor, observed_, by_level.data());
    observed_ = by_level;
  }
  expected_ = Column(observed_.size());
}

double Likelihood::set_parameters(const Values& values) {
  const double of_availability = set_availability(values);
  set_family(values);
  if (!constants_) constants_ = design_->family->sum_constants(*tallies_, parameters_);
  return of_availability + constants_->value;
}

void Likelihood::set_family(const Values& values) {
  const FamilyValues now = model_->family_values(response_, values);
  if (now != parameters_) constants_.reset();
  parameters_ = now;
}

// In odds, a positive count has the chance odds f(y) / (1 + odds), and a zero has
// (1 + odds f(0)) / (1 + odds). These are the denominators.
double Likelihood::set_availability(const Values& values) {
  if (!design_->zero_inflated()) return 0;
  compute_availability(*design_, values, log_odds_);
  const auto& levels = design_->availability_by_level;
  if (levels) std::copy_n(&values[levels->first], expected_.size(), expected_.data());
  const Column& log_odds = levels ? expected_ : log_odds_;
  return sum_packs(observed_.size(), [&](int i) {
    const Pack odds = exp(log_odds.pack(i));
    expected_.set(i, observed_.pack(i) * odds / (1 + odds));
    return -observed_.pack(i) * log(1 + odds);
  });
}

double Likelihood::evaluate(const Column& eta, Column& slope) {
  const Column* log_odds = design_->zero_inflated() ? &log_odds_ : nullptr;
  cells_ = design_->family->evaluate(
      {*tallies_, eta, design_->offset, design_->trials, log_odds, parameters_}, slope, available_);
  return cells_.value;
}

void Likelihood::add_availability_gradient(Values& gradient) {
  if (const auto& levels = design_->availability_by_level) {
    levels->add_gradient(available_, gradient.data());
    for (int m = 0; m < expected_.size(); ++m) gradient[levels->first + m] -= expected_[m];
  } else if (const auto& logistic = design_->availability_logistic) {
    available_.add(-1, expected_);
    logistic->add_gradient(available_, gradient.data());
  }
}

void Likelihood::add_parameter_gradient(const Values& values, Values& gradient) {
  add_availability_gradient(gradient);
  if (design_->family.positions.empty()) return;
  const int position = design_->family.positions.front();
  gradient[position] +=
      (constants_->slope + cells_.slope) * model_->priors[position].natural_slope(values[position]);
}

}  // namespace cetastat::counts
