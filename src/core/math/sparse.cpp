#include "core/math/sparse.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/checkpoint.h"

namespace cetastat {

Entries diagonal_entries(const std::vector<double>& diagonal) {
  Entries entries(diagonal.size());
  for (int i = 0; i < static_cast<int>(diagonal.size()); ++i) entries[i] = {i, i, diagonal[i]};
  return entries;
}

Entries kronecker(const Entries& outer, const Entries& inner, int inner_size) {
  Entries product;
  product.reserve(outer.size() * inner.size());
  for (const MatrixEntry& a : outer) {
    for (const MatrixEntry& b : inner) {
      product.push_back(
          {a.row * inner_size + b.row, a.column * inner_size + b.column, a.value * b.value});
    }
  }
  return product;
}

SparseRows::SparseRows(int n_rows, const Entries& entries) {
  std::vector<std::size_t> next(n_rows + 1);
  for (const MatrixEntry& entry : entries) ++next[entry.row + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<std::pair<int, double>> by_row(entries.size());
  for (const MatrixEntry& entry : entries) by_row[next[entry.row]++] = {entry.column, entry.value};

  auto* first = by_row.data();
  for (int row = 0; row < n_rows; ++row) {
    checkpoint();
    auto* const last = by_row.data() + next[row];
    if (!std::is_sorted(first, last)) std::sort(first, last);
    for (const auto* entry = first; entry != last; ++entry) {
      if (entry == first || entry->first != column.back()) {
        column.push_back(entry->first);
        value.push_back(0);
      }
      value.back() += entry->second;
    }
    start.push_back(static_cast<int>(column.size()));
    first = last;
  }
}

int SparseRows::find(int row, int at_column) const {
  const int* first = column.data();
  return static_cast<int>(std::lower_bound(first + start[row], first + start[row + 1], at_column) -
                          first);
}

Entries transposed(Entries entries) {
  for (MatrixEntry& entry : entries) std::swap(entry.row, entry.column);
  return entries;
}

Entries weighted_product(const SparseRows& a, const double* weight, const SparseRows& b,
                         int n_columns, bool lower) {
  Entries product;
  std::vector<double> sums(n_columns);
  std::vector<int> last_row(n_columns, -1);
  for (int row = 0; row < a.n_rows(); ++row) {
    checkpoint();
    const std::size_t begin = product.size();
    const int end_column = lower ? row + 1 : n_columns;
    for (int k = a.start[row]; k < a.start[row + 1]; ++k) {
      const int middle = a.column[k];
      const double multiple = a.value[k] * weight[middle];
      for (int m = b.start[middle]; m < b.start[middle + 1] && b.column[m] < end_column; ++m) {
        const int column = b.column[m];
        if (std::exchange(last_row[column], row) != row) product.push_back({row, column, 0});
        sums[column] += multiple * b.value[m];
      }
    }
    for (std::size_t k = begin; k < product.size(); ++k) {
      product[k].value = std::exchange(sums[product[k].column], 0);
    }
  }
  return product;
}

}  // namespace cetastat
