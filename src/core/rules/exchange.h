// Makes a closure cheaper by dropping and swapping units, while it keeps to a target cut.
#pragma once

#include <vector>

#include "core/rules/closure.h"

namespace cetastat::rules {

class Exchange {
 public:
  explicit Exchange(Closure& closure) : closure_(closure) { review(); }

  // Brings the closure to the target if it can, and then swaps units at the margin.
  void adjust(double target);

  // The same, in rounds that each weigh every unit afresh and trade all that are misplaced.
  void improve(double target);

 private:
  static constexpr int kNone = -1;

  double cost_of(int unit) const { return closure_.problem().units[unit].cost; }
  double worth(int unit) const { return gain_[unit] / cost_of(unit); }

  void review();
  void trade();
  void fill(double target, double ceiling, int fixed);
  void trim(double target, int fixed);
  template <typename Change>
  void attempt(double target, const Change& change);

  Closure& closure_;
  std::vector<double> gain_;  // what each unit's being closed added to the cut, when last weighed
  std::vector<int> ranking_;  // by falling worth
};

}  // namespace cetastat::rules
