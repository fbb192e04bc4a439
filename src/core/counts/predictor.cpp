#include "core/counts/predictor.h"

#include <algorithm>

namespace cetastat::counts {

void add_by_level(const Factor& factor, const double* table, double multiple, Column& result) {
  for_packs(result.size(), [&](int i) {
    result.set(i, result.pack(i) + multiple * Pack::gather(table, &factor.level[i]));
  });
}

void sum_by_level(const Factor& factor, const Column& x, double* sums) {
  const int* level = factor.level.data();
  const double* value = x.data();
  for (int i = 0, n = x.size(); i < n; ++i) sums[level[i]] += value[i];
}

void compute_eta(const Design& design, int response, const Values& values, Matrix& eta) {
  const ResponseDesign& own = design.responses[response];
  Column& result = eta[response];
  result.clear();
  add_product(own.fixed.x, values.data() + own.fixed.first, result);
  for (const LevelEffects& term : own.random)
    add_by_level(term.factor, &values[term.first], 1, result);
  for (const Link& link : own.links) result.add(values[link.position], eta[link.prey]);
}

void compute_eta(const Design& design, const Values& values, Matrix& eta) {
  for (int r = 0; r < design.n_responses(); ++r) compute_eta(design, r, values, eta);
}

void compute_availability(const ResponseDesign& response, const Values& values, Column& result) {
  result.clear();
  if (const auto& levels = response.availability_by_level) {
    add_by_level(levels->factor, &values[levels->first], 1, result);
  } else if (const auto& logistic = response.availability_logistic) {
    add_product(logistic->x, &values[logistic->first], result);
  }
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
