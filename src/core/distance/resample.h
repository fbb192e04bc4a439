// One bootstrap replicate of one survey. A resample is a weight for each unit (a
// transect or a strip), so no data are copied.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/distance/candidate.h"
#include "core/random/stream.h"

namespace cetastat::distance {

// Something to add up over the units drawn, by class: effort by stratum, say, or by sea state.
struct Tally {
  int n_classes;
  std::vector<int> unit;
  std::vector<int> in_class;
  std::vector<double> amount;
};

// Detection functions to refit and choose among, and the class in which each transect's sightings
// count. There is at least one candidate, and all have the same sightings.
struct Detection {
  std::vector<std::unique_ptr<const Candidate>> candidates;
  int n_classes;
  std::vector<int> in_class;
};

// R reads these numbers: see `refit_failures` in R/distance-resample.R.
enum class Outcome { kFitted = 0, kNoSightings = 1, kNotConverged = 2 };

class Survey {
 public:
  // A grouping gives each unit's stratum. A replicate takes one at random, and draws within it.
  Survey(const std::vector<std::vector<int>>& groupings, std::vector<Tally> tallies,
         std::optional<Detection> detection);

  // A replicate's results are each tally by class and then, with a detection function, the sums of
  // 1 / p by class, the sums of size / p by class, the Outcome, and the candidate chosen.
  int n_results() const;

  // Adds the results to `results`, which must be zero, and returns their end.
  double* replicate(Stream& stream, double* results) const;

 private:
  std::vector<double> draw_weights(Stream& stream) const;

  using Strata = std::vector<std::vector<int>>;  // the units of each

  int n_units_;
  std::vector<Strata> groupings_;
  std::vector<Tally> tallies_;
  std::optional<Detection> detection_;
};

}  // namespace cetastat::distance
