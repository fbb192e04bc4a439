#include "core/math/cholesky_pattern.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/checkpoint.h"
#include "core/math/dissection.h"
#include "core/math/ordering.h"

namespace cetastat {
namespace {

constexpr int kWidestPanel = 64;  // so that a panel stays in the cache

// For each row, the earlier columns in which it has an entry, once both are in their places.
SparseRows lower_triangle(const Entries& entries, const std::vector<int>& place) {
  Entries lower;
  for (const MatrixEntry& entry : entries) {
    const auto [column, row] = std::minmax(place[entry.row], place[entry.column]);
    if (row != column) lower.push_back({row, column, 0});
  }
  return {static_cast<int>(place.size()), lower};
}

// The parent of a column is the first row below its diagonal in the factor (Liu 1990).
std::vector<int> elimination_tree(const SparseRows& lower) {
  const int n = lower.n_rows();
  std::vector<int> parent(n, n);
  std::vector<int> ancestor(n, n);
  for (int row = 0; row < n; ++row) {
    for (int k = lower.start[row]; k < lower.start[row + 1]; ++k) {
      int node = lower.column[k];
      while (ancestor[node] < row) node = std::exchange(ancestor[node], row);
      if (ancestor[node] == n) parent[node] = ancestor[node] = row;
    }
  }
  return parent;
}

// New places in which each subtree is a run that ends at its root. The factor is no fuller.
std::vector<int> postorder(const std::vector<int>& parent) {
  const int n = static_cast<int>(parent.size());
  std::vector<int> size(n + 1, 1);
  for (int node = 0; node < n; ++node) size[parent[node]] += size[node];
  std::vector<int> place(n);
  std::vector<int> free_end(n + 1, n);
  for (int node = n - 1; node >= 0; --node) {
    free_end[node] = place[node] = free_end[parent[node]] - 1;
    free_end[parent[node]] -= size[node];
  }
  return place;
}

// visit(row, column), for the factor's entries below its diagonal, row by row.
template <typename Visit>
void for_each_factor_entry(const SparseRows& lower, const std::vector<int>& parent,
                           const Visit& visit) {
  std::vector<int> last_row(parent.size(), -1);
  for (int row = 0; row < lower.n_rows(); ++row) {
    checkpoint();
    last_row[row] = row;
    for (int k = lower.start[row]; k < lower.start[row + 1]; ++k) {
      for (int node = lower.column[k]; last_row[node] != row; node = parent[node]) {
        last_row[node] = row;
        visit(row, node);
      }
    }
  }
}

// A column joins the panel before it if it is the parent, and few of the panel's entries are then
// zeros.
std::vector<CholeskyPattern::Panel> find_panels(const std::vector<int>& parent,
                                                const std::vector<int>& n_below) {
  std::vector<CholeskyPattern::Panel> panels;
  double needed = 0;
  for (int column = 0; column < static_cast<int>(parent.size()); ++column) {
    needed += 1 + n_below[column];
    if (column > 0 && parent[column - 1] == column && panels.back().width < kWidestPanel) {
      const double width = panels.back().width + 1;
      const double stored = width * (n_below[column] + (width + 1) / 2);
      if (needed >= stored * (width <= 4 ? 0.4 : width <= 16 ? 0.7 : 0.9)) {
        ++panels.back().width;
        continue;
      }
    }
    panels.push_back({column, 1, 0, 0, {}, {}});
    needed = 1 + n_below[column];
  }
  return panels;
}

void find_relative(const CholeskyPattern& pattern, CholeskyPattern::Panel& panel) {
  const std::vector<int>& rows = panel.rows;
  for (auto run = rows.begin() + panel.width; run != rows.end();) {
    const CholeskyPattern::Panel& later = pattern.panels[pattern.panel_of[*run]];
    int at = 0;
    for (auto row = run; row != rows.end(); ++row) {
      while (later.rows[at] != *row) ++at;
      panel.relative.push_back(at);
    }
    run = std::lower_bound(run, rows.end(), later.first + later.width);
  }
}

std::vector<int> count_below(const SparseRows& lower, const std::vector<int>& parent) {
  std::vector<int> n_below(parent.size());
  for_each_factor_entry(lower, parent, [&](int /*row*/, int column) { ++n_below[column]; });
  return n_below;
}

// Of two orderings, the one whose factor takes fewer products. Dissection wins on large meshes.
std::vector<int> cheapest_places(int n, const Entries& entries) {
  const auto work = [&entries](const std::vector<int>& place) {
    const SparseRows lower = lower_triangle(entries, place);
    double total = 0;
    for (const double count : count_below(lower, elimination_tree(lower))) total += count * count;
    return total;
  };
  const std::vector<int> by_degree = minimum_degree_places(n, entries);
  const std::vector<int> dissected = dissection_places(entries, by_degree);
  return work(dissected) < work(by_degree) ? dissected : by_degree;
}

}  // namespace

CholeskyPattern::CholeskyPattern(int n, const Entries& entries)
    : place(cheapest_places(n, entries)), panel_of(n) {
  const std::vector<int> settled = postorder(elimination_tree(lower_triangle(entries, place)));
  for (int& each : place) each = settled[each];
  const SparseRows lower = lower_triangle(entries, place);
  const std::vector<int> parent = elimination_tree(lower);
  const std::vector<int> n_below = count_below(lower, parent);

  panels = find_panels(parent, n_below);
  for (int p = 0; p < static_cast<int>(panels.size()); ++p) {
    Panel& panel = panels[p];
    std::fill_n(&panel_of[panel.first], panel.width, p);
    panel.rows.resize(panel.width);
    std::iota(panel.rows.begin(), panel.rows.end(), panel.first);
    const int n_rows = panel.width + n_below[panel.first + panel.width - 1];
    panel.stride = padded(n_rows);
    panel.offset = std::exchange(n_slots, n_slots + std::ptrdiff_t{panel.stride} * panel.width);
    most_rows = std::max(most_rows, panel.stride);
  }
  for_each_factor_entry(lower, parent, [this](int row, int column) {
    Panel& panel = panels[panel_of[column]];
    if (column == panel.first + panel.width - 1) panel.rows.push_back(row);
  });
  for (Panel& panel : panels) find_relative(*this, panel);
}

std::ptrdiff_t CholeskyPattern::slot(int row, int column) const {
  const auto [low, high] = std::minmax(place[row], place[column]);
  const Panel& panel = panels[panel_of[low]];
  return panel.offset + std::ptrdiff_t{low - panel.first} * panel.stride +
         (std::lower_bound(panel.rows.begin(), panel.rows.end(), high) - panel.rows.begin());
}

std::vector<std::ptrdiff_t> CholeskyPattern::slots(const Entries& entries) const {
  std::vector<std::ptrdiff_t> found;
  found.reserve(entries.size());
  for (const MatrixEntry& entry : entries) found.push_back(slot(entry.row, entry.column));
  return found;
}

}  // namespace cetastat
