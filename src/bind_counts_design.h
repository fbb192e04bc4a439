// Reads the list that `engine_design()` makes in R. Its positions and levels count from 0.
#pragma once

#include <Rcpp/Lightest>
#include <vector>

#include "core/counts/design.h"

namespace cetastat::counts {

inline Factor read_factor(const Rcpp::List& list) {
  return {Rcpp::as<std::vector<int>>(list["level"]), Rcpp::as<int>(list["n_levels"])};
}

inline LevelEffects read_level_effects(const Rcpp::List& list) {
  return {Rcpp::as<int>(list["first"]), read_factor(list)};
}

inline FixedEffects read_fixed_effects(const Rcpp::List& list) {
  const Rcpp::NumericMatrix x = list["x"];
  FixedEffects fixed{Rcpp::as<int>(list["first"]), {}};
  for (R_xlen_t j = 0; j < x.ncol(); ++j) fixed.x.emplace_back(x.begin() + j * x.nrow(), x.nrow());
  return fixed;
}

inline ResponseDesign read_response_design(const Rcpp::List& list) {
  ResponseDesign response;
  response.fixed = read_fixed_effects(list["fixed"]);
  for (const Rcpp::List term : Rcpp::List(list["random"]))
    response.random.push_back(read_level_effects(term));
  for (const Rcpp::List link : Rcpp::List(list["links"])) {
    response.links.push_back({Rcpp::as<int>(link["prey"]), Rcpp::as<int>(link["position"])});
  }
  const Rcpp::NumericVector offset = list["offset"];
  response.offset = Column(offset.begin(), static_cast<int>(offset.size()));
  if (!Rf_isNull(list["phi"])) response.availability_by_level = read_level_effects(list["phi"]);
  if (!Rf_isNull(list["gamma"])) response.availability_logistic = read_fixed_effects(list["gamma"]);
  if (!Rf_isNull(list["size"])) response.size_position = Rcpp::as<int>(list["size"]);
  return response;
}

inline Design read_design(const Rcpp::List& responses) {
  Design design;
  for (const Rcpp::List response : responses)
    design.responses.push_back(read_response_design(response));
  design.n_rows = design.responses.front().offset.size();
  return design;
}

}  // namespace cetastat::counts
