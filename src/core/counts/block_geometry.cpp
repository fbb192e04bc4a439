// The block's directions and curvature. They steer the move, and cannot make it wrong.
#include <algorithm>
#include <utility>

#include "core/checkpoint.h"
#include "core/counts/block.h"
#include "core/counts/predictor.h"

namespace cetastat::counts {
namespace {

// More probabilities than this are left to their own move: the block costs the cube of its size.
constexpr int kMostAvailabilityLevels = 32;
constexpr int kBackfittingPasses = 4;

Matrix identity(int n) {
  Matrix matrix = zero_matrix(n, n);
  for (int j = 0; j < n; ++j) matrix[j][j] = 1;
  return matrix;
}

// Combinations of the columns that are orthogonal, with a mean square of 1.
Matrix standard_basis(const Span& span, int n_cells) {
  Matrix basis = span.combinations();
  for (Column& combination : basis) combination.scale(std::sqrt(n_cells));
  return basis;
}

void add_square(const Matrix& square, double multiple, int corner, Matrix& total) {
  for (int j = 0; j < n_columns(square); ++j) {
    for (int k = 0; k < n_columns(square); ++k)
      total[corner + j][corner + k] += multiple * square[j][k];
  }
}

}  // namespace

Block::Block(const Structure& structure, int response)
    : model_(&structure.model()),
      fixed_basis_(standard_basis(structure.fixed_span(response), model_->n_cells())),
      gradient_(model_->n_values()) {
  // The overall level trades off against availability, so it is a coordinate even when only the
  // random effects can change it.
  const bool level_is_random = !structure.by_fixed(response, structure.whole()) &&
                               !model_->design.responses[response].random.empty();
  size_ = n_eta_coordinates_ = n_columns(fixed_basis_) + (level_is_random ? 1 : 0);
  for (const int r : lineage(model_->design, response)) {
    members_.push_back({Backfitter(*model_, r), Likelihood(*model_, r), zero_matrix(size_, size_),
                        Column(model_->n_cells())});
    const int member = static_cast<int>(members_.size()) - 1;
    for_each_run(design(member),
                 [&](int first, int n) { add_run(member, first, 0, zero_matrix(n, size_)); });
  }
  for (int j = 0; j < n_columns(design(0).fixed.x); ++j)
    positions_.push_back(design(0).fixed.first + j);
  add_own_runs();
  own_curvature_ = zero_matrix(size_, size_);
}

void Block::add_run(int member, int first, int first_coordinate, Matrix directions) {
  if (directions.empty()) return;
  Column scratch(directions.front().size());
  runs_.push_back({member, first, first_coordinate, std::move(directions), std::move(scratch)});
}

void Block::add_own_runs() {
  const auto add = [this](int first, const Matrix& directions) {
    add_run(0, first, size_, directions);
    size_ += n_columns(directions);
    for (int j = 0; j < n_columns(directions); ++j) positions_.push_back(first + j);
  };
  const ResponseDesign& own = design(0);
  if (const auto& levels = own.availability_by_level) {
    const int n_levels = levels->factor.n_levels;
    if (n_levels <= kMostAvailabilityLevels) add(levels->first, identity(n_levels));
  } else if (const auto& logistic = own.availability_logistic) {
    add(logistic->first, standard_basis(Span(logistic->x), model_->n_cells()));
  }
  for (const int position : own.family.positions) add(position, identity(1));
}

void Block::orient(const Values& precision) {
  std::vector<Matrix> changes(members_.size(), zero_matrix(model_->n_cells(), n_eta_coordinates_));
  for (int j = 0; j < n_eta_coordinates_; ++j) orient_coordinate(j, precision, changes);
  for (std::size_t m = 1; m < members_.size(); ++m) {
    const Column& weight = model_->tallies[members_[m].backfitter.response()].weight;
    members_[m].curvature = weighted_square(changes[m], weight);
  }
  prior_squares_.clear();
}

// changes[m][coordinate] becomes what is left of the change to the eta of member m.
void Block::orient_coordinate(int coordinate, const Values& precision,
                              std::vector<Matrix>& changes) {
  checkpoint();
  const ResponseDesign& own = design(0);
  Values direction(model_->n_values());
  Column& change = changes[0][coordinate];
  if (coordinate < n_columns(fixed_basis_)) {
    const Column& combination = fixed_basis_[coordinate];
    std::copy_n(combination.data(), combination.size(), &direction[own.fixed.first]);
    add_product(own.fixed.x, combination.data(), change);
    // The overall level is not undone: a ridge move already does that exactly.
    const Tallies& tallies = model_->tallies[members_[0].backfitter.response()];
    Column ones(model_->n_cells());
    ones.fill(1);
    const double level = dot(tallies.weight, change) / tallies.total_weight;
    change.add(-level, ones);
    for (int pass = 0; pass < kBackfittingPasses; ++pass)
      members_[0].backfitter.fit_random(precision, change, direction);
    change.add(level, ones);
  } else {
    const auto stiffness = [&](const LevelEffects& term) {
      return precision[term.first] * term.factor.n_levels;
    };
    const LevelEffects& loosest = *std::min_element(
        own.random.begin(), own.random.end(),
        [&](const LevelEffects& a, const LevelEffects& b) { return stiffness(a) < stiffness(b); });
    std::fill_n(&direction[loosest.first], loosest.factor.n_levels, 1.0);
    change.fill(1);
  }

  for (int m = 1; m < static_cast<int>(members_.size()); ++m) {
    // With several paths from the block's response, the nearest prey stands for them all.
    int prey = m - 1;
    const auto links_to_prey = [&](const Link& link) {
      return link.prey == members_[prey].backfitter.response();
    };
    while (std::none_of(design(m).links.begin(), design(m).links.end(), links_to_prey)) --prey;
    Column& left = changes[m][coordinate] = changes[prey][coordinate];
    for (int pass = 0; pass < kBackfittingPasses; ++pass) {
      members_[m].backfitter.fit_fixed(precision, left, direction);
      members_[m].backfitter.fit_random(precision, left, direction);
    }
  }
  for (Run& run : runs_) {
    if (run.first_coordinate >= n_eta_coordinates_) continue;
    std::copy_n(&direction[run.first], run.scratch.size(), run.directions[coordinate].data());
  }
}

void Block::measure_curvature(Chain& chain, double weight) {
  constexpr double kStep = 1e-5;
  Column point(size_);
  const auto own_gradient = [&] {
    Column gradient(size_);
    move_to(chain, point);
    add_likelihoods(chain, 1);
    project_gradient(gradient);
    return gradient;
  };
  const Column origin = own_gradient();
  Matrix measured;
  for (int j = 0; j < size_; ++j) {
    point[j] = kStep;
    measured.push_back(origin);
    measured.back().add(-1, own_gradient());
    point[j] = 0;
    if (!std::isfinite(dot(measured.back(), measured.back()))) return;
  }
  for (int j = 0; j < size_; ++j) {
    for (int k = 0; k < size_; ++k) {
      const double symmetric = (measured[j][k] + measured[k][j]) / (2 * kStep);
      own_curvature_[j][k] = (1 - weight) * own_curvature_[j][k] + weight * symmetric;
    }
  }
}

// A random term's levels are squared by variance, and other runs with their constant precisions.
void Block::square_priors(const Chain& chain) {
  for (int index = 0; index < static_cast<int>(runs_.size()); ++index) {
    const Run& run = runs_[index];
    const int n = run.scratch.size();
    if (model_->priors[run.first].kind != Prior::Kind::kRandom) {
      const Column precision(&chain.precision[run.first], n);
      prior_squares_.push_back({index, std::nullopt, weighted_square(run.directions, precision)});
      continue;
    }
    for (const VarianceGroup& group : model_->variance_groups(run.first, n)) {
      Column belongs(n);
      for (const int level : group.levels) belongs[level] = 1;
      prior_squares_.push_back({index, group.position, weighted_square(run.directions, belongs)});
    }
  }
}

const Matrix& Block::curvature(const Chain& chain) {
  if (prior_squares_.empty()) square_priors(chain);
  curvature_ = own_curvature_;
  for (int m = 1; m < static_cast<int>(members_.size()); ++m) {
    add_square(members_[m].curvature, share(m) * share(m), 0, curvature_);
  }
  for (const auto& [index, variance, square] : prior_squares_) {
    const Run& run = runs_[index];
    const double precision = variance ? 1 / chain.values[*variance] : 1;
    add_square(square, precision * share(run.member) * share(run.member), run.first_coordinate,
               curvature_);
  }
  return curvature_;
}

std::vector<Column*> Block::tuning() {
  std::vector<Column*> columns;
  const auto list = [&columns](Matrix& matrix) {
    for (Column& column : matrix) columns.push_back(&column);
  };
  list(own_curvature_);
  for (Member& member : members_) list(member.curvature);
  for (Run& run : runs_) list(run.directions);
  return columns;
}

}  // namespace cetastat::counts
