// With variance mean + mean^2 / size.
#include "core/counts/families/cells.h"
#include "core/counts/families/recurrence.h"
#include "core/counts/posterior/count_cdf.h"
#include "core/math/special.h"
#include "core/random/discrete.h"

namespace cetastat::counts {
namespace {

// However large, a count tells no more than `size` Poisson events. A typical size serves.
constexpr double kTypicalSize = 2;

struct Cell {
  struct Constants {
    explicit Constants(const FamilyValues& parameters)
        : size(parameters[0]), inverse_size(1 / parameters[0]) {}

    Pack size;
    Pack inverse_size;
  };

  Cell(const Constants& constants, const Cells& cells, int i, const Pack& link)
      : size(constants.size),
        total(cells.tallies.total.pack(i)),
        mean(exp(link)),
        inverse(1 / (size + mean)),
        log_excess(log(1 + mean * constants.inverse_size)),
        log_zero(-size * log_excess),
        of_total(total * (link - log_excess)) {}

  Pack slope(const Pack& available) const { return (total - available * mean) * inverse * size; }
  Pack parameter_slope(const Pack& available) const {
    return available * (mean * inverse - log_excess) - total * inverse;
  }

  Pack size;
  Pack total;
  Pack mean;
  Pack inverse;
  Pack log_excess;
  Pack log_zero;
  Pack of_total;
};

Pack log_zero_of(const Law& law, int i) {
  const double size = law.parameters[0];
  return -size * log_one_plus(law.mean.pack(i) / size);
}

auto recurrence_of(const Law& law) {
  return [&law, size = law.parameters[0]](int i) {
    const Pack b = law.mean.pack(i) / (law.mean.pack(i) + size);
    return Recurrence{log_zero_of(law, i), size * b, b};
  };
}

class NegativeBinomial : public Family {
 public:
  int n_parameters() const override { return 1; }
  bool allows(const FamilyValues& parameters) const override { return parameters[0] >= 0; }
  int n_sides() const override { return 2; }
  double information(double y) const override { return y / (1 + y / kTypicalSize); }

  // c(y) = log Gamma(y + size) - log Gamma(size) - y log(size).
  LogTerms sum_constants(const Tallies& tallies, const FamilyValues& parameters) const override {
    return vectorised([&tallies, size = parameters[0]] {
      const LogGamma base = log_gamma_and_slope(size);
      Pack value;
      Pack slope;
      for (int i = 0; i < tallies.distinct.size(); i += kLanes) {
        const LogGamma raised = log_gamma_and_slope(tallies.distinct.pack(i) + size);
        value += tallies.repeats.pack(i) * (raised.value - base.value);
        slope += tallies.repeats.pack(i) * (raised.slope - base.slope);
      }
      // The last term's slope is with the cells', where most of it cancels.
      return LogTerms{value.sum() - tallies.sum * std::log(size), slope.sum()};
    });
  }

  LogTerms evaluate(const Cells& cells, Column& slope, Column& available) const override {
    return sum_cells<Cell>(cells, slope, available);
  }

  void log_zero(const Law& law, Column& result) const override {
    for_packs(law.n_rows(), [&](int i) { result.set(i, log_zero_of(law, i)); });
  }

  void log_density(const Law& law, const Observed& observed, Column& result) const override {
    const double size = law.parameters[0];
    for_packs(law.n_rows(), [&](int i) {
      const Pack log_ratio = law.link.pack(i) - log(law.mean.pack(i) + size);
      result.set(i, log_zero_of(law, i) + observed.counts.pack(i) * log_ratio -
                        observed.log_factorials.pack(i));
    });
    const double log_gamma_size = log_gamma(size);
    for (int i = 0; i < law.n_rows(); ++i) {
      if (observed.counts[i] > 0)
        result[i] += log_gamma(observed.counts[i] + size) - log_gamma_size;
    }
  }

  void at_most(const Law& law, const Column& thresholds, Column& result) const override {
    const auto far = [&](int row) {
      return negative_binomial_cdf(thresholds[row], law.mean[row], law.parameters[0]);
    };
    sum_at_most(thresholds, recurrence_of(law), far, result);
  }

  double draw(Stream& stream, const Law& law, int row) const override {
    return draw_negative_binomial(stream, law.mean[row], law.parameters[0]);
  }

  void draw_all(Stream& stream, const Law& law, Column& result) const override {
    const double largest_mean = kInvertedMean * std::min(1.0, law.parameters[0]);
    draw_by_inversion(*this, stream, law, largest_mean, recurrence_of(law), result);
  }
};

}  // namespace

const Family& negative_binomial_family() {
  static const NegativeBinomial family;
  return family;
}

}  // namespace cetastat::counts
