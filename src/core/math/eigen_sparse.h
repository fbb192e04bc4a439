// As eigen.h, for the one file that needs Eigen's sparse matrices.
#pragma once
#pragma GCC system_header

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
