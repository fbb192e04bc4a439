#pragma once

#include <vector>

#include "core/random/hypergeometric.h"
#include "core/random/stream.h"
#include "core/scars/study.h"

namespace cetastat::scars {

// Hypergeometric tables for one urn and any number of draws, each made when first needed. Numbers
// that share a slot replace each other, which caps the memory and changes no draw.
class TableCache {
 public:
  // `slots` is a power of two.
  TableCache(double population, double marked, int slots)
      : population_(population), marked_(marked), last_slot_(slots - 1), slots_(slots) {}

  int draw(Stream& stream, int draws) {
    Slot& slot = slots_[draws & last_slot_];
    if (slot.draws != draws) slot = {draws, HypergeometricTable({population_, marked_, draws})};
    return slot.table.draw(stream);
  }

 private:
  struct Slot {
    int draws = -1;
    HypergeometricTable table;
  };

  double population_;
  double marked_;
  int last_slot_;
  std::vector<Slot> slots_;
};

// A block of simulated runs of one study. A run draws yearly totals, never single whales.
class Simulation {
 public:
  Simulation(const Study& study, int runs, Stream stream);

  // Makes a few more runs, and returns the share that is done.
  double advance();

  int detections() const { return detections_; }

 private:
  bool run();

  struct Year {
    TableCache kept;     // this year's part of the whales still to be kept
    TableCache scarred;  // the scarred among them
  };

  const Study& study_;
  Stream stream_;
  std::vector<Year> years_;
  std::vector<int> kept_;
  int runs_;
  int runs_at_a_time_;
  int done_ = 0;
  int detections_ = 0;
};

}  // namespace cetastat::scars
