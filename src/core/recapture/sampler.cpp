#include "core/recapture/sampler.h"

#include <algorithm>
#include <numeric>

#include "core/random/continuous.h"

namespace cetastat::recapture {

Membership scatter_kinds(const Model& model, Stream& stream) {
  std::vector<int> records;
  records.reserve(model.animals.size());
  for (const Animal& animal : model.animals) {
    records.push_back(animal.options[stream.below(static_cast<int>(animal.options.size()))]);
  }
  return {model, records};
}

Sampler::Sampler(const Model& model, const Column& start, const Stream& stream, int n_adapt)
    : model_(model),
      stream_(stream),
      values_(start),
      membership_(scatter_kinds(model, stream_)),
      paths_(model),
      likelihood_(paths_, membership_),
      hamiltonian_(model, likelihood_, start, n_adapt),
      evidence_(model),
      has_unknown_kinds_(std::any_of(model.animals.begin(), model.animals.end(),
                                     [](const Animal& one) { return one.options.size() > 1; })) {
  for (const Animal& animal : model.animals) {
    for_each_known_end(model.records[animal.options[0]], model, [&](End end) {
      ++known_[end];
      paths_.reporting[end] = 0.5;
    });
  }
}

// The lives come after every move that sums them out, and before the one that needs them.
void Sampler::sweep(const Moves& moves) {
  if (moves.hamiltonian) hamiltonian_.run(values_, stream_);
  if (moves.variances) draw_variances();
  paths_.set(values_);
  if (moves.kinds && has_unknown_kinds_) {
    evidence_.gather(paths_);
    evidence_.draw_kinds(membership_, stream_);
  }
  draw_lives(paths_, membership_, stream_, census_);
  if (moves.entries && model_.open) draw_entries();
  if (moves.reporting) draw_reporting();
}

void Sampler::jump(const Column& values, const ByEnd& reporting, const std::vector<int>& records) {
  values_ = values;
  paths_.reporting = reporting;
  membership_ = {model_, records};
}

// Those of the animals' own effects have no effects here to be drawn from.
void Sampler::draw_variances() {
  for (const Predictor* predictor : {&model_.survival, &model_.detection}) {
    for (const RandomTerm& term : predictor->random) {
      const int position = model_.priors[term.first].variance;
      auto [shape, rate] = model_.priors[position].of_precision(values_[position], stream_);
      for (int i = term.first; i < term.first + term.n_levels; ++i) {
        shape += 0.5;
        rate += values_[i] * values_[i] / 2;
      }
      values_[position] = rate / draw_gamma(stream_, shape);
    }
  }
}

// Given the lives, the starting stock's share is beta, and the split of the rest is Dirichlet.
void Sampler::draw_entries() {
  double* const weights = values_.data() + model_.first_entry();
  const double sum = paths_.total_entry_weight();
  double n_later = 0, later = 0;
  for (int t = 1; t < model_.n_occasions; ++t) {
    n_later += census_.occasions[t].entries;
    later += weights[t] = draw_gamma(stream_, 1 + census_.occasions[t].entries);
  }
  const double shape = model_.entries.shape;
  const double first = draw_beta(stream_, shape + census_.occasions[0].entries, shape + n_later);
  weights[0] = sum * first;
  for (int t = 1; t < model_.n_occasions; ++t) weights[t] *= sum * (1 - first) / later;
}

// Each has a flat prior, but stays at 0 if no such end is known.
void Sampler::draw_reporting() {
  for (int end = 0; end < kEnds; ++end) {
    if (known_[end] == 0) continue;
    paths_.reporting[end] = draw_beta(stream_, 1 + known_[end], 1 + census_.unknown[end]);
  }
}

void Sampler::write(std::vector<double>& nodes) const {
  nodes.assign(values_.data(), values_.data() + model_.first_entry());
  const double total = std::accumulate(census_.expected.begin(), census_.expected.end(), 0.0);
  for (int t = 0; t < model_.n_occasions; ++t) {
    const Census::Occasion& one = census_.occasions[t];
    const double share =
        model_.open ? values_[model_.first_entry() + t] / paths_.total_entry_weight() : t == 0;
    nodes.insert(nodes.end(),
                 {one.alive, one.entries, total * share, one.deaths, one.survival, one.detection});
  }
  for (const double expected : census_.expected) nodes.push_back(expected / total);
  nodes.insert(nodes.end(), paths_.reporting.begin(), paths_.reporting.end());
}

}  // namespace cetastat::recapture
