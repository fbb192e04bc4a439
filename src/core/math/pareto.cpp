#include "core/math/pareto.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace cetastat {
namespace {

struct Pareto {
  double shape;
  double scale;

  double quantile(double p) const {
    const double exponential = -std::log1p(-p);
    return scale * (shape == 0 ? exponential : std::expm1(shape * exponential) / shape);
  }
};

// The most likely shape, given theta = -shape / scale. The padding adds log(1).
double shape_at(double theta, const Column& x) {
  return sum_packs(x.size(), [&](int i) { return log(1 - theta * x.pack(i)); }) / x.size();
}

// Zhang and Stephens (2009): theta is its mean over quantiles of a prior, each weighted by its
// profile likelihood. The shape is then drawn towards 0.5, as by ten more values. `x` ascends.
std::optional<Pareto> fit_pareto(const Column& x) {
  const int n = x.size();
  const double quartile = x[(n + 2) / 4 - 1];
  if (quartile <= x[0]) return std::nullopt;

  const int n_points = 30 + static_cast<int>(std::sqrt(n));
  std::vector<double> thetas(n_points);
  std::vector<double> profile(n_points);
  for (int j = 0; j < n_points; ++j) {
    thetas[j] = 1 / x[n - 1] + (1 - std::sqrt(n_points / (j + 0.5))) / (3 * quartile);
    const double shape = shape_at(thetas[j], x);
    profile[j] = shape == 0 ? -std::numeric_limits<double>::infinity()
                            : n * (std::log(-thetas[j] / shape) - shape - 1);
  }
  const double peak = *std::max_element(profile.begin(), profile.end());
  double total = 0;
  double theta = 0;
  for (int j = 0; j < n_points; ++j) {
    const double weight = std::exp(profile[j] - peak);
    total += weight;
    theta += weight * thetas[j];
  }
  theta /= total;

  const double shape = shape_at(theta, x);
  const Pareto fitted{(n * shape + 5) / (n + 10), -shape / theta};
  return std::isfinite(fitted.scale) ? std::optional(fitted) : std::nullopt;
}

using Placed = std::pair<double, int>;

// The largest values with their places, the least of them first. Any `count` values give a floor
// that they all reach, and the maxima of that many runs give one that few others do.
std::vector<Placed> largest(const Column& x, int count) {
  const int run = std::max(1, x.size() / (2 * count));
  std::vector<double> maxima;
  for (int i = 0; i + run <= x.size(); i += run) {
    maxima.push_back(*std::max_element(x.data() + i, x.data() + i + run));
  }
  std::nth_element(maxima.begin(), maxima.begin() + count - 1, maxima.end(), std::greater<>());
  const double floor = maxima[count - 1];

  std::vector<Placed> found;
  for (int i = 0; i < x.size(); ++i) {
    if (x[i] >= floor) found.emplace_back(x[i], i);
  }
  std::nth_element(found.begin(), found.end() - count, found.end());
  found.erase(found.begin(), found.end() - count);
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace

int pareto_tail_length(int n_draws, double efficiency) {
  return static_cast<int>(std::ceil(std::min(0.2 * n_draws, 3 * std::sqrt(n_draws / efficiency))));
}

double smooth_tail(Column& log_ratios, int tail_length) {
  constexpr int kShortestTail = 5;
  constexpr double kUnfitted = std::numeric_limits<double>::infinity();
  if (tail_length < kShortestTail) return kUnfitted;

  const std::vector<Placed> sorted = largest(log_ratios, tail_length + 1);
  const double top = sorted.back().first;
  const double threshold = std::exp(sorted.front().first - top);
  Column excess(tail_length);
  for (int i = 0; i < tail_length; ++i) excess[i] = std::exp(sorted[i + 1].first - top) - threshold;
  const std::optional<Pareto> pareto = fit_pareto(excess);
  if (!pareto) return kUnfitted;

  for (int i = 0; i < tail_length; ++i) {
    const double ratio = threshold + pareto->quantile((i + 0.5) / tail_length);
    log_ratios[sorted[i + 1].second] = top + std::log(std::min(ratio, 1.0));
  }
  return pareto->shape;
}

}  // namespace cetastat
