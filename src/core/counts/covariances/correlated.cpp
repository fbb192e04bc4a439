// A few values with any covariance. The parameters are their variances, then the correlations above
// the diagonal, column by column, which have the prior LKJ(2) (Lewandowski et al. 2009).
#include <utility>

#include "core/counts/covariance.h"

namespace cetastat::counts {
namespace {

class Correlated : public PrecisionFactor {
 public:
  explicit Correlated(int size) : size_(size) {}

  int n_parameters() const override { return size_ * (size_ + 1) / 2; }

  std::vector<Entries> pieces() const override {
    std::vector<Entries> pieces;
    for (int j = 0; j < size_; ++j) {
      for (int i = 0; i < j; ++i) pieces.push_back({{i, j, 1}, {j, i, 1}});
      pieces.push_back({{j, j, 1}});
    }
    return pieces;
  }

  Weights weigh(const std::vector<double>& parameters) const override {
    if (size_ == 1) return {{1 / parameters[0]}, -std::log(parameters[0])};
    Matrix matrix = zero_matrix(size_, size_);
    const double* correlation = parameters.data() + size_;
    for (int j = 0; j < size_; ++j) {
      for (int i = 0; i < j; ++i) matrix[i][j] = matrix[j][i] = *correlation++;
      matrix[j][j] = 1;
    }
    Weights weights;
    weights.log_prior = invert(matrix);
    weights.log_determinant = -weights.log_prior;
    for (int j = 0; j < size_; ++j) {
      weights.log_determinant -= std::log(parameters[j]);
      for (int i = 0; i <= j; ++i) {
        weights.of_piece.push_back(matrix[j][i] / std::sqrt(parameters[i] * parameters[j]));
      }
    }
    return weights;
  }

 private:
  // By Gauss and Jordan. Returns the log determinant, which is not finite unless every pivot is
  // positive.
  double invert(Matrix& matrix) const {
    double log_determinant = 0;
    for (int k = 0; k < size_; ++k) {
      const double pivot = std::exchange(matrix[k][k], 1);
      log_determinant += std::log(pivot);
      matrix[k].scale(1 / pivot);
      for (int j = 0; j < size_; ++j) {
        if (j != k) matrix[j].add(-std::exchange(matrix[j][k], 0), matrix[k]);
      }
    }
    return log_determinant;
  }

  int size_;
};

}  // namespace

std::shared_ptr<const PrecisionFactor> correlated_factor(const FactorShape& shape) {
  return std::make_shared<Correlated>(shape.size);
}

}  // namespace cetastat::counts
