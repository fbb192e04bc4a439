// The parts of Eigen that we use. As a system header it keeps Eigen's own warnings, hundreds of
// lines of them, from everyone who installs cetastat. It compiles slowly: include it in few files.
#pragma once
#pragma GCC system_header

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <unsupported/Eigen/FFT>
