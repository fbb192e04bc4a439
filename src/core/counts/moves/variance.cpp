// A random term's variances given its effects.
#include "core/counts/moves/moves.h"
#include "core/random/continuous.h"

namespace cetastat::counts {
namespace {

class VarianceMove : public CopyableMove<VarianceMove> {
 public:
  VarianceMove(const Model& model, const LevelEffects& term)
      : term_(&term), groups_(model.variance_groups(term.first, term.factor.n_levels)) {}

  const char* name() const override { return "variance"; }

  void run(Chain& chain) override {
    for (const VarianceGroup& group : groups_) {
      auto [shape, rate] = chain.model.priors[group.position].of_precision(
          chain.values[group.position], chain.stream);
      for (const int level : group.levels) {
        const double effect = chain.values[term_->first + level];
        rate += effect * effect / 2;
      }
      shape += static_cast<double>(group.levels.size()) / 2;
      chain.set_variance(*term_, group, rate / draw_gamma(chain.stream, shape));
    }
  }

 private:
  const LevelEffects* term_;
  std::vector<VarianceGroup> groups_;
};

}  // namespace

std::unique_ptr<Move> variance_move(const Structure& structure, const LevelEffects& term) {
  if (structure.model().variance_groups(term.first, term.factor.n_levels).empty()) return nullptr;
  return std::make_unique<VarianceMove>(structure.model(), term);
}

}  // namespace cetastat::counts
