#include "core/random/discrete.h"

#include <cmath>

#include "core/math/special.h"
#include "core/random/continuous.h"

namespace cetastat {
namespace {

double poisson_by_inversion(Stream& stream, double mean) {
  double left = stream.uniform();
  double mass = std::exp(-mean);
  double count = 0;
  while (left > mass && mass > 0) {
    left -= mass;
    mass *= mean / ++count;
  }
  return count;
}

// Transformed rejection with a squeeze (Hoermann 1993), for a mean of 10 or more.
double poisson_by_rejection(Stream& stream, double mean) {
  const double b = 0.931 + 2.53 * std::sqrt(mean);
  const double a = -0.059 + 0.02483 * b;
  const double squeeze = 0.9277 - 3.6224 / (b - 2);
  for (;;) {
    const double u = stream.uniform() - 0.5;
    const double v = stream.uniform();
    const double margin = 0.5 - std::abs(u);
    const double count = std::floor((2 * a / margin + b) * u + mean + 0.43);
    if (margin >= 0.07 && v <= squeeze) return count;
    if (count < 0 || (margin < 0.013 && v > margin)) continue;
    const double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
    if (std::log(v * hat) <= count * std::log(mean) - mean - log_gamma(count + 1)) return count;
  }
}

}  // namespace

double draw_poisson(Stream& stream, double mean) {
  if (mean < 10) return poisson_by_inversion(stream, mean);
  if (mean < 1e12) return poisson_by_rejection(stream, mean);
  // Rounding would swamp the rejection test here, and the skewness is below 1e-6.
  return std::isfinite(mean) ? std::round(mean + std::sqrt(mean) * draw_normal(stream)) : mean;
}

double draw_negative_binomial(Stream& stream, double mean, double size) {
  const double multiplier = draw_gamma(stream, size) / size;
  return multiplier > 0 ? draw_poisson(stream, mean * multiplier) : 0;
}

int draw_binomial(Stream& stream, int trials, double chance) {
  int successes = 0;
  // The middle order statistic of the trials' uniforms settles half of them (Devroye 1986, X.4.3).
  while (trials > 32) {
    const int middle = (trials + 1) / 2;
    const double split = draw_beta(stream, middle, trials + 1 - middle);
    if (split < chance) {
      successes += middle;
      trials -= middle;
      chance = (chance - split) / (1 - split);
    } else {
      trials = middle - 1;
      chance /= split;
    }
  }
  for (int i = 0; i < trials; ++i) successes += static_cast<int>(stream.uniform() < chance);
  return successes;
}

}  // namespace cetastat
