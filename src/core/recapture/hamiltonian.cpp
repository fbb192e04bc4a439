#include "core/recapture/hamiltonian.h"

#include <algorithm>
#include <cmath>

#include "core/mcmc/leapfrog.h"
#include "core/recapture/metric.h"

namespace cetastat::recapture {
namespace {

constexpr int kMostLeaps = 32;
constexpr double kTargetAcceptance = 0.8;
constexpr double kLargestStep = 0.8;
constexpr int kShortestWindow = 10;
constexpr int kLongestWindow = 2000;

}  // namespace

// The windows between refits double in length, and the last fifth tunes the step size alone.
Hamiltonian::Hamiltonian(const Model& model, Likelihood& likelihood, const Column& start,
                         int n_adapt)
    : likelihood_(likelihood),
      coordinates_(model),
      root_(zero_matrix(start.size(), start.size())),
      values_(start.size()),
      point_(start.size()),
      slopes_(start.size()),
      gradient_(start.size()),
      momentum_(start.size()),
      n_adapt_(n_adapt) {
  const Column sds = coordinates_.fit(start, likelihood);
  for (int i = 0; i < sds.size(); ++i) root_[i][i] = sds[i];
  for (int end = n_adapt - n_adapt / 5; end >= kShortestWindow; end /= 2) refits_.push_back(end);
}

double Hamiltonian::evaluate() {
  coordinates_.to_values(point_, values_);
  const double log_likelihood = likelihood_.evaluate(values_, slopes_);
  const double log_prior = coordinates_.add_prior(point_, values_, slopes_);
  gradient_.clear();
  add_transposed_product(root_, slopes_, gradient_.data());
  return log_likelihood + log_prior;
}

void Hamiltonian::run(Column& values, Stream& stream) {
  coordinates_.to_point(values, point_);
  const double from = evaluate();
  Column move = momentum_;
  const double chance =
      leapfrog(step_size_, kMostLeaps, from, gradient_, momentum_, stream, [&](double step) {
        move = momentum_;
        move.scale(step);
        add_product(root_, move.data(), point_);
        return evaluate();
      });
  if (stream.uniform() < chance) values = values_;
  if (n_run_ < n_adapt_) adapt(values, chance);
}

void Hamiltonian::adapt(const Column& values, double chance) {
  const double gain = 2 * std::pow(++n_since_refit_ + 2, -0.6);
  step_size_ = std::min(step_size_ * std::exp(gain * (chance - kTargetAcceptance)), kLargestStep);
  mean_log_step_ += (std::log(step_size_) - mean_log_step_) * 2 / (n_since_refit_ + 1);
  if (++n_run_ == n_adapt_) step_size_ = std::exp(mean_log_step_);
  if (refits_.empty()) return;
  if (refits_.back() - n_run_ < kLongestWindow) window_.push_back(values);
  if (refits_.back() == n_run_) refit();
}

void Hamiltonian::refit() {
  Column mean(values_.size());
  for (const Column& values : window_) mean.add(1.0 / n_columns(window_), values);
  const Column sds = coordinates_.fit(mean, likelihood_);
  Matrix gradients;
  for (Column& draw : window_) {
    coordinates_.to_point(draw, point_);
    evaluate();
    draw = point_;
    gradients.push_back(slopes_);
  }
  root_ = learn_root(window_, gradients, sds);
  step_size_ = std::max(step_size_, 0.1);
  n_since_refit_ = 0;
  refits_.pop_back();
  window_.clear();
}

}  // namespace cetastat::recapture
