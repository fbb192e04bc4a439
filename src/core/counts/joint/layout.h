// All of a model's coefficients as one vector x, and the places of the sparse matrices on it. It is
// the same for every chain.
//
// x holds the effects of every response and its availability. Its prior precision is Q(theta),
// where theta is the variances, ranges, correlations and alphas. A "predictor" is A x on the cells:
// a response's own part of its eta, or its log odds of availability.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/counts/model.h"
#include "core/math/cholesky_pattern.h"

namespace cetastat::counts {

struct JointLayout {
  struct Predictor {
    SparseRows by_cell;
    SparseRows by_coordinate;  // its transpose
  };

  // A predictor that one response's likelihood depends on.
  struct Source {
    int response;
    int owner;  // the response whose predictor it is
    bool is_odds;
  };

  // A_a' W A_b, for two sources of one response.
  struct Product {
    int a;
    int b;
    std::vector<std::ptrdiff_t> slots;
  };

  // A fixed part of Q.
  struct Piece {
    std::vector<int> places;  // among the entries of `prior`
    std::vector<double> values;
  };

  explicit JointLayout(const Model& fixed_model);

  int size() const { return static_cast<int>(positions.size()); }
  const Predictor& predictor(const Source& source) const {
    return predictors[2 * source.owner + static_cast<int>(source.is_odds)];
  }
  Entries multiply(const Product& product, const double* weight) const;

  const Model* model;
  std::vector<int> positions;  // of the coordinates, in the order of the factor
  std::vector<Covariance> covariances;
  std::vector<std::vector<int>> theta;  // its positions, in groups that move together

  std::vector<Predictor> predictors;
  std::vector<Source> sources;
  std::vector<Product> products;

  SparseRows prior;           // the places of Q, with its constant part
  std::vector<Piece> pieces;  // of each covariance in turn
  Column prior_mean;
  std::vector<int> probabilities;  // the coordinates with a beta prior, which Q leaves out

  std::optional<CholeskyPattern> pattern;   // of Q + A' W A
  std::vector<int> lower_places;            // one triangle of `prior`,
  std::vector<std::ptrdiff_t> lower_slots;  // and where it goes in the factor
};

}  // namespace cetastat::counts
