#include "core/distance/resample.h"

#include <utility>

#include "core/distance/fit.h"

namespace cetastat::distance {
namespace {

// Refits, and adds up the groups and individuals that the sightings stand for (eq. 2 and 3 of
// Zerbini et al.). A factor level that the draw has lost leaves the likelihood flat in one
// direction, which the optimiser ignores: the same fit as dropping the aliased column.
Outcome estimate(const Detection& detection, const std::vector<double>& weights, double* groups,
                 double* individuals) {
  Likelihood likelihood(detection.sightings);
  likelihood.weigh(weights);
  if (likelihood.curves_seen().empty()) return Outcome::kNoSightings;
  Fit fit = refit(likelihood, detection.estimate);
  // A draw that repeats the sightings at 0 can leave no maximum: a spike on them gains without end.
  if (!fit.maximum.converged && likelihood.unround_zeros()) {
    fit = refit(likelihood, detection.estimate);
  }
  if (!fit.maximum.converged) return Outcome::kNotConverged;
  for (const Cell& cell : detection.sightings.cells) {
    if (weights[cell.transect] == 0) continue;
    const double expansion = weights[cell.transect] / fit.probability[cell.curve];
    groups[detection.in_class[cell.transect]] += expansion * cell.groups;
    individuals[detection.in_class[cell.transect]] += expansion * cell.individuals;
  }
  return Outcome::kFitted;
}

}  // namespace

Survey::Survey(const std::vector<int>& stratum, std::vector<Tally> tallies,
               std::optional<Detection> detection)
    : n_units_(static_cast<int>(stratum.size())),
      tallies_(std::move(tallies)),
      detection_(std::move(detection)) {
  for (int unit = 0; unit < n_units_; ++unit) {
    if (stratum[unit] >= static_cast<int>(strata_.size())) strata_.resize(stratum[unit] + 1);
    strata_[stratum[unit]].push_back(unit);
  }
}

int Survey::n_results() const {
  int n = detection_ ? 2 * detection_->n_classes + 1 : 0;
  for (const Tally& tally : tallies_) n += tally.n_classes;
  return n;
}

double* Survey::replicate(Stream& stream, double* results) const {
  const std::vector<double> weights = draw_weights(stream);
  for (const Tally& tally : tallies_) {
    for (std::size_t i = 0; i < tally.unit.size(); ++i) {
      results[tally.in_class[i]] += weights[tally.unit[i]] * tally.amount[i];
    }
    results += tally.n_classes;
  }
  if (!detection_) return results;
  double* const individuals = results + detection_->n_classes;
  double* const outcome = individuals + detection_->n_classes;
  *outcome = static_cast<double>(estimate(*detection_, weights, results, individuals));
  return outcome + 1;
}

// A stratum of k units draws k - 1 with replacement, and scales them up to k (Rao and Wu 1988).
// Drawing k would give only (k - 1) / k of the variance. A lone unit is always drawn.
std::vector<double> Survey::draw_weights(Stream& stream) const {
  std::vector<double> weights(n_units_);
  for (const std::vector<int>& units : strata_) {
    const int k = static_cast<int>(units.size());
    const int n_draws = k > 1 ? k - 1 : k;
    for (int draw = 0; draw < n_draws; ++draw) {
      weights[units[stream.below(k)]] += static_cast<double>(k) / n_draws;
    }
  }
  return weights;
}

}  // namespace cetastat::distance
