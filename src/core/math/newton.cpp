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

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kMaxIterations = 200;
constexpr int kMaxHalvings = 40;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

Eigen::Map<const VectorXd> as_vector(const std::vector<double>& x) {
  return {x.data(), static_cast<Eigen::Index>(x.size())};
}

// Read by columns, the rows' lower triangle is the upper one, and only that is used.
Eigen::Map<const MatrixXd> hessian_of(const Expansion& function) {
  const auto n = static_cast<Eigen::Index>(function.gradient.size());
  return {function.hessian.data(), n, n};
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

// Replaces the upper triangle of a matrix with its factor U, such that the matrix is U'U. Returns
// false, having spoilt it, unless the matrix is safely positive definite. At a few rows, Eigen's
// own factorisation takes longer to set up than this to run.
bool factorise(MatrixXd& a) {
  const double least = 1e-7 * std::max(a.diagonal().maxCoeff(), 1.0);
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i <= j; ++i) {
      double rest = a(i, j);
      for (Index k = 0; k < i; ++k) rest -= a(k, i) * a(k, j);
      if (i == j && !(rest > least)) return false;
      a(i, j) = i == j ? std::sqrt(rest) : rest / a(i, i);
    }
  }
  return true;
}

// Solves U x = b in place, for the first `n` rows of an upper triangle.
void solve_upper(const MatrixXd& u, Index n, double* b) {
  for (Index i = n - 1; i >= 0; --i) {
    for (Index k = i + 1; k < n; ++k) b[i] -= u(i, k) * b[k];
    b[i] /= u(i, i);
  }
}

// Finds the steps of one climb, in storage that they all share.
class Stepper {
 public:
  Stepper(Index n, Index n_constraints)
      : step_(n),
        curvature_(n, n),
        root_(n, n),
        y_(n),
        multipliers_(VectorXd::Zero(n_constraints)) {
    if (n_constraints == 0) return;
    normals_.resize(n, n_constraints);
    bounds_.resize(n_constraints);
    lengths_.resize(n_constraints);
    basis_.resize(n, n);
    triangle_.resize(n, n);
    shares_.resize(n);
    direction_.resize(n);
    active_.reserve(n);
  }

  // The step to the top of the quadratic model, within the linearised constraints.
  const std::vector<double>& step_from(const Position& at) {
    find_root(at);
    y_.noalias() = root_.transpose().lazyProduct(as_vector(at.function.gradient));
    for (Index i = 0; i < multipliers_.size(); ++i) {
      normals_.col(i).noalias() =
          root_.transpose().lazyProduct(as_vector(at.constraints[i].gradient));
      lengths_[i] = std::max(normals_.col(i).norm(), 1e-100);
      normals_.col(i) /= lengths_[i];
      bounds_[i] = -at.constraints[i].value / lengths_[i];
    }
    if (multipliers_.size() > 0) {
      project();
      multipliers_.array() /= lengths_.array();
    }
    Eigen::Map<VectorXd>(step_.data(), y_.size()).noalias() = root_.lazyProduct(y_);
    return step_;
  }

  // Of the last step.
  double largest_multiplier() const {
    return multipliers_.size() > 0 ? multipliers_.maxCoeff() : 0;
  }

 private:
  // Minus the Hessian of the Lagrangian. Stiffening it across the active constraints leaves the
  // step along them as it was, and removes the negative curvature that a maximum may have across
  // them.
  void find_curvature(const Position& at) {
    curvature_ = -hessian_of(at.function);
    const double stiffness = 10 * curvature_.diagonal().cwiseAbs().maxCoeff();
    for (Index i = 0; i < multipliers_.size(); ++i) {
      if (multipliers_[i] <= 0) continue;
      const auto normal = as_vector(at.constraints[i].gradient);
      const double weight = stiffness / std::max(normal.squaredNorm(), 1e-200);
      curvature_ += weight * normal.lazyProduct(normal.transpose()) -
                    multipliers_[i] * hessian_of(at.constraints[i]);
    }
  }

  // W such that W W' is the inverse of the curvature, once its eigenvalues are made positive. Steps
  // then go uphill from a saddle too.
  void find_root(const Position& at) {
    find_curvature(at);
    if (factorise(curvature_)) {
      root_.setIdentity();
      for (Index j = 0; j < root_.cols(); ++j) solve_upper(curvature_, j + 1, &root_(0, j));
      return;
    }
    find_curvature(at);
    solver_.compute(curvature_.transpose());
    const auto sizes = solver_.eigenvalues().cwiseAbs();
    const double floor = 1e-13 * std::max(sizes.maxCoeff(), 1.0);
    root_ = solver_.eigenvectors() * sizes.cwiseMax(floor).cwiseSqrt().cwiseInverse().asDiagonal();
  }

  // Splits a normal into `shares_` of the active ones and a `direction_` across them all, by
  // Gram-Schmidt. A normal is taken in only if it has such a direction, so they are independent.
  void resolve(Index entering) {
    const auto n_active = static_cast<Index>(active_.size());
    for (Index k = 0; k <= n_active; ++k) {
      direction_ = normals_.col(k < n_active ? active_[k] : entering);
      for (Index i = 0; i < k; ++i) {
        shares_[i] = basis_.col(i).dot(direction_);
        direction_ -= shares_[i] * basis_.col(i);
      }
      if (k == n_active) break;
      triangle_.col(k).head(k) = shares_.head(k);
      triangle_(k, k) = direction_.norm();
      basis_.col(k) = direction_ / triangle_(k, k);
    }
    solve_upper(triangle_, n_active, shares_.data());
  }

  // Moves y to the nearest point where normals' y >= bounds, and sets the multipliers. The normals
  // have length 1 or 0. This is a dual active-set method: take in the most violated constraint, and
  // release any whose multiplier falls to zero on the way.
  void project() {
    multipliers_.setZero();
    active_.clear();
    Index entering = -1;
    for (int pivot = 0; pivot < 20 * bounds_.size(); ++pivot) {
      if (entering < 0 &&
          (bounds_ - normals_.transpose().lazyProduct(y_)).maxCoeff(&entering) < 1e-11)
        break;
      resolve(entering);
      const auto n_active = static_cast<Index>(active_.size());
      const double gap = bounds_[entering] - normals_.col(entering).dot(y_);
      const double reach = n_active < y_.size() ? direction_.squaredNorm() : 0;
      double length = reach > 1e-16 ? gap / reach : kInfinity;
      Index leaving = -1;
      for (Index k = 0; k < n_active; ++k) {
        if (shares_[k] > 0 && multipliers_[active_[k]] < length * shares_[k]) {
          length = multipliers_[active_[k]] / shares_[k];
          leaving = k;
        }
      }
      if (length == kInfinity) break;  // the linearised constraints contradict each other

      y_ += length * direction_;
      multipliers_[entering] += length;
      for (Index k = 0; k < n_active; ++k) multipliers_[active_[k]] -= length * shares_[k];
      if (leaving < 0) {
        active_.push_back(std::exchange(entering, -1));
      } else {
        multipliers_[active_[leaving]] = 0;
        active_.erase(active_.begin() + leaving);
      }
    }
  }

  std::vector<double> step_;
  MatrixXd curvature_, root_;
  Eigen::SelfAdjointEigenSolver<MatrixXd> solver_;
  VectorXd y_;  // the step, on the scale where the curvature is the identity
  VectorXd multipliers_, bounds_, lengths_, shares_, direction_;
  MatrixXd normals_, basis_, triangle_;
  std::vector<Index> active_;
};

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

  Stepper stepper(static_cast<Index>(at.point.size()), static_cast<Index>(at.constraints.size()));
  double penalty = 0;
  bool converged = at.point.empty();
  for (int iteration = 0; iteration < kMaxIterations && !converged; ++iteration) {
    const std::vector<double>& step = stepper.step_from(at);
    penalty = std::max(2 * stepper.largest_multiplier(), penalty / 2);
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
  const bool is_feasible = at.violation < 1e-7;
  const bool is_constrained = stepper.largest_multiplier() > 0;
  return {std::move(at.point), at.function.value, converged && is_feasible, is_constrained};
}

}  // namespace cetastat
