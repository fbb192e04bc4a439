// Maximum likelihood for a detection function: where to start, when to constrain, what to trust.
#pragma once

#include <vector>

#include "core/distance/likelihood.h"

namespace cetastat::distance {

// A fit that gives a sighting less chance than this has run away.
constexpr double kLeastProbability = 1e-6;

struct Fit {
  Maximum maximum;
  std::vector<double> probability;  // of detection, by curve; 0 for a curve with no sighting
  bool on_edge = false;             // the key is flat or a step, where other maxima hide
  bool spiked = false;              // the shape is at its lower limit
};

// The best maximum from the key's own guesses, and from `start` unless that is empty.
Fit fit_afresh(Likelihood& likelihood, const std::vector<double>& start);

// The maximum near `start`, the fit to similar data. It starts afresh if that one is doubtful.
Fit refit(Likelihood& likelihood, const std::vector<double>& start);

// The gradient of each sighting's log likelihood, as the columns of a matrix with a row a sighting.
std::vector<double> scores(const Model& model, const Sightings& sightings,
                           const std::vector<double>& parameters);

}  // namespace cetastat::distance
