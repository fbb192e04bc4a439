#include "core/scars/stock.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/math/special.h"
#include "core/random/discrete.h"

namespace cetastat::scars {
namespace {

double log_factorial(double n) {
  constexpr std::size_t kTabled = 16384;
  static const std::vector<double> table = [] {
    std::vector<double> logs(kTabled);
    for (std::size_t i = 0; i < kTabled; ++i) logs[i] = log_gamma(static_cast<double>(i) + 1);
    return logs;
  }();
  return n < kTabled ? table[static_cast<std::size_t>(n)] : log_gamma(n + 1);
}

double log_choose(double n, double k) {
  return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

// Inverts one uniform, taking values outwards from the mode (Kemp 1986). The law differs at every
// draw, so a table would not repay its making. ratio(k) is P(k + 1) / P(k), which is 0 at the top
// of the law's range and infinite just below it.
template <typename Ratio>
double draw_from_mode(Stream& stream, double mode, double log_mass, Ratio ratio) {
  constexpr double kNegligible = 1e-17;
  double above = std::exp(log_mass);
  double below = above;
  double left = stream.uniform() - above;
  for (int step = 1; left > 0 && above + below > kNegligible; ++step) {
    if (above > 0) above *= ratio(mode + step - 1);
    left -= above;
    if (left <= 0) return mode + step;
    if (below > 0) below /= ratio(mode - step);
    left -= below;
    if (left <= 0) return mode - step;
  }
  return mode;
}

// How many of `whales` something befalls.
double draw_affected(Stream& stream, double whales, double chance) {
  if (chance <= 0) return 0;
  if (chance >= 1) return whales;
  const double odds = chance / (1 - chance);
  const double mode = std::min(std::floor((whales + 1) * chance), whales);
  const double log_mass =
      log_choose(whales, mode) + mode * std::log(odds) + whales * std::log1p(-chance);
  return draw_from_mode(stream, mode, log_mass,
                        [&](double k) { return odds * (whales - k) / (k + 1); });
}

}  // namespace

void Stock::pass_year(const Rates& rates, Stream& stream) {
  const double calves = draw_poisson(stream, rates.birth * whales());
  scarred_ -= draw_affected(stream, scarred_, rates.death);
  unscarred_ += calves - draw_affected(stream, unscarred_, rates.death);
  const double new_scars = draw_affected(stream, unscarred_, rates.scarring);
  scarred_ += new_scars;
  unscarred_ -= new_scars;
}

int Stock::photograph(int sample, Stream& stream) const {
  const double n = sample;
  const double mode = std::floor((n + 1) * (scarred_ + 1) / (whales() + 2));
  const double log_mass =
      log_choose(scarred_, mode) + log_choose(unscarred_, n - mode) - log_choose(whales(), n);
  return static_cast<int>(draw_from_mode(stream, mode, log_mass, [&](double k) {
    return (scarred_ - k) * (n - k) / ((k + 1) * (unscarred_ - n + k + 1));
  }));
}

}  // namespace cetastat::scars
