// With variance dispersion * mean^power, for a power between 1 and 2: a Poisson number of gamma
// amounts. The parameters are the dispersion and the power.
#include <algorithm>
#include <vector>

#include "core/counts/families/cells.h"
#include "core/math/incomplete_gamma.h"
#include "core/math/special.h"
#include "core/random/continuous.h"
#include "core/random/discrete.h"

namespace cetastat::counts {
namespace {

struct Shape {
  explicit Shape(const FamilyValues& parameters)
      : inverse_dispersion(1 / parameters[0]),
        above(parameters[1] - 1),
        below(2 - parameters[1]),
        of_amount(below / above) {}

  // The mean number of amounts, and the inverse of their scale.
  template <typename Real>
  Real rate(const Real& link) const {
    using std::exp;
    return exp(below * link) * (inverse_dispersion / below);
  }
  template <typename Real>
  Real inverse_scale(const Real& link) const {
    using std::exp;
    return exp(-above * link) * (inverse_dispersion / above);
  }

  double inverse_dispersion;
  double above;      // power - 1
  double below;      // 2 - power
  double of_amount;  // the gamma's shape
};

struct Cell {
  using Constants = Shape;

  Cell(const Shape& own_shape, const Cells& cells, int i, const Pack& link)
      : shape(own_shape),
        log_zero(-shape.rate(link)),
        of_total(-cells.tallies.total.pack(i) * shape.inverse_scale(link)) {}

  Pack slope(const Pack& available) const {
    return shape.below * available * log_zero - shape.above * of_total;
  }
  static Pack parameter_slope(const Pack& /*available*/) { return 0; }

  const Shape& shape;
  Pack log_zero;
  Pack of_total;
};

// c(y) + log(y), which is the log of a sum over the number of amounts (Dunn and Smyth 2005). The
// terms' gamma functions are the same for every y, and are kept.
class Series {
 public:
  explicit Series(const Shape& shape)
      : shape_(shape),
        log_base_((1 + shape.of_amount) * std::log(shape.inverse_dispersion) -
                  shape.of_amount * std::log(shape.above) - std::log(shape.below)) {
    // The peak is at rate(log y), and is about exp(peak / above) times the first term.
    const double latest_peak = std::min(kLatestPeak, 300 * shape.above);
    largest_log_y_ = std::log(latest_peak / shape.rate(0.0)) / shape.below;
  }

  // visit(i, log y, sums), for the packs of `y`. Lanes where it is not positive are finite.
  template <typename Visit>
  void for_each_sum(const Column& y, const Visit& visit) {
    for_packs(y.size(), [&](int i) {
      const Pack log_y = if_less(0, y.pack(i), log(y.pack(i)), -1e9);
      const Pack is_far = if_less(largest_log_y_, log_y, 1, 0);
      Pack sums = from_first(if_less(0, is_far, -1e9, log_y));
      for (int k = 0; is_far.sum() > 0 && k < kLanes; ++k) {
        if (is_far.lanes[k] > 0) sums.lanes[k] = from_peak(std::log(y[i + k]));
      }
      visit(i, log_y, sums);
    });
  }

 private:
  static constexpr double kLatestPeak = 100;
  static constexpr int kRun = 4;  // terms between looks at whether to stop
  static constexpr int kMostTerms = 200;
  static constexpr int kMostKept = 4096;

  // Where the peak comes early, each term is found from the one before, with no exponential.
  Pack from_first(const Pack& log_y) {
    const Pack log_z = shape_.of_amount * log_y + log_base_;
    const Pack growth = exp(log_z + (log_gammas(1) - log_gammas(2)));
    Pack term = 1;
    Pack total = 1;
    for (std::size_t j = 0; if_less(1e-13 * total, term, 1, 0).sum() > 0;) {
      if (j == slowing_.size()) extend_slowing();
      for (const std::size_t end = j + kRun; j < end; ++j) {
        term = term * (growth * slowing_[j]);
        total += term;
      }
    }
    return log_z - log_gammas(1) + log(total);
  }

  void extend_slowing() {
    for (int k = 0; k < kRun; ++k) {
      const auto j = static_cast<double>(slowing_.size() + 1);
      slowing_.push_back(
          std::exp(log_gammas(j) - log_gammas(j + 1) - (log_gammas(1) - log_gammas(2))));
    }
  }

  double from_peak(double log_y) {
    constexpr double kNegligible = -30;
    const double log_z = shape_.of_amount * log_y + log_base_;
    const double peak = std::max(std::round(shape_.rate(log_y)), 1.0);
    // The terms are about normal in j. Where they spread widely, every few are as good as all.
    const double stride = std::max(std::floor(std::sqrt(peak * shape_.above) / 2), 1.0);
    if (!(peak < 1e14)) return NAN;
    const double top = peak * log_z - log_gammas(peak);
    double total = 1;
    for (const double step : {stride, -stride}) {
      for (int k = 1; peak + k * step >= 1 && k < kMostTerms; ++k) {
        const double j = peak + k * step;
        const double gap = j * log_z - log_gammas(j) - top;
        if (!(gap > kNegligible)) break;
        total += std::exp(gap);
      }
    }
    return top + std::log(total * stride);
  }

  double log_gammas(double j) {
    const auto compute = [&] { return log_gamma(j + 1) + log_gamma(j * shape_.of_amount); };
    if (j >= kMostKept) return compute();
    const auto index = static_cast<std::size_t>(j);
    if (index >= kept_.size()) kept_.resize(2 * index + 16, NAN);
    return std::isnan(kept_[index]) ? kept_[index] = compute() : kept_[index];
  }

  Shape shape_;
  double log_base_;
  double largest_log_y_;  // for from_first()
  std::vector<double> kept_;
  std::vector<double>
      slowing_;  // each term over the one before, as a share of the first such ratio
};

// The Poisson mixture of gamma distribution functions, over the likely numbers of amounts.
double tweedie_cdf(double y, double link, const Shape& shape) {
  const double rate = shape.rate(link);
  const double x = y * shape.inverse_scale(link);
  if (!(rate < 1e14)) return static_cast<double>(y > std::exp(link));
  const double stride = std::max(std::floor(std::sqrt(rate * shape.above) / 2), 1.0);
  const double reach = 7 * std::sqrt(rate) + 12;
  const double first = std::max(std::floor(rate - reach), 1.0);
  const double log_rate = std::log(rate);
  double total = std::exp(-rate);
  for (int k = 0; x > 0 && first + k * stride < rate + reach; ++k) {
    const double j = first + k * stride;
    const double chance = stride * std::exp(j * log_rate - rate - log_gamma(j + 1));
    if (chance > 1e-13) total += chance * gamma_cdf(x, j * shape.of_amount);
  }
  return total;
}

class Tweedie : public Family {
 public:
  int n_parameters() const override { return 2; }
  bool allows(const FamilyValues& parameters) const override {
    return parameters[0] > 0 && parameters[1] > 1.0001 && parameters[1] < 1.9999;
  }

  LogTerms sum_constants(const Tallies& tallies, const FamilyValues& parameters) const override {
    if (!allows(parameters)) return {NAN, 0};
    Pack total;
    Series(Shape(parameters))
        .for_each_sum(tallies.distinct, [&](int i, const Pack& /*log_y*/, const Pack& sums) {
          total += tallies.repeats.pack(i) * sums;
        });
    return {total.sum(), 0};
  }

  LogTerms evaluate(const Cells& cells, Column& slope, Column& available) const override {
    return sum_cells<Cell>(cells, slope, available);
  }

  void log_zero(const Law& law, Column& result) const override {
    const Shape shape(law.parameters);
    for_packs(law.n_rows(), [&](int i) { result.set(i, -shape.rate(law.link.pack(i))); });
  }

  void log_density(const Law& law, const Observed& observed, Column& result) const override {
    const Shape shape(law.parameters);
    Series(shape).for_each_sum(observed.counts, [&](int i, const Pack& log_y, const Pack& sums) {
      const Pack link = law.link.pack(i);
      const Pack of_amounts = observed.counts.pack(i) * shape.inverse_scale(link);
      result.set(i, sums - log_y - shape.rate(link) - of_amounts);
    });
  }

  void at_most(const Law& law, const Column& thresholds, Column& result) const override {
    const Shape shape(law.parameters);
    for (int i = 0; i < law.n_rows(); ++i)
      result[i] = tweedie_cdf(thresholds[i], law.link[i], shape);
  }

  double draw(Stream& stream, const Law& law, int row) const override {
    const Shape shape(law.parameters);
    const double n = allows(law.parameters) ? draw_poisson(stream, shape.rate(law.link[row])) : NAN;
    if (n == 0 || !std::isfinite(n)) return n;
    return draw_gamma(stream, n * shape.of_amount) / shape.inverse_scale(law.link[row]);
  }
};

}  // namespace

const Family& tweedie_family() {
  static const Tweedie family;
  return family;
}

}  // namespace cetastat::counts
