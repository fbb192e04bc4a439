// A response's global parameters as one block: its fixed effects, its availability and its size,
// with the latent variables summed out.
//
// A coordinate of the block is a direction among the values. The fixed columns are orthogonalised,
// and the random effects, here and in the descendants, follow each so as to undo as much of its
// change to eta as pays. The block then moves almost as if they were integrated out.
#pragma once

#include <vector>

#include "core/counts/backfitter.h"
#include "core/counts/likelihood.h"
#include "core/counts/structure.h"

namespace cetastat::counts {

class Block {
 public:
  Block(const Structure& structure, int response);

  int size() const { return size_; }

  // The positions of the parameters that the block is there to move.
  const std::vector<int>& positions() const { return positions_; }

  // Chooses how the other effects follow, for the given prior precisions.
  void orient(const Values& precision);

  // Puts the origin at the chain's values.
  void start(Chain& chain);

  // The log posterior at a point, and its gradient. accept() moves the chain to the last point.
  double evaluate(Chain& chain, const Column& point, Column& gradient);
  void accept(Chain& chain) const { chain.values = trial_; }

  // Measures the curvature of the response's own likelihood at the origin, and gives it this weight
  // in the running mean.
  void measure_curvature(Chain& chain, double weight);

  // That mean, plus the curvature of the priors and of the descendants at the present variances
  // and alphas, which the block does not move.
  const Matrix& curvature(const Chain& chain);

  std::vector<Column*> tuning();

 private:
  // How a run of positions moves with some of the coordinates.
  struct Run {
    int member;  // of the lineage. A descendant's run is for a unit share of the change.
    int first;
    int first_coordinate;
    Matrix directions;
    Column scratch;
  };

  // The curvature of part of a run's prior: `square`, over the variance at a position if any.
  struct PriorSquare {
    int run;
    std::optional<int> variance;
    Matrix square;
  };

  struct Member {
    Backfitter backfitter;
    Likelihood likelihood;
    Matrix curvature;  // for a descendant: of a unit share, in the coordinates that change eta
    Column slope;
  };

  void add_run(int member, int first, int first_coordinate, Matrix directions);
  void add_own_runs();
  void orient_coordinate(int coordinate, const Values& precision, std::vector<Matrix>& changes);
  void square_priors(const Chain& chain);
  void move_to(const Chain& chain, const Column& point);
  double add_likelihoods(Chain& chain, int n_members);
  double add_priors(const Chain& chain);
  void project_gradient(Column& gradient);
  double share(int member) const { return share_[members_[member].backfitter.response()]; }
  const ResponseDesign& design(int member) const;

  const Model* model_;
  int size_ = 0;
  int n_eta_coordinates_ = 0;  // they come first
  Matrix fixed_basis_;
  std::vector<int> positions_;
  std::vector<Member> members_;
  std::vector<Run> runs_;
  std::vector<PriorSquare> prior_squares_;
  Matrix own_curvature_;
  Matrix curvature_;
  std::vector<double> share_;
  Values trial_;
  Values gradient_;
};

}  // namespace cetastat::counts
