#include "core/scars/trend.h"

#include <algorithm>
#include <limits>

namespace cetastat::scars {
namespace {

// Newton's method on centred years, from the fit with no trend.
class Newton {
 public:
  Newton(const std::vector<int>& kept, Scarred scarred) : kept_(kept), count_(scarred.count) {
    Moments whales;
    for (int year = 0; year < n_years(); ++year) whales.add(year, kept[year]);
    centre_ = whales.first / whales.total;
    centred_sum_ = static_cast<double>(scarred.year_sum) - centre_ * count_;
    level_ = std::log(count_ / (whales.total - count_));
    // With no trend every whale has the same weight, so the first step needs no pass over the
    // years.
    const double weight = count_ * (whales.total - count_) / (whales.total * whales.total);
    trend_.information = weight * (whales.second - centre_ * whales.first);
    move(0, centred_sum_ / trend_.information);
  }

  void step() {
    Moments expected;
    Moments weights;
    const double start = level_ - trend_.slope * centre_;
    const double ratio = std::exp(trend_.slope);
    const bool could_overflow = reach(level_, trend_.slope) > kLargestLogOdds;
    double odds = std::exp(start);
    for (int year = 0; year < n_years(); ++year, odds *= ratio) {
      if (could_overflow) odds = std::exp(std::min(start + trend_.slope * year, kLargestLogOdds));
      const double unscarred = 1 / (1 + odds);
      const double mean = kept_[year] * odds * unscarred;
      expected.add(year - centre_, mean);
      weights.add(year - centre_, mean * unscarred);
    }
    const double mean_year = weights.first / weights.total;
    const double level_score = count_ - expected.total;
    const double slope_score = centred_sum_ - expected.first - mean_year * level_score;
    trend_.information = weights.second - mean_year * weights.first;
    const double slope_step = slope_score / trend_.information;
    const double level_step = level_score / weights.total;
    decrement_ = level_step * level_score + slope_step * slope_score;
    move(level_step - mean_year * slope_step, slope_step);
  }

  // A small step that is no smaller than the one before it is rounding error.
  bool converged() const { return !(moved_ > 1e-9) || (moved_ < 1e-3 && moved_ >= moved_before_); }

  // A step that moves no log odds by more than s changes no weight by more than a share of about s,
  // so z is within s (|z| + sqrt(decrement)) / 2 of its limit. This allows twice that.
  bool clear_of(double critical) const {
    const double size = std::abs(trend_.z());
    return moved_ < 0.25 && std::abs(size - critical) > moved_ * (size + std::sqrt(decrement_));
  }

  const Trend& trend() const { return trend_; }

 private:
  static constexpr double kLargestLogOdds = 300;

  struct Moments {
    double total = 0;
    double first = 0;
    double second = 0;

    void add(double year, double weight) {
      total += weight;
      first += weight * year;
      second += weight * year * year;
    }
  };

  int n_years() const { return static_cast<int>(kept_.size()); }

  // The largest |level + slope * centred year| in any year.
  double reach(double level, double slope) const {
    const double start = level - slope * centre_;
    return std::max(std::abs(start), std::abs(start + slope * (n_years() - 1)));
  }

  // Moving the log odds by s multiplies a weight by at most exp(s). So the likelihood is sure to
  // rise with a whole step if s is under 1.79, and with the share log(1 + s) / s of any step.
  void move(double level_step, double slope_step) {
    moved_before_ = moved_;
    moved_ = reach(level_step, slope_step);
    const double share = moved_ < 1.5 ? 1 : std::log1p(moved_) / moved_;
    level_ += share * level_step;
    trend_.slope += share * slope_step;
  }

  const std::vector<int>& kept_;
  double count_;
  double centre_ = 0;
  double centred_sum_ = 0;
  double level_ = 0;
  Trend trend_{};
  double decrement_ = 0;
  double moved_ = std::numeric_limits<double>::infinity();
  double moved_before_ = 0;
};

bool has_finite_slope(const std::vector<int>& kept, Scarred scarred) {
  const Span sums = estimable_year_sums(kept, scarred.count);
  return sums.first <= scarred.year_sum && scarred.year_sum <= sums.last;
}

}  // namespace

Span estimable_year_sums(const std::vector<int>& kept, int count) {
  Scarred earliest;
  Scarred latest;
  for (int early = 0, late = static_cast<int>(kept.size()) - 1; late >= 0; ++early, --late) {
    earliest.add(early, std::min(kept[early], count - earliest.count));
    latest.add(late, std::min(kept[late], count - latest.count));
  }
  return {earliest.year_sum + 1, latest.year_sum - 1};
}

std::optional<Trend> fit_trend(const std::vector<int>& kept, Scarred scarred) {
  if (!has_finite_slope(kept, scarred)) return std::nullopt;
  Newton newton(kept, scarred);
  while (!newton.converged()) newton.step();
  return newton.trend();
}

bool detects_trend(const std::vector<int>& kept, Scarred scarred, double critical) {
  if (!has_finite_slope(kept, scarred)) return false;
  Newton newton(kept, scarred);
  do {
    newton.step();
  } while (!newton.clear_of(critical) && !newton.converged());
  return std::abs(newton.trend().z()) >= critical;
}

}  // namespace cetastat::scars
