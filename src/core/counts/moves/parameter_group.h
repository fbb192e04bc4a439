// Metropolis steps for a few parameters together, on scales on which they are unbounded.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "core/counts/chain.h"
#include "core/math/student_proposal.h"
#include "core/mcmc/leapfrog.h"

namespace cetastat::counts {

// Whether this sweep ends a window of adaptation. They double in length, and the last tenth of the
// sweeps is left for step sizes to settle.
inline bool ends_window(const Chain& chain) {
  const std::int64_t done = chain.iteration + 1;
  const std::int64_t last = chain.n_adapt - chain.n_adapt / 10;
  const std::int64_t doublings = done / 25;
  return done == last || (done % 25 == 0 && (doublings & (doublings - 1)) == 0 && 2 * done <= last);
}

class ParameterGroup {
 public:
  explicit ParameterGroup(std::vector<int> positions)
      : positions_(std::move(positions)),
        proposal_(static_cast<int>(positions_.size())),
        from_(static_cast<int>(positions_.size())),
        to_(from_) {}

  // Puts a proposal into `trial`, and returns whether it is accepted. gain() is the change in the
  // log posterior, on the scales of `Prior::to_free()`. If it is not, `trial` gets these parameters
  // back.
  template <typename Gain>
  bool step(Chain& chain, Values& trial, const Gain& gain) {
    const std::vector<Prior>& priors = chain.model.priors;
    for (int j = 0; j < from_.size(); ++j) {
      from_[j] = priors[positions_[j]].to_free(chain.values[positions_[j]]);
    }
    const double of_proposal = proposal_.propose(from_, to_, chain.stream);
    bool allowed = true;
    for (int j = 0; j < from_.size(); ++j) {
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

  const std::vector<int>& positions() const { return positions_; }
  StudentProposal& proposal() { return proposal_; }

 private:
  std::vector<int> positions_;
  StudentProposal proposal_;
  Column from_;
  Column to_;
};

}  // namespace cetastat::counts
