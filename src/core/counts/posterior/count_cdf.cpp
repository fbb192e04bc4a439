#include "core/counts/posterior/count_cdf.h"

#include <algorithm>
#include <cmath>

#include "core/math/special.h"

namespace cetastat::counts {
namespace {

constexpr double kTolerance = 1e-14;

// The regularised incomplete beta function I_x(a, b), by its continued fraction and Lentz's method.
// It converges quickly for x < (a + 1) / (a + b + 2). `y` is 1 - x.
double incomplete_beta(double a, double b, double x, double y) {
  constexpr double kTiny = 1e-300;
  constexpr int kMostSteps = 100000;
  double fraction = 1;
  double c = 1;
  double d = 0;
  const auto step = [&](double numerator) {
    const auto nonzero = [](double value) { return value == 0 ? kTiny : value; };
    d = 1 / nonzero(1 + numerator * d);
    c = nonzero(1 + numerator / c);
    fraction *= c * d;
    return std::abs(c * d - 1);
  };
  for (int m = 0; m < kMostSteps; ++m) {
    const double even = a + 2.0 * m;
    const double change = step(-(a + m) * (a + b + m) * x / (even * (even + 1)));
    if (change + step((m + 1) * (b - m - 1) * x / ((even + 1) * (even + 2))) < kTolerance) break;
  }
  const double log_powers =
      x < y ? a * std::log(x) + b * std::log1p(-x) : a * std::log1p(-y) + b * std::log(y);
  return std::exp(log_powers + log_gamma(a + b) - log_gamma(a) - log_gamma(b)) / (a * fraction);
}

}  // namespace

double poisson_cdf(double count, double mean) {
  if (count > 1e5) {  // the cube root of a gamma variate is nearly normal (Wilson and Hilferty)
    const double variance = 1 / (9 * (count + 1));
    return normal_cdf((1 - variance - std::cbrt(mean / (count + 1))) / std::sqrt(variance));
  }
  // Add up whichever tail falls away from the count, in units of the count's own chance.
  const double chance = std::exp(count * std::log(mean) - mean - log_gamma(count + 1));
  const bool lower = count < mean;
  double total = lower ? 1 : 0;
  double term = 1;
  for (int k = static_cast<int>(count); term > kTolerance; k += lower ? -1 : 1) {
    term *= lower ? k / mean : mean / (k + 1);
    total += term;
  }
  return lower ? chance * total : 1 - chance * total;
}

double negative_binomial_cdf(double count, double mean, double size) {
  const double p = size / (size + mean);
  const double q = mean / (size + mean);
  const double chance = p < (size + 1) / (size + count + 3)
                            ? incomplete_beta(size, count + 1, p, q)
                            : 1 - incomplete_beta(count + 1, size, q, p);
  return std::clamp(chance, 0.0, 1.0);
}

}  // namespace cetastat::counts
