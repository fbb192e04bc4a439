// Special functions that a worker thread may call: Rmath's can warn, and std::lgamma writes a
// global.
#pragma once

#include <cmath>

namespace cetastat {

constexpr double kPi = 3.14159265358979323846;

// For x > 0, by Stirling's series after raising x to 10. The error is below 1e-13.
inline double log_gamma(double x) {
  double product = 1;
  while (x < 10) product *= x++;
  const double r = 1 / (x * x);
  const double series =
      (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r / 1188)))) / x;
  const double stirling = (x - 0.5) * std::log(x) - x + 0.5 * std::log(2 * kPi) + series;
  return product == 1 ? stirling : stirling - std::log(product);
}

inline double normal_cdf(double x) { return 0.5 * std::erfc(-x / std::sqrt(2.0)); }

inline double inverse_logit(double x) { return 1 / (1 + std::exp(-x)); }

// log(1 + exp(x)), without overflow.
inline double log1p_exp(double x) { return x > 36 ? x : std::log1p(std::exp(x)); }

}  // namespace cetastat
