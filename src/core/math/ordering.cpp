#include "core/math/ordering.h"

#include "core/math/eigen_sparse.h"

namespace cetastat {

std::vector<int> minimum_degree_places(int n, const Entries& entries) {
  if (n == 0) return {};
  Entries with_diagonal = diagonal_entries(std::vector<double>(n, 1));
  with_diagonal.insert(with_diagonal.end(), entries.begin(), entries.end());
  SparseRows rows(n, with_diagonal);
  const Eigen::SparseMatrix<double> matrix = Eigen::Map<Eigen::SparseMatrix<double>>(
      n, n, rows.start.back(), rows.start.data(), rows.column.data(), rows.value.data());
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(matrix, order);
  std::vector<int> place(n);
  for (int k = 0; k < n; ++k) place[order.indices()[k]] = k;
  return place;
}

}  // namespace cetastat
