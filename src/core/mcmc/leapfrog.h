// One trajectory of Hamiltonian Monte Carlo (Neal 2011), in coordinates in which the target is
// nearly standard normal.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/math/column.h"
#include "core/random/continuous.h"

namespace cetastat {

inline double acceptance(double log_ratio) {
  return std::isnan(log_ratio) ? 0 : std::exp(std::min(log_ratio, 0.0));
}

constexpr double kTrajectory = 1.5;  // about a quarter of an orbit

// Returns the chance of accepting its end. `from` and `gradient` are the log density and its
// gradient at the start. drift(step) adds step * momentum to the point, and brings both up to date.
template <typename Drift>
double leapfrog(double step_size, int most_leaps, double from, const Column& gradient,
                Column& momentum, Stream& stream, const Drift& drift) {
  for (int j = 0; j < momentum.size(); ++j) momentum[j] = draw_normal(stream);
  const double energy = 0.5 * dot(momentum, momentum) - from;
  const double n_leaps = std::min<double>(std::ceil(kTrajectory / step_size), most_leaps);
  const double step = step_size * (0.7 + 0.6 * stream.uniform());
  double to = from;
  for (int n = 0; n < n_leaps && to > -energy - 1000; ++n) {  // stop if it has diverged
    momentum.add(step / 2, gradient);
    to = drift(step);
    momentum.add(step / 2, gradient);
  }
  return acceptance(energy - (0.5 * dot(momentum, momentum) - to));
}

}  // namespace cetastat
