#include "core/counts/terms.h"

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

void WeightedEffects::add_to(const double* values, Column& result) const {
  const double* table = values + first;
  for_packs(result.size(), [&](int i) {
    result.set(i, result.pack(i) + weight.pack(i) * Pack::gather(table, &factor.level[i]));
  });
}

void WeightedEffects::add_gradient(const Column& slope, double* gradient) const {
  double* sums = gradient + first;
  for (int i = 0; i < slope.size(); ++i) sums[factor.level[i]] += weight[i] * slope[i];
}

}  // namespace cetastat::counts
