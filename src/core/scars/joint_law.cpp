#include "core/scars/joint_law.h"

#include <algorithm>
#include <cmath>

#include "core/math/special.h"

namespace cetastat::scars {
namespace {

constexpr double kDepth = 28;  // exp(-28) is just under 1e-12

double frequency(std::int64_t k, Span period) {
  return 2 * kPi * static_cast<double>(k) / static_cast<double>(period.size());
}

// The sum of terms[j] exp(i j angle), by Horner's rule.
template <typename Term>
std::complex<double> sum_series(const std::vector<Term>& terms, double angle) {
  const std::complex<double> turn = std::polar(1.0, angle);
  std::complex<double> sum = 0;
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) sum = sum * turn + *term;
  return sum;
}

}  // namespace

// The range of the sum over years of weight(year) * count, by Bernstein's inequality.
template <typename Weight>
Span JointLaw::likely_range(Weight weight) const {
  double mean = 0;
  double variance = 0;
  double largest = 0;
  for (int t = 0; t < static_cast<int>(years_.size()); ++t) {
    const double w = weight(t);
    mean += w * years_[t].mean;
    variance += w * w * years_[t].variance;
    if (years_[t].variance > 0) largest = std::max(largest, std::abs(w));
  }
  const double skew = kDepth * largest / 3;
  const std::int64_t half = std::llround(skew + std::sqrt(skew * skew + 2 * kDepth * variance)) + 1;
  // An odd size pairs each harmonic but the first with its complex conjugate.
  return {std::llround(mean) - half, std::llround(mean) + half};
}

JointLaw::JointLaw(const Study& study, const std::vector<int>& kept) {
  double year_moment = 0;
  for (int t = 0; t < study.n_years(); ++t) {
    const double whales = study.whales[t];
    const double share = kept[t] > 0 ? study.scarred[t] / whales : 0;
    const double mean = kept[t] * share;
    const double variance = mean * (1 - share) * (whales - kept[t]) / std::max(whales - 1, 1.0);
    years_.push_back({HypergeometricLaw({whales, study.scarred[t], kept[t]}), mean, variance});
    least_.add(t, years_.back().law.first);
    variance_ += variance;
    year_moment += t * variance;
  }
  if (variance_ > 0) centre_ = static_cast<int>(std::lround(year_moment / variance_));
  counts_ = likely_range([](int /*year*/) { return 1; });
  centred_sums_ = likely_range([this](int year) { return year - centre_; });
}

Span JointLaw::year_sums(int count) const {
  const std::int64_t shift = static_cast<std::int64_t>(centre_) * count;
  return {centred_sums_.first + shift, centred_sums_.last + shift};
}

// E exp(i (u count + v centred sum)), with both totals measured from `least_`.
JointLaw::Complex JointLaw::characteristic(double u, double v) const {
  Complex product = 1;
  int year = -centre_;
  for (const Year& each : years_) product *= sum_series(each.law.mass, u + v * year++);
  return product;
}

// S(v), the sum over years of variance * exp(i v centred year). It bounds the terms of the series:
// |characteristic(u, v)| <= exp(|S| cos(u + arg S) - variance of the count).
JointLaw::Complex JointLaw::variance_phasor(double v) const {
  Complex sum = 0;
  int year = -centre_;
  for (const Year& each : years_) sum += std::polar(each.variance, v * year++);
  return sum;
}

// The multiples of the count's base frequency at which that bound passes exp(-kDepth).
Span JointLaw::terms_that_matter(double v) const {
  const Complex phasor = variance_phasor(v);
  const double needed = variance_ - kDepth;
  if (needed <= -std::abs(phasor)) return {0, counts_.size() - 1};
  if (needed >= std::abs(phasor)) return {0, -1};
  const double half_arc = std::acos(needed / std::abs(phasor));
  const double base = frequency(1, counts_);
  const auto first = static_cast<std::int64_t>(std::ceil((-std::arg(phasor) - half_arc) / base));
  const auto last = static_cast<std::int64_t>(std::floor((-std::arg(phasor) + half_arc) / base));
  return {first, std::min(last, first + counts_.size() - 1)};
}

// |S| must climb to variance - kDepth, and its slope is at most the sum of variance * |year|.
std::int64_t JointLaw::harmonic_after(std::int64_t k) const {
  const double climb = variance_ - kDepth - std::abs(variance_phasor(frequency(k, centred_sums_)));
  if (climb <= 0) return k + 1;
  double slope = 0;
  int year = -centre_;
  for (const Year& each : years_) slope += each.variance * std::abs(year++);
  return k + static_cast<std::int64_t>(std::ceil(climb / (slope * frequency(1, centred_sums_))));
}

double JointLaw::harmonic(std::int64_t k, const std::vector<Cells>& set) const {
  const double v = frequency(k, centred_sums_);
  const Span multiples = terms_that_matter(v);
  if (multiples.size() <= 0) return 0;
  std::vector<Complex> terms;
  for (std::int64_t j = multiples.first; j <= multiples.last; ++j) {
    terms.push_back(characteristic(frequency(j, counts_), v));
  }

  double sum = 0;
  for (const auto& [count, sums] : set) {
    // Along a row of cells exp(-i v sum) is a geometric series.
    const auto length = static_cast<double>(sums.size());
    const double along = k == 0 ? length : 2 * std::sin(v * length / 2) / std::sin(v / 2);
    const std::int64_t extra = count - least_.count;
    const double middle =
        static_cast<double>(sums.first - least_.year_sum - centre_ * extra) + (length - 1) / 2;
    const Complex phase =
        std::polar(1.0, -frequency(multiples.first * extra, counts_) - v * middle);
    sum += along * std::real(phase * sum_series(terms, -frequency(extra, counts_)));
  }
  return sum / static_cast<double>(counts_.size()) / static_cast<double>(centred_sums_.size());
}

}  // namespace cetastat::scars
