#include "core/counts/predictor.h"

#include <algorithm>

namespace cetastat::counts {
namespace {

constexpr int kFewColumns = 4;

Pack effects_at(const LevelEffects& term, const Values& values, int i) {
  return Pack::gather(&values[term.first], &term.factor.level[i]);
}

// A response's eta in one pass, since with many rows each pass waits on memory.
void sum_few_terms(const ResponseDesign& own, const Values& values, double constant,
                   const Matrix& eta, Column& result) {
  const int n_fixed = own.fixed.size();
  for_packs(result.size(), [&](int i) {
    Pack sum = constant;
    for (int j = 0; j < n_fixed; ++j) sum += values[own.fixed.first + j] * own.fixed.x[j].pack(i);
    for (const LevelEffects& term : own.random) sum += effects_at(term, values, i);
    for (const Link& link : own.links) sum += values[link.position] * eta[link.prey].pack(i);
    result.set(i, sum);
  });
}

}  // namespace

void compute_eta(const Design& design, int response, const Values& values, Matrix& eta) {
  const ResponseDesign& own = design.responses[response];
  Column& result = eta[response];
  double constant = 0;
  for (const Link& link : own.links) constant -= values[link.position] * link.centre;
  if (own.fixed.size() <= kFewColumns && own.dense.empty() && own.weighted.empty()) {
    return sum_few_terms(own, values, constant, eta, result);
  }
  result.clear();  // the padding too
  if (constant != 0) result.fill(constant);
  own.for_each_term([&](const auto& term) { term.add_to(values.data(), result); });
  for (const Link& link : own.links) result.add(values[link.position], eta[link.prey]);
}

void compute_eta(const Design& design, const Values& values, Matrix& eta) {
  for (int r = 0; r < design.n_responses(); ++r) compute_eta(design, r, values, eta);
}

void compute_availability(const ResponseDesign& response, const Values& values, Column& result) {
  if (const auto& levels = response.availability_by_level) {
    return for_packs(result.size(), [&](int i) { result.set(i, effects_at(*levels, values, i)); });
  }
  result.clear();
  response.for_availability([&](const auto& term) { term.add_to(values.data(), result); });
}

std::vector<int> lineage(const Design& design, int source) {
  std::vector<int> reached{source};
  const auto is_reached = [&reached](const Link& link) {
    return std::find(reached.begin(), reached.end(), link.prey) != reached.end();
  };
  for (int r = source + 1; r < design.n_responses(); ++r) {
    const std::vector<Link>& links = design.responses[r].links;
    if (std::any_of(links.begin(), links.end(), is_reached)) reached.push_back(r);
  }
  return reached;
}

}  // namespace cetastat::counts
