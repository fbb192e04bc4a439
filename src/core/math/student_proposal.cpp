#include "core/math/student_proposal.h"

#include <algorithm>

#include "core/random/continuous.h"

namespace cetastat {
namespace {

constexpr double kDegrees = 3;  // with lighter tails, a chain sticks where a variance is small
constexpr double kTargetAcceptance = 0.35;
constexpr double kWeightOfLastFit = 3;  // as so many points

}  // namespace

StudentProposal::StudentProposal(int n)
    : step_(1), mean_(n), covariance_(zero_matrix(n, n)), scratch_(n) {
  for (int j = 0; j < n; ++j) covariance_[j][j] = 0.25;
}

double StudentProposal::square(const Column& point) {
  for (int j = 0; j < point.size(); ++j) scratch_[j] = point[j] - mean_[j];
  root_.divide(scratch_);
  return dot(scratch_, scratch_);
}

// A t is a normal whose variance is mixed. That variance is drawn given the present point.
double StudentProposal::propose(const Column& from, Column& to, Stream& stream) {
  if (step_[0] == 0) {
    step_[0] = 0.3;
    mean_ = from;
  }
  if (!has_root_) root_.factorise(covariance_);
  has_root_ = true;
  const double shape = (kDegrees + from.size()) / 2;
  const double before = kDegrees + square(from);
  const double step = std::min(step_[0], 1.0);
  const double spread = step * std::sqrt(before / (2 * draw_gamma(stream, shape)));
  for (int j = 0; j < from.size(); ++j) to[j] = spread * draw_normal(stream);
  root_.multiply(to);
  const double kept = std::sqrt(1 - step * step);
  for (int j = 0; j < from.size(); ++j) to[j] += mean_[j] + kept * (from[j] - mean_[j]);
  return shape * std::log((kDegrees + square(to)) / before);
}

void StudentProposal::learn(const Column& point, double chance) {
  learnt_.push_back(point);
  const double gain = 2 / std::sqrt(static_cast<double>(learnt_.size()) + 15);
  step_[0] = std::clamp(step_[0] * std::exp(gain * (chance - kTargetAcceptance)), 1e-4, 1.0);
}

void StudentProposal::refit() {
  if (learnt_.empty()) return;
  const auto n = static_cast<double>(learnt_.size());
  mean_.clear();
  for (const Column& point : learnt_) mean_.add(1 / n, point);
  // A short step shows that the last fit was too wide.
  const double shrink = std::min(1.0, 4 * step_[0] * step_[0]);
  for (Column& column : covariance_)
    column.scale(shrink * kWeightOfLastFit / (n + kWeightOfLastFit));
  for (Column& point : learnt_) {
    point.add(-1, mean_);
    for (int j = 0; j < point.size(); ++j)
      covariance_[j].add(point[j] / (n + kWeightOfLastFit), point);
  }
  step_[0] = std::max(step_[0], 0.5);
  learnt_.clear();
  has_root_ = false;
}

void StudentProposal::list_tuning(std::vector<Column*>& columns) {
  columns.insert(columns.end(), {&step_, &mean_});
  for (Column& column : covariance_) columns.push_back(&column);
}

}  // namespace cetastat
