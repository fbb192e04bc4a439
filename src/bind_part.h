// A checked view of a value from R: the one way that a binding reads its input.
//
// The core trusts its lengths and indices, but they come from results that users can edit. A Part
// knows its own name, such as `chains[[1]]$working`, and each reader says what it expects. Anything
// else stops with `stop_damaged()` in R, so a Part is for the main thread alone.
#pragma once

#include <Rcpp/Lightest>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cetastat {

// The values that a number may take, both ends included.
struct Range {
  double low;
  double high;
  bool missing = false;  // whether NA is one of them

  constexpr Range or_missing() const { return {low, high, true}; }
  bool holds(double x) const { return (x >= low && x <= high) || (missing && std::isnan(x)); }
};

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr Range kAnyNumber{-kInfinity, kInfinity};
constexpr Range kFinite{std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max()};
constexpr Range kPositive{std::numeric_limits<double>::denorm_min(), kFinite.high};
constexpr Range kShare{0, 1};

constexpr Range at_least(double low) { return {low, kFinite.high}; }
constexpr Range between(double low, double high) { return {low, high}; }
constexpr Range below(double n) { return {0, n - 1}; }  // the indices of n things, from 0

// The length that a part must have, if that is known.
using Length = std::optional<std::ptrdiff_t>;
constexpr Length kAnyLength;

// A matrix of doubles, where it lies in R's memory.
struct MatrixView {
  const double* cells;
  int n_rows;
  int n_columns;

  const double* column(int j) const { return cells + static_cast<std::ptrdiff_t>(j) * n_rows; }
};

class Part {
 public:
  // `value` must outlive the Part, as the arguments of a binding do.
  Part(SEXP value, std::string name) : value_(value), name_(std::move(name)) {}

  bool is_null() const { return value_ == R_NilValue; }
  bool is_list() const { return TYPEOF(value_) == VECSXP; }
  int size() const { return Rf_length(value_); }

  // The parts of a list. As in R, one that is absent is NULL, which reads as an empty vector.
  Part operator[](const char* name) const;
  std::vector<Part> items(Length length = kAnyLength) const;
  std::vector<Part> some_items() const;  // at least one

  bool flag() const;
  std::string text() const { return texts(1).front(); }
  int integer(Range range = kFinite) const { return integers(1, range).front(); }
  double number(Range range = kFinite) const { return numbers(1, range).front(); }

  std::vector<std::string> texts(Length length) const;
  std::vector<int> integers(Length length, Range range) const;
  std::vector<double> numbers(Length length, Range range = kFinite) const;
  std::vector<unsigned char> bytes(Length length) const;

  // R's indices of `n` things, as indices from 0.
  std::vector<int> indices(Length length, int n) const;

  // With no range, the cells are not read.
  MatrixView matrix(Length n_rows, Length n_columns, std::optional<Range> range = kFinite) const;

  // What `word`, which came from this part, stands for.
  template <typename Meaning>
  Meaning look_up(std::string_view word,
                  std::initializer_list<std::pair<std::string_view, Meaning>> meanings) const {
    for (const auto& [known, meaning] : meanings) {
      if (word == known) return meaning;
    }
    fail("has an unknown value");
  }

  // For whatever else the core rests on. `fault` ends the sentence "Its part `name` ...".
  void require(bool holds, const char* fault) const {
    if (!holds) fail(fault);
  }
  [[noreturn]] void fail(const std::string& fault) const;

 private:
  void expect(bool is_of_type, const char* type, Length length) const;
  void expect_size(const char* unit, std::ptrdiff_t found, Length wanted) const;
  void expect_within(Range range, double x) const {
    if (!range.holds(x)) refuse(x);
  }
  [[noreturn]] void refuse(double x) const;
  template <typename Number>
  std::vector<Number> read_numbers(Length length, Range range) const;

  SEXP value_;
  std::string name_;
};

}  // namespace cetastat
