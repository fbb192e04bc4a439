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
                  shape.of_amount * std::log(shape.above) - std::log(shape.below)) {}

  double log_sum(double y) {
    constexpr double kNegligible = -30;
    const double log_y = std::log(y);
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

 private:
  static constexpr int kMostTerms = 200;
  static constexpr int kMostKept = 4096;

  double log_gammas(double j) {
    const auto compute = [&] { return log_gamma(j + 1) + log_gamma(j * shape_.of_amount); };
    if (j >= kMostKept) return compute();
    const auto index = static_cast<std::size_t>(j);
    if (index >= kept_.size()) kept_.resize(2 * index + 16, NAN);
    return std::isnan(kept_[index]) ? kept_[index] = compute() : kept_[index];
  }

  Shape shape_;
  double log_base_;
  std::vector<double> kept_;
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
    Series series{Shape(parameters)};
    LogTerms terms;
    for (int k = 0; k < tallies.distinct.size(); ++k) {
      terms.value += tallies.repeats[k] * series.log_sum(tallies.distinct[k]);
    }
    return terms;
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
    for_packs(law.n_rows(), [&](int i) {
      const Pack link = law.link.pack(i);
      result.set(i, -shape.rate(link) - observed.counts.pack(i) * shape.inverse_scale(link));
    });
    Series series(shape);
    for (int i = 0; i < law.n_rows(); ++i) {
      const double y = observed.counts[i];
      if (y > 0) result[i] += series.log_sum(y) - std::log(y);
    }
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
