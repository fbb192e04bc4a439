#include "core/entanglement/resample.h"

#include "core/random/discrete.h"

namespace cetastat::entanglement {

void Stratum::add(const UnitKind& kind) {
  kinds_.push_back(kind);
  units_ += kind.units;
}

// Only the number drawn of each kind matters, and that is multinomial. Most fishers report 0, 1 or
// 2 whales, so a replicate costs a few binomial draws however many interviews there are.
double Stratum::draw_rate(Stream& stream) const {
  if (units_ == 1) return draw_poisson(stream, kinds_[0].whales) / kinds_[0].interviews;
  int to_draw = units_ - 1;
  int units_left = units_;
  double whales = 0;
  double interviews = 0;
  for (const UnitKind& kind : kinds_) {
    const int drawn = draw_binomial(stream, to_draw, static_cast<double>(kind.units) / units_left);
    whales += drawn * kind.whales;
    interviews += drawn * kind.interviews;
    to_draw -= drawn;
    units_left -= kind.units;
  }
  return whales / interviews;
}

}  // namespace cetastat::entanglement
