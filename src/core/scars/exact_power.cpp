#include "core/scars/exact_power.h"

#include <algorithm>
#include <cmath>

#include "core/scars/trend.h"

namespace cetastat::scars {
namespace {

// The running total is rounded, with halves up, so that the shares add up to the number kept.
std::vector<int> fair_shares(const Study& study) {
  const std::int64_t pool = std::max(study.pool(), 1);
  std::vector<int> kept;
  kept.reserve(study.n_years());
  std::int64_t photographed = 0;
  int given = 0;
  for (const int whales : study.photographed) {
    photographed += whales;
    const auto due = static_cast<int>((2 * photographed * study.kept + pool) / (2 * pool));
    kept.push_back(due - given);
    given = due;
  }
  return kept;
}

// How far the year sum can move before the test could change its answer. |z| need not rise with the
// slope, so bisection would not be safe. But at a fixed count d(year sum) / d(slope) is the
// information, whose log changes no faster than the span of years times the slope.
std::int64_t safe_distance(const Trend& trend, double critical, double span) {
  const double size = std::abs(trend.z());
  const double slope_room = std::abs(size - critical) /
                            (std::sqrt(trend.information) + std::max(size, critical) * span / 2);
  const double distance = trend.information * slope_room / (1 + span * slope_room);
  return distance >= 1 ? static_cast<std::int64_t>(distance) : 0;
}

}  // namespace

ExactPower::ExactPower(const Study& study)
    : critical_(study.critical), kept_(fair_shares(study)), law_(study, kept_) {
  start_row(static_cast<int>(std::max<std::int64_t>(law_.counts().first, 0)));
}

double ExactPower::advance() {
  const Span counts = law_.counts();
  if (unclassified_.count <= counts.last) {
    const auto rows_done = static_cast<double>(unclassified_.count - counts.first);
    classify_next_cells();
    return rows_done / static_cast<double>(2 * counts.size());
  }
  if (detecting_.empty()) return 1;
  power_ += law_.harmonic(harmonic_, detecting_);
  harmonic_ = law_.harmonic_after(harmonic_);
  return std::min(1.0, 0.5 + static_cast<double>(harmonic_) /
                                 static_cast<double>(2 * law_.last_harmonic() + 2));
}

double ExactPower::power() const { return std::clamp(power_, 0.0, 1.0); }

void ExactPower::start_row(int count) {
  const Span likely = law_.year_sums(count);
  const Span estimable = estimable_year_sums(kept_, count);
  unclassified_ = {
      count, {std::max(likely.first, estimable.first), std::min(likely.last, estimable.last)}};
}

void ExactPower::classify_next_cells() {
  auto& [count, sums] = unclassified_;
  const std::optional<Trend> trend =
      sums.size() > 0 ? fit_trend(kept_, {count, sums.first}) : std::nullopt;
  if (!trend) {
    start_row(count + 1);
    return;
  }
  const auto span = static_cast<double>(kept_.size() - 1);
  const Span alike{sums.first,
                   std::min(sums.last, sums.first + safe_distance(*trend, critical_, span))};
  sums.first = alike.last + 1;
  if (!(std::abs(trend->z()) >= critical_)) return;
  if (!detecting_.empty() && detecting_.back().count == count &&
      detecting_.back().year_sums.last + 1 == alike.first) {
    detecting_.back().year_sums.last = alike.last;
  } else {
    detecting_.push_back({count, alike});
  }
}

}  // namespace cetastat::scars
