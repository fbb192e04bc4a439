#include "core/rules/optimism.h"

#include <algorithm>
#include <cstddef>

namespace cetastat::rules {
namespace {

using Values = std::vector<double>;

// The line through some points whose `x` rise from 0. It is level after the last.
double interpolate(const Values& x, const Values& y, double at) {
  const auto next = static_cast<std::size_t>(std::upper_bound(x.begin(), x.end(), at) - x.begin());
  if (next == 0) return y.front();
  if (next == x.size()) return y.back();
  return y[next - 1] + (y[next] - y[next - 1]) * (at - x[next - 1]) / (x[next] - x[next - 1]);
}

// The two copies of the whales, by row.
struct Split {
  Values to_search, to_judge;
};

// The first copy is a draw. The second takes each row's draw of the opposite rank, which mirrors a
// log-normal error, and keeps the row's mean whatever the shape of its draws.
std::vector<Split> split_whales(const Whales& whales, int n_splits) {
  std::vector<Split> splits(n_splits);
  whales.visit(0, [&](int, const Column& draws) {
    Values sorted(draws.data(), draws.data() + draws.size());
    std::sort(sorted.begin(), sorted.end());
    for (int k = 0; k < n_splits; ++k) {
      const double draw = draws[k * draws.size() / n_splits];
      const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), draw);
      splits[k].to_search.push_back(draw);
      splits[k].to_judge.push_back(sorted.rbegin()[first - sorted.begin() + (end - first) / 2]);
    }
  });
  return splits;
}

// The order in which a quick search closes the units.
std::vector<int> search_order(const Problem& problem, const Values& whales) {
  constexpr double kReviews = 8;
  Closure closure(problem, whales);
  return Frontier(closure, kReviews, [](double) {}).order();
}

// The cut on these whales at each of some `costs`, as units close in an order.
Values cuts_along(const Problem& problem, const Values& whales, const std::vector<int>& order,
                  const Values& costs) {
  Closure closure(problem, whales);
  Values spent{0}, made{0}, cuts;
  for (const int unit : order) {
    closure.flip(unit);
    spent.push_back(closure.cost());
    made.push_back(closure.cut());
  }
  for (const double cost : costs) cuts.push_back(interpolate(spent, made, cost));
  return cuts;
}

}  // namespace

Optimism::Optimism(const Problem& problem, const Whales& whales, const Values& estimate,
                   const Progress& progress) {
  if (whales.n_draws() == 1) return;
  const std::vector<int> order = search_order(problem, estimate);
  for (const int unit : order) costs_.push_back(costs_.back() + problem.units[unit].cost);
  excess_.resize(costs_.size());
  const double affordable = std::clamp(Closure(problem, estimate).passes_a_second() / 4, 8.0, 32.0);
  const int n_splits = std::min(static_cast<int>(affordable), whales.block_size(0));
  double done = 0;
  for (const auto& [to_search, to_judge] : split_whales(whales, n_splits)) {
    const Values flattered = cuts_along(problem, to_judge, order, costs_);
    const Values fair = cuts_along(problem, to_judge, search_order(problem, to_search), costs_);
    for (std::size_t k = 0; k < fair.size(); ++k) excess_[k] += (flattered[k] - fair[k]) / n_splits;
    progress(++done / n_splits);
  }
}

double Optimism::at(double cost) const { return std::max(0.0, interpolate(costs_, excess_, cost)); }

}  // namespace cetastat::rules
