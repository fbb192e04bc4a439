#include "core/mcmc/prior.h"

#include <cmath>

#include "core/math/special.h"
#include "core/random/continuous.h"

namespace cetastat {
namespace {

Prior::Density beta_in_log_odds(double a, double b, double log_odds) {
  return {a * log_odds - (a + b) * log1p_exp(log_odds), a - (a + b) * inverse_logit(log_odds)};
}

}  // namespace

double Prior::to_working(double natural) const {
  switch (kind) {
    case Kind::kBeta:
      return std::log(natural / (1 - natural));
    case Kind::kUniform:
      return std::log((natural - a) / (b - natural));
    case Kind::kGamma:
    case Kind::kLogNormal:
      return std::log(natural);
    default:
      return natural;
  }
}

double Prior::to_natural(double working) const {
  switch (kind) {
    case Kind::kBeta:
      return inverse_logit(working);
    case Kind::kUniform:
      return a + (b - a) * inverse_logit(working);
    case Kind::kGamma:
    case Kind::kLogNormal:
      return std::exp(working);
    default:
      return working;
  }
}

double Prior::natural_slope(double working) const {
  if (kind != Kind::kUniform) return std::exp(working);
  return (b - a) * inverse_logit(working) * inverse_logit(-working);
}

Prior::Density Prior::density(double working) const {
  if (kind == Kind::kNormal || kind == Kind::kLogNormal) {
    const double slope = (a - working) / (b * b);
    return {0.5 * slope * (working - a), slope};
  }
  if (kind == Kind::kGamma) {
    const double scaled = b * std::exp(working);
    return {a * working - scaled, a - scaled};
  }
  return kind == Kind::kBeta ? beta_in_log_odds(a, b, working) : beta_in_log_odds(1, 1, working);
}

double Prior::precision() const {
  switch (kind) {
    case Kind::kNormal:
    case Kind::kLogNormal:
      return 1 / (b * b);
    case Kind::kBeta:
      return a * b / (a + b + 1);
    case Kind::kUniform:
      return 1.0 / 3;
    case Kind::kGamma:
      return a;
    default:
      return 0;
  }
}

double Prior::log_density_of_log_sd(double log_sd) const {
  if (kind == Kind::kGammaPrecision) return -2 * a * log_sd - b * std::exp(-2 * log_sd);
  return log_sd - 0.5 * (a + 1) * std::log(1 + std::exp(2 * log_sd) / (a * b * b));
}

Prior::Gamma Prior::of_precision(double present_variance, Stream& stream) const {
  if (kind == Kind::kGammaPrecision) return {a, b};
  return {a / 2, draw_gamma(stream, (a + 1) / 2) / (1 / present_variance + 1 / (a * b * b))};
}

}  // namespace cetastat
