// Newton's method for smooth problems of a few parameters, with or without inequality constraints.
#pragma once

#include <vector>

namespace cetastat {

// A function's value and its first two derivatives at a point.
struct Expansion {
  double value = 0;
  std::vector<double> gradient;
  std::vector<double> hessian;  // by rows; only the lower triangle is read

  void reset(std::size_t n_parameters) {
    value = 0;
    gradient.assign(n_parameters, 0);
    hessian.assign(n_parameters * n_parameters, 0);
  }
};

class Objective {
 public:
  virtual ~Objective() = default;

  // A value that is not finite marks a point outside the function's domain.
  virtual void evaluate(const std::vector<double>& point, Expansion& result) const = 0;

  // Functions that must not be negative at the maximum. Their number must not vary with the point.
  virtual void constrain(const std::vector<double>& point,
                         std::vector<Expansion>& constraints) const = 0;

  // The length of a step, on a scale where 1 is the furthest that is safe to go at once.
  virtual double stride(const std::vector<double>& step) const = 0;

  // Whether a climb that has reached this point is running away, and should be given up.
  virtual bool hopeless(const std::vector<double>& point) const = 0;
};

struct Maximum {
  std::vector<double> point;
  double value = 0;
  bool converged = false;
  bool constrained = false;  // whether a constraint holds the point back
};

// Climbs from `start` to a local maximum. Directions in which the function is flat are left alone,
// and a supremum at infinity counts as reached once nothing is left to gain.
Maximum maximise(const Objective& objective, std::vector<double> start);

}  // namespace cetastat
