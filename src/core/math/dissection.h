#pragma once

#include <vector>

#include "core/math/sparse.h"

namespace cetastat {

// A place for each row of a symmetric matrix, by nested dissection (George and Liu 1978): rows that
// cut its graph in two come after both halves, and each half is cut again. A mesh of n nodes then
// factorises in a time of n^1.5. Parts that are not cut keep the order of the `fallback` places.
std::vector<int> dissection_places(const Entries& entries, const std::vector<int>& fallback);

}  // namespace cetastat
