// The joint law of the two totals that the trend test needs: the number of scarred whales in the
// sample, and the sum of their years.
//
// It is the convolution of the yearly hypergeometric laws, held as a Fourier series. The larger the
// sample, the more cells the law has, but the smoother it is: a few hundred terms of the series
// pass 1e-12 at any size, and no table of cells is ever made.
//
// A hypergeometric count is distributed as a sum of independent Bernoulli variables, since its
// generating function has only real roots. The bounds on tails and on terms both rest on that.
#pragma once

#include <complex>
#include <cstdint>
#include <vector>

#include "core/random/hypergeometric.h"
#include "core/scars/study.h"
#include "core/scars/trend.h"

namespace cetastat::scars {

// Neighbouring cells of the law that share a count.
struct Cells {
  int count;
  Span year_sums;
};

class JointLaw {
 public:
  JointLaw(const Study& study, const std::vector<int>& kept);

  // The cells that hold all but about 1e-12 of the probability.
  Span counts() const { return counts_; }
  Span year_sums(int count) const;

  // The probability of a set of those cells is the sum of its harmonics, from 0 to the last.
  std::int64_t last_harmonic() const { return centred_sums_.size() / 2; }
  double harmonic(std::int64_t k, const std::vector<Cells>& set) const;

  // The next harmonic that need not be negligible.
  std::int64_t harmonic_after(std::int64_t k) const;

 private:
  using Complex = std::complex<double>;

  struct Year {
    HypergeometricLaw law;
    double mean;
    double variance;
  };

  template <typename Weight>
  Span likely_range(Weight weight) const;
  Complex variance_phasor(double v) const;
  Span terms_that_matter(double v) const;
  Complex characteristic(double u, double v) const;

  std::vector<Year> years_;
  double variance_ = 0;  // of the count
  int centre_ = 0;       // years are counted from here, which keeps the range of their sum narrow
  Scarred least_;        // the totals if every year has the first count of its law
  Span counts_{};
  Span centred_sums_{};
};

}  // namespace cetastat::scars
