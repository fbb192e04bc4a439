#include "core/recapture/metric.h"

#include <cmath>

#include "core/math/eigen.h"

namespace cetastat::recapture {
namespace {

Eigen::MatrixXd centred(const Matrix& draws) {
  Eigen::MatrixXd x(draws.front().size(), draws.size());
  for (int s = 0; s < x.cols(); ++s) {
    for (int i = 0; i < x.rows(); ++i) x(i, s) = draws[s][i];
  }
  const Eigen::VectorXd mean = x.rowwise().mean();
  return (x.colwise() - mean) / std::sqrt(static_cast<double>(x.cols()));
}

}  // namespace

Matrix learn_root(const Matrix& points, const Matrix& gradients, const Column& sds) {
  Eigen::MatrixXd x = centred(points), g = centred(gradients);
  const int n = sds.size();
  Column scales = sds;
  for (int i = 0; i < n; ++i) {
    const double scale = std::sqrt(x.row(i).norm() / g.row(i).norm());
    if (std::isfinite(scale) && scale > 1e-4 * sds[i]) scales[i] = scale;
    x.row(i) /= scales[i];
    g.row(i) *= scales[i];
  }
  // Few draws leave the map close to those scales alone.
  constexpr double kRidge = 0.1;
  const Eigen::MatrixXd ridge =
      Eigen::MatrixXd::Identity(n, n) * (kRidge * n / static_cast<double>(x.cols()));
  const Eigen::MatrixXd lower = Eigen::MatrixXd(g * g.transpose() + ridge).llt().matrixL();
  const Eigen::MatrixXd covariance = x * x.transpose() + ridge;
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> eigen(lower.transpose() * covariance *
                                                             lower);
  Eigen::MatrixXd map =
      eigen.eigenvectors() * eigen.eigenvalues().cwiseSqrt().cwiseSqrt().asDiagonal();
  lower.transpose().triangularView<Eigen::Upper>().solveInPlace(map);
  if (!map.allFinite()) map.setIdentity();

  Matrix root = zero_matrix(n, n);
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) root[j][i] = scales[i] * map(i, j);
  }
  return root;
}

}  // namespace cetastat::recapture
