// Successes in some trials. The link is their log odds, and the mean is trials times their chance.
#include "core/counts/families/cells.h"
#include "core/math/special.h"
#include "core/random/discrete.h"

namespace cetastat::counts {
namespace {

// log(1 + exp(x)), without overflow or loss.
Pack log_one_plus_exp(const Pack& x) { return max(x, 0) + log_one_plus(exp(-abs(x))); }

struct Cell {
  using Constants = FamilyValues;

  Cell(const Constants& /*none*/, const Cells& cells, int i, const Pack& link)
      : total(cells.tallies.total.pack(i)),
        mean(cells.trials.pack(i) / (1 + exp(-link))),
        log_zero(-cells.trials.pack(i) * log_one_plus_exp(link)),
        of_total(total * link) {}

  Pack slope(const Pack& available) const { return total - available * mean; }
  static Pack parameter_slope(const Pack& /*available*/) { return 0; }

  Pack total;
  Pack mean;
  Pack log_zero;
  Pack of_total;
};

double log_choose(double n, double k) {
  return k == 0 || k == n ? 0 : log_gamma(n + 1) - log_gamma(k + 1) - log_gamma(n - k + 1);
}

// Adds the terms of the shorter tail, from `k` outwards, until they no longer count.
double binomial_cdf(double count, double n, double link) {
  if (count >= n) return 1;
  const bool is_lower = count < n * inverse_logit(link);
  double k = is_lower ? count : n - count - 1;  // in the upper tail, count the failures
  const double log_odds = is_lower ? link : -link;
  const double inverse_odds = std::exp(-log_odds);
  double term = std::exp(log_choose(n, k) + k * log_odds - n * log1p_exp(log_odds));
  double total = term;
  while (k > 0 && term > 1e-17 * total) {
    term *= inverse_odds * k / (n - k + 1);
    total += term;
    --k;
  }
  return is_lower ? total : 1 - total;
}

class Binomial : public Family {
 public:
  bool has_trials() const override { return true; }

  LogTerms evaluate(const Cells& cells, Column& slope, Column& available) const override {
    return sum_cells<Cell>(cells, slope, available);
  }

  void set_mean(Law& law) const override {
    for_packs(law.n_rows(),
              [&](int i) { law.mean.set(i, law.trials->pack(i) / (1 + exp(-law.link.pack(i)))); });
  }

  void log_zero(const Law& law, Column& result) const override {
    for_packs(law.n_rows(), [&](int i) {
      result.set(i, -law.trials->pack(i) * log_one_plus_exp(law.link.pack(i)));
    });
  }

  void log_density(const Law& law, const Observed& observed, Column& result) const override {
    log_zero(law, result);
    for (int i = 0; i < law.n_rows(); ++i) {
      const double y = observed.counts[i];
      const double n = (*law.trials)[i];
      if (y > 0) result[i] += y <= n ? log_choose(n, y) + y * law.link[i] : -HUGE_VAL;
    }
  }

  void at_most(const Law& law, const Column& thresholds, Column& result) const override {
    for (int i = 0; i < law.n_rows(); ++i) {
      const double count = std::floor(thresholds[i]);
      result[i] = count >= 0 ? binomial_cdf(count, (*law.trials)[i], law.link[i]) : 0;
    }
  }

  double draw(Stream& stream, const Law& law, int row) const override {
    if (std::isnan(law.link[row])) return NAN;
    const auto trials = static_cast<int>((*law.trials)[row]);
    return draw_binomial(stream, trials, inverse_logit(law.link[row]));
  }
};

}  // namespace

const Family& binomial_family() {
  static const Binomial family;
  return family;
}

}  // namespace cetastat::counts
