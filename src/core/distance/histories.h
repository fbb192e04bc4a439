// Two observers: who saw each group, and the logistic chance that each of them does (Laake and
// Borchers 2004). In a trial only the first observer is modelled, on the second's sightings.
#pragma once

#include <vector>

#include "core/math/newton.h"

namespace cetastat::distance {

// Rows of the logistic model's matrix: all of the first observer's, then any of the second's.
struct ObserverRows {
  std::vector<double> rows;
  int n_columns;
  int n_observers;
  int size;  // of each observer's share

  const double* row(int observer, int i) const {
    return rows.data() + (static_cast<std::ptrdiff_t>(observer) * size + i) * n_columns;
  }
  double logit(int observer, int i, const std::vector<double>& coefficients) const;
};

struct Histories {
  ObserverRows design;
  std::vector<int> missed;  // by which observer, from 1, or 0 for a duplicate
  std::vector<int> transect;
};

// The likelihood of the histories, given that each group was recorded. It is concave.
class HistoryLikelihood final : public Objective {
 public:
  // The columns of the design should be orthogonal, with mean square 1. Both arguments must outlive
  // the likelihood.
  HistoryLikelihood(const Histories& histories, const std::vector<double>& transect_weights)
      : histories_(histories), weights_(transect_weights) {}

  void evaluate(const std::vector<double>& coefficients, Expansion& result) const override;
  void constrain(const std::vector<double>& /*coefficients*/,
                 std::vector<Expansion>& /*constraints*/) const override {}
  double stride(const std::vector<double>& step) const override;
  bool hopeless(const std::vector<double>& /*coefficients*/) const override { return false; }

 private:
  const Histories& histories_;
  const std::vector<double>& weights_;
};

// Weighted sums of the chance that some observer sees a group: over a strip, over a bin, or at one
// distance.
struct Averages {
  ObserverRows nodes;
  std::vector<double> weight;
  std::vector<int> of;  // the sum that each node belongs to
  int size;

  std::vector<double> at(const std::vector<double>& coefficients) const;
};

}  // namespace cetastat::distance
