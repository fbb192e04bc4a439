// Shifts the levels of a factor one after another. That is needed where fixed effects make or
// absorb the shift: contrasts share coefficients between levels, so the priors couple them.
#include <utility>

#include "core/counts/level_shift.h"
#include "core/counts/moves/moves.h"
#include "core/counts/predictor.h"

namespace cetastat::counts {
namespace {

class CoupledLevelsMove : public CopyableMove<CoupledLevelsMove> {
 public:
  CoupledLevelsMove(std::vector<Direction> directions, LevelShift shifter)
      : directions_(std::move(directions)),
        shifter_(std::move(shifter)),
        shift_(static_cast<int>(directions_.size())) {}

  const char* name() const override { return "coupled levels"; }

  void run(Chain& chain) override {
    shifter_.gather(chain);
    for (int level = 0; level < shift_.size(); ++level) {
      Gaussian prior = chain.prior_along(directions_[level]);
      prior += shifter_.absorbing_prior(chain, level);

      shift_[level] = newton_step(
          shifter_.here<double>(level), [&](double shift) { return shifter_.after(level, shift); },
          prior, chain.stream);
      chain.step_along(directions_[level], shift_[level]);
      shifter_.absorb(chain, level, shift_[level]);
    }
    shifter_.commit(chain, shift_);
  }

 private:
  std::vector<Direction> directions_;
  LevelShift shifter_;
  Column shift_;
};

}  // namespace

std::unique_ptr<Move> coupled_levels_move(const Structure& structure, int response,
                                          const Factor& factor) {
  const Model& model = structure.model();
  Absorber own = *structure.by_either(response, factor);
  // A random term within the factor moves its fixed effects too.
  bool coupled = !structure.by_random(response, factor);
  std::vector<std::optional<Absorber>> absorbers(model.design.n_responses());
  for (const int r : lineage(model.design, response)) {
    if (r != response) absorbers[r] = structure.by_either(r, factor);
    coupled = coupled || (absorbers[r] && !absorbers[r]->term);
  }
  if (!coupled) return nullptr;
  return std::make_unique<CoupledLevelsMove>(
      std::move(own.directions), LevelShift(model, response, factor, std::move(absorbers)));
}

}  // namespace cetastat::counts
