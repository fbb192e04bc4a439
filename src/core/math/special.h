// Special functions that a worker thread may call: Rmath's can warn, and std::lgamma writes a
// global.
#pragma once

#include <cmath>

#include "core/math/pack.h"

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

struct LogGamma {
  Pack value;
  Pack slope;  // the digamma function
};

// For x > 0, by Stirling's series at x + 8, to about 1e-12.
inline LogGamma log_gamma_and_slope(const Pack& x) {
  Pack product = x;
  Pack product_slope = 1;
  for (int i = 1; i < 8; ++i) {
    product_slope = product_slope * (x + i) + product;
    product = product * (x + i);
  }
  const Pack raised = x + 8;
  const Pack log_raised = log(raised);
  const Pack r = 1 / raised;
  const Pack r2 = r * r;
  const Pack series = r * (1.0 / 12 - r2 * (1.0 / 360 - r2 * (1.0 / 1260 - r2 * (1.0 / 1680))));
  const Pack series_slope =
      r2 * (1.0 / 12 - r2 * (1.0 / 120 - r2 * (1.0 / 252 - r2 * (1.0 / 240))));
  return {(raised - 0.5) * log_raised - raised + series - log(product),
          log_raised - 0.5 * r - series_slope - product_slope / product};
}

// log(1 + x). The second term puts back what rounding 1 + x lost.
inline Pack log_one_plus(const Pack& x) {
  const Pack sum = 1 + x;
  return log(sum) + (x - (sum - 1)) / sum;
}

inline double normal_cdf(double x) { return 0.5 * std::erfc(-x / std::sqrt(2.0)); }

inline double inverse_logit(double x) { return 1 / (1 + std::exp(-x)); }

// log(1 + exp(x)), without overflow.
inline double log1p_exp(double x) { return x > 36 ? x : std::log1p(std::exp(x)); }

}  // namespace cetastat
