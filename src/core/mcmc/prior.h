#pragma once

#include <cmath>
#include <cstdint>

#include "core/random/stream.h"

namespace cetastat {

// One parameter's prior. The sampler holds each parameter on a working scale that the prior picks:
// the log odds of a probability or of a share of a uniform's range, and the log of a gamma
// or a log-normal. Coefficients and variances are held as they are.
struct Prior {
  enum class Kind : std::uint8_t {
    kNormal,          // mean a, SD b
    kRandom,          // normal around 0, with its variance at the position `variance`
    kStructured,      // that of a Covariance
    kHalfT,           // on the SD of a variance: df a, scale b
    kGammaPrecision,  // on the inverse of a variance: shape a, rate b
    kBeta,            // shapes a and b
    kUniform,         // from a to b
    kGamma,           // shape a, rate b
    kLogNormal        // its log has mean a and SD b
  };

  // A log density, up to a constant, and its derivative.
  struct Density {
    double log;
    double slope;
  };

  bool is_normal() const { return kind == Kind::kNormal || kind == Kind::kRandom; }

  bool is_variance() const { return kind == Kind::kHalfT || kind == Kind::kGammaPrecision; }

  double to_working(double natural) const;
  double to_natural(double working) const;
  double natural_slope(double working) const;  // its derivative, for kUniform and those on logs

  // On the working scale, for kNormal and the kinds from kBeta on.
  Density density(double working) const;

  // The mean curvature of the log density on the working scale, for the same kinds.
  double precision() const;

  // The log density of the log of the SD, for kHalfT and kGammaPrecision.
  double log_density_of_log_sd(double log_sd) const;

  // For the same two kinds, a gamma prior of the precision, which is conjugate. A half-t on the SD
  // is a mixture of those (Huang and Wand 2013), whose rate is drawn given the present variance.
  struct Gamma {
    double shape;
    double rate;
  };
  Gamma of_precision(double present_variance, Stream& stream) const;

  // On a scale with no bounds: the working one, but for a variance the log of its SD.
  double to_free(double working) const { return is_variance() ? std::log(working) / 2 : working; }
  double from_free(double free) const { return is_variance() ? std::exp(2 * free) : free; }
  double log_density_of_free(double free) const {
    return is_variance() ? log_density_of_log_sd(free) : density(free).log;
  }

  Kind kind;
  double a;
  double b;
  int variance = 0;
};

}  // namespace cetastat
