// The Hamiltonian move on a plain model's Block, and its adaptation.
//
// It is the only move for slopes, logistic availability and sizes. With the latent variables summed
// out and the levels following, it also crosses the ridges along which the other moves crawl: a low
// mean against a low availability, a size against a variance, and a variance against its effects.
#include "core/counts/block.h"

#include <algorithm>
#include <utility>

#include "core/counts/moves/mixing_gauge.h"
#include "core/counts/moves/moves.h"
#include "core/mcmc/hamiltonian.h"

namespace cetastat::counts {
namespace {

constexpr Hamiltonian::Settings kSettings{0.8, 16, 0.8, false};
constexpr int kFewestAdapting = 100;
constexpr int kMeasureEvery = 16;

// A chain starts with its levels unfitted, and a climb from there would explain their counts by an
// absurd alpha. So the other moves have the first sweeps to themselves.
constexpr int kFirstTurn = 3;

// Where this move is enough alone, those on the latent variables run once in so many sweeps.
constexpr int kLatentEvery = 4;

// With this many cells the posterior is so nearly normal that one sweep in eight is enough to
// adapt. The other moves are then so much cheaper that this one runs in every second sweep.
constexpr int kManyCells = 5000;

// The more levels a trajectory moves in full, the more leaps it needs. Beyond these numbers they
// move less, and their own move does the rest.
constexpr int kLevelsInFull = 500;
constexpr int kLevelsInFullOfLarge = 50;

// With each variance as the log of its SD.
Column free_values(const Chain& chain) {
  Column free(chain.model.n_values());
  for (int i = 0; i < free.size(); ++i) free[i] = chain.model.priors[i].to_free(chain.values[i]);
  return free;
}

class BlockMove : public CopyableMove<BlockMove> {
 public:
  BlockMove(const Model& model, Block block, bool is_large)
      : block_(std::move(block)),
        is_large_(is_large),
        hamiltonian_(kSettings, kSettings.largest_step / 2),
        is_enough_alone_(1),
        position_(block_.size()),
        gauge_(model.n_values()) {}

  const char* name() const override { return "block"; }

  // No other move could make up for this one's being untuned. So it takes the turns that a short
  // adaptation leaves it owed, and all of them if the chain brings no tuning.
  void run(Chain& chain) override {
    if (chain.adapting()) {
      const auto n_turns = std::max<std::int64_t>(chain.n_adapt, kFewestAdapting);
      const std::int64_t end = chain.iteration + 1 < chain.n_adapt ? chain.iteration + 1 : n_turns;
      for (std::int64_t turn = chain.iteration; turn < end; ++turn) adapt(chain, turn, n_turns);
    } else if (!block_.is_measured()) {
      for (int turn = 0; turn < kFewestAdapting; ++turn) adapt(chain, turn, kFewestAdapting);
    } else if (!is_large_ || chain.iteration % 2 == 0) {
      chain.diverged |= leap(chain).diverged;
      chain.ends_sweep = is_enough_alone_[0] != 0 && chain.iteration % kLatentEvery != 0;
    }
  }

  std::vector<Column*> tuning() override {
    std::vector<Column*> columns = block_.tuning();
    columns.insert(columns.end(), {hamiltonian_.tuning(), &is_enough_alone_});
    return columns;
  }

 private:
  void start(const Chain& chain) {
    block_.start(chain);
    position_.point.clear();
    position_.evaluate(block_);
  }

  Hamiltonian::Outcome leap(Chain& chain) {
    start(chain);
    const Hamiltonian::Outcome outcome = hamiltonian_.run(block_, position_, chain.stream);
    if (outcome.accepted) block_.accept(chain);
    return outcome;
  }

  // The geometry is refined throughout. The length of a trajectory is chosen a little after half
  // way, and in the end its leaps are made to fit it.
  void adapt(Chain& chain, std::int64_t turn, std::int64_t n_turns) {
    if (turn < kFirstTurn) return;
    const int rarity = is_large_ ? 8 : 1;
    const bool is_early = turn < kFirstTurn + kMeasureEvery;
    if (5 * turn < n_turns) n_measured_ = std::min(n_measured_, 2);  // forgets the start
    if (is_early || turn % (rarity * kMeasureEvery) == 0) measure(chain, 2 * turn <= n_turns);
    if (2 * turn <= n_turns && (turn & (turn - 1)) == 0) hamiltonian_.restart_adaptation();
    chain.ends_sweep = !is_early && turn % rarity != 0;
    if (!chain.ends_sweep) {
      const Column before = free_values(chain);
      hamiltonian_.adapt(leap(chain));
      if (6 * turn > n_turns) gauge_.add_turn(before, free_values(chain));
    }
    double& step = hamiltonian_.step_size();
    if (turn == n_turns * 3 / 5) {
      const double multiple = gauge_.best_multiple(kTrajectory / step, kSettings.acceptance);
      is_enough_alone_[0] = gauge_.is_enough_alone() ? 1 : 0;
      block_.widen(multiple);
      step /= multiple;
    }
    if (turn + 1 == n_turns) {
      const double n_leaps = std::ceil(kTrajectory / step - 0.2);
      step = 1.001 * kTrajectory / n_leaps;  // a little over, against rounding
    }
  }

  // The running means weigh the nth measurement in proportion to n, and start afresh after a climb.
  void measure(Chain& chain, bool may_climb) {
    block_.measure(chain, 2.0 / (n_measured_++ + 2));
    for (int climbs = 0; may_climb && climbs < 30 && climb(chain); ++climbs) {
      block_.measure(chain, 1);
      n_measured_ = 1;
    }
  }

  // With large counts a chain starts thousands of SDs from the mode, where no trajectory is
  // accepted. Takes a damped Newton step if it is that far out, and returns whether it did.
  bool climb(Chain& chain) {
    start(chain);
    Column& point = position_.point;
    std::copy_n(position_.gradient.data(), block_.n_coordinates(), point.data());
    if (dot(point, point) < 150 + 15 * block_.n_coordinates()) return false;
    point.scale(block_.newton_share(point));
    for (int halvings = 0; halvings < 30; ++halvings, point.scale(0.5)) {
      if (block_.evaluate(point, position_.gradient) > position_.log_density) {
        block_.accept(chain);
        return true;
      }
    }
    return false;
  }

  Block block_;
  bool is_large_;
  Hamiltonian hamiltonian_;
  Column is_enough_alone_;
  Position position_;

  // Used only while adapting, which is never split between calls.
  MixingGauge gauge_;
  int n_measured_ = 0;
};

}  // namespace

std::unique_ptr<Move> block_move(const Structure& structure) {
  const bool is_large = structure.model().n_cells() >= kManyCells;
  Block block(structure, is_large ? kLevelsInFullOfLarge : kLevelsInFull);
  if (block.size() == 0) return nullptr;
  return std::make_unique<BlockMove>(structure.model(), std::move(block), is_large);
}

}  // namespace cetastat::counts
