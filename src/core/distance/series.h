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
constexpr int kMaxOrder = 30;

// A value for each of a series' terms. The rest are not set.
using Terms = std::array<double, kMaxTerms>;

class Series {
 public:
  // The orders run from 1 to kMaxOrder.
  Series(const std::string& name, std::vector<int> orders) : orders_(std::move(orders)) {
    if (orders_.empty()) return;
    if (size() > kMaxTerms) throw std::invalid_argument("too many adjustment terms");
    basis_ = find_basis(name);
    highest_order_ = *std::max_element(orders_.begin(), orders_.end());
    at_zero_ = terms(0);
  }

  int size() const { return static_cast<int>(orders_.size()); }
  int highest_order() const { return highest_order_; }

  // h_m(0).
  double at_zero(int m) const { return at_zero_[m]; }

  // h_m(u) - h_m(0).
  Terms terms(double u) const {
    Terms terms;
    if (orders_.empty()) return terms;
    Ladder h;
    h[0] = 1;
    basis_(u, highest_order_, h);
    for (int m = 0; m < size(); ++m) terms[m] = h[orders_[m]] - at_zero_[m];
    return terms;
  }

 private:
  // A basis fills in every order from 1 to the highest, each from those below.
  using Ladder = std::array<double, kMaxOrder + 1>;
  using Basis = void (*)(double u, int highest, Ladder& h);

  static void cosines(double u, int highest, Ladder& h) {
    h[1] = std::cos(kPi * u);
    for (int n = 1; n < highest; ++n) h[n + 1] = 2 * h[1] * h[n] - h[n - 1];
  }

  static void powers(double u, int highest, Ladder& h) {
    for (int n = 0; n < highest; ++n) h[n + 1] = u * h[n];
  }

  // The probabilists' polynomials.
  static void hermites(double u, int highest, Ladder& h) {
    h[1] = u;
    for (int n = 1; n < highest; ++n) h[n + 1] = u * h[n] - n * h[n - 1];
  }

  static Basis find_basis(const std::string& name) {
    if (name == "cos") return cosines;
    if (name == "poly") return powers;
    if (name == "herm") return hermites;
    throw std::invalid_argument("unknown adjustment series: " + name);
  }

  std::vector<int> orders_;
  int highest_order_ = 0;
  Basis basis_ = nullptr;
  Terms at_zero_{};
};

}  // namespace cetastat::distance
