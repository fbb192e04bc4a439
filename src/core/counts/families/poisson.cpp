#include "core/counts/families/cells.h"
#include "core/counts/families/recurrence.h"
#include "core/counts/posterior/count_cdf.h"
#include "core/random/discrete.h"

namespace cetastat::counts {
namespace {

struct Cell {
  using Constants = FamilyValues;

  Cell(const Constants& /*none*/, const Cells& cells, int i, const Pack& link)
      : total(cells.tallies.total.pack(i)), log_zero(-exp(link)), of_total(total * link) {}

  Pack slope(const Pack& available) const { return total + available * log_zero; }
  static Pack parameter_slope(const Pack& /*available*/) { return 0; }

  Pack total;
  Pack log_zero;
  Pack of_total;
};

auto recurrence_of(const Law& law) {
  return [&law](int i) { return Recurrence{-law.mean.pack(i), law.mean.pack(i), 0}; };
}

class Poisson : public Family {
 public:
  int n_sides() const override { return 1; }

  LogTerms evaluate(const Cells& cells, Column& slope, Column& available) const override {
    return sum_cells<Cell>(cells, slope, available);
  }

  void log_zero(const Law& law, Column& result) const override {
    for_packs(law.n_rows(), [&](int i) { result.set(i, -law.mean.pack(i)); });
  }

  void log_density(const Law& law, const Observed& observed, Column& result) const override {
    for_packs(law.n_rows(), [&](int i) {
      result.set(i, observed.counts.pack(i) * law.link.pack(i) - law.mean.pack(i) -
                        observed.log_factorials.pack(i));
    });
  }

  void at_most(const Law& law, const Column& thresholds, Column& result) const override {
    const auto far = [&](int row) { return poisson_cdf(thresholds[row], law.mean[row]); };
    sum_at_most(thresholds, recurrence_of(law), far, result);
  }

  double draw(Stream& stream, const Law& law, int row) const override {
    return draw_poisson(stream, law.mean[row]);
  }

  void draw_all(Stream& stream, const Law& law, Column& result) const override {
    draw_by_inversion(*this, stream, law, kInvertedMean, recurrence_of(law), result);
  }
};

}  // namespace

const Family& poisson_family() {
  static const Poisson family;
  return family;
}

}  // namespace cetastat::counts
