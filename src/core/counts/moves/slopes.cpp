// Moves each fixed direction that no factor's levels can, given the latent variables.
//
// A step costs one pass over the cells, where a Hamiltonian move costs several dearer ones. Where
// these steps mix the slopes well, adaptation finds that it seldom needs that move.
#include <algorithm>
#include <utility>

#include "core/counts/moves/cell_step.h"
#include "core/counts/moves/moves.h"
#include "core/counts/predictor.h"

namespace cetastat::counts {
namespace {

// With more slopes than this, moving them all at once is the cheaper way.
constexpr int kMostSlopes = 4;

class SlopesMove : public CopyableMove<SlopesMove> {
 public:
  SlopesMove(const Model& model, int response, std::vector<Direction> directions, Matrix changes)
      : response_(response),
        lineage_(lineage(model.design, response)),
        directions_(std::move(directions)),
        changes_(std::move(changes)) {}

  const char* name() const override { return "slopes"; }

  void run(Chain& chain) override {
    pass_down(chain.model.design, chain.values, response_, share_);
    for (std::size_t k = 0; k < directions_.size(); ++k) {
      reached_.clear();
      for (const int r : lineage_) reached_.push_back({r, share_[r], &changes_[k]});
      chain.step_along(directions_[k],
                       step_on_cells(chain, reached_, chain.prior_along(directions_[k])));
    }
  }

 private:
  int response_;
  std::vector<int> lineage_;
  std::vector<Direction> directions_;
  Matrix changes_;  // of eta, along each
  std::vector<double> share_;
  std::vector<EtaChange> reached_;
};

}  // namespace

std::unique_ptr<Move> slopes_move(const Structure& structure, int response) {
  const Model& model = structure.model();
  const ResponseDesign& own = model.design.responses[response];
  // A size or a logistic availability needs the Hamiltonian move in every sweep anyway.
  if (!own.family.positions.empty() || own.availability_logistic) return nullptr;
  std::vector<Factor> factors = structure.fixed_factors(response);
  for (const LevelEffects& term : own.random) {
    factors.push_back(term.factor);
  }
  const auto is_by_level = [&factors](const Column& column) {
    return std::any_of(factors.begin(), factors.end(), [&column](const Factor& factor) {
      const Column within = within_levels(factor, column);
      return dot(within, within) <= 1e-20 * dot(column, column);
    });
  };
  std::vector<Direction> directions;
  Matrix changes;
  const Span& span = structure.fixed_span(response);
  for (int j = 0; j < n_columns(span.basis()); ++j) {
    if (is_by_level(span.basis()[j])) continue;
    directions.push_back(structure.fixed_direction(response, span.combinations()[j]));
    changes.push_back(span.basis()[j]);
  }
  if (directions.empty() || n_columns(changes) > kMostSlopes) return nullptr;
  return std::make_unique<SlopesMove>(model, response, std::move(directions), std::move(changes));
}

}  // namespace cetastat::counts
