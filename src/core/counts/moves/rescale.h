// Moves a variance together with its effects, which a draw of either given the other does slowly
// when the levels have little data: the funnel.
//
// Each level's likelihood is approximated by a normal, so that at any variance the level has an
// approximate conditional mean and SD. The effect keeps its place, in SDs from that mean, while the
// variance moves. A level with no data is then scaled with the term's SD, and one with plenty stays
// put. The approximation only picks the path: the density along it is exact.
#pragma once

#include "core/counts/level_shift.h"
#include "core/counts/moves/level_columns.h"

namespace cetastat::counts {

class Rescaler {
 public:
  // The group's levels are in the slots from `first_slot`.
  Rescaler(const LevelEffects& term, VarianceGroup group, int first_slot);

  void run(Chain& chain, const LevelShift& shifter, LevelColumns& levels);

  const VarianceGroup& group() const { return group_; }
  int first_slot() const { return first_slot_; }
  int n_levels() const { return static_cast<int>(group_.levels.size()); }
  Column* tuning() { return &tuning_; }

 private:
  void standardise(const LevelShift& shifter, const LevelColumns& levels, double precision);
  double log_density(const LevelShift& shifter, const LevelColumns& levels, double log_sd);
  void adapt(const Chain& chain, double from, double to);

  const LevelEffects* term_;
  VarianceGroup group_;
  int first_slot_;
  Column is_level_;     // 0 in the padding
  Column information_;  // the normal approximation: score * u - information * u^2 / 2
  Column score_;
  Column standard_;  // each effect in SDs from its mean
  Column shift_;     // at the last point tried
  Column tuning_;
};

}  // namespace cetastat::counts
