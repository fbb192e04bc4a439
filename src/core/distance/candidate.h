// Detection functions that a bootstrap replicate refits, and chooses among.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/distance/histories.h"
#include "core/distance/sightings.h"

namespace cetastat::distance {

struct Refit {
  double aic;                       // less a constant of the sightings drawn
  std::vector<double> probability;  // of detection, by the `curve` of the cells drawn
};

class Candidate {
 public:
  virtual ~Candidate() = default;

  // The sightings that count towards abundance. At least one must be drawn for a refit.
  virtual const std::vector<Cell>& cells() const = 0;

  // Counts each transect so many times. None if the fit does not converge.
  virtual std::optional<Refit> refit(const std::vector<double>& weights) const = 0;
};

// A key with its adjustments, and its `estimate` from the whole survey.
std::unique_ptr<const Candidate> curve_candidate(ReducedSightings sightings,
                                                 std::vector<double> estimate);

// What both kinds of double-observer fit have. The last three go by the sightings that count.
struct TwoObservers {
  Histories histories;
  std::vector<double> estimate;
  Averages heights;
  std::vector<int> height;  // which of them the sighting has
  std::vector<int> transect;
  std::vector<double> size;
};

// The heights are those at distance 0, and `distances` gives each sighting's `curve` its shape.
std::unique_ptr<const Candidate> point_independence(TwoObservers fit,
                                                    std::unique_ptr<const Candidate> distances,
                                                    std::vector<int> curve);

// The heights are averages over the strip. A distance has the likelihood `own` over its height.
std::unique_ptr<const Candidate> full_independence(TwoObservers fit, Averages own);

}  // namespace cetastat::distance
