// A linear map under which a posterior is close to standard normal, learnt from a few draws.
#pragma once

#include "core/math/column.h"

namespace cetastat::recapture {

// Returns A, for point = A * standard. With C the covariance of the `points` and G that of the log
// density's `gradients` there, A A' is the geometric mean of C and the inverse of G, which solves
// S G S = C. For a normal it is exact as soon as the draws outnumber the coordinates, where C alone
// would need many times that. `sds` stand in for any coordinate that never moved.
Matrix learn_root(const Matrix& points, const Matrix& gradients, const Column& sds);

}  // namespace cetastat::recapture
