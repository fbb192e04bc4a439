// Reads what `engine_design()` makes in R, whose positions and levels count from 0.
#pragma once

#include <cstdint>
#include <vector>

#include "bind_part.h"
#include "core/counts/design.h"

namespace cetastat::counts {

// What a design may use the parameter at some position for.
enum class Use : std::uint8_t {
  kNothing,
  kCoefficient,
  kEffect,
  kAvailability,
  kParameter,
  kAnything
};

// What a design is read against.
struct DesignRules {
  std::vector<Use> uses;  // by position
  Range values;           // of the columns and the offset

  int n_positions() const { return static_cast<int>(uses.size()); }

  void require_use(const Part& part, std::int64_t position, Use use) const {
    const Use allowed = position < n_positions() ? uses[position] : Use::kNothing;
    // A wide fixed factor's coefficients are used as a term's effects are.
    const bool is_level = allowed == Use::kCoefficient && use == Use::kEffect;
    part.require(allowed == use || allowed == Use::kAnything || is_level,
                 "does not match the parameters");
  }

  int read_position(const Part& part, Use use) const {
    const int position = part.integer(at_least(0));
    require_use(part, position, use);
    return position;
  }
};

// A level beyond `n_levels` is one that the fit never saw.
inline LevelEffects read_level_effects(const Part& part, int n_rows, Use use,
                                       const DesignRules& rules) {
  const int first = part["first"].integer(below(rules.n_positions()));
  const Part level = part["level"];
  std::vector<int> levels = level.integers(n_rows, at_least(0));
  for (const std::int64_t each : levels) rules.require_use(level, first + each, use);
  const int n_levels = part["n_levels"].integer(between(1, rules.n_positions() - first));
  return {first, Factor(std::move(levels), n_levels)};
}

inline FixedEffects read_fixed_effects(const Part& part, int n_rows, Use use,
                                       const DesignRules& rules) {
  const MatrixView x = part["x"].matrix(n_rows, kAnyLength, rules.values);
  FixedEffects fixed{part["first"].integer(between(0, rules.n_positions())), {}};
  for (int j = 0; j < x.n_columns; ++j) {
    rules.require_use(part, fixed.first + j, use);
    fixed.x.emplace_back(x.column(j), n_rows);
  }
  return fixed;
}

// The columns of a smooth, a slope, a series or a field.
inline void read_basis(const Part& part, int n_rows, const DesignRules& rules,
                       ResponseDesign& response) {
  if (!part["x"].is_null()) {
    response.dense.push_back(read_fixed_effects(part, n_rows, Use::kEffect, rules));
  }
  const int first = part["first"].integer(below(rules.n_positions()));
  const int size = part["size"].integer(between(1, rules.n_positions() - first));
  for (const Part& lookup : part["lookups"].items()) {
    std::vector<int> levels = lookup["level"].integers(n_rows, at_least(-first));
    for (const std::int64_t each : levels) rules.require_use(lookup, first + each, Use::kEffect);
    const std::vector<double> weight = lookup["weight"].numbers(n_rows, rules.values);
    response.weighted.push_back(
        {first, Factor(std::move(levels), size), Column(weight.data(), n_rows)});
  }
}

inline ResponseFamily read_family(const Part& part, const DesignRules& rules) {
  ResponseFamily family{find_family(part["name"].text()), {}};
  part.require(family.kind != nullptr, "has an unknown value");
  family.positions = part["parameters"].integers(family->n_parameters(), at_least(0));
  for (const int position : family.positions) rules.require_use(part, position, Use::kParameter);
  return family;
}

// The next response of `design`.
inline ResponseDesign read_response_design(const Part& part, const Design& design,
                                           const DesignRules& rules) {
  const int n_rows = design.n_rows;
  ResponseDesign response;
  response.fixed = read_fixed_effects(part["fixed"], n_rows, Use::kCoefficient, rules);
  for (const Part& basis : part["bases"].items()) read_basis(basis, n_rows, rules, response);
  for (const Part& term : part["random"].items()) {
    response.random.push_back(read_level_effects(term, n_rows, Use::kEffect, rules));
  }
  for (const Part& link : part["links"].items()) {
    response.links.push_back({link["prey"].integer(below(design.n_responses())),
                              rules.read_position(link["position"], Use::kCoefficient)});
  }
  response.offset = Column(part["offset"].numbers(n_rows, rules.values).data(), n_rows);
  if (const Part phi = part["phi"]; !phi.is_null()) {
    response.availability_by_level = read_level_effects(phi, n_rows, Use::kAvailability, rules);
  } else if (const Part gamma = part["gamma"]; !gamma.is_null()) {
    response.availability_logistic = read_fixed_effects(gamma, n_rows, Use::kCoefficient, rules);
    gamma.require(response.availability_logistic->first < rules.n_positions(), "is empty");
  }
  response.family = read_family(part["family"], rules);
  if (response.family->has_trials()) {
    response.trials = Column(part["trials"].numbers(n_rows, between(0, 2e9)).data(), n_rows);
  }
  return response;
}

inline Design read_design(const Part& part, const DesignRules& rules) {
  const std::vector<Part> responses = part.some_items();
  Design design;
  design.n_rows = responses.front()["offset"].size();
  for (const Part& response : responses) {
    design.responses.push_back(read_response_design(response, design, rules));
  }
  return design;
}

constexpr Range kCount = between(0, 0x1p53).or_missing();

}  // namespace cetastat::counts
