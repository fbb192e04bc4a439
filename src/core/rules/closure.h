// A closure that is changed a unit at a time, and knows its cut for one map of whales.
//
// Row i holds `stake` x `rate` of all risk, where its rate is whales x threat. When it closes, the
// gear that moves takes the mean rate of the open rows, weighed by their lines and distance. Each
// closed row keeps the two sums of that mean, so a change costs one pass over the cells in reach.
//
// On a large map that pass takes each distant block of cells as one row, at its centre. The cut is
// then close, but not exact.
#pragma once

#include <vector>

#include "core/rules/problem.h"

namespace cetastat::rules {

class Closure {
 public:
  // It starts with every unit open. `whales` has a number for each row of whales.
  Closure(const Problem& problem, const std::vector<double>& whales);

  const Problem& problem() const { return problem_; }
  const Choice& choice() const { return choice_; }
  bool is_closed(int unit) const { return choice_[unit] != 0; }
  double cut() const { return cut_; }
  double cost() const { return cost_; }

  // The cut of a unit whose gear vanishes, which no movement can better.
  double own_risk(int unit) const;

  // About how many times every unit can be tried in a second. It is a count of operations and no
  // timing, so the effort that it sets is the same on every machine.
  double passes_a_second() const;

  // What flip() would add to the cut.
  double change(int unit);

  void flip(int unit);
  void become(const Choice& choice);
  void open_all();

 private:
  // The rows of a layer by slot, or its blocks.
  struct Rows {
    Column pull, pulled_rate, is_open;  // lines, lines x rate and 1, or 0 where closed or empty
    Column stake;                       // or 0 where open
    Column weight, weighted_rate, n_open, mean_rate;  // of where closed gear can go
  };
  struct Sums {
    double weight = 0, weighted_rate = 0, n_open = 0;
  };
  struct Layer {
    Rows cells, blocks;
    std::vector<Sums> settled;  // each block's sums when its cells were last brought up to date
  };

  template <bool Commit>
  double sweep(Rows& rows, const Runs& runs, const Column& weights, int row, double sign,
               Sums& own) const;
  template <bool Commit>
  double flip_row(int row, bool closing);
  void set_row(int row, bool closed);
  static Sums unsettled(const Layer& layer, int block);
  double settle(Layer& layer, int block) const;

  const Problem& problem_;
  std::vector<double> stake_;
  std::vector<double> rate_;
  double top_rate_ = 0;
  double stranded_rate_ = 0;        // what gear with nowhere to go takes in place of a mean rate
  std::vector<bool> is_separable_;  // whether a unit's rows are all in different layers
  Surroundings around_;
  std::vector<Block> blocks_;
  std::vector<int> block_of_;  // by slot
  int seen_from_ = -1;
  std::vector<Layer> layers_;
  Choice choice_;
  double cut_ = 0;
  double cost_ = 0;
};

}  // namespace cetastat::rules
