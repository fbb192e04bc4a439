#include "core/mcmc/diagnostics.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "core/math/autocorrelation.h"
#include "core/math/eigen.h"
#include "core/math/quantile.h"

namespace cetastat {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// Halves of chains, one a column.
using Halves = Eigen::MatrixXd;
using Ranked = std::vector<std::pair<double, int>>;

double variance_of(const Eigen::RowVectorXd& x) {
  return (x.array() - x.mean()).square().sum() / static_cast<double>(x.size() - 1);
}

double rhat_of(const Halves& x) {
  const auto n = static_cast<double>(x.rows());
  const double within =
      (x.rowwise() - x.colwise().mean()).squaredNorm() / static_cast<double>(x.cols()) / (n - 1);
  return std::sqrt((n - 1) / n + variance_of(x.colwise().mean()) / within);
}

double ess_of(const Halves& x) {
  return effective_size(x.data(), static_cast<int>(x.rows()), static_cast<int>(x.cols()));
}

void set_normal_scores(const Ranked& sorted, const double* normal_scores, Halves& scores) {
  for (std::size_t first = 0, last = 0; first < sorted.size(); first = ++last) {
    while (last + 1 < sorted.size() && sorted[last + 1].first == sorted[first].first) ++last;
    for (std::size_t i = first; i <= last; ++i)
      scores(sorted[i].second) = normal_scores[first + last];
  }
}

// Distances from a centre, in order, from values in order: two sorted runs to merge.
void fold(Ranked& sorted, double centre) {
  const auto middle = std::partition_point(
      sorted.begin(), sorted.end(), [centre](const auto& draw) { return draw.first < centre; });
  for (auto& draw : sorted) draw.first = std::abs(draw.first - centre);
  std::reverse(sorted.begin(), middle);
  std::inplace_merge(sorted.begin(), middle, sorted.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
}

}  // namespace

Diagnostics diagnose(const std::vector<const double*>& chains, int n_draws,
                     const double* normal_scores) {
  const int n = n_draws / 2;
  std::vector<double> all;
  Halves draws(n, 2 * chains.size());
  Eigen::Index half = 0;
  for (const double* chain : chains) {
    all.insert(all.end(), chain, chain + n_draws);
    draws.col(half++) = Eigen::Map<const Eigen::VectorXd>(chain, n);
    draws.col(half++) = Eigen::Map<const Eigen::VectorXd>(chain + n_draws - n, n);
  }
  if (n < 2 || !std::isfinite(std::accumulate(all.begin(), all.end(), 0.0)))
    return {kNaN, kNaN, kNaN};

  Ranked sorted(draws.size());
  for (int i = 0; i < draws.size(); ++i) sorted[i] = {draws(i), i};
  std::sort(sorted.begin(), sorted.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  if (sorted.front().first == sorted.back().first) return {kNaN, kNaN, kNaN};

  Halves scores(draws.rows(), draws.cols());
  set_normal_scores(sorted, normal_scores, scores);
  const double rhat_bulk = rhat_of(scores);
  const double ess_bulk = ess_of(scores);
  const Column pooled(all.data(), static_cast<int>(all.size()));
  QuantileFinder quantiles;
  fold(sorted, quantiles.interpolated(pooled, 0.5));
  set_normal_scores(sorted, normal_scores, scores);

  const auto ess_below = [&](double probability) {
    return ess_of((draws.array() <= quantiles.interpolated(pooled, probability)).cast<double>());
  };
  const double lower = ess_below(0.05);
  const double upper = ess_below(0.95);
  return {std::fmax(rhat_bulk, rhat_of(scores)), ess_bulk,
          std::isnan(upper) ? kNaN : std::min(lower, upper)};
}

}  // namespace cetastat
