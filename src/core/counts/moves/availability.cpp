// Given which rows were available, each level's probability is a beta draw.
#include "core/counts/moves/moves.h"
#include "core/counts/predictor.h"
#include "core/random/continuous.h"

namespace cetastat::counts {
namespace {

class AvailabilityMove : public CopyableMove<AvailabilityMove> {
 public:
  AvailabilityMove(int response, const LevelEffects& levels, const Tallies& tallies)
      : response_(response),
        levels_(&levels),
        observed_(levels.factor.n_levels),
        available_(levels.factor.n_levels) {
    sum_by_level(levels.factor, tallies.positives, observed_.data());
    sum_by_level(levels.factor, tallies.zeros, observed_.data());
  }

  const char* name() const override { return "availability"; }

  void run(Chain& chain) override {
    available_.clear();
    sum_by_level(levels_->factor, chain.augmented[response_].available, available_.data());
    for (int level = 0; level < available_.size(); ++level) {
      const int position = levels_->first + level;
      const Prior& prior = chain.model.priors[position];
      const double present = available_[level];
      chain.values[position] = prior.to_working(
          draw_beta(chain.stream, prior.a + present, prior.b + (observed_[level] - present)));
    }
  }

 private:
  int response_;
  const LevelEffects* levels_;
  Column observed_;
  Column available_;
};

}  // namespace

std::unique_ptr<Move> availability_move(const Structure& structure, int response) {
  const Model& model = structure.model();
  const auto& levels = model.design.responses[response].availability_by_level;
  if (!levels) return nullptr;
  return std::make_unique<AvailabilityMove>(response, *levels, model.tallies[response]);
}

}  // namespace cetastat::counts
