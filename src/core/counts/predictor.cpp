#include "core/counts/predictor.h"

#include <algorithm>
#include <array>

namespace cetastat::counts {

void add_by_level(const Factor& factor, const double* table, double multiple, Column& result) {
  for_packs(result.size(), [&](int i) {
    result.set(i, result.pack(i) + multiple * Pack::gather(table, &factor.level[i]));
  });
}

void sum_by_level(const Factor& factor, const Column& x, double* sums) {
  const int* level = factor.level.data();
  const double* value = x.data();
  int i = 0;
  // Adding to one sum twice running waits on memory, so a few levels get a sum for each lane.
  constexpr int kFewLevels = 16;
  if (factor.n_levels <= kFewLevels) {
    std::array<std::array<double, kLanes>, kFewLevels> lanes;
    std::fill_n(lanes.begin(), factor.n_levels, std::array<double, kLanes>{});
    for (; i + kLanes <= x.size(); i += kLanes) {
      lanes[level[i]][0] += value[i];
      lanes[level[i + 1]][1] += value[i + 1];
      lanes[level[i + 2]][2] += value[i + 2];
      lanes[level[i + 3]][3] += value[i + 3];
    }
    for (int k = 0; k < factor.n_levels; ++k)
      sums[k] += (lanes[k][0] + lanes[k][1]) + (lanes[k][2] + lanes[k][3]);
  }
  for (; i < x.size(); ++i) sums[level[i]] += value[i];
}

void compute_eta(const Design& design, int response, const Values& values, Matrix& eta) {
  const ResponseDesign& own = design.responses[response];
  Column& result = eta[response];
  double constant = 0;
  for (const Link& link : own.links) constant -= values[link.position] * link.centre;
  result.clear();  // the padding too
  if (constant != 0) result.fill(constant);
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
