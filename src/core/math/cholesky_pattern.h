// Where the entries of a sparse Cholesky factor lie. It is found once, for every matrix that has
// its entries in the same places.
//
// Rows and columns are reordered to keep the factor sparse. Neighbouring columns with nearly the
// same rows then form a dense panel (a supernode), so that the work is products of small dense
// matrices.
#pragma once

#include <cstddef>
#include <vector>

#include "core/math/sparse.h"

namespace cetastat {

struct CholeskyPattern {
  struct Panel {
    int first;  // column
    int width;
    int stride;             // between its columns
    std::ptrdiff_t offset;  // in the factor's storage
    std::vector<int> rows;  // its own columns, then those below
    // Those below are columns of later panels, a run to each. For each run in turn, where it and
    // the rows after it are among that panel's.
    std::vector<int> relative;
  };

  // Of a symmetric matrix with a diagonal and these entries, from either triangle.
  CholeskyPattern(int n, const Entries& entries);

  int size() const { return static_cast<int>(place.size()); }

  // Where an entry of the matrix goes in the factor's storage.
  std::ptrdiff_t slot(int row, int column) const;
  std::vector<std::ptrdiff_t> slots(const Entries& entries) const;

  std::vector<int> place;     // of each of the matrix's rows, among the factor's
  std::vector<int> panel_of;  // each of the factor's columns
  std::vector<Panel> panels;
  std::ptrdiff_t n_slots = 0;
  int most_rows = 0;
};

}  // namespace cetastat
