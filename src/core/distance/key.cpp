#include "core/distance/key.h"

#include <stdexcept>

#include "core/math/special.h"

namespace cetastat::distance {
namespace {

class Uniform final : public Key {
 public:
  std::optional<ShapeLimits> shape_limits() const override { return std::nullopt; }
  Jet value(Distance /*distance*/, const KeyParameters& /*parameters*/) const override {
    return {1};
  }
  Panels panels(const KeyParameters& /*parameters*/) const override { return {kInfinity}; }
  std::vector<Guess> guesses() const override { return {{1, 1}}; }
  bool pools_squares() const override { return true; }
};

// g = exp(-z^2 / 2), with z = x / sigma.
class HalfNormal final : public Key {
 public:
  std::optional<ShapeLimits> shape_limits() const override { return std::nullopt; }

  Jet value(Distance distance, const KeyParameters& parameters) const override {
    const double z2 = square(distance.x / parameters.scale);
    const double g = std::exp(-z2 / 2);
    return {g, g * z2, 0, g * z2 * (z2 - 2)};
  }

  Panels panels(const KeyParameters& parameters) const override {
    const double sigma = parameters.scale;
    return {0, {4 * sigma, 8 * sigma, 12 * sigma, kInfinity}};
  }

  std::vector<Guess> guesses() const override { return {{1, 1}}; }

  Jet log_value(Distance distance, const KeyParameters& parameters) const override {
    const double z2 = square(distance.x / parameters.scale);
    return {-z2 / 2, z2, 0, -2 * z2};
  }

  // The derivatives are integrals of z^2 and z^4 times the integrand, which follow by parts.
  std::optional<Jet> integral(double from, double to, bool points,
                              const KeyParameters& parameters) const override {
    const double a = from / parameters.scale;
    const double b = to / parameters.scale;
    const double g_a = a == 0 ? 1 : std::exp(-a * a / 2);
    const double g_b = std::exp(-b * b / 2);
    const double power = points ? 2 : 1;
    const double edge_a = (points ? a * a : a) * g_a;
    const double edge_b = (points ? b * b : b) * g_b;
    const double m0 = points ? -g_a * std::expm1((a * a - b * b) / 2) : area_between(a, b);
    const double m2 = power * m0 + edge_a - edge_b;
    const double m4 = (power + 2) * m2 + a * a * edge_a - b * b * edge_b;
    const double unit = points ? square(parameters.scale) : parameters.scale;
    return Jet{unit * m0, unit * m2, 0, unit * (m4 - 2 * m2)};
  }

  bool pools_squares() const override { return true; }

 private:
  static double square(double x) { return x * x; }

  // erf keeps its digits near 0, and erfc in the tail.
  static double area_between(double a, double b) {
    const double root_half = std::sqrt(0.5);
    return std::sqrt(kPi / 2) * (a < 1 ? std::erf(b * root_half) - std::erf(a * root_half)
                                       : std::erfc(a * root_half) - std::erfc(b * root_half));
  }
};

// g = 1 - exp(-exp(-s)), with s = b log(x / sigma).
class HazardRate final : public Key {
 public:
  // Below 1, which is Distance's limit too, one sighting at 0 can make the likelihood unbounded.
  // At 100 the key is already a step, and flat data would push the shape on to infinity.
  std::optional<ShapeLimits> shape_limits() const override { return ShapeLimits{1, 100}; }

  Jet value(Distance distance, const KeyParameters& parameters) const override {
    const double b = parameters.shape;
    const double s = b * (distance.log_x - parameters.log_scale);
    if (s < kShoulder) return {1};
    const double hazard = std::exp(-s);
    const double missed = std::exp(-hazard);
    const double g = hazard > 0.01 ? 1 - missed : -std::expm1(-hazard);
    const double slope = -hazard * missed;  // dg / ds
    const double bend = slope * (hazard - 1);
    const double mixed = bend * s + slope;
    return {g, -b * slope, s * slope, b * b * bend, -b * mixed, s * mixed};
  }

  // The fall is abrupt in x when b is large or sigma small, but always gentle in s.
  Panels panels(const KeyParameters& parameters) const override {
    const auto x_at = [&](double s) { return parameters.scale * std::exp(s / parameters.shape); };
    return {x_at(kShoulder), {parameters.scale, x_at(4), x_at(24), kInfinity}, true};
  }

  // The likelihood can have a maximum with a wide shoulder and another with a narrow one.
  std::vector<Guess> guesses() const override { return {{1, 2.5}, {0.4, 1.5}, {1.5, 6}}; }

 private:
  static constexpr double kShoulder = -3.6;  // below this s, g rounds to 1
};

}  // namespace

Jet Key::log_value(Distance distance, const KeyParameters& parameters) const {
  const Jet g = value(distance, parameters);
  const double inverse = 1 / g.value;
  const double scale = g.scale * inverse;
  const double shape = g.shape * inverse;
  return {std::log(g.value),
          scale,
          shape,
          g.scale_scale * inverse - scale * scale,
          g.scale_shape * inverse - scale * shape,
          g.shape_shape * inverse - shape * shape};
}

const Key& find_key(const std::string& name) {
  static const HalfNormal half_normal;
  static const HazardRate hazard_rate;
  static const Uniform uniform;
  if (name == "hn") return half_normal;
  if (name == "hr") return hazard_rate;
  if (name == "unif") return uniform;
  throw std::invalid_argument("unknown key function: " + name);
}

}  // namespace cetastat::distance
