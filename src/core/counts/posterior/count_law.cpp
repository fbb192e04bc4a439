#include "core/counts/posterior/count_law.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/counts/posterior/count_cdf.h"
#include "core/counts/predictor.h"
#include "core/math/special.h"
#include "core/random/discrete.h"
#include "core/random/pack_stream.h"

namespace cetastat::counts {
namespace {

// Up to this threshold the terms are added. Beyond it, count_cdf.h is both accurate and quicker.
constexpr double kMostTerms = 50;

// With the log chance of a zero below this, so is the sum of those terms negligible.
constexpr double kNegligibleLog = -400;

// Inversion takes a step for each animal, so it is quicker than rejection only below this mean.
constexpr double kInvertedMean = 20;

constexpr double kSmallest = std::numeric_limits<double>::min();

// The second term puts back what rounding 1 + x lost.
Pack log_one_plus(const Pack& x) {
  const Pack sum = 1 + x;
  return log(sum) + (x - (sum - 1)) / sum;
}

Pack log_chance(const Pack& chance) { return log(max(chance, kSmallest)); }

}  // namespace

Observed::Observed(Column observed_counts)
    : counts(std::move(observed_counts)), log_factorials(counts.size()) {
  for (int i = 0; i < counts.size(); ++i) {
    if (counts[i] > 1) log_factorials[i] = log_gamma(counts[i] + 1);
  }
}

CountLaw::CountLaw(int n_rows)
    : n_rows_(n_rows),
      log_mean_(n_rows),
      mean_(n_rows),
      available_(n_rows),
      absent_(n_rows),
      at_most_(n_rows) {}

void CountLaw::set(const ResponseDesign& response, const Values& values, const Column& eta) {
  size_.reset();
  if (response.size_position) size_ = values[*response.size_position];
  for_packs(n_rows_, [&](int i) {
    log_mean_.set(i, eta.pack(i) + response.offset.pack(i));
    mean_.set(i, exp(log_mean_.pack(i)));
  });
  set_availability(response, values);
}

void CountLaw::set_availability(const ResponseDesign& response, const Values& values) {
  zero_inflated_ = response.zero_inflated();
  compute_availability(response, values, available_);
  if (!zero_inflated_) available_.fill(1);
  if (!response.availability_logistic) {
    for_packs(n_rows_, [&](int i) { absent_.set(i, 1 - available_.pack(i)); });
    return;
  }
  for_packs(n_rows_, [&](int i) {
    const Pack odds = exp(available_.pack(i));
    absent_.set(i, 1 / (1 + odds));
    available_.set(i, odds / (1 + odds));
  });
}

// The log chance that an available row's count is zero.
Pack CountLaw::log_zero(int i) const {
  return size_ ? -*size_ * log_one_plus(mean_.pack(i) / *size_) : -mean_.pack(i);
}

void CountLaw::condition_on(const Observed& observed) {
  for_packs(n_rows_, [&](int i) {
    const Pack count = observed.counts.pack(i);
    const Pack unseen = available_.pack(i) * exp(log_zero(i));
    const Pack zero_or_missing =
        if_less(count, 1, unseen / (unseen + absent_.pack(i)), available_.pack(i));
    available_.set(i, if_less(0, count, 1, zero_or_missing));
    absent_.set(i, 1 - available_.pack(i));
  });
}

void CountLaw::expect(Column& result) const {
  for_packs(n_rows_, [&](int i) { result.set(i, available_.pack(i) * mean_.pack(i)); });
}

CountLaw::Recurrence CountLaw::recurrence(int i) const {
  const Pack mean = mean_.pack(i);
  if (!size_) return {mean, 0};
  const Pack b = mean / (mean + *size_);
  return {*size_ * b, b};
}

// One uniform settles both availability and a small count, by inversion, four rows at a time. Rows
// whose counts can be large are marked, and then drawn one by one.
void CountLaw::draw(Stream& stream, Column& result) const {
  constexpr double kMarked = -1;
  const double largest_mean = kInvertedMean * std::min(1.0, size_.value_or(1));
  PackStream uniforms;
  uniforms.seed(stream);
  for_packs(n_rows_, [&](int i) {
    const Pack mean = mean_.pack(i);
    const Pack beyond_absence = uniforms.uniform() - absent_.pack(i);
    const Recurrence terms = recurrence(i);
    Pack term = available_.pack(i) * exp(log_zero(i));
    Pack left = if_less(mean, largest_mean, beyond_absence - term, -1);
    Pack count = if_less(mean, largest_mean, 0, if_less(0, beyond_absence, kMarked, 0));
    for (int k = 0;; ++k) {
      const Pack goes_on = if_less(kSmallest, min(left, term), 1, 0);
      if (goes_on.sum() == 0) break;
      count += goes_on;
      term = terms.next(term, k);
      left -= term;
    }
    result.set(i, count);
  });
  for (int i = 0; i < n_rows_; ++i) {
    if (result[i] != kMarked) continue;
    result[i] =
        size_ ? draw_negative_binomial(stream, mean_[i], *size_) : draw_poisson(stream, mean_[i]);
  }
}

void CountLaw::sum_first_terms(const Column& thresholds, int last) {
  for_packs(n_rows_, [&](int i) {
    const Recurrence terms = recurrence(i);
    const Pack threshold = thresholds.pack(i);
    const Pack log_first = log_zero(i);
    Pack term = if_less(log_first, kNegligibleLog, 0, exp(log_first));
    Pack total = term;
    for (int k = 0; k < last && if_less(k, threshold, 1, 0).sum() > 0; ++k) {
      term = terms.next(term, k);
      total += if_less(k, threshold, term, 0);
    }
    at_most_.set(i, total);
  });
}

void CountLaw::multiply_by_exceedance(const Column& thresholds, Column& result) {
  const double largest = *std::max_element(thresholds.data(), thresholds.data() + n_rows_);
  sum_first_terms(thresholds, static_cast<int>(std::min(largest, kMostTerms)));
  for (int i = 0; largest > kMostTerms && i < n_rows_; ++i) {
    if (thresholds[i] <= kMostTerms) continue;
    at_most_[i] = size_ ? negative_binomial_cdf(thresholds[i], mean_[i], *size_)
                        : poisson_cdf(thresholds[i], mean_[i]);
  }
  for_packs(n_rows_, [&](int i) {
    const Pack above = available_.pack(i) * max(1 - at_most_.pack(i), 0);
    result.set(i, result.pack(i) * if_less(thresholds.pack(i), 0, 1, above));
  });
}

void CountLaw::add_log_likelihood(const Observed& observed, Column& result) const {
  for_packs(n_rows_, [&](int i) {
    const Pack count = observed.counts.pack(i);
    const Pack none = log_zero(i);
    const Pack log_ratio = log_mean_.pack(i) - (size_ ? log(mean_.pack(i) + *size_) : Pack(0));
    Pack total = none + count * log_ratio - observed.log_factorials.pack(i);
    if (zero_inflated_) {
      const Pack available = available_.pack(i);
      const Pack zero = absent_.pack(i) + available * exp(none);
      total = if_less(0, count, total, 0) + log_chance(if_less(0, count, available, zero));
    }
    result.set(i, result.pack(i) + if_less(-1, count, total, 0));
  });
  if (!size_) return;
  const double log_gamma_size = log_gamma(*size_);
  for (int i = 0; i < n_rows_; ++i) {
    if (observed.counts[i] > 0)
      result[i] += log_gamma(observed.counts[i] + *size_) - log_gamma_size;
  }
}

}  // namespace cetastat::counts
