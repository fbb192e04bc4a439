#include "core/counts/structure.h"

#include <algorithm>
#include <numeric>

#include "core/counts/predictor.h"

namespace cetastat::counts {

bool Absorber::worth_using(Chain& chain) const {
  if (!term) return true;
  const double ratio = chain.precision[probe] / information;
  return chain.stream.uniform() * (1 + ratio * ratio) < 1;
}

Structure::Structure(const Model& model) : model_(model) {
  for (const ResponseDesign& response : model.design.responses) {
    spans_.emplace_back(response.fixed.x);
    std::vector<double>& lengths = column_lengths_.emplace_back();
    for (const Column& column : response.fixed.x) lengths.push_back(std::sqrt(dot(column, column)));
  }
}

Direction Structure::fixed_direction(int response, const Column& coefficients) const {
  const std::vector<double>& lengths = column_lengths_[response];
  const auto reach = [&](int j) { return std::abs(coefficients[j]) * lengths[j]; };
  double largest = 0;
  for (int j = 0; j < coefficients.size(); ++j) largest = std::max(largest, reach(j));
  Direction direction;
  for (int j = 0; j < coefficients.size(); ++j) {
    if (reach(j) > 1e-13 * largest) {  // the rest is rounding
      direction.push_back({model_.design.responses[response].fixed.first + j, coefficients[j]});
    }
  }
  return direction;
}

std::optional<Absorber> Structure::by_fixed(int response, const Factor& factor) const {
  if (factor.n_levels > n_columns(spans_[response].basis())) return std::nullopt;
  Absorber absorber;
  Column indicator(model_.n_cells());
  for (int level = 0; level < factor.n_levels; ++level) {
    for (int i = 0; i < indicator.size(); ++i) indicator[i] = factor.level[i] == level ? 1 : 0;
    const std::optional<Column> coefficients = spans_[response].express(indicator);
    if (!coefficients) return std::nullopt;
    absorber.directions.push_back(fixed_direction(response, *coefficients));
  }
  return absorber;
}

std::optional<Absorber> Structure::by_random(int response, const Factor& factor) const {
  for (const int t : terms_from_coarsest(response)) {
    const LevelEffects& term = model_.design.responses[response].random[t];
    const auto parent = nesting(term.factor, factor);
    if (!parent) continue;
    Absorber absorber = empty_absorber(response, t, factor.n_levels);
    for (int level = 0; level < term.factor.n_levels; ++level) {
      absorber.directions[(*parent)[level]].push_back({term.first + level, 1});
    }
    return absorber;
  }
  return std::nullopt;
}

std::optional<Absorber> Structure::by_either(int response, const Factor& factor) const {
  std::optional<Absorber> fixed = by_fixed(response, factor);
  return fixed ? fixed : by_random(response, factor);
}

std::optional<Absorber> Structure::by_either(int response, const Column& column) const {
  if (const std::optional<Column> coefficients = spans_[response].express(column)) {
    Absorber absorber;
    absorber.directions.push_back(fixed_direction(response, *coefficients));
    return absorber;
  }
  for (const int t : terms_from_coarsest(response)) {
    const LevelEffects& term = model_.design.responses[response].random[t];
    const Column within = within_levels(term.factor, column);
    if (dot(within, within) > 1e-20 * dot(column, column)) continue;
    Absorber absorber = empty_absorber(response, t, 1);
    const Column means = level_means(term.factor, column);
    for (int level = 0; level < means.size(); ++level) {
      if (means[level] != 0) absorber.directions[0].push_back({term.first + level, means[level]});
    }
    return absorber;
  }
  return std::nullopt;
}

std::vector<Factor> Structure::fixed_factors(int response) const {
  std::vector<Factor> candidates = model_.factors[response];
  candidates.push_back(whole());
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Factor& a, const Factor& b) { return a.n_levels > b.n_levels; });
  std::vector<Factor> finest;
  for (const Factor& candidate : candidates) {
    const auto refines = [&](const Factor& kept) { return nesting(kept, candidate).has_value(); };
    if (std::none_of(finest.begin(), finest.end(), refines) && by_fixed(response, candidate)) {
      finest.push_back(candidate);
    }
  }
  return finest;
}

std::optional<std::vector<int>> Structure::nesting(const Factor& fine, const Factor& coarse) const {
  std::vector<int> parent(fine.n_levels, -1);
  for (int i = 0; i < model_.n_cells(); ++i) {
    int& known = parent[fine.level[i]];
    if (known >= 0 && known != coarse.level[i]) return std::nullopt;
    known = coarse.level[i];
  }
  return parent;
}

Absorber Structure::empty_absorber(int response, int term, int n_directions) const {
  const LevelEffects& effects = model_.design.responses[response].random[term];
  return {std::vector<Direction>(n_directions), term, effects.first,
          model_.tallies[response].total_weight / effects.factor.n_levels};
}

std::vector<int> Structure::terms_from_coarsest(int response) const {
  const std::vector<LevelEffects>& terms = model_.design.responses[response].random;
  std::vector<int> order(terms.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&terms](int a, int b) {
    return terms[a].factor.n_levels < terms[b].factor.n_levels;
  });
  return order;
}

Column level_means(const Factor& factor, const Column& column) {
  Column means(factor.n_levels);
  std::vector<int> seen(factor.n_levels);
  for (int i = 0; i < column.size(); ++i) {
    const int level = factor.level[i];
    means[level] += (column[i] - means[level]) / ++seen[level];  // exact for a constant
  }
  return means;
}

Column within_levels(const Factor& factor, const Column& column) {
  const Column means = level_means(factor, column);
  Column within = column;
  for (int i = 0; i < column.size(); ++i) within[i] -= means[factor.level[i]];
  return within;
}

}  // namespace cetastat::counts
