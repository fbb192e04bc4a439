#include "core/mcmc/student_proposal.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/math/special.h"
#include "core/random/continuous.h"

namespace cetastat {
namespace {

constexpr double kDegrees = 6;
constexpr double kTargetAcceptance = 0.28;
constexpr std::size_t kFewestPoints = 20;

double draw_in(double x, double skew) { return skew * x > 0 ? std::log1p(skew * x) / skew : x; }
double let_out(double x, double skew) { return skew * x > 0 ? std::expm1(skew * x) / skew : x; }
double log_slope_out(double x, double skew) { return std::max(skew * x, 0.0); }

double mean_of(const Column& x) {
  return std::accumulate(x.data(), x.data() + x.size(), 0.0) / x.size();
}

// One parameter's points, straightened.
struct Straightened {
  Straightened(const Column& points, double own_skew)
      : pivot(mean_of(points)), skew(own_skew), gaps(points.size()) {
    for (int i = 0; i < gaps.size(); ++i) {
      gaps[i] = draw_in(points[i] - pivot, skew);
      log_jacobian -= log_slope_out(gaps[i], skew) / gaps.size();
    }
    mean = mean_of(gaps);
    for (int i = 0; i < gaps.size(); ++i) gaps[i] -= mean;
  }

  double pivot;
  double skew;
  double mean = 0;
  double log_jacobian = 0;  // of one point, on average
  Column gaps;              // from the mean
};

// A chain's points are worth as many independent ones as it has made long jumps.
double effective_number(const Column& gaps) {
  double jumps = 0;
  for (int i = 1; i < gaps.size(); ++i) jumps += (gaps[i] - gaps[i - 1]) * (gaps[i] - gaps[i - 1]);
  return jumps > 0 ? jumps * gaps.size() / (4 * dot(gaps, gaps)) : 0;
}

// What to add to the covariance of some points. A few of them lie near a line or a plane, and a
// proposal that kept to that would never learn better. So the fewer they are, the more is kept of
// the `last` covariance, and the less of their correlations.
Matrix margin_for(const Matrix& points, Matrix last) {
  const int n = n_columns(points);
  double n_effective = 0;
  std::vector<double> variances;
  for (const Column& own : points) {
    const Column gaps = Straightened(own, 0).gaps;
    n_effective += effective_number(gaps) / n;
    variances.push_back(dot(gaps, gaps) / gaps.size());
  }
  for (int j = 0; j < n; ++j) {
    last[j].scale((n + 2) / (n + 2 + n_effective));
    last[j][j] += variances[j] * 0.05 * n / (1 + n_effective);
  }
  return last;
}

// A normal fitted to straightened points. The skews are judged together, since one that suits its
// own parameter may bend a ridge that it shares with another.
class NormalFit {
 public:
  // `margin` is added to the covariance.
  NormalFit(const Matrix& points, const Matrix& margin)
      : points_(points), margin_(margin), covariance_(margin) {
    for (const Column& own : points) parameters_.emplace_back(own, 0);
    for (int j = 0; j < n_columns(points); ++j) set(j, parameters_[j]);
    for (int j = 0; j < n_columns(points); ++j) choose_skew(j);
  }

  const Straightened& parameter(int j) const { return parameters_[j]; }
  const Matrix& covariance() const { return covariance_; }

 private:
  // Returns the mean log likelihood of that parameter's points, given the others'.
  double set(int j, Straightened own) {
    parameters_[j] = std::move(own);
    const Column& gaps = parameters_[j].gaps;
    for (int k = 0; k < n_columns(points_); ++k) {
      covariance_[j][k] = covariance_[k][j] =
          margin_[j][k] + dot(gaps, parameters_[k].gaps) / gaps.size();
    }
    root_.factorise(covariance_);
    Column unit(n_columns(points_));
    unit[j] = 1;
    root_.divide(unit);
    return parameters_[j].log_jacobian + std::log(dot(unit, unit)) / 2;
  }

  // A skew must gain more than it would by chance.
  void choose_skew(int j) {
    const double sd = std::sqrt(covariance_[j][j]);
    double best = set(j, parameters_[j]) + 2 / effective_number(parameters_[j].gaps);
    double skew = 0;
    for (const double multiple : {-2.4, -1.2, -0.6, -0.3, 0.3, 0.6, 1.2, 2.4}) {
      const double score = set(j, {points_[j], multiple / sd});
      if (!(score > best)) continue;
      best = score;
      skew = multiple / sd;
    }
    set(j, {points_[j], skew});
  }

  const Matrix& points_;
  const Matrix& margin_;
  std::vector<Straightened> parameters_;
  Matrix covariance_;
  PrecisionRoot root_;
};

}  // namespace

StudentProposal::StudentProposal(int n)
    : step_(1),
      pivots_(n),
      skews_(n),
      mean_(n),
      covariance_(zero_matrix(n, n)),
      gap_(n),
      scratch_(n),
      learnt_(n),
      next_fit_(kFewestPoints) {
  for (int j = 0; j < n; ++j) covariance_[j][j] = 0.25;
}

double StudentProposal::square(const Column& gap) {
  scratch_ = gap;
  root_.divide(scratch_);
  return dot(scratch_, scratch_);
}

// A t is a normal whose variance is mixed. That variance is drawn given the present point.
double StudentProposal::propose(const Column& from, Column& to, Stream& stream) {
  if (is_new()) {
    step_[0] = 0.2;
    pivots_ = from;
  }
  if (!has_root_) root_.factorise(covariance_);
  has_root_ = true;
  const int n = from.size();
  for (int j = 0; j < n; ++j) gap_[j] = draw_in(from[j] - pivots_[j], skews_[j]) - mean_[j];
  const double shape = (kDegrees + n) / 2;
  const double before = kDegrees + square(gap_);
  const double angle = step_[0] * kPi / 2;
  const double spread = std::sin(angle) * std::sqrt(before / (2 * draw_gamma(stream, shape)));
  for (int j = 0; j < n; ++j) to[j] = spread * draw_normal(stream);
  root_.multiply(to);
  to.add(std::cos(angle), gap_);
  double log_ratio = shape * std::log((kDegrees + square(to)) / before);
  for (int j = 0; j < n; ++j) {
    const double straight = mean_[j] + to[j];
    log_ratio += log_slope_out(straight, skews_[j]) - log_slope_out(mean_[j] + gap_[j], skews_[j]);
    to[j] = pivots_[j] + let_out(straight, skews_[j]);
  }
  return log_ratio;
}

// Each fit makes the next points better, so fits come often.
void StudentProposal::learn(const Column& point, double chance) {
  for (int j = 0; j < point.size(); ++j) learnt_[j].push_back(point[j]);
  const std::size_t n = learnt_[0].size();
  const double gain = 2 / std::sqrt(static_cast<double>(n) + 15);
  step_[0] = std::clamp(step_[0] * std::exp(gain * (chance - kTargetAcceptance)), 1e-4, 1.0);
  if (n < next_fit_) return;
  next_fit_ = n + std::max(n / 8, kFewestPoints);
  refit();
}

// The first points are left out, since the chain was then on its way to the posterior.
void StudentProposal::refit() {
  const std::size_t first = learnt_[0].size() / 3;
  const int n = static_cast<int>(learnt_[0].size() - first);
  Matrix points;
  for (const std::vector<double>& own : learnt_) points.emplace_back(&own[first], n);
  // A short step shows that the last fit was too wide.
  for (Column& column : covariance_) column.scale(std::min(1.0, 25 * step_[0] * step_[0]));
  const Matrix margin = margin_for(points, covariance_);
  const NormalFit fit(points, margin);
  for (int j = 0; j < mean_.size(); ++j) {
    pivots_[j] = fit.parameter(j).pivot;
    skews_[j] = fit.parameter(j).skew;
    mean_[j] = fit.parameter(j).mean;
  }
  covariance_ = fit.covariance();
  has_root_ = false;
}

void StudentProposal::list_tuning(std::vector<Column*>& columns) {
  columns.insert(columns.end(), {&step_, &pivots_, &skews_, &mean_});
  for (Column& column : covariance_) columns.push_back(&column);
}

}  // namespace cetastat
