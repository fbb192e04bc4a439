// One chain's run: a plain saved state in, sweeps, and a plain saved state out.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/counts/move.h"

namespace cetastat::counts {

// All that the next sweep depends on, so draws are the same wherever a run is split.
struct SavedChain {
  Values values;  // on the working scale
  Stream::Words stream{};
  std::vector<double> tuning;  // empty before the first sweep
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
  template <typename Visit>
  void for_each_tuning(const Visit& visit) const;

  Chain chain_;
  Moves moves_;
  std::vector<Move*> sweep_;
};

}  // namespace cetastat::counts
