#include "core/math/precision_root.h"

#include "core/math/eigen.h"

namespace cetastat {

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

// Eigen's triangular routines add in another order, which would change every seeded draw.
void PrecisionRoot::multiply(Column& x) const {
  for (int j = size_ - 1; j >= 0; --j) {
    const double* column = &lower_[static_cast<std::size_t>(j) * size_];
    for (int i = j + 1; i < size_; ++i) x[i] += column[i] * x[j];
    x[j] *= column[j];
  }
}

void PrecisionRoot::divide(Column& x) const {
  const double* column = lower_.data();
  for (int j = 0; j < size_; ++j, column += size_) {
    const double solved = x[j] /= column[j];
    for (int i = j + 1; i < size_; ++i) x[i] -= solved * column[i];
  }
}

void PrecisionRoot::divide_transposed(Column& x) const {
  for (int j = size_ - 1; j >= 0; --j) {
    const double* column = &lower_[static_cast<std::size_t>(j) * size_];
    double rest = x[j];
    for (int i = j + 1; i < size_; ++i) rest -= column[i] * x[i];
    x[j] = rest / column[j];
  }
}

}  // namespace cetastat
