// Adjustment terms.
//
// The usual form is g = key (1 + sum a_m h_m(u)) / (1 + sum a_m h_m(0)). The core fits the same
// curves as g = key (1 + sum c_m (h_m(u) - h_m(0))), which is linear in c and needs no rescaling.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "core/math/special.h"

namespace cetastat::distance {

constexpr int kMaxTerms = 10;

class Series {
 public:
  Series(const std::string& name, std::vector<int> orders) : orders_(std::move(orders)) {
    if (orders_.empty()) return;
    if (size() > kMaxTerms) throw std::invalid_argument("too many adjustment terms");
    basis_ = find_basis(name);
    for (int m = 0; m < size(); ++m) at_zero_[m] = basis_(orders_[m], 0);
  }

  int size() const { return static_cast<int>(orders_.size()); }
  int highest_order() const {
    return orders_.empty() ? 0 : *std::max_element(orders_.begin(), orders_.end());
  }

  // h_m(0).
  double at_zero(int m) const { return at_zero_[m]; }

  // h_m(u) - h_m(0).
  double term(int m, double u) const { return basis_(orders_[m], u) - at_zero_[m]; }

 private:
  using Basis = double (*)(int order, double u);

  static double cosine(int order, double u) { return std::cos(order * kPi * u); }

  static double power(int order, double u) { return std::pow(u, order); }

  // The probabilists' polynomials: He_(n + 1) = u He_n - n He_(n - 1).
  static double hermite(int order, double u) {
    double value = 1;
    double previous = 0;
    for (int n = 0; n < order; ++n) previous = std::exchange(value, u * value - n * previous);
    return value;
  }

  static Basis find_basis(const std::string& name) {
    if (name == "cos") return cosine;
    if (name == "poly") return power;
    if (name == "herm") return hermite;
    throw std::invalid_argument("unknown adjustment series: " + name);
  }

  std::vector<int> orders_;
  Basis basis_ = nullptr;
  std::array<double, kMaxTerms> at_zero_{};
};

}  // namespace cetastat::distance
