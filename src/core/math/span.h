#pragma once

#include <optional>

#include "core/math/column.h"

namespace cetastat {

// The space spanned by some columns, built one column at a time by Gram-Schmidt.
class Span {
 public:
  // `capacity` is the number of columns that will be offered.
  explicit Span(int capacity) : capacity_(capacity) {}
  explicit Span(const Matrix& columns);

  // Offers the next column. If the earlier ones already give it, returns the combination of all the
  // columns that is zero. What is left of it is judged against `length`, by default its own.
  std::optional<Column> add(Column column, double length = 0);

  // The coefficients that give `column` exactly, if any do.
  std::optional<Column> express(Column column) const;

  // An orthonormal basis, and each of its vectors as a combination of the columns offered.
  const Matrix& basis() const { return basis_; }
  const Matrix& combinations() const { return combinations_; }

 private:
  // Takes the part that lies in the span out of `column`, and returns that part's coefficients.
  Column project_out(Column& column) const;

  int capacity_;
  int offered_ = 0;
  Matrix basis_;
  Matrix combinations_;
};

}  // namespace cetastat
