// Key functions: the basic shapes of a detection function.
//
// To add one, derive from Key in key.cpp, name it in find_key(), and give it a line in
// `detection_keys` (R/distance-model.R). Fitting, adjustments, variances and the bootstrap follow.
#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace cetastat::distance {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A value with its derivatives in log scale and log shape.
struct Jet {
  double value = 0;
  double scale = 0;
  double shape = 0;
  double scale_scale = 0;
  double scale_shape = 0;
  double shape_shape = 0;
};

// A distance with its log, which is worth computing once.
struct Distance {
  double x;
  double log_x;

  static Distance at(double x) { return {x, std::log(x)}; }
};

struct KeyParameters {
  double log_scale;
  double scale;
  double shape;
};

// Where quadrature should put its panels. The key is 1 up to `flat_until`, and smooth enough for
// one panel between each pair of `breaks` beyond.
struct Panels {
  double flat_until = 0;
  std::array<double, 4> breaks{kInfinity, kInfinity, kInfinity, kInfinity};
  bool logarithmic = false;  // whether to space the nodes beyond `flat_until` in log x

  bool smooth_until(double x) const { return flat_until >= x || (!logarithmic && breaks[0] >= x); }
};

// A starting point, with the scale as a multiple of the root mean square distance.
struct Guess {
  double scale;
  double shape;
};

struct ShapeLimits {
  double lowest;
  double highest;
};

class Key {
 public:
  virtual ~Key() = default;

  // None for a key without a shape parameter.
  virtual std::optional<ShapeLimits> shape_limits() const = 0;
  bool has_shape() const { return shape_limits().has_value(); }

  virtual Jet value(Distance distance, const KeyParameters& parameters) const = 0;
  virtual Panels panels(const KeyParameters& parameters) const = 0;
  virtual std::vector<Guess> guesses() const = 0;

  // The rest are short cuts, which a key need not offer.
  virtual Jet log_value(Distance distance, const KeyParameters& parameters) const;

  // The integral of the key, times x for points, in closed form.
  virtual std::optional<Jet> integral(double /*from*/, double /*to*/, bool /*points*/,
                                      const KeyParameters& /*parameters*/) const {
    return std::nullopt;
  }

  // Whether the log of the key is linear in x^2, so that distances count only by their mean square.
  virtual bool pools_squares() const { return false; }
};

const Key& find_key(const std::string& name);

}  // namespace cetastat::distance
