// The factor L of a sparse positive definite matrix, A = L L', in the order of its pattern's
// places.
//
// Eigen's works a column at a time, and is several times slower on fields than these panels are.
#pragma once

#include <cstddef>
#include <vector>

#include "core/math/cholesky_pattern.h"

namespace cetastat {

class SparseCholesky {
 public:
  // The pattern must outlive it.
  explicit SparseCholesky(const CholeskyPattern& pattern);

  // A is built up from zero, one triangle only, at the pattern's slots.
  void clear();
  void add(const std::vector<std::ptrdiff_t>& slots, const double* values, double multiple);

  // Turns A into L. Returns false if it is not positive definite.
  bool factorise();

  double log_determinant() const;  // of L

  void divide(Column& x);               // x <- inverse(L) x
  void divide_transposed(Column& x);    // x <- inverse(L') x
  void multiply_transposed(Column& x);  // x <- L' x

 private:
  using Panel = CholeskyPattern::Panel;

  // In a shared library, vectorised() reaches into a member only if that is inline.
  inline bool factorise_panel(const Panel& panel);
  inline void update_later_panels(const Panel& panel);
  inline void gather(const Panel& panel, const Column& x);

  const CholeskyPattern* pattern_;
  std::vector<double> storage_;  // once factorised, zero from the diagonal up, within its pack
  std::vector<double> inverse_diagonal_;
  Column local_;  // part of a vector, on a panel's rows
};

}  // namespace cetastat
