#pragma once

#include <vector>

#include "core/math/column.h"

namespace cetastat {

// A square root R of a symmetric matrix, A = R R'. Where A is not positive definite, R is the root
// of a neighbour that is: a curvature measured away from the mode is still a usable scale.
class PrecisionRoot {
 public:
  void factorise(const Matrix& matrix);

  void divide(Column& x) const;             // x <- inverse(R) x
  void divide_transposed(Column& x) const;  // x <- inverse(R') x

  void multiply(Column& x) const;  // x <- R x

  void solve(Column& x) const {
    divide(x);
    divide_transposed(x);
  }

 private:
  int size_ = 0;
  std::vector<double> lower_;  // by column
};

}  // namespace cetastat
