#pragma once

#include "bind_part.h"
#include "core/counts/posterior/query.h"

namespace cetastat::counts {

// Reads the list that `posterior_query()` makes in R, whose numbers count from 1.
Query read_query(SEXP question);

}  // namespace cetastat::counts
