#include "bind_counts_model.h"

#include <algorithm>
#include <string>
#include <vector>

#include "bind_counts_design.h"
#include "bind_mcmc.h"

namespace cetastat::counts {
namespace {

using Kind = Prior::Kind;

Use use_of(const Prior& prior) {
  switch (prior.kind) {
    case Kind::kNormal:
      return Use::kCoefficient;
    case Kind::kRandom:
    case Kind::kStructured:
      return Use::kEffect;
    case Kind::kBeta:
      return Use::kAvailability;
    default:
      return prior.is_variance() ? Use::kNothing : Use::kParameter;
  }
}

std::vector<Share> read_mixing(const Part& table, int n_values) {
  const std::vector<double> weight = table["weight"].numbers(kAnyLength);
  const std::vector<int> position = table["position"].integers(weight.size(), below(n_values));
  const std::vector<int> source = table["source"].integers(weight.size(), below(n_values));
  std::vector<Share> mixing(weight.size());
  for (std::size_t i = 0; i < mixing.size(); ++i) mixing[i] = {position[i], source[i], weight[i]};
  return mixing;
}

Covariance::Factor read_precision_factor(const Part& part, const Model& model) {
  FactorShape shape;
  shape.size = part["size"].integer(between(1, model.n_values()));
  if (const Part stiffness = part["stiffness"]; !stiffness.is_null()) {
    shape.mass = part["mass"].numbers(shape.size, kPositive);
    const std::vector<double> value = stiffness["value"].numbers(kAnyLength);
    const std::vector<int> row = stiffness["row"].integers(value.size(), below(shape.size));
    const std::vector<int> column = stiffness["column"].integers(value.size(), below(shape.size));
    for (std::size_t k = 0; k < value.size(); ++k) {
      shape.stiffness.push_back({row[k], column[k], value[k]});
    }
  }
  const auto kind = make_factor(part["kind"].text(), shape);
  part.require(kind != nullptr, "is of no known kind");
  return {kind, shape.size,
          part["parameters"].integers(kind->n_parameters(), below(model.n_values()))};
}

Covariance read_covariance(const Part& part, const Model& model, const DesignRules& rules) {
  Covariance covariance;
  double size = 1;
  for (const Part& factor : part["factors"].some_items()) {
    size *= covariance.factors.emplace_back(read_precision_factor(factor, model)).size;
  }
  part.require(size == part["positions"].size(), "has factors of the wrong size");
  covariance.positions = part["positions"].integers(kAnyLength, at_least(0));
  for (const int position : covariance.positions) rules.require_use(part, position, Use::kEffect);
  return covariance;
}

Factor read_factor(const Part& part, const Model& model) {
  const int n_levels = part["n_levels"].integer(between(1, model.cell_of_row.size()));
  return {part["level"].integers(model.n_cells(), below(n_levels)), n_levels};
}

// The moves need each level to have a cell, and each cell a level.
void require_every_level(const Part& part, const Factor& factor, int n_cells) {
  std::vector<bool> met(factor.n_levels);
  for (int cell = 0; cell < n_cells; ++cell) {
    part.require(factor.level[cell] < factor.n_levels, "has an unknown level");
    met[factor.level[cell]] = true;
  }
  part.require(std::find(met.begin(), met.end(), false) == met.end(), "has lost a level");
}

}  // namespace

Model read_model(const Part& spec) {
  Model model;
  model.priors = read_priors(spec["priors"]);
  model.mixing = read_mixing(spec["mixing"], model.n_values());
  DesignRules rules{{}, kFinite};
  for (const Prior& prior : model.priors) rules.uses.push_back(use_of(prior));
  model.design = read_design(spec["design"], rules);
  for (const Part& part : spec["covariances"].items()) {
    model.covariances.push_back(read_covariance(part, model, rules));
  }
  model.cell_of_row = spec["cell"].integers(kAnyLength, below(model.n_cells()));
  spec["cell"].require(!model.cell_of_row.empty(), "is empty");

  const int n_responses = model.design.n_responses();
  const std::vector<Part> designs = spec["design"].items();
  const std::vector<Part> counts = spec["counts"].items(n_responses);
  const std::vector<Part> factors = spec["factors"].items(n_responses);
  const std::vector<Part> prey_centres = spec["prey_centres"].items(n_responses);
  for (int r = 0; r < n_responses; ++r) {
    ResponseDesign& response = model.design.responses[r];
    for (const LevelEffects& term : response.random) {
      require_every_level(designs[r]["random"], term.factor, model.n_cells());
      const Prior* first = &model.priors[term.first];
      const auto is_alike = [first](const Prior& prior) {
        return prior.kind == first->kind && prior.is_normal();
      };
      designs[r]["random"].require(std::all_of(first, first + term.factor.n_levels, is_alike),
                                   "has priors of two kinds");
    }
    if (const auto& phi = response.availability_by_level) {
      require_every_level(designs[r]["phi"], phi->factor, model.n_cells());
    }
    model.tallies.emplace_back(counts[r].numbers(model.cell_of_row.size(), kCount),
                               model.cell_of_row, model.n_cells(), *response.family.kind);
    model.factors.emplace_back();
    for (const Part& factor : factors[r].items()) {
      model.factors[r].push_back(read_factor(factor, model));
    }
    const std::vector<double> centres = prey_centres[r].numbers(response.links.size());
    for (std::size_t k = 0; k < centres.size(); ++k) response.links[k].centre = centres[k];
  }
  return model;
}

}  // namespace cetastat::counts
