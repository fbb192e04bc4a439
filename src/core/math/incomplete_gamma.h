#pragma once

#include <cmath>

#include "core/math/special.h"

namespace cetastat {

// P(X <= x), for a gamma with rate 1 and x above 0. The error is below 1e-6.
inline double gamma_cdf(double x, double shape) {
  if (shape > 1e4) {  // by Wilson and Hilferty's cube root
    return normal_cdf((std::cbrt(x / shape) - 1 + 1 / (9 * shape)) * 3 * std::sqrt(shape));
  }
  if (!(x < shape + 10 * std::sqrt(shape) + 30)) return 1;
  // The series x^shape exp(-x) times the sum of x^k / Gamma(shape + k + 1).
  double term = std::exp(shape * std::log(x) - x - log_gamma(shape + 1));
  double total = term;
  for (int k = 1; term > 1e-14 * total; ++k) {
    term *= x / (shape + k);
    total += term;
  }
  return total;
}

}  // namespace cetastat
