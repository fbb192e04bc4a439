// A few leapfrog steps of Hamiltonian Monte Carlo (Neal 2011) on a response's Block, with its
// curvature as the mass. On a nearly normal block this is close to an independent draw.
//
// It is the only move for logistic availability, the size and many slopes. With z summed out it
// also crosses the ridge between a low mean and a low availability, along which draws of z crawl.
// It is the dearest move, so where the others already mix its parameters it runs only now and then.
#include <algorithm>
#include <utility>

#include "core/counts/block.h"
#include "core/counts/moves/mixing_gauge.h"
#include "core/counts/moves/moves.h"
#include "core/mcmc/leapfrog.h"

namespace cetastat::counts {
namespace {

enum Tuning { kStepSize, kPeriod, kTuningSize };

constexpr double kLargestStep = 0.8;
constexpr int kMostLeaps = 16;
constexpr double kTargetAcceptance = 0.85;
constexpr int kMeasureEvery = 16;

// With this many cells the posterior is so nearly normal that a few leaps and measurements tune the
// move.
constexpr int kManyCells = 5000;

class HamiltonianMove : public CopyableMove<HamiltonianMove> {
 public:
  explicit HamiltonianMove(Block block)
      : block_(std::move(block)),
        tuning_(kTuningSize),
        point_(block_.size()),
        momentum_(block_.size()),
        gradient_(block_.size()),
        velocity_(block_.size()),
        gauge_(static_cast<int>(block_.positions().size())) {
    tuning_[kStepSize] = kLargestStep;
  }

  const char* name() const override { return "hamiltonian"; }

  void run(Chain& chain) override {
    if (chain.adapting()) return run_adapting(chain);
    if (tuning_[kPeriod] == 0) {  // never adapted: take the geometry of this point
      restart(chain, chain.precision);
      tuning_[kPeriod] = 1;
    }
    if (chain.iteration % static_cast<int>(std::clamp(tuning_[kPeriod], 1.0, 1e6)) == 0)
      leap(chain);
  }

  std::vector<Column*> tuning() override {
    std::vector<Column*> columns = block_.tuning();
    columns.push_back(&tuning_);
    return columns;
  }

 private:
  // The gradient is in the coordinates that make the curvature the identity.
  double evaluate(Chain& chain) {
    const double log_density = block_.evaluate(chain, point_, gradient_);
    root_.divide(gradient_);
    return log_density;
  }

  double start(Chain& chain) {
    block_.start(chain);
    root_.factorise(block_.curvature(chain));
    point_.clear();
    return evaluate(chain);
  }

  // Returns the chance of acceptance.
  double leap(Chain& chain) {
    const double from = start(chain);
    const double chance = leapfrog(tuning_[kStepSize], kMostLeaps, from, gradient_, momentum_,
                                   chain.stream, [&](double step) {
                                     velocity_ = momentum_;
                                     root_.divide_transposed(velocity_);
                                     point_.add(step, velocity_);
                                     return evaluate(chain);
                                   });
    if (chain.stream.uniform() < chance) block_.accept(chain);
    return chance;
  }

  // The geometry starts afresh at iterations 0, 1, 2, 4, ... of the first half of adaptation, and
  // is refined in between. The second half also times the other moves.
  void run_adapting(Chain& chain) {
    const std::int64_t now = chain.iteration;
    const bool first_half = 2 * now <= chain.n_adapt;
    const bool is_large = chain.model.n_cells() >= kManyCells;
    if (now % 4 == 0) follow_precisions(chain);
    if (first_half && (now & (now - 1)) == 0) {
      restart(chain, typical_precision_);
    } else if (now % (is_large ? 8 * kMeasureEvery : kMeasureEvery) == 0) {
      block_.start(chain);
      block_.measure_curvature(chain, 1.0 / ++n_measured_);
    }
    if (!first_half) gauge_.before_turn(chain.values, block_.positions());
    if (!is_large || now < 16 || now % 16 == 0) {
      const double gain = std::pow(++n_leapt_ + 10, -0.6);
      const double step = tuning_[kStepSize] * std::exp(gain * (leap(chain) - kTargetAcceptance));
      tuning_[kStepSize] = std::clamp(step, 1e-3, kLargestStep);
    }
    gauge_.after_turn(chain.values, block_.positions());
    tuning_[kPeriod] = gauge_.period();
  }

  // A running geometric mean, which forgets the start.
  void follow_precisions(const Chain& chain) {
    if (typical_precision_.empty()) typical_precision_ = chain.precision;
    const double weight = 16 / (static_cast<double>(chain.iteration) + 16);
    for (std::size_t i = 0; i < typical_precision_.size(); ++i) {
      double& typical = typical_precision_[i];
      if (typical != chain.precision[i]) typical *= std::pow(chain.precision[i] / typical, weight);
    }
  }

  void restart(Chain& chain, const Values& precision) {
    block_.orient(precision);
    n_measured_ = 1;
    n_leapt_ = 0;
    for (int climbs = 0; climbs < 30; ++climbs) {
      block_.start(chain);
      block_.measure_curvature(chain, 1);
      if (!climb(chain)) break;
    }
  }

  // With large counts a chain starts thousands of SDs from the mode, where no trajectory is
  // accepted. Takes a damped Newton step if it is that far out, and returns whether it did.
  bool climb(Chain& chain) {
    const double from = start(chain);
    if (dot(gradient_, gradient_) < 100 + 10 * block_.size()) return false;
    point_ = gradient_;
    root_.divide_transposed(point_);
    point_.scale(std::min(1.0, 2 / std::sqrt(dot(point_, point_))));
    for (int halvings = 0; halvings < 30; ++halvings, point_.scale(0.5)) {
      if (evaluate(chain) > from) {
        block_.accept(chain);
        return true;
      }
    }
    return false;
  }

  Block block_;
  Column tuning_;
  PrecisionRoot root_;
  Column point_;
  Column momentum_;
  Column gradient_;
  Column velocity_;

  // Used only while adapting, which is never split between calls.
  MixingGauge gauge_;
  Values typical_precision_;
  int n_measured_ = 0;
  int n_leapt_ = 0;
};

}  // namespace

std::unique_ptr<Move> hamiltonian_move(const Structure& structure, int response) {
  Block block(structure, response);
  if (block.size() == 0) return nullptr;
  return std::make_unique<HamiltonianMove>(std::move(block));
}

}  // namespace cetastat::counts
