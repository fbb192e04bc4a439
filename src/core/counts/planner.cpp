#include "core/counts/planner.h"

#include <utility>

#include "core/counts/moves/moves.h"

namespace cetastat::counts {

Moves plan_sweep(const Model& model) {
  const Structure structure(model);
  const int n_responses = model.design.n_responses();
  Moves moves;
  const auto add = [&moves](std::unique_ptr<Move> move) {
    if (move) moves.push_back(std::move(move));
  };

  // Moves that sum the latent variables out must come before those are drawn.
  for (int r = 0; r < n_responses; ++r) add(hamiltonian_move(structure, r));
  add(latent_move(structure));

  for (int r = 0; r < n_responses; ++r) {
    const ResponseDesign& response = model.design.responses[r];
    add(availability_move(structure, r));
    for (const Factor& factor : structure.fixed_factors(r))
      add(coupled_levels_move(structure, r, factor));
    for (const LevelEffects& term : response.random) {
      add(random_levels_move(structure, r, term));
      add(coupled_levels_move(structure, r, term.factor));
    }
    for (const Link& link : response.links) add(link_move(structure, r, link));
    add(stretch_move(structure, r));
    add(ridge_move(structure, r));
    for (const LevelEffects& term : response.random) add(variance_move(structure, term));
  }
  return moves;
}

}  // namespace cetastat::counts
