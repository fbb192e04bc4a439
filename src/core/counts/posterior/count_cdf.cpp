#include "core/counts/posterior/count_cdf.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "core/math/special.h"

namespace cetastat::counts {
namespace {

// The coefficients start with the constant.
double polynomial(double x, std::initializer_list<double> coefficients) {
  double total = 0;
  double power = 1;
  for (const double coefficient : coefficients) {
    total += coefficient * power;
    power *= x;
  }
  return total;
}

// The regularised incomplete beta function I_x(a, b), by its continued fraction and Lentz's method.
// It converges quickly for x < (a + 1) / (a + b + 2). `y` is 1 - x.
double incomplete_beta(double a, double b, double x, double y) {
  constexpr double kTolerance = 1e-14;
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

// The incomplete gamma function Q(count + 1, mean), by Temme's uniform expansion. Its coefficients
// are power series in eta, of which few terms matter before the exponential factor vanishes.
double poisson_cdf(double count, double mean) {
  const double a = count + 1;
  const double excess = (mean - a) / a;
  const double half_square = std::max(excess - std::log1p(excess), 0.0);
  const double eta = std::copysign(std::sqrt(2 * half_square), excess);
  if (std::abs(eta) > 1.5) return eta < 0 ? 1 : 0;
  const double c0 =
      polynomial(eta, {-1.0 / 3, 1.0 / 12, -2.0 / 135, 1.0 / 864, 1.0 / 2835, -139.0 / 777600});
  const double c1 = polynomial(eta, {-1.0 / 540, -1.0 / 288, 1.0 / 378, -77.0 / 77760, 1.0 / 4860});
  const double c2 = polynomial(eta, {25.0 / 6048, -139.0 / 51840, 1.0 / 1296});
  const double factor = std::exp(-a * half_square) / std::sqrt(2 * kPi * a);
  return std::clamp(normal_cdf(-eta * std::sqrt(a)) + factor * polynomial(1 / a, {c0, c1, c2}), 0.0,
                    1.0);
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
