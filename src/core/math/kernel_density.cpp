#include "core/math/kernel_density.h"

#include <algorithm>
#include <numeric>

#include "core/math/special.h"

namespace cetastat {
namespace {

constexpr double kReach = 8;  // in bandwidths, where the kernel is 1e-14 of its peak

int widest_axis(const std::vector<Point>& points) {
  Point widths{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto [low, high] =
        std::minmax_element(points.begin(), points.end(),
                            [axis](const Point& a, const Point& b) { return a[axis] < b[axis]; });
    widths[axis] = (*high)[axis] - (*low)[axis];
  }
  return static_cast<int>(std::max_element(widths.begin(), widths.end()) - widths.begin());
}

}  // namespace

KernelDensity::KernelDensity(const std::vector<Point>& points, const std::vector<double>& weights,
                             double bandwidth)
    : bandwidth_(bandwidth),
      axis_(widest_axis(points)),
      coordinates_(zero_matrix(static_cast<int>(points.size()), 3)),
      weights_(static_cast<int>(points.size())) {
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return points[a][axis_] < points[b][axis_]; });
  for (int i = 0; i < weights_.size(); ++i) {
    weights_[i] = weights[order[i]];
    for (int axis = 0; axis < 3; ++axis) coordinates_[axis][i] = points[order[i]][axis];
  }
}

double KernelDensity::at(const Point& place) const {
  const double* sorted = coordinates_[axis_].data();
  const auto count_below = [&](double bandwidths) {
    const double limit = place[axis_] + bandwidths * bandwidth_;
    return static_cast<int>(std::lower_bound(sorted, sorted + weights_.size(), limit) - sorted);
  };
  const int first = count_below(-kReach) / kLanes * kLanes;
  const double precision = 1 / (bandwidth_ * bandwidth_);
  const double total = sum_packs(count_below(kReach) - first, [&](int i) {
    const Pack x = coordinates_[0].pack(first + i) - place[0];
    const Pack y = coordinates_[1].pack(first + i) - place[1];
    const Pack z = coordinates_[2].pack(first + i) - place[2];
    const Pack squared = precision * (x * x + y * y + z * z);
    return if_less(squared, kReach * kReach, weights_.pack(first + i) * exp(-0.5 * squared), 0);
  });
  return total * precision / (2 * kPi);
}

}  // namespace cetastat
