#include "core/rules/closure.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/checkpoint.h"

namespace cetastat::rules {
namespace {

// This balances the cells that are near against the blocks that are far.
int block_size(int n_cells) {
  constexpr int kMostExactCells = 1000;
  return n_cells <= kMostExactCells ? n_cells : static_cast<int>(std::sqrt(n_cells) / 2.5);
}

// Rounding leaves a little in the sums when the last open row closes, but not in the count.
inline Pack mean_of(const Pack& weighted_rate, const Pack& weight, const Pack& n_open,
                    const Pack& top, const Pack& stranded) {
  const Pack mean = weighted_rate / weight;
  return if_less(0, n_open, if_less(0, mean, min(mean, top), 0), stranded);
}

}  // namespace

Closure::Closure(const Problem& problem, const std::vector<double>& whales)
    : problem_(problem),
      stake_(problem.lines.size()),
      rate_(problem.lines.size()),
      around_(problem.layout.centres, problem.dispersal) {
  for (std::size_t row = 0; row < rate_.size(); ++row) {
    rate_[row] = whales[problem.whale_row[row]] * problem.threat[row];
    top_rate_ = std::max(top_rate_, rate_[row]);
  }
  // The penalty outweighs what a unit gains, unless a minute share of its gear is stranded.
  if (!problem.may_strand) stranded_rate_ = 1e4 * top_rate_;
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
  if (problem.moved > 0) blocks_ = around_.blocks(block_size(around_.size()));
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    block_of_.resize(blocks_[block].end, static_cast<int>(block));
  }
  open_all();
}

void Closure::open_all() {
  choice_.assign(problem_.units.size(), 0);
  cut_ = cost_ = 0;
  if (problem_.moved == 0) return;
  const auto rows = [](int n) {
    const Column zero(n);
    return Rows{zero, zero, zero, zero, zero, zero, zero, zero};
  };
  const int n_blocks = static_cast<int>(blocks_.size());
  layers_.assign(problem_.layout.n_layers,
                 {rows(around_.size()), rows(n_blocks), std::vector<Sums>(n_blocks)});
  for (int row = 0; row < problem_.layout.n_rows(); ++row) set_row(row, false);
  for (Layer& layer : layers_) {
    for (int block = 0; block < n_blocks; ++block) settle(layer, block);
  }
}

void Closure::set_row(int row, bool closed) {
  Rows& cells = layers_[problem_.layout.layer[row]].cells;
  const int slot = around_.slot(problem_.layout.cell[row]);
  cells.pull[slot] = closed ? 0 : problem_.lines[row];
  cells.pulled_rate[slot] = cells.pull[slot] * rate_[row];
  cells.is_open[slot] = cells.pull[slot] > 0 ? 1 : 0;
  cells.stake[slot] = closed ? stake_[row] : 0;
}

double Closure::own_risk(int unit) const {
  double risk = 0;
  for (const int row : problem_.units[unit].rows) risk += stake_[row] * rate_[row];
  return risk;
}

double Closure::passes_a_second() const {
  double steps = 0;
  for (const Block& block : blocks_) {
    for (const Runs* runs : {&block.near_slots, &block.far_blocks}) {
      for (const auto& [begin, end] : *runs) steps += end - begin;
    }
  }
  const double steps_a_row = 50 + steps / std::max(1.0, static_cast<double>(blocks_.size()));
  return 4e8 / (steps_a_row * problem_.layout.n_rows());
}

// Takes a row's pull from the sums of the closed rows about it, or gives it back, and returns the
// rise in the risk that their gear lands in. It adds up the row's own sums on the way.
template <bool Commit>
double Closure::sweep(Rows& rows, const Runs& runs, const Column& weights, int row, double sign,
                      Sums& own) const {
  return vectorised([&] {
    const Pack lines = sign * problem_.lines[row], rate = rate_[row], top = top_rate_;
    const Pack stranded = stranded_rate_;
    const Pack one = problem_.lines[row] > 0 ? sign : 0;
    Pack pulls, rates, opens, rise;
    for_each_pack(runs, weights, [&](int i, const Pack& near) {
      pulls += near * rows.pull.pack(i);
      rates += near * rows.pulled_rate.pack(i);
      const Pack weight = rows.weight.pack(i) - near * lines;
      const Pack weighted_rate = rows.weighted_rate.pack(i) - near * lines * rate;
      const Pack n_open = rows.n_open.pack(i) - if_less(0, near, one, 0);
      const Pack mean_rate = mean_of(weighted_rate, weight, n_open, top, stranded);
      rise += rows.stake.pack(i) * (mean_rate - rows.mean_rate.pack(i));
      if constexpr (Commit) {
        opens += if_less(0, near, rows.is_open.pack(i), 0);
        rows.weight.set(i, weight);
        rows.weighted_rate.set(i, weighted_rate);
        rows.n_open.set(i, n_open);
        rows.mean_rate.set(i, mean_rate);
      }
    });
    own = {own.weight + pulls.sum(), own.weighted_rate + rates.sum(), own.n_open + opens.sum()};
    return rise.sum();
  });
}

// What distant changes have done to a block's sums, and not yet to its cells'.
Closure::Sums Closure::unsettled(const Layer& layer, int block) {
  const Sums& then = layer.settled[block];
  return {layer.blocks.weight[block] - then.weight,
          layer.blocks.weighted_rate[block] - then.weighted_rate,
          layer.blocks.n_open[block] - then.n_open};
}

// Brings a block's cells up to date and sums them afresh. Returns the rise in the risk that the
// block's gear lands in. Its weight is a harmonic mean, so that it answers a change as they would.
double Closure::settle(Layer& layer, int block) const {
  const Sums change = unsettled(layer, block);
  Rows& cells = layer.cells;
  Rows& blocks = layer.blocks;
  const double before = blocks.stake[block] * blocks.mean_rate[block];
  return vectorised([&] {
    Pack pull, pulled_rate, is_open, stakes, landed, inverse, opens;
    for (int i = blocks_[block].begin; i < blocks_[block].end; i += kLanes) {
      const Pack weight = cells.weight.pack(i) + change.weight;
      const Pack weighted_rate = cells.weighted_rate.pack(i) + change.weighted_rate;
      const Pack n_open = cells.n_open.pack(i) + change.n_open;
      const Pack mean_rate = mean_of(weighted_rate, weight, n_open, top_rate_, stranded_rate_);
      const Pack stake = cells.stake.pack(i);
      cells.weight.set(i, weight);
      cells.weighted_rate.set(i, weighted_rate);
      cells.n_open.set(i, n_open);
      cells.mean_rate.set(i, mean_rate);
      pull += cells.pull.pack(i);
      pulled_rate += cells.pulled_rate.pack(i);
      is_open += cells.is_open.pack(i);
      stakes += stake;
      landed += stake * mean_rate;
      inverse += if_less(0, min(n_open, weight), stake / weight, 0);
      opens = max(opens, if_less(0, stake, n_open, 0));
    }
    const double stake = stakes.sum();
    const double mean_rate = stake > 0 ? landed.sum() / stake : 0;
    const double weight = inverse.sum() > 0 ? stake / inverse.sum() : 0;
    const double n_open =
        std::max({opens.lanes[0], opens.lanes[1], opens.lanes[2], opens.lanes[3]});
    blocks.pull[block] = pull.sum();
    blocks.pulled_rate[block] = pulled_rate.sum();
    blocks.is_open[block] = is_open.sum();
    blocks.stake[block] = stake;
    blocks.weight[block] = weight;
    blocks.weighted_rate[block] = weight * mean_rate;
    blocks.n_open[block] = n_open;
    blocks.mean_rate[block] = mean_rate;
    layer.settled[block] = {weight, weight * mean_rate, n_open};
    return stake * mean_rate - before;
  });
}

template <bool Commit>
double Closure::flip_row(int row, bool closing) {
  checkpoint();
  const double sign = closing ? 1 : -1;
  const double own_risk = sign * stake_[row] * rate_[row];
  if (problem_.moved == 0) return own_risk;
  const int cell = problem_.layout.cell[row];
  const int slot = around_.slot(cell);
  const Block& home = blocks_[block_of_[slot]];
  if (cell != seen_from_) {
    around_.look_from(problem_.layout.centres[cell], home.near_slots);
    around_.ignore(cell);
    seen_from_ = cell;
  }
  Layer& layer = layers_[problem_.layout.layer[row]];
  Sums own;
  const double near =
      sweep<Commit>(layer.cells, home.near_slots, around_.weights(), row, sign, own);
  double rise = sweep<Commit>(layer.blocks, home.far_blocks, home.far_weights, row, sign, own);
  if constexpr (Commit) {
    const Sums owed = unsettled(layer, block_of_[slot]);
    layer.cells.weight[slot] = own.weight - owed.weight;
    layer.cells.weighted_rate[slot] = own.weighted_rate - owed.weighted_rate;
    layer.cells.n_open[slot] = own.n_open - owed.n_open;
    set_row(row, closing);
    for (const int block : home.near) rise += settle(layer, block);
    for (const auto& [begin, end] : home.far_blocks) {
      for (int block = begin; block < std::min(end, layer.blocks.stake.size()); ++block) {
        const double weight = layer.settled[block].weight;
        const bool has_drifted = std::abs(layer.blocks.weight[block] - weight) > 0.05 * weight;
        if (has_drifted && layer.blocks.stake[block] > 0) rise += settle(layer, block);
      }
    }
  } else {
    const double mean_rate = own.weight > 0 ? own.weighted_rate / own.weight : stranded_rate_;
    rise += near + sign * stake_[row] * mean_rate;
  }
  return own_risk - problem_.moved * rise;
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
