#include "core/counts/moves/cell_step.h"

#include <utility>

#include "core/counts/newton_step.h"

namespace cetastat::counts {
namespace {

// add(local, side, i, multiple) adds four cells' terms to a sum.
template <typename Add>
Local<double> sum_sides(Chain& chain, const std::vector<EtaChange>& changes, const Add& add) {
  return vectorised([&] {
    Local<Pack> local;
    for (const auto& [response, multiple, column] : changes) {
      for (Side& side : chain.augmented[response].sides) {
        const Pack signed_multiple = side.sign * multiple;
        for (int i = 0; i < column->size(); i += kLanes) {
          add(local, side, i, signed_multiple * column->pack(i));
        }
      }
    }
    return sum_lanes(local);
  });
}

}  // namespace

double step_on_cells(Chain& chain, const std::vector<EtaChange>& changes, const Gaussian& prior) {
  const auto here = sum_sides(chain, changes, [](auto& local, Side& side, int i, const Pack& x) {
    local.add_counts(x, side.count.pack(i), side.exposure.pack(i));
  });
  const auto after = [&](double step) {
    return sum_sides(chain, changes, [step](auto& local, Side& side, int i, const Pack& x) {
      side.proposed.set(i, local.add_counts(x, side.count.pack(i), side.exposure.pack(i), step));
    });
  };
  const double step = newton_step(here, after, prior, chain.stream);
  if (step == 0) return 0;
  for (const EtaChange& change : changes) {
    for (Side& side : chain.augmented[change.response].sides)
      std::swap(side.exposure, side.proposed);
  }
  return step;
}

}  // namespace cetastat::counts
