// A Gaussian kernel density of weighted points on a surface in space: a plane, or a sphere.
//
// On a sphere the distance is the chord. The kernel then has the same integral as on a plane, short
// by a share exp(-2 radius^2 / bandwidth^2), so no map projection is needed.
#pragma once

#include <array>
#include <vector>

#include "core/math/column.h"

namespace cetastat {

using Point = std::array<double, 3>;

class KernelDensity {
 public:
  KernelDensity(const std::vector<Point>& points, const std::vector<double>& weights,
                double bandwidth);

  // Weight for each unit of area. Points more than eight bandwidths away add nothing.
  double at(const Point& place) const;

 private:
  double bandwidth_;
  int axis_;  // the points are sorted along it, to find those in reach
  Matrix coordinates_;
  Column weights_;
};

}  // namespace cetastat
