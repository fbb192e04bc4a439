// Gauss-Legendre quadrature.
#pragma once

#include <array>
#include <cmath>

#include "core/math/special.h"

namespace cetastat {

struct QuadratureNode {
  double position;  // in (0, 1)
  double weight;    // the weights add to 1
};

// The rule of N nodes on (0, 1), which is exact for polynomials of degree below 2 N. The nodes are
// the roots of the Legendre polynomial P_N, found by Newton's method.
template <int N>
std::array<QuadratureNode, N> gauss_legendre() {
  std::array<QuadratureNode, N> nodes{};
  for (int i = 0; i < N; ++i) {
    double root = std::cos(kPi * (i + 0.75) / (N + 0.5));
    double slope = 0;
    for (int iteration = 0; iteration < 8; ++iteration) {
      double value = 1;
      double previous = 0;
      for (int degree = 1; degree <= N; ++degree) {
        const double next = ((2 * degree - 1) * root * value - (degree - 1) * previous) / degree;
        previous = value;
        value = next;
      }
      slope = N * (root * value - previous) / (root * root - 1);
      root -= value / slope;
    }
    nodes[i] = {(1 - root) / 2, 1 / ((1 - root * root) * slope * slope)};
  }
  return nodes;
}

}  // namespace cetastat
