#include "core/distance/sightings.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cetastat::distance {

ReducedSightings::ReducedSightings(Model model_to_fit, const Sightings& sightings)
    : model(std::move(model_to_fit)),
      design(sightings.design),
      binned(sightings.binned()),
      pooled(!binned && model.series.size() == 0 && model.key->pools_squares()) {
  const auto observation_of = [&](int j) {
    return std::pair(sightings.curve[j], pooled ? 0 : sightings.from[j]);
  };
  const auto rank_of = [&](int j) { return std::pair(observation_of(j), sightings.transect[j]); };
  std::vector<int> order(sightings.curve.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return rank_of(a) < rank_of(b); });

  int previous = -1;
  for (const int j : order) {
    const int curve = sightings.curve[j];
    const int transect = sightings.transect[j];
    const bool new_observation = previous < 0 || observation_of(j) != observation_of(previous);
    if (new_observation) {
      first_observation.resize(curve + 1, static_cast<int>(observations.size()));
      observations.push_back({Distance::at(sightings.from[j]), binned ? sightings.to[j] : 0});
    }
    if (new_observation || transect != cells.back().transect) {
      cells.push_back({transect, curve, static_cast<int>(observations.size()) - 1, 0, 0, 0});
    }
    cells.back().groups += 1;
    cells.back().individuals += sightings.size[j];
    cells.back().squares += sightings.from[j] * sightings.from[j];
    n_transects = std::max(n_transects, transect + 1);
    previous = j;
  }
  first_observation.push_back(static_cast<int>(observations.size()));
}

}  // namespace cetastat::distance
