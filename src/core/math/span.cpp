#include "core/math/span.h"

#include <utility>

#include "core/checkpoint.h"

namespace cetastat {
namespace {

constexpr double kTolerance = 1e-10;

double length_of(const Column& column) { return std::sqrt(dot(column, column)); }

}  // namespace

Span::Span(const Matrix& columns) : Span(n_columns(columns)) {
  for (const Column& column : columns) add(column);
}

Column Span::project_out(Column& column) const {
  checkpoint();
  Column coefficients(capacity_);
  for (int pass = 0; pass < 2; ++pass) {  // the second pass removes the rounding of the first
    for (int j = 0; j < n_columns(basis_); ++j) {
      const double share = dot(basis_[j], column);
      column.add(-share, basis_[j]);
      coefficients.add(share, combinations_[j]);
    }
  }
  return coefficients;
}

std::optional<Column> Span::add(Column column, double length) {
  if (length == 0) length = length_of(column);
  Column combination = project_out(column);
  combination.scale(-1);
  combination[offered_++] = 1;
  const double left = length_of(column);
  if (left <= kTolerance * length) return combination;
  column.scale(1 / left);
  combination.scale(1 / left);
  basis_.push_back(std::move(column));
  combinations_.push_back(std::move(combination));
  return std::nullopt;
}

std::optional<Column> Span::express(Column column) const {
  const double length = length_of(column);
  Column coefficients = project_out(column);
  if (length_of(column) > kTolerance * length) return std::nullopt;
  return coefficients;
}

}  // namespace cetastat
