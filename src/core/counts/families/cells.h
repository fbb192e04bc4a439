// The loop over cells that every family's likelihood shares, with availability summed out.
#pragma once

#include "core/counts/family.h"
#include "core/counts/model.h"

namespace cetastat::counts {

// `Cell::Constants(parameters)` is made once, and `Cell(constants, cells, i, link)` then has, for
// four cells:
//   log_zero:                   log f(0)
//   of_total:                   the total times k(link)
//   slope(available):           the derivative in the link, if that many rows were available
//   parameter_slope(available): and in the family's first parameter.
// `available` gets the expected number of a cell's rows that were, given their counts.
template <typename Cell, bool kZeroInflated>
LogTerms sum_cells(const Cells& cells, Column& slope, Column& available) {
  return vectorised([&] {
    Pack log_likelihood;
    Pack parameter_slope;
    const typename Cell::Constants constants(cells.parameters);
    for (int i = 0; i < cells.eta.size(); i += kLanes) {
      const Pack positives = cells.tallies.positives.pack(i);
      const Pack zeros = cells.tallies.zeros.pack(i);
      const Pack link = min(cells.eta.pack(i) + cells.offset.pack(i), kLargestExponent);
      const Cell cell(constants, cells, i, link);

      Pack present = positives + zeros;
      log_likelihood += cell.of_total;
      if constexpr (kZeroInflated) {
        const Pack log_odds = min(cells.log_odds->pack(i), kLargestExponent);
        const Pack odds = exp(log_odds + cell.log_zero);  // that a zero was available
        log_likelihood += positives * (log_odds + cell.log_zero) + zeros * log(1 + odds);
        present = positives + zeros * odds / (1 + odds);
        available.set(i, present);
      } else {
        log_likelihood += present * cell.log_zero;
      }
      slope.set(i, cell.slope(present));
      parameter_slope += cell.parameter_slope(present);
    }
    return LogTerms{log_likelihood.sum(), parameter_slope.sum()};
  });
}

template <typename Cell>
LogTerms sum_cells(const Cells& cells, Column& slope, Column& available) {
  return cells.log_odds != nullptr ? sum_cells<Cell, true>(cells, slope, available)
                                   : sum_cells<Cell, false>(cells, slope, available);
}

}  // namespace cetastat::counts
