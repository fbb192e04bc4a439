#include "core/random/hypergeometric.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace cetastat {
namespace {

constexpr double kNegligible = 1e-16;

// The law spans under 9 standard deviations either way, and one is at most half the root of the
// draws. The same holds for the marked, since the two can swap roles.
int most_terms(int draws) {
  return std::min(draws + 1, static_cast<int>(9 * std::sqrt(draws)) + 20);
}

}  // namespace

// Outwards from the mode by the ratio of neighbouring terms, which needs no factorial and so keeps
// its precision for any size of population.
HypergeometricLaw::HypergeometricLaw(const Urn& urn) {
  const double draws = urn.draws;
  const double unmarked = urn.population - urn.marked;
  const double least = std::max(0.0, draws - unmarked);
  const double most = std::min(draws, urn.marked);
  const double mode =
      std::clamp(std::floor((draws + 1) * (urn.marked + 1) / (urn.population + 2)), least, most);
  const auto ratio_to_next = [&](double k) {
    return (urn.marked - k) * (draws - k) / ((k + 1) * (unmarked - draws + k + 1));
  };

  mass.reserve(most_terms(static_cast<int>(most)));
  mass.push_back(1);
  for (first = static_cast<int>(mode); first > least && mass.back() > kNegligible; --first) {
    mass.push_back(mass.back() / ratio_to_next(first - 1));
  }
  std::reverse(mass.begin(), mass.end());
  for (int k = static_cast<int>(mode); k < most && mass.back() > kNegligible; ++k) {
    mass.push_back(mass.back() * ratio_to_next(k));
  }
  const double scale = 1 / std::accumulate(mass.begin(), mass.end(), 0.0);
  for (double& term : mass) term *= scale;
}

HypergeometricTable::HypergeometricTable(const Urn& urn) : guide_(kGuides) {
  HypergeometricLaw law(urn);
  first_ = law.first;
  cumulative_ = std::move(law.mass);
  std::partial_sum(cumulative_.begin(), cumulative_.end(), cumulative_.begin());
  cumulative_.back() = 1;
  for (int i = 0, slot = 0; slot < kGuides; ++slot) {
    while (cumulative_[i] * kGuides < slot) ++i;
    guide_[slot] = i;
  }
}

double HypergeometricTable::bytes(int draws) {
  return sizeof(HypergeometricTable) + sizeof(int) * kGuides + sizeof(double) * most_terms(draws);
}

}  // namespace cetastat
