// Continuous distributions. The standard library's differ between compilers, and R's may not be
// called from a worker thread.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "core/random/stream.h"

namespace cetastat {

namespace detail {

// Layers of equal area under a falling density (Marsaglia and Tsang 2000). Layer i reaches out to
// edge[i], and lies wholly under the density up to edge[i + 1]. Layer 0 includes the tail.
struct Ziggurat {
  static constexpr int kLayers = 256;
  std::array<double, kLayers + 1> edge;
  std::array<double, kLayers + 1> height;
};
extern const Ziggurat kNormalLayers;
extern const Ziggurat kExponentialLayers;

// The 1% of draws that fall outside their layer's inner box.
double normal_outside_box(Stream& stream, int layer, double x);
double exponential_outside_box(Stream& stream, int layer, double x);

}  // namespace detail

inline double draw_normal(Stream& stream) {
  const std::uint64_t bits = stream.bits();
  const int layer = static_cast<int>(bits & 0xFF);
  const double signed_unit = static_cast<double>(static_cast<std::int64_t>(bits) >> 11) * 0x1p-52;
  const double x = signed_unit * detail::kNormalLayers.edge[layer];
  if (std::abs(x) < detail::kNormalLayers.edge[layer + 1]) return x;
  return detail::normal_outside_box(stream, layer, x);
}

inline double draw_exponential(Stream& stream) {
  const std::uint64_t bits = stream.bits();
  const int layer = static_cast<int>(bits & 0xFF);
  const double unit = static_cast<double>(static_cast<std::int64_t>(bits >> 11)) * 0x1p-53;
  const double x = unit * detail::kExponentialLayers.edge[layer];
  if (x < detail::kExponentialLayers.edge[layer + 1]) return x;
  return detail::exponential_outside_box(stream, layer, x);
}

// With rate 1. A shape far below 1 can underflow to 0.
double draw_gamma(Stream& stream, double shape);

// Strictly inside (0, 1).
double draw_beta(Stream& stream, double a, double b);

}  // namespace cetastat
