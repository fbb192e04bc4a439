#include "core/math/precision_root.h"

#include "core/math/eigen.h"

namespace cetastat {
namespace {

Eigen::Map<const Eigen::MatrixXd> as_matrix(const std::vector<double>& cells, int size) {
  return {cells.data(), size, size};
}

Eigen::Map<Eigen::VectorXd> as_vector(Column& x, int size) { return {x.data(), size}; }

}  // namespace

void PrecisionRoot::factorise(const Matrix& matrix) {
  size_ = n_columns(matrix);
  lower_.resize(static_cast<std::size_t>(size_) * size_);
  Eigen::Map<Eigen::MatrixXd> lower(lower_.data(), size_, size_);
  // The last resort, a boost of 1e4, leaves little but the diagonal.
  for (const double boost : {0.0, 1e-12, 1e-8, 1e-4, 1e-2, 0.1, 1.0, 1e2, 1e4}) {
    for (int j = 0; j < size_; ++j) {
      std::copy_n(matrix[j].data(), size_, &lower(0, j));
      lower(j, j) = std::abs(lower(j, j)) * (1 + boost);
    }
    const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> in_place(lower);
    if (in_place.info() == Eigen::Success && lower.diagonal().allFinite()) return;
  }
  lower.setIdentity();
}

void PrecisionRoot::multiply(Column& x) const {
  as_vector(x, size_) =
      as_matrix(lower_, size_).triangularView<Eigen::Lower>() * as_vector(x, size_);
}

void PrecisionRoot::divide(Column& x) const {
  as_matrix(lower_, size_).triangularView<Eigen::Lower>().solveInPlace(as_vector(x, size_));
}

void PrecisionRoot::divide_transposed(Column& x) const {
  as_matrix(lower_, size_)
      .transpose()
      .triangularView<Eigen::Upper>()
      .solveInPlace(as_vector(x, size_));
}

}  // namespace cetastat
