// What can be kept of a query's replicates-by-rows table. Each function is one task: it writes to
// its own part of a column-major result, and holds no more of the table than it must.
#pragma once

#include <vector>

#include "core/counts/posterior/query.h"

namespace cetastat::counts {

// One block's columns of the table itself.
void fill_block(const Query& query, int block, double* table);

struct SummaryRequest {
  std::vector<double> probabilities;
  // For each row. If lambda has fewer effective draws than this, the median and the scaled MAD take
  // the place of the mean and the SD: always at infinity, and never at 0.
  std::vector<double> least_effective_draws;
};

// One block's rows of a matrix whose columns are the centre, the spread, the quantiles, and whether
// the centre is a median.
void summarise_block(const Query& query, int block, const SummaryRequest& request, double* summary);

// Each is a matrix of replicates by groups, which starts at zero.
struct GroupTotals {
  double* sums;
  double* squares;
  double* zeros;
};

// The totals of replicates `begin` to `end` - 1. `group` is parallel to the query's rows.
void total_replicates(const Query& query, int begin, int end, const std::vector<int>& group,
                      const GroupTotals& totals);

}  // namespace cetastat::counts
