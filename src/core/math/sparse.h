// Sparse matrices: as lists of entries to build them, and by rows to use them.
#pragma once

#include <vector>

#include "core/math/column.h"

namespace cetastat {

struct MatrixEntry {
  int row;
  int column;
  double value;
};
using Entries = std::vector<MatrixEntry>;  // those at one place add up

Entries diagonal_entries(const std::vector<double>& diagonal);

// `inner` has `inner_size` rows and columns, and its index runs fastest.
Entries kronecker(const Entries& outer, const Entries& inner, int inner_size);

struct SparseRows {
  SparseRows() = default;
  // Each row's entries are in order of column, one a place. An entry of zero keeps its place.
  SparseRows(int n_rows, const Entries& entries);

  int n_rows() const { return static_cast<int>(start.size()) - 1; }

  // Where an entry is in `column` and `value`. It must exist.
  int find(int row, int at_column) const;

  // A row times `x`, with the given values in place of the matrix's own.
  double dot(int row, const double* values, const double* x) const {
    double even = 0;
    double odd = 0;
    int k = start[row];
    for (; k + 1 < start[row + 1]; k += 2) {
      even += values[k] * x[column[k]];
      odd += values[k + 1] * x[column[k + 1]];
    }
    return even + odd + (k < start[row + 1] ? values[k] * x[column[k]] : 0);
  }

  std::vector<int> start{0};
  std::vector<int> column;
  std::vector<double> value;
};

Entries transposed(Entries entries);

// a diag(weight) b, which has `n_columns`. Its places and their order do not depend on the values.
// With `lower`, it leaves out what is above the diagonal.
Entries weighted_product(const SparseRows& a, const double* weight, const SparseRows& b,
                         int n_columns, bool lower);

}  // namespace cetastat
