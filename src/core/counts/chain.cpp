#include "core/counts/chain.h"

#include <utility>

#include "core/random/continuous.h"

namespace cetastat::counts {

double Gaussian::draw(Stream& stream) const {
  return (slope + draw_normal(stream) * std::sqrt(precision)) / precision;
}

Chain::Chain(const Model& fixed_model, Values working_values, const Stream& own_stream)
    : model(fixed_model),
      values(std::move(working_values)),
      mean(values.size()),
      precision(values.size()),
      stream(own_stream),
      eta(zero_matrix(model.n_cells(), model.design.n_responses())) {
  for (int i = 0; i < model.n_values(); ++i) {
    const Prior& prior = model.priors[i];
    if (prior.kind == Prior::Kind::kNormal) mean[i] = prior.a;
    precision[i] =
        prior.kind == Prior::Kind::kRandom ? 1 / values[prior.variance] : prior.precision();
  }
  const Column empty(model.n_cells());
  for (int r = 0; r < model.design.n_responses(); ++r) {
    const Tallies& tallies = model.tallies[r];
    Augmented latent{tallies.positives, {{1, tallies.total, empty, empty}}};
    latent.available.add(1, tallies.zeros);
    if (model.design.responses[r].family->n_sides() == 2)
      latent.sides.push_back({-1, empty, empty, empty});
    augmented.push_back(std::move(latent));
  }
}

Gaussian Chain::prior_along(const Values& direction, int first, int n) const {
  Gaussian prior;
  for (int i = first; i < first + n; ++i) {
    const double pull = direction[i] * precision[i];
    prior.slope += pull * (mean[i] - values[i]);
    prior.precision += pull * direction[i];
  }
  return prior;
}

void Chain::set_variance(const LevelEffects& term, const VarianceGroup& group, double variance) {
  values[group.position] = std::clamp(variance, kSmallestVariance, kLargestVariance);
  const double inverse = 1 / values[group.position];
  for (const int level : group.levels) precision[term.first + level] = inverse;
}

}  // namespace cetastat::counts
