#include "core/counts/model.h"

#include <algorithm>
#include <map>
#include <utility>

namespace cetastat::counts {
namespace {

// However large, a negative binomial count tells no more than `size` Poisson events. The weights
// only steer the moves, so a typical size serves.
constexpr double kTypicalSize = 2;

// Keeps a regression on the weights defined where all counts are zero.
constexpr double kWeightOfZero = 0.02;

}  // namespace

Tallies::Tallies(std::vector<double> count, const std::vector<int>& cell_of_row, int n_cells,
                 bool negative_binomial)
    : by_row(std::move(count)),
      total(n_cells),
      positives(n_cells),
      zeros(n_cells),
      weight(n_cells) {
  std::map<double, double> frequency;
  for (std::size_t row = 0; row < by_row.size(); ++row) {
    const double y = by_row[row];
    if (std::isnan(y)) continue;
    const int cell = cell_of_row[row];
    total[cell] += y;
    (y > 0 ? positives : zeros)[cell] += 1;
    weight[cell] += kWeightOfZero + (negative_binomial ? y / (1 + y / kTypicalSize) : y);
    if (negative_binomial && y > 0) frequency[y] += 1;
  }
  for (int cell = 0; cell < n_cells; ++cell) {
    total_weight += weight[cell];
    if (zeros[cell] > 1) cells_with_several_zeros.push_back(cell);
  }
  distinct = repeats = Column(static_cast<int>(frequency.size()));
  int next = 0;
  for (const auto& [y, times] : frequency) {
    distinct[next] = y;
    repeats[next++] = times;
  }
}

std::vector<VarianceGroup> Model::variance_groups(int first, int n_levels) const {
  if (priors[first].kind != Prior::Kind::kRandom) return {};
  std::map<int, std::vector<int>> levels_of;
  for (int level = 0; level < n_levels; ++level) {
    levels_of[static_cast<int>(priors[first + level].a)].push_back(level);
  }
  std::vector<VarianceGroup> groups;
  groups.reserve(levels_of.size());
  for (auto& [position, levels] : levels_of) groups.push_back({position, std::move(levels)});
  return groups;
}

Values Model::to_working(Values start) const {
  for (int i = 0; i < n_values(); ++i) start[i] = priors[i].to_working(start[i]);
  return start;
}

void Model::to_natural(const Values& working, Values& natural) const {
  natural = working;
  for (int i = 0; i < n_values(); ++i) {
    if (priors[i].kind >= Prior::Kind::kBeta) natural[i] = priors[i].to_natural(working[i]);
  }
  for (const Share& share : mixing) natural[share.position] = 0;
  for (const Share& share : mixing) natural[share.position] += share.weight * working[share.source];
}

double Model::size(int response, const Values& working) const {
  const int position = *design.responses[response].size_position;
  return std::clamp(priors[position].to_natural(working[position]), 1e-12, 1e12);
}

}  // namespace cetastat::counts
