#include "core/math/quantile.h"

#include <algorithm>
#include <cmath>

namespace cetastat {

// Keeps at least the `wanted` lowest of sign * x, and returns how many it kept. A pilot sample
// gives a bound that few more than those lie under, so a tail costs little more than one pass.
int QuantileFinder::keep_lowest(const Column& x, double sign, int wanted) {
  constexpr int kPilot = 128;
  const int n = x.size();
  kept_.resize(n);
  if (n >= 4 * kPilot) {
    const int stride = n / kPilot;
    for (int i = 0; i < kPilot; ++i) kept_[i] = sign * x[i * stride];
    const double expected = static_cast<double>(wanted) / stride;
    const int rank = std::min(kPilot - 1, static_cast<int>(expected + 2 * std::sqrt(expected) + 1));
    std::nth_element(kept_.begin(), kept_.begin() + rank, kept_.begin() + kPilot);
    const double bound = kept_[rank];
    int size = 0;
    for (int i = 0; i < n; ++i) {
      const double value = sign * x[i];
      kept_[size] = value;
      size += static_cast<int>(value <= bound);
    }
    if (size >= wanted) return size;
  }
  for (int i = 0; i < n; ++i) kept_[i] = sign * x[i];
  return n;
}

std::pair<double, double> QuantileFinder::neighbours(const Column& x, int rank) {
  const int n = x.size();
  if (rank >= n - 1) {
    const double largest = *std::max_element(x.data(), x.data() + n);
    return {largest, largest};
  }
  const bool from_top = rank > n / 2;
  const int near = from_top ? n - 2 - rank : rank;
  const int size = keep_lowest(x, from_top ? -1 : 1, near + 2);
  const auto nth = kept_.begin() + near;
  std::nth_element(kept_.begin(), nth, kept_.begin() + size);
  const double next = *std::min_element(nth + 1, kept_.begin() + size);
  return from_top ? std::pair(-next, -*nth) : std::pair(*nth, next);
}

double QuantileFinder::interpolated(const Column& x, double probability) {
  const double place = probability * (x.size() - 1);
  const int rank = static_cast<int>(place);
  const auto [low, high] = neighbours(x, rank);
  return low + (place - rank) * (high - low);
}

double QuantileFinder::observed(const Column& x, double probability) {
  constexpr double kRounding = 1e-9;  // (1 - 0.95) / 2 is a hair above 0.025
  const int rank = static_cast<int>(std::ceil(probability * x.size() - kRounding)) - 1;
  return neighbours(x, std::max(rank, 0)).first;
}

}  // namespace cetastat
