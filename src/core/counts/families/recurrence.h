// Draws and distribution functions, four rows at a time, for the families in which
// P(k + 1) = P(k) (a + b k) / (k + 1).
#pragma once

#include <algorithm>
#include <limits>

#include "core/counts/family.h"
#include "core/random/pack_stream.h"

namespace cetastat::counts {

struct Recurrence {
  Pack next(const Pack& term, int k) const { return term * ((a + b * k) * (1.0 / (k + 1))); }

  Pack log_zero;
  Pack a;
  Pack b;
};

// Inversion takes a step for each animal, so it is quicker than rejection only below this mean.
constexpr double kInvertedMean = 20;

// One uniform settles both availability and a small count, by inversion. Rows whose mean is above
// `largest_mean` are marked, and then drawn one by one. terms_at(i) is the Recurrence of four rows.
template <typename TermsAt>
void draw_by_inversion(const Family& family, Stream& stream, const Law& law, double largest_mean,
                       const TermsAt& terms_at, Column& result) {
  constexpr double kMarked = -1;
  PackStream uniforms;
  uniforms.seed(stream);
  for_packs(law.n_rows(), [&](int i) {
    const Pack mean = law.mean.pack(i);
    const Pack beyond_absence = uniforms.uniform() - law.absent.pack(i);
    const Recurrence terms = terms_at(i);
    Pack term = law.available.pack(i) * exp(terms.log_zero);
    Pack left = if_less(mean, largest_mean, beyond_absence - term, -1);
    Pack count = if_less(mean, largest_mean, 0, if_less(0, beyond_absence, kMarked, 0));
    for (int k = 0;; ++k) {
      const Pack goes_on = if_less(std::numeric_limits<double>::min(), min(left, term), 1, 0);
      if (goes_on.sum() == 0) break;
      count += goes_on;
      term = terms.next(term, k);
      left -= term;
    }
    result.set(i, count);
  });
  for (int i = 0; i < law.n_rows(); ++i) {
    if (result[i] == kMarked) result[i] = family.draw(stream, law, i);
  }
}

// Adds the first terms, or for a high threshold calls far(row), which is then accurate and quicker.
template <typename TermsAt, typename Far>
void sum_at_most(const Column& thresholds, const TermsAt& terms_at, const Far& far,
                 Column& result) {
  constexpr double kMostTerms = 50;
  // With the log chance of a zero below this, so is the sum of those terms negligible.
  constexpr double kNegligibleLog = -400;
  const int n_rows = thresholds.size();
  const double largest = *std::max_element(thresholds.data(), thresholds.data() + n_rows);
  const int last = static_cast<int>(std::clamp(largest, 0.0, kMostTerms));
  for_packs(n_rows, [&](int i) {
    const Recurrence terms = terms_at(i);
    const Pack threshold = thresholds.pack(i);
    Pack term = if_less(terms.log_zero, kNegligibleLog, 0, exp(terms.log_zero));
    Pack total = term;
    for (int k = 0; k < last && if_less(k, threshold, 1, 0).sum() > 0; ++k) {
      term = terms.next(term, k);
      total += if_less(k, threshold, term, 0);
    }
    result.set(i, total);
  });
  for (int i = 0; largest > kMostTerms && i < n_rows; ++i) {
    if (thresholds[i] > kMostTerms) result[i] = far(i);
  }
}

}  // namespace cetastat::counts
