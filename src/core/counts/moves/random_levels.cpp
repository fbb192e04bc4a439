// Updates every level of a random term, four at a time, then rescales them with their SD and
// relocates them with the fixed effects. All three steps work on the same sums by level, so the
// cells are visited only before and after. The levels of a wide fixed factor have no SD to move.
#include <numeric>
#include <utility>

#include "core/counts/moves/moves.h"
#include "core/counts/moves/relocate.h"
#include "core/counts/moves/rescale.h"
#include "core/counts/predictor.h"

namespace cetastat::counts {
namespace {

// The levels in order of their variance, each variance starting a new pack.
struct Slots {
  Slots(const Model& model, const LevelEffects& term)
      : groups(model.variance_groups(term.first, term.factor.n_levels)), factor(term.factor) {
    std::vector<int> slot_of_level(term.factor.n_levels);
    factor.n_levels = 0;
    if (groups.empty()) {
      std::iota(slot_of_level.begin(), slot_of_level.end(), 0);
      factor.n_levels = padded(term.factor.n_levels);
    }
    for (const VarianceGroup& group : groups) {
      first_slot.push_back(factor.n_levels);
      for (const int level : group.levels) slot_of_level[level] = factor.n_levels++;
      factor.n_levels = padded(factor.n_levels);
    }
    for (int& level : factor.level) level = slot_of_level[level];
    position.resize(factor.n_levels, term.first);
    for (int level = 0; level < term.factor.n_levels; ++level)
      position[slot_of_level[level]] = term.first + level;
  }

  std::vector<VarianceGroup> groups;
  std::vector<int> first_slot;
  std::vector<int> position;  // of each slot's effect; of any effect in the padding
  Factor factor;              // from cell to slot
};

class RandomLevelsMove : public CopyableMove<RandomLevelsMove> {
 public:
  RandomLevelsMove(const LevelEffects& term, const Slots& slots, LevelShift shifter,
                   const std::vector<LevelPattern>& patterns)
      : term_(&term),
        shifter_(std::move(shifter)),
        levels_(slots.factor.n_levels),
        position_(slots.position) {
    for (std::size_t g = 0; g < slots.groups.size(); ++g) {
      rescalers_.emplace_back(term, slots.groups[g], slots.first_slot[g]);
    }
    for (const LevelPattern& pattern : patterns) relocators_.emplace_back(pattern, slots.position);
  }

  const char* name() const override { return "random levels"; }

  void run(Chain& chain) override {
    shifter_.gather(chain);
    for_each_level([&](int slot, int position) {
      const Gaussian absorbing = shifter_.absorbing_prior(chain, slot);
      levels_.effect[slot] = chain.values[position] - chain.mean[position];
      levels_.slope[slot] = absorbing.slope;
      levels_.precision[slot] = absorbing.precision;
    });
    if (rescalers_.empty()) {
      draw_levels(chain, 0, term_->factor.n_levels,
                  [&](int i) { return Pack::gather(chain.precision.data(), &position_[i]); });
    }
    for (Rescaler& rescaler : rescalers_) {
      const double precision = 1 / chain.values[rescaler.group().position];
      draw_levels(chain, rescaler.first_slot(), rescaler.n_levels(),
                  [precision](int /*slot*/) { return Pack(precision); });
      rescaler.run(chain, shifter_, levels_);
    }
    for (Relocator& relocator : relocators_) relocator.run(chain, shifter_, levels_);
    for_each_level([&](int slot, int position) {
      chain.values[position] = chain.mean[position] + (levels_.effect[slot] + levels_.shift[slot]);
      shifter_.absorb(chain, slot, levels_.shift[slot]);
    });
    shifter_.commit(chain, levels_.shift);
  }

  std::vector<Column*> tuning() override {
    std::vector<Column*> columns;
    columns.reserve(rescalers_.size());
    for (Rescaler& rescaler : rescalers_) columns.push_back(rescaler.tuning());
    return columns;
  }

 private:
  template <typename Visit>
  void for_each_level(const Visit& visit) const {
    if (rescalers_.empty()) {
      for (int slot = 0; slot < term_->factor.n_levels; ++slot) visit(slot, position_[slot]);
    }
    for (const Rescaler& rescaler : rescalers_) {
      int slot = rescaler.first_slot();
      for (const int level : rescaler.group().levels) visit(slot++, term_->first + level);
    }
  }

  template <typename Precision>
  void draw_levels(Chain& chain, int first_slot, int n_levels, const Precision& precision_at) {
    for_packs(n_levels, [&](int offset) {
      const int i = first_slot + offset;
      const Pack precision = precision_at(i);
      const Pack propose = chain.packs.uniform();
      const Pack accept = chain.packs.uniform();
      levels_.shift.set(i, newton_step(
                               shifter_.here<Pack>(i),
                               [&](const Pack& shift) { return shifter_.after(i, shift); },
                               levels_.slope.pack(i) - precision * levels_.effect.pack(i),
                               levels_.precision.pack(i) + precision, propose, accept));
    });
  }

  const LevelEffects* term_;
  LevelShift shifter_;
  LevelColumns levels_;
  std::vector<int> position_;  // of each slot's effect
  std::vector<Rescaler> rescalers_;
  std::vector<Relocator> relocators_;
};

}  // namespace

std::unique_ptr<Move> random_levels_move(const Structure& structure, int response,
                                         const LevelEffects& term) {
  const Model& model = structure.model();
  const Slots slots(model, term);
  std::vector<std::optional<Absorber>> absorbers(model.design.n_responses());
  for (const int r : lineage(model.design, response)) {
    if (r != response) absorbers[r] = structure.by_random(r, slots.factor);
  }
  return std::make_unique<RandomLevelsMove>(
      term, slots, LevelShift(model, response, slots.factor, std::move(absorbers)),
      find_level_patterns(structure, response, slots.factor));
}

}  // namespace cetastat::counts
