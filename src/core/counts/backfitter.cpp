#include "core/counts/backfitter.h"

#include "core/counts/predictor.h"

namespace cetastat::counts {

Backfitter::Backfitter(const Model& model, int response)
    : response_(response),
      design_(&model.design.responses[response]),
      weight_(&model.tallies[response].weight),
      weighted_(model.n_cells()) {
  Matrix square = weighted_square(design_->fixed.x, *weight_);
  for (int j = 0; j < n_columns(square); ++j) {
    square[j][j] += model.priors[design_->fixed.first + j].precision();
  }
  normal_equations_.factorise(square);
  int longest = n_columns(square);
  for (const LevelEffects& term : design_->random) {
    sum_by_level(term.factor, *weight_, level_weights_.emplace_back(term.factor.n_levels).data());
    longest = std::max(longest, term.factor.n_levels);
  }
  step_ = Column(longest);
}

void Backfitter::fit_fixed(const Values& precision, Column& change, Values& direction) {
  const auto& [first, x] = design_->fixed;
  for (int j = 0; j < n_columns(x); ++j) {
    step_[j] = -dot(x[j], *weight_, change) - precision[first + j] * direction[first + j];
  }
  normal_equations_.solve(step_);
  for (int j = 0; j < n_columns(x); ++j) direction[first + j] += step_[j];
  add_product(x, step_.data(), change);
}

void Backfitter::fit_random(const Values& precision, Column& change, Values& direction) {
  for (std::size_t t = 0; t < design_->random.size(); ++t) {
    const auto& [first, factor] = design_->random[t];
    for_packs(change.size(), [&](int i) { weighted_.set(i, weight_->pack(i) * change.pack(i)); });
    std::fill_n(step_.data(), factor.n_levels, 0.0);
    sum_by_level(factor, weighted_, step_.data());
    for (int level = 0; level < factor.n_levels; ++level) {
      const double prior = precision[first + level];
      step_[level] =
          -(step_[level] + prior * direction[first + level]) / (level_weights_[t][level] + prior);
      direction[first + level] += step_[level];
    }
    add_by_level(factor, step_.data(), 1, change);
  }
}

}  // namespace cetastat::counts
