// Vectors and matrices whose storage is padded to a whole number of packs.
#pragma once

#include <algorithm>
#include <vector>

#include "core/math/pack.h"

namespace cetastat {

inline int padded(int n) { return (n + kLanes - 1) / kLanes * kLanes; }

// Loops over packs write to the padding too. Sums stay right because one factor of every product
// (a design column, a count or an exposure) is zero there.
class Column {
 public:
  Column() = default;
  explicit Column(int size) : size_(size), values_(padded(size)) {}
  Column(const double* first, int size) : Column(size) { std::copy_n(first, size, data()); }

  int size() const { return size_; }
  double* data() { return values_.data(); }
  const double* data() const { return values_.data(); }
  double& operator[](int i) { return values_[i]; }
  double operator[](int i) const { return values_[i]; }

  Pack pack(int i) const { return Pack::load(&values_[i]); }
  void set(int i, const Pack& pack) { pack.store(&values_[i]); }

  void fill(double value) { std::fill_n(data(), size_, value); }
  void clear() { std::fill(values_.begin(), values_.end(), 0.0); }

  void add(double multiple, const Column& other) {
    for_packs(size_, [&](int i) { set(i, pack(i) + multiple * other.pack(i)); });
  }
  void scale(double multiple) {
    for_packs(size_, [&](int i) { set(i, multiple * pack(i)); });
  }

 private:
  int size_ = 0;
  std::vector<double> values_;
};

inline double dot(const Column& a, const Column& b) {
  return sum_packs(a.size(), [&](int i) { return a.pack(i) * b.pack(i); });
}

inline double dot(const Column& a, const Column& weight, const Column& b) {
  return sum_packs(a.size(), [&](int i) { return a.pack(i) * weight.pack(i) * b.pack(i); });
}

using Matrix = std::vector<Column>;

inline Matrix zero_matrix(int rows, int columns) { return Matrix(columns, Column(rows)); }

inline int n_columns(const Matrix& x) { return static_cast<int>(x.size()); }

// result += x * coefficients
inline void add_product(const Matrix& x, const double* coefficients, Column& result) {
  vectorised([&] {  // four columns at a time, so that no long sum waits on itself
    int j = 0;
    for (; j + 4 <= n_columns(x); j += 4) {
      const Pack a = coefficients[j], b = coefficients[j + 1], c = coefficients[j + 2],
                 d = coefficients[j + 3];
      const double *xa = x[j].data(), *xb = x[j + 1].data(), *xc = x[j + 2].data(),
                   *xd = x[j + 3].data();
      double* const sum = result.data();
      for (int i = 0, n = result.size(); i < n; i += kLanes) {
        (Pack::load(sum + i) + a * Pack::load(xa + i) + b * Pack::load(xb + i) +
         c * Pack::load(xc + i) + d * Pack::load(xd + i))
            .store(sum + i);
      }
    }
    for (; j < n_columns(x); ++j) result.add(coefficients[j], x[j]);
  });
}

// result += x' y. Four columns at a time share their reads of y, and hide each other's additions.
inline void add_transposed_product(const Matrix& x, const Column& y, double* result) {
  vectorised([&] {
    int j = 0;
    for (; j + 4 <= n_columns(x); j += 4) {
      Pack a, b, c, d;
      for (int i = 0; i < y.size(); i += kLanes) {
        a += x[j].pack(i) * y.pack(i);
        b += x[j + 1].pack(i) * y.pack(i);
        c += x[j + 2].pack(i) * y.pack(i);
        d += x[j + 3].pack(i) * y.pack(i);
      }
      result[j] += a.sum();
      result[j + 1] += b.sum();
      result[j + 2] += c.sum();
      result[j + 3] += d.sum();
    }
    for (; j < n_columns(x); ++j) result[j] += dot(x[j], y);
  });
}

// x' diag(weight) x
inline Matrix weighted_square(const Matrix& x, const Column& weight) {
  Matrix square = zero_matrix(n_columns(x), n_columns(x));
  for (int j = 0; j < n_columns(x); ++j) {
    for (int k = 0; k <= j; ++k) square[j][k] = square[k][j] = dot(x[j], weight, x[k]);
  }
  return square;
}

}  // namespace cetastat
