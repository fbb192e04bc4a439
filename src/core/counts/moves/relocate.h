// Moves fixed effects that are constant within a random term's levels, as if the levels were
// integrated out.
//
// On the ridge between the two, every level's effect undoes the step, and their prior holds it
// back. Here a level undoes only the share that its counts pin down. One without counts goes along.
#pragma once

#include <vector>

#include "core/counts/level_shift.h"
#include "core/counts/moves/level_columns.h"
#include "core/counts/ridges.h"

namespace cetastat::counts {

class Relocator {
 public:
  // The pattern is by slot, and `position_of_slot` gives each slot's effect.
  Relocator(LevelPattern pattern, std::vector<int> position_of_slot);

  void run(Chain& chain, const LevelShift& shifter, LevelColumns& levels);

 private:
  LevelPattern pattern_;
  std::vector<int> position_of_slot_;
  int begin_ = 0;  // the packs outside these slots are all zero
  int end_ = 0;
  Column change_;  // of each level's eta, for a unit step
};

}  // namespace cetastat::counts
