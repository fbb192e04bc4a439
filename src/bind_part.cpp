#include "bind_part.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <type_traits>

namespace cetastat {

void Part::fail(const std::string& fault) const {
  // Rcpp carries R's error through the C++ frames as an exception.
  const Rcpp::Function stop("stop_damaged", Rcpp::Environment::namespace_env("cetastat"));
  stop(name_, fault);
  throw std::logic_error("stop_damaged() returned");
}

void Part::expect(bool is_of_type, const char* type, Length length) const {
  if (is_null()) return require(length.value_or(0) == 0, "is missing");
  if (!is_of_type) fail(std::string("is not ") + type);
  expect_size("length", Rf_xlength(value_), length);
}

void Part::expect_size(const char* unit, std::ptrdiff_t found, Length wanted) const {
  if (wanted && found != *wanted) {
    fail(tfm::format("has a %s of %d, not %d", unit, found, *wanted));
  }
}

void Part::refuse(double x) const {
  fail(std::isnan(x) ? "has a missing value" : tfm::format("has a value out of range, %g", x));
}

Part Part::operator[](const char* name) const {
  require(!is_null(), "is missing");
  expect(TYPEOF(value_) == VECSXP, "a list", kAnyLength);
  const SEXP names = Rf_getAttrib(value_, R_NamesSymbol);
  SEXP found = R_NilValue;
  for (int i = 0; i < Rf_length(names) && found == R_NilValue; ++i) {
    if (std::strcmp(CHAR(STRING_ELT(names, i)), name) == 0) found = VECTOR_ELT(value_, i);
  }
  return {found, name_ + "$" + name};
}

std::vector<Part> Part::items(Length length) const {
  expect(TYPEOF(value_) == VECSXP, "a list", length);
  std::vector<Part> items;
  items.reserve(size());
  for (int i = 0; i < size(); ++i) {
    items.emplace_back(VECTOR_ELT(value_, i), name_ + "[[" + std::to_string(i + 1) + "]]");
  }
  return items;
}

std::vector<Part> Part::some_items() const {
  require(size() > 0, "is empty");
  return items();
}

bool Part::flag() const {
  expect(TYPEOF(value_) == LGLSXP, "TRUE or FALSE", 1);
  require(LOGICAL_ELT(value_, 0) != NA_LOGICAL, "has a missing value");
  return LOGICAL_ELT(value_, 0) != 0;
}

std::vector<std::string> Part::texts(Length length) const {
  expect(TYPEOF(value_) == STRSXP, "text", length);
  std::vector<std::string> texts(size());
  for (int i = 0; i < size(); ++i) texts[i] = CHAR(STRING_ELT(value_, i));
  return texts;
}

template <typename Number>
std::vector<Number> Part::read_numbers(Length length, Range range) const {
  expect(TYPEOF(value_) == REALSXP || TYPEOF(value_) == INTSXP, "numeric", length);
  std::vector<Number> numbers(Rf_xlength(value_));
  const auto checked = [&](double x) {
    expect_within(range, x);
    const auto number = static_cast<Number>(x);
    if constexpr (std::is_integral_v<Number>) require(number == x, "is not a whole number");
    return number;
  };
  if (TYPEOF(value_) == REALSXP) {
    std::transform(REAL_RO(value_), REAL_RO(value_) + numbers.size(), numbers.begin(), checked);
  } else if (TYPEOF(value_) == INTSXP) {
    std::transform(INTEGER_RO(value_), INTEGER_RO(value_) + numbers.size(), numbers.begin(),
                   [&](int x) { return checked(x == NA_INTEGER ? NA_REAL : x); });
  }
  return numbers;
}

std::vector<int> Part::integers(Length length, Range range) const {
  constexpr double kLargest = std::numeric_limits<int>::max();
  return read_numbers<int>(length,
                           {std::max(range.low, -kLargest), std::min(range.high, kLargest)});
}

std::vector<double> Part::numbers(Length length, Range range) const {
  return read_numbers<double>(length, range);
}

std::vector<unsigned char> Part::bytes(Length length) const {
  expect(TYPEOF(value_) == RAWSXP, "raw bytes", length);
  if (is_null()) return {};
  return {RAW(value_), RAW(value_) + size()};
}

std::vector<int> Part::indices(Length length, int n) const {
  std::vector<int> indices = integers(length, between(1, n));
  for (int& index : indices) --index;
  return indices;
}

MatrixView Part::matrix(Length n_rows, Length n_columns, std::optional<Range> range) const {
  require(!is_null(), "is missing");
  // A matrix with no cells may be of any type.
  require(Rf_isMatrix(value_) && (TYPEOF(value_) == REALSXP || size() == 0),
          "is not a matrix of doubles");
  const R_xlen_t n_cells = Rf_xlength(value_);
  const MatrixView view{n_cells > 0 ? REAL_RO(value_) : nullptr, Rf_nrows(value_),
                        Rf_ncols(value_)};
  expect_size("row count", view.n_rows, n_rows);
  expect_size("column count", view.n_columns, n_columns);
  for (R_xlen_t i = 0; range && i < n_cells; ++i) expect_within(*range, view.cells[i]);
  return view;
}

}  // namespace cetastat
