#include "core/random/continuous.h"

#include <algorithm>

namespace cetastat {
namespace detail {
namespace {

constexpr double kNormalTail = 3.6541528853610088;
constexpr double kExponentialTail = 7.69711747013104972;

double half_bell(double x) { return std::exp(-0.5 * x * x); }
double decay(double x) { return std::exp(-x); }

template <typename Density, typename Inverse>
Ziggurat stack_layers(double tail, double tail_area, Density density, Inverse inverse) noexcept {
  const double area = tail * density(tail) + tail_area;
  Ziggurat layers{};
  layers.edge[0] = area / density(tail);
  layers.edge[1] = tail;
  for (int i = 1; i < Ziggurat::kLayers - 1; ++i) {
    layers.edge[i + 1] = inverse(density(layers.edge[i]) + area / layers.edge[i]);
  }
  std::transform(layers.edge.begin(), layers.edge.end(), layers.height.begin(), density);
  return layers;
}

double height_in_layer(Stream& stream, const Ziggurat& layers, int layer) {
  return layers.height[layer] +
         stream.uniform() * (layers.height[layer + 1] - layers.height[layer]);
}

}  // namespace

const Ziggurat kNormalLayers = stack_layers(
    kNormalTail, std::sqrt(2 * std::atan(1.0)) * std::erfc(kNormalTail / std::sqrt(2.0)), half_bell,
    [](double height) { return std::sqrt(-2 * std::log(height)); });

const Ziggurat kExponentialLayers = stack_layers(kExponentialTail, decay(kExponentialTail), decay,
                                                 [](double height) { return -std::log(height); });

double normal_outside_box(Stream& stream, int layer, double x) {
  if (layer > 0) {
    return height_in_layer(stream, kNormalLayers, layer) < half_bell(x) ? x : draw_normal(stream);
  }
  for (;;) {
    const double excess = draw_exponential(stream) / kNormalTail;
    if (2 * draw_exponential(stream) > excess * excess)
      return std::copysign(kNormalTail + excess, x);
  }
}

double exponential_outside_box(Stream& stream, int layer, double x) {
  if (layer == 0) return kExponentialTail + draw_exponential(stream);
  return height_in_layer(stream, kExponentialLayers, layer) < decay(x) ? x
                                                                       : draw_exponential(stream);
}

}  // namespace detail

// Marsaglia and Tsang (2000), "A simple method for generating gamma variables".
double draw_gamma(Stream& stream, double shape) {
  if (!std::isfinite(shape)) return shape;
  if (shape < 1) {
    const double larger = draw_gamma(stream, shape + 1);
    return larger * std::exp(-draw_exponential(stream) / shape);
  }
  const double centre = shape - 1.0 / 3;
  const double spread = 1 / std::sqrt(9 * centre);
  for (;;) {
    const double x = draw_normal(stream);
    const double root = 1 + spread * x;
    if (root <= 0) continue;
    const double cube = root * root * root;
    const double u = stream.uniform();
    if (u < 1 - 0.0331 * (x * x) * (x * x) ||
        std::log(u) < 0.5 * x * x + centre * (1 - cube + std::log(cube))) {
      return centre * cube;
    }
  }
}

double draw_beta(Stream& stream, double a, double b) {
  const double first = draw_gamma(stream, a);
  const double total = first + draw_gamma(stream, b);
  // Both gammas underflow only for shapes so small that the beta is a coin toss between the ends.
  const double share =
      total > 0 ? first / total : static_cast<double>(stream.uniform() * (a + b) < a);
  return std::clamp(share, 1e-300, 1 - 0x1p-53);
}

}  // namespace cetastat
