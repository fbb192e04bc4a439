#include "core/mcmc/scorer.h"

#include <algorithm>
#include <cmath>

#include "core/math/autocorrelation.h"
#include "core/math/pareto.h"

namespace cetastat {
namespace {

// The sum of term(0), term(4), ... without the lanes of the padding.
template <typename Term>
double sum_draws(int n, const Term& term) {
  const int packed = n - n % kLanes;
  double sum = sum_packs(packed, term);
  for (int i = packed; i < n; ++i) sum += term(packed).lanes[i - packed];
  return sum;
}

double largest_of(const Column& x) {
  const int packed = x.size() - x.size() % kLanes;
  const Pack lanes = vectorised([&] {
    Pack most(x[0]);
    for (int i = 0; i < packed; i += kLanes) most = max(most, x.pack(i));
    return most;
  });
  double most = x[0];
  for (int i = 0; i < kLanes; ++i) most = std::max<double>(most, lanes.lanes[i]);
  for (int i = packed; i < x.size(); ++i) most = std::max(most, x[i]);
  return most;
}

// Sets `shares` to exp(x) over its sum, and returns the log of that sum.
double normalise(const Column& x, Column& shares) {
  const double top = largest_of(x);
  for_packs(x.size(), [&](int i) { shares.set(i, exp(x.pack(i) - top)); });
  const double sum = sum_draws(x.size(), [&](int i) { return shares.pack(i); });
  shares.scale(1 / sum);
  return top + std::log(sum);
}

}  // namespace

Scorer::Scorer(int n_draws, int per_chain, bool split_chains)
    : n_(n_draws),
      per_chain_(per_chain),
      split_chains_(split_chains),
      log_weights_(n_),
      weights_(n_),
      shares_(n_) {}

RowScore Scorer::score(const Column& log_lik) {
  RowScore score;
  if (!std::isfinite(sum_draws(n_, [&](int i) { return log_lik.pack(i); }))) return score;
  score.lpd = normalise(log_lik, shares_) - std::log(n_);
  score.efficiency = efficiency_of(shares_);
  weights_.fill(1.0 / n_);
  score.lpd_error = error_of_log_mean(score.efficiency);

  for_packs(n_, [&](int i) { log_weights_.set(i, -log_lik.pack(i)); });
  const int tail_length = pareto_tail_length(n_, score.efficiency);
  score.tail_length = tail_length;
  score.pareto_k = smooth_tail(log_weights_, tail_length);
  score.log_total_weight = normalise(log_weights_, weights_);
  score.effective_weights =
      score.efficiency / sum_draws(n_, [&](int i) { return weights_.pack(i) * weights_.pack(i); });
  for_packs(n_, [&](int i) { shares_.set(i, log_weights_.pack(i) + log_lik.pack(i)); });
  score.loo = normalise(shares_, shares_) - score.log_total_weight;
  score.loo_error = error_of_log_mean(score.efficiency);
  return score;
}

double Scorer::efficiency_of(const Column& x) {
  const int length = split_chains_ ? per_chain_ / 2 : per_chain_;
  pieces_.clear();
  for (const double* chain = x.data(); chain < x.data() + n_; chain += per_chain_) {
    pieces_.insert(pieces_.end(), chain, chain + length);
    if (split_chains_)
      pieces_.insert(pieces_.end(), chain + per_chain_ - length, chain + per_chain_);
  }
  const int n_pieces = n_ / per_chain_ * (split_chains_ ? 2 : 1);
  const double efficiency = effective_size(pieces_.data(), length, n_pieces) / n_;
  return std::isfinite(efficiency) ? efficiency : 1;
}

// A weighted mean m has the variance sum(w^2 (x - m)^2) / efficiency, and is taken as lognormal.
// `shares_` holds w x / m.
double Scorer::error_of_log_mean(double efficiency) const {
  const double squares = sum_draws(n_, [&](int i) {
    const Pack gap = shares_.pack(i) - weights_.pack(i);
    return gap * gap;
  });
  return std::sqrt(std::log1p(squares / efficiency));
}

}  // namespace cetastat
