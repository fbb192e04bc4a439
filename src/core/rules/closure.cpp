#include "core/rules/closure.h"

#include <algorithm>
#include <numeric>

#include "core/checkpoint.h"

namespace cetastat::rules {

Closure::Closure(const Problem& problem, const std::vector<double>& whales)
    : problem_(problem),
      stake_(problem.lines.size()),
      rate_(problem.lines.size()),
      around_(problem.layout.centres, problem.dispersal) {
  for (std::size_t row = 0; row < rate_.size(); ++row) {
    rate_[row] = whales[problem.whale_row[row]] * problem.threat[row];
    top_rate_ = std::max(top_rate_, rate_[row]);
  }
  for (const GearPart& part : problem.parts) {
    const double risk = std::inner_product(rate_.begin(), rate_.end(), part.amount.begin(), 0.0);
    if (risk <= 0) continue;
    for (std::size_t row = 0; row < rate_.size(); ++row) {
      stake_[row] += problem.compliance * part.share * part.amount[row] / risk;
    }
  }
  std::vector<int> last_unit(problem.layout.n_layers, -1);
  is_separable_.assign(problem.units.size(), true);
  for (int unit = 0; unit < problem.n_units(); ++unit) {
    for (const int row : problem.units[unit].rows) {
      int& last = last_unit[problem.layout.layer[row]];
      if (last == unit) is_separable_[unit] = false;
      last = unit;
    }
  }
  open_all();
}

void Closure::open_all() {
  choice_.assign(problem_.units.size(), 0);
  cut_ = cost_ = 0;
  if (problem_.moved == 0) return;
  const Column zero(around_.size());
  layers_.assign(problem_.layout.n_layers, {zero, zero, zero, zero, zero, zero, zero});
  for (int row = 0; row < problem_.layout.n_rows(); ++row) set_row(row, false);
}

void Closure::set_row(int row, bool closed) {
  Layer& layer = layers_[problem_.layout.layer[row]];
  const int slot = around_.slot(problem_.layout.cell[row]);
  layer.pull[slot] = closed ? 0 : problem_.lines[row];
  layer.pulled_rate[slot] = layer.pull[slot] * rate_[row];
  layer.stake[slot] = closed ? stake_[row] : 0;
}

double Closure::own_risk(int unit) const {
  double risk = 0;
  for (const int row : problem_.units[unit].rows) risk += stake_[row] * rate_[row];
  return risk;
}

double Closure::passes_a_second() const {
  const double cells = problem_.moved == 0 ? 0 : around_.size();
  return 1e9 / ((cells + 100) * problem_.layout.n_rows());
}

template <bool Commit>
double Closure::flip_row(int row, bool closing) {
  checkpoint();
  const double sign = closing ? 1 : -1;
  if (problem_.moved == 0) return sign * stake_[row] * rate_[row];
  const int cell = problem_.layout.cell[row];
  if (cell != seen_from_) {
    around_.look_from(problem_.layout.centres[cell]);
    around_.ignore(cell);
    seen_from_ = cell;
  }
  Layer& layer = layers_[problem_.layout.layer[row]];
  Pack own_weight, own_rate, own_open;
  const double others = vectorised([&] {
    const Pack lines = sign * problem_.lines[row], rate = rate_[row], top = top_rate_;
    const Pack one = problem_.lines[row] > 0 ? sign : 0;
    Pack weights, rates, opens, rise;
    around_.for_each_pack([&](int i, const Pack& near) {
      const Pack pull = near * layer.pull.pack(i);
      weights += pull;
      rates += near * layer.pulled_rate.pack(i);
      opens += if_less(0, pull, 1, 0);
      const Pack lost = near * lines;
      const Pack weight = layer.weight.pack(i) - lost;
      const Pack weighted_rate = layer.weighted_rate.pack(i) - lost * rate;
      // Rounding leaves a little in the sums when the last open row closes, but not in the count.
      const Pack n_open = layer.n_open.pack(i) - if_less(0, near, one, 0);
      const Pack mean = weighted_rate / weight;
      const Pack mean_rate = if_less(0, min(n_open, mean), if_less(mean, top, mean, top), 0);
      rise += layer.stake.pack(i) * (mean_rate - layer.mean_rate.pack(i));
      if constexpr (Commit) {
        layer.weight.set(i, weight);
        layer.weighted_rate.set(i, weighted_rate);
        layer.n_open.set(i, n_open);
        layer.mean_rate.set(i, mean_rate);
      }
    });
    own_weight = weights;
    own_rate = rates;
    own_open = opens;
    return rise.sum();
  });
  const double mean_rate = own_weight.sum() > 0 ? own_rate.sum() / own_weight.sum() : 0;
  if constexpr (Commit) {
    const int slot = around_.slot(cell);
    layer.weight[slot] = own_weight.sum();
    layer.weighted_rate[slot] = own_rate.sum();
    layer.n_open[slot] = own_open.sum();
    layer.mean_rate[slot] = mean_rate;
    set_row(row, closing);
  }
  return sign * stake_[row] * (rate_[row] - problem_.moved * mean_rate) - problem_.moved * others;
}

double Closure::change(int unit) {
  double change = 0;
  if (is_separable_[unit] || problem_.moved == 0) {
    for (const int row : problem_.units[unit].rows) {
      change += flip_row<false>(row, !is_closed(unit));
    }
    return change;
  }
  const double before = cut_;
  flip(unit);
  change = cut_ - before;
  flip(unit);
  return change;
}

void Closure::flip(int unit) {
  const bool closing = !is_closed(unit);
  for (const int row : problem_.units[unit].rows) cut_ += flip_row<true>(row, closing);
  cost_ += (closing ? 1 : -1) * problem_.units[unit].cost;
  choice_[unit] = closing ? 1 : 0;
}

void Closure::become(const Choice& choice) {
  for (int unit = 0; unit < problem_.n_units(); ++unit) {
    if (choice[unit] != choice_[unit]) flip(unit);
  }
}

}  // namespace cetastat::rules
