// The shape of a linked count model over some rows: all that a prediction needs.
//
// Every parameter lives in one flat vector of values, in the order of a fit's columns. The design
// says where each is, by its `position` or by the `first` position of a run.
#pragma once

#include <optional>
#include <vector>

#include "core/counts/family.h"
#include "core/counts/terms.h"

namespace cetastat::counts {

using Values = std::vector<double>;

// alpha times the linear predictor of an earlier response, less a centre.
struct Link {
  int prey = 0;
  int position = 0;
  double centre = 0;  // zero unless the predator's fixed effects can add a constant
};

struct ResponseDesign {
  template <typename Visit>
  void for_each_term(const Visit& visit) const {
    if (fixed.size() > 0) visit(fixed);
    for (const LevelEffects& term : random) visit(term);
    for (const FixedEffects& term : dense) visit(term);
    for (const WeightedEffects& term : weighted) visit(term);
  }

  // The one term of availability, if there is any.
  template <typename Visit>
  void for_availability(const Visit& visit) const {
    if (availability_by_level) visit(*availability_by_level);
    if (availability_logistic) visit(*availability_logistic);
  }

  bool zero_inflated() const { return availability_by_level || availability_logistic; }

  // Whether it has only what the moves on latent variables know of.
  bool is_plain() const { return dense.empty() && weighted.empty() && family->n_sides() > 0; }

  FixedEffects fixed;
  std::vector<LevelEffects> random;  // and wide fixed factors, whose priors are constant
  // The columns of every other term: smooths, slopes, series and fields differ only in their
  // priors.
  std::vector<FixedEffects> dense;
  std::vector<WeightedEffects> weighted;
  std::vector<Link> links;
  Column offset;
  // At most one of these two. With neither, every row is available.
  std::optional<LevelEffects> availability_by_level;
  std::optional<FixedEffects> availability_logistic;
  ResponseFamily family;
  Column trials;  // empty unless the family has them
};

struct Design {
  int n_rows = 0;
  std::vector<ResponseDesign> responses;  // prey come before their predators

  int n_responses() const { return static_cast<int>(responses.size()); }
};

}  // namespace cetastat::counts
