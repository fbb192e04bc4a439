// A question put to a fit: one quantity, for each of some draws and each of some rows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/counts/design.h"

namespace cetastat::counts {

enum class Quantity : std::uint8_t {
  kLink,           // log lambda, with the offset
  kConditional,    // lambda
  kAvailability,   // phi
  kExpected,       // phi lambda
  kCount,          // a simulated count
  kExceedance,     // the chance that every target's count is above its threshold
  kLogLikelihood,  // of every target's count, with availability summed out
};

// The kept draws, read where they lie: a column-major matrix for each chain.
struct Draws {
  std::vector<const double*> chains;
  int per_chain = 0;
  std::vector<std::ptrdiff_t> offset_of_position;  // in a chain's matrix; negative for a zero

  const double* start(int draw) const { return chains[draw / per_chain] + draw % per_chain; }
  int size() const { return static_cast<int>(chains.size()) * per_chain; }
  int n_positions() const { return static_cast<int>(offset_of_position.size()); }
};

// A level of a random term that the fit never saw. Its effect is drawn anew for each replicate.
struct UnseenLevel {
  int variance_position = 0;
  int number = 0;  // among its term's unseen levels
};

// A response that is asked about. Its vectors are by row of the design, or empty if not needed.
struct Target {
  int response = 0;
  int number = 0;              // among all of the fit's responses: it names the random stream
  std::vector<double> counts;  // NaN where missing
  std::vector<double> thresholds;
};

struct Query {
  Quantity quantity = Quantity::kExpected;
  Design design;
  Draws draws;
  std::vector<UnseenLevel> unseen;  // their positions follow those of the parameters
  std::vector<double> shifts;       // added to each response's eta before its predators see it
  std::vector<Target> targets;
  bool given_counts = false;  // whether availability is conditional on the observed counts
  int seed = 0;

  std::vector<int> rows;
  std::vector<int> replicates;  // those wanted now
  std::vector<int> draw_of_replicate;

  int n_rows() const { return static_cast<int>(rows.size()); }
  int n_replicates() const { return static_cast<int>(replicates.size()); }
};

}  // namespace cetastat::counts
