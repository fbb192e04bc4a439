// One chain's run: a plain saved state in, sweeps, and a plain saved state out.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "core/counts/move.h"

namespace cetastat::counts {

// What each move has learnt, by its name and its number among the moves of that name.
using Tuning = std::map<std::string, std::vector<double>>;

// The same from one vector, in the order of a plan's moves. It is empty unless the lengths agree.
Tuning name_tuning(const std::vector<double>& joined, const Moves& plan);

// All that the next sweep depends on, so draws are the same wherever a run is split.
struct SavedChain {
  Values values;  // on the working scale
  Stream::Words stream{};
  Tuning tuning;  // empty before the first sweep
  std::int64_t iteration = 0;
};

class Sampler {
 public:
  // The chain adapts until its iteration reaches `n_adapt`.
  Sampler(const Model& model, const Moves& plan, const SavedChain& saved, std::int64_t n_adapt);

  // Leaves out all but the named moves, so that a test can look at one kind alone.
  void keep_only(const std::vector<std::string>& names);

  void sweep();

  const Chain& chain() const { return chain_; }
  SavedChain save() const;

 private:
  Chain chain_;
  Moves moves_;
  std::vector<Move*> sweep_;
};

}  // namespace cetastat::counts
