#pragma once

#include <vector>

#include "core/math/sparse.h"

namespace cetastat {

// A place for each row of a symmetric matrix that keeps its Cholesky factor sparse, by approximate
// minimum degree.
std::vector<int> minimum_degree_places(int n, const Entries& entries);

}  // namespace cetastat
