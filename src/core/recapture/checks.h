// Statistics of histories that show where a model fails, and histories simulated to compare.
#pragma once

#include <array>
#include <vector>

#include "core/recapture/evidence.h"

namespace cetastat::recapture {

// The two tests are Mantel-Haenszel z scores of a 2 x 2 table at each survey.
//
// - Transients: an animal that is seen is new, by it is never seen again.
// - Trap response, if open: one that is seen both before and after is seen now, by it is seen next.
//   If closed: any animal was seen before, by it is seen now.
// - Then the resightings, the animals seen once, and the variance of an animal's sightings.
using Statistics = std::array<double, 5>;

Statistics observed_statistics(const Model& model);

// Each animal's history is drawn afresh, with a new effect of its own: after its first sighting in
// an open population, and given that it is seen at all in a closed one. `paths` must be set.
Statistics simulated_statistics(Paths& paths, Stream& stream);

}  // namespace cetastat::recapture
