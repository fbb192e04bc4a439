// Sequential quadratic programming with step halving on an exact penalty. Without an active
// constraint each step is Newton's.
#include "core/math/newton.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/math/eigen.h"

namespace cetastat {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kMaxIterations = 200;
constexpr int kMaxHalvings = 40;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

Eigen::Map<const VectorXd> as_vector(const std::vector<double>& x) {
  return {x.data(), static_cast<Eigen::Index>(x.size())};
}

// Read by columns, the rows' lower triangle is the upper one.
MatrixXd hessian_of(const Expansion& function) {
  const auto n = static_cast<Eigen::Index>(function.gradient.size());
  return Eigen::Map<const MatrixXd>(function.hessian.data(), n, n).selfadjointView<Eigen::Upper>();
}

// The objective and its constraints at one point.
struct Position {
  std::vector<double> point;
  Expansion function;
  std::vector<Expansion> constraints;
  double violation = 0;

  void evaluate(const Objective& objective) {
    objective.evaluate(point, function);
    objective.constrain(point, constraints);
    violation = 0;
    for (const Expansion& constraint : constraints) violation += std::max(0.0, -constraint.value);
  }

  bool finite() const {
    return std::isfinite(function.value + violation) && as_vector(function.hessian).allFinite();
  }

  double merit(double penalty) const { return function.value - penalty * violation; }
};

// Minus the Hessian of the Lagrangian. Stiffening it across the active constraints leaves the step
// along them as it was, and removes the negative curvature that a maximum may have across them.
MatrixXd curvature_at(const Position& at, const VectorXd& multipliers) {
  MatrixXd curvature = -hessian_of(at.function);
  const double stiffness = 10 * curvature.diagonal().cwiseAbs().maxCoeff();
  for (Eigen::Index i = 0; i < multipliers.size(); ++i) {
    if (multipliers[i] <= 0) continue;
    const VectorXd normal = as_vector(at.constraints[i].gradient).normalized();
    curvature += stiffness * normal * normal.transpose();
    curvature -= multipliers[i] * hessian_of(at.constraints[i]);
  }
  return curvature;
}

// W such that W W' is the inverse of the curvature, once its eigenvalues are made positive. Steps
// then go uphill from a saddle too.
MatrixXd inverse_root(const MatrixXd& curvature) {
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(curvature);
  const auto sizes = solver.eigenvalues().cwiseAbs();
  const double floor = 1e-13 * std::max(sizes.maxCoeff(), 1.0);
  return solver.eigenvectors() * sizes.cwiseMax(floor).cwiseSqrt().cwiseInverse().asDiagonal();
}

// Moves y to the nearest point where normals' y >= bounds, and returns the multipliers. The normals
// have length 1 or 0. This is a dual active-set method: take in the most violated constraint, and
// release any whose multiplier falls to zero on the way.
VectorXd project(const MatrixXd& normals, const VectorXd& bounds, VectorXd& y) {
  VectorXd multipliers = VectorXd::Zero(bounds.size());
  std::vector<Eigen::Index> active;
  Eigen::Index entering = -1;
  for (int pivot = 0; pivot < 20 * bounds.size(); ++pivot) {
    if (entering < 0 && (bounds - normals.transpose() * y).maxCoeff(&entering) < 1e-11) break;
    const auto n_active = static_cast<Eigen::Index>(active.size());
    MatrixXd held(y.size(), n_active);
    for (Eigen::Index k = 0; k < n_active; ++k) held.col(k) = normals.col(active[k]);
    VectorXd shares = held.transpose() * normals.col(entering);
    if (n_active > 0) shares = (held.transpose() * held).ldlt().solve(shares).eval();
    const VectorXd direction = normals.col(entering) - held * shares;

    const double gap = bounds[entering] - normals.col(entering).dot(y);
    double length = direction.squaredNorm() > 1e-16 ? gap / direction.squaredNorm() : kInfinity;
    Eigen::Index leaving = -1;
    for (Eigen::Index k = 0; k < n_active; ++k) {
      if (shares[k] > 0 && multipliers[active[k]] < length * shares[k]) {
        length = multipliers[active[k]] / shares[k];
        leaving = k;
      }
    }
    if (length == kInfinity) break;  // the linearised constraints contradict each other

    y += length * direction;
    multipliers[entering] += length;
    for (Eigen::Index k = 0; k < n_active; ++k) multipliers[active[k]] -= length * shares[k];
    if (leaving < 0) {
      active.push_back(std::exchange(entering, -1));
    } else {
      multipliers[active[leaving]] = 0;
      active.erase(active.begin() + leaving);
    }
  }
  return multipliers;
}

// The step to the top of the quadratic model, within the linearised constraints. It replaces the
// last step's multipliers with its own.
std::vector<double> newton_step(const Position& at, VectorXd& multipliers) {
  const MatrixXd root = inverse_root(curvature_at(at, multipliers));
  VectorXd y = root.transpose() * as_vector(at.function.gradient);
  if (const Eigen::Index m = multipliers.size(); m > 0) {
    MatrixXd normals(y.size(), m);
    VectorXd bounds(m);
    VectorXd lengths(m);
    for (Eigen::Index i = 0; i < m; ++i) {
      normals.col(i) = root.transpose() * as_vector(at.constraints[i].gradient);
      lengths[i] = std::max(normals.col(i).norm(), 1e-100);
      normals.col(i) /= lengths[i];
      bounds[i] = -at.constraints[i].value / lengths[i];
    }
    multipliers = project(normals, bounds, y).cwiseQuotient(lengths);
  }
  std::vector<double> step(y.size());
  Eigen::Map<VectorXd>(step.data(), y.size()).noalias() = root * y;
  return step;
}

// Halves the step until the merit rises by a share of the gain promised, and leaves `to` there.
bool search_line(const Objective& objective, const Position& from, const std::vector<double>& step,
                 double gain, double penalty, Position& to) {
  double share = 1 / std::max(1.0, objective.stride(step));
  to.point.resize(step.size());
  for (int halving = 0; halving < kMaxHalvings; ++halving) {
    for (std::size_t i = 0; i < step.size(); ++i) to.point[i] = from.point[i] + share * step[i];
    to.evaluate(objective);
    if (to.finite() && to.merit(penalty) > from.merit(penalty) + 1e-4 * share * gain) return true;
    share /= 2;
  }
  return false;
}

}  // namespace

Maximum maximise(const Objective& objective, std::vector<double> start) {
  Position at;
  Position next;
  at.point = std::move(start);
  at.evaluate(objective);
  if (!at.finite()) return {at.point, -kInfinity, false, false};

  VectorXd multipliers = VectorXd::Zero(static_cast<Eigen::Index>(at.constraints.size()));
  double penalty = 0;
  bool converged = at.point.empty();
  for (int iteration = 0; iteration < kMaxIterations && !converged; ++iteration) {
    const std::vector<double> step = newton_step(at, multipliers);
    if (multipliers.size() > 0) penalty = std::max(2 * multipliers.maxCoeff(), penalty / 2);
    const double gain =
        as_vector(at.function.gradient).dot(as_vector(step)) + penalty * at.violation;
    const double tolerance = 1e-12 * (100 + std::abs(at.function.value));
    if (std::abs(gain) < tolerance) {
      // Near a true maximum the last step is tiny, and doubles the correct digits for nothing.
      if (as_vector(step).norm() < 1e-3) {
        for (std::size_t i = 0; i < step.size(); ++i) at.point[i] += step[i];
      }
      converged = true;
    } else if (gain > 0 && search_line(objective, at, step, gain, penalty, next)) {
      std::swap(at, next);
      if (objective.hopeless(at.point)) break;
    } else {
      converged = std::abs(gain) < 1e4 * tolerance;  // what is left is lost in rounding
      break;
    }
  }
  return {at.point, at.function.value, converged && at.violation < 1e-7,
          (multipliers.array() > 0).any()};
}

}  // namespace cetastat
