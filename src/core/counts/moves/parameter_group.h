// Metropolis steps for a few parameters together, on scales on which they are unbounded.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/checkpoint.h"
#include "core/counts/move.h"
#include "core/mcmc/hamiltonian.h"
#include "core/mcmc/student_proposal.h"

namespace cetastat::counts {

// Tunes a move on a copy of a chain that is already under way. That is for a stored chain whose
// tuning, from another version of the package, did not fit the move.
inline void rehearse(Move& move, const Chain& chain) {
  Chain copy = chain;
  copy.n_adapt = std::min<std::int64_t>(copy.iteration, 1000);
  for (copy.iteration = 0; copy.adapting(); ++copy.iteration) {
    checkpoint();
    move.run(copy);
  }
}

class ParameterGroup {
 public:
  explicit ParameterGroup(std::vector<int> positions)
      : positions_(std::move(positions)), proposal_(size()), from_(size()), to_(from_) {}

  // Puts a proposal into `trial`, and returns whether it is accepted. gain() is the change in the
  // log posterior, on the scales of `Prior::to_free()`. If it is not, `trial` gets these parameters
  // back.
  template <typename Gain>
  bool step(Chain& chain, Values& trial, const Gain& gain) {
    const std::vector<Prior>& priors = chain.model.priors;
    for (int j = 0; j < size(); ++j) {
      from_[j] = priors[positions_[j]].to_free(chain.values[positions_[j]]);
    }
    const double of_proposal = proposal_.propose(from_, to_, chain.stream);
    bool allowed = true;
    for (int j = 0; j < size(); ++j) {
      const Prior& prior = priors[positions_[j]];
      const double value = trial[positions_[j]] = prior.from_free(to_[j]);
      if (prior.is_variance()) allowed &= value >= kSmallestVariance && value <= kLargestVariance;
    }
    const double chance = allowed ? acceptance(of_proposal + gain()) : 0;
    const bool accepted = chain.stream.uniform() < chance;
    if (chain.adapting()) proposal_.learn(accepted ? to_ : from_, chance);
    if (accepted) return true;
    for (const int position : positions_) trial[position] = chain.values[position];
    return false;
  }

  bool is_new() const { return proposal_.is_new(); }
  int size() const { return static_cast<int>(positions_.size()); }
  const std::vector<int>& positions() const { return positions_; }
  void list_tuning(std::vector<Column*>& columns) { proposal_.list_tuning(columns); }

 private:
  std::vector<int> positions_;
  StudentProposal proposal_;
  Column from_;
  Column to_;
};

}  // namespace cetastat::counts
