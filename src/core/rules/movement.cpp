#include "core/rules/movement.h"

#include <algorithm>
#include <cmath>

#include "core/checkpoint.h"

namespace cetastat::rules {
namespace {

// By cell, so that all of a cell's layers share its distances.
std::vector<int> rows_leaving(const Layout& layout, const Amounts& leaving) {
  std::vector<int> rows;
  for (int row = 0; row < layout.n_rows(); ++row) {
    const auto has_some = [row](const std::vector<double>& amount) { return amount[row] > 0; };
    if (std::any_of(leaving.begin(), leaving.end(), has_some)) rows.push_back(row);
  }
  std::stable_sort(rows.begin(), rows.end(),
                   [&](int a, int b) { return layout.cell[a] < layout.cell[b]; });
  return rows;
}

}  // namespace

Movement move_gear(const Layout& layout, const Dispersal& dispersal,
                   const std::vector<double>& pull, const Amounts& leaving,
                   const std::vector<double>& within) {
  std::vector<int> open_rows;
  std::vector<int> open_cell(layout.centres.size(), -1);
  std::vector<Point> centres;
  for (int row = 0; row < layout.n_rows(); ++row) {
    if (pull[row] <= 0) continue;
    open_rows.push_back(row);
    if (open_cell[layout.cell[row]] >= 0) continue;
    open_cell[layout.cell[row]] = static_cast<int>(centres.size());
    centres.push_back(layout.centres[layout.cell[row]]);
  }
  Surroundings around(centres, dispersal);
  const auto slot = [&](int row) { return around.slot(open_cell[layout.cell[row]]); };
  Matrix pulls = zero_matrix(around.size(), layout.n_layers);
  std::vector<Matrix> per_pull(leaving.size(), pulls);
  for (const int row : open_rows) pulls[layout.layer[row]][slot(row)] += pull[row];

  Movement movement{Amounts(leaving.size(), std::vector<double>(pull.size())), {}};
  int seen_from = -1;
  for (const int row : rows_leaving(layout, leaving)) {
    checkpoint();
    if (layout.cell[row] != seen_from) around.look_from(layout.centres[layout.cell[row]]);
    seen_from = layout.cell[row];
    if (const int own = open_cell[seen_from]; own >= 0 && !within.empty()) {
      around.set_weight(own, std::pow(within[row], -dispersal.decay));
    }
    const Column& layer = pulls[layout.layer[row]];
    const double total = vectorised([&] {
      Pack sum;
      for_each_pack(around.runs(), around.weights(),
                    [&](int i, const Pack& weight) { sum += weight * layer.pack(i); });
      return sum.sum();
    });
    if (total <= 0) {
      movement.stranded.push_back(row);
      continue;
    }
    for (std::size_t k = 0; k < leaving.size(); ++k) {
      Column& sums = per_pull[k][layout.layer[row]];
      vectorised([&] {
        const Pack share = leaving[k][row] / total;
        for_each_pack(around.runs(), around.weights(), [&](int i, const Pack& weight) {
          sums.set(i, sums.pack(i) + share * weight);
        });
      });
    }
  }
  for (std::size_t k = 0; k < leaving.size(); ++k) {
    for (const int row : open_rows) {
      movement.arrived[k][row] = pull[row] * per_pull[k][layout.layer[row]][slot(row)];
    }
  }
  return movement;
}

}  // namespace cetastat::rules
