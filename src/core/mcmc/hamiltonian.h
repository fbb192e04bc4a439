// Hamiltonian Monte Carlo (Neal 2011), with a step size that adapts. A model brings its own
// coordinates, as a Target, so a trajectory of about a quarter of an orbit is nearly an independent
// draw.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/mcmc/target.h"
#include "core/random/stream.h"

namespace cetastat {

// The length of trajectory that a Hamiltonian aims at.
inline constexpr double kTrajectory = 1.5;

// The Metropolis chance of accepting a proposal.
inline double acceptance(double log_ratio) {
  return std::isnan(log_ratio) ? 0 : std::exp(std::min(log_ratio, 0.0));
}

class Hamiltonian {
 public:
  struct Settings {
    double largest_step;
    int most_leaps;
    double acceptance;  // what adaptation aims at

    // Whether to follow the standard normal part of the target exactly, by a rotation, so that only
    // the rest pushes (Shahbaba et al. 2014). Coordinates that the data say little about then cost
    // no leaps.
    bool rotates;
  };

  struct Outcome {
    double chance;  // of acceptance
    bool accepted;
    bool diverged;  // the energy ran away, so the target has a corner that the steps cannot enter
  };

  Hamiltonian(const Settings& settings, double step_size);

  // Follows one trajectory from `position`, which must have been evaluated, and leaves it at the
  // end. That is the last point that the target evaluated, and the caller keeps it if accepted.
  Outcome run(Target& target, Position& position, Stream& stream);

  // Moves the step size towards the acceptance that is wanted, by less each time until a restart.
  void adapt(const Outcome& outcome);
  void restart_adaptation() { n_adapted_ = 0; }

  double& step_size() { return step_size_[0]; }
  Column* tuning() { return &step_size_; }

 private:
  void drift(double step, Column& point);

  Settings settings_;
  Column step_size_;
  Column momentum_;
  int n_adapted_ = 0;
};

}  // namespace cetastat
