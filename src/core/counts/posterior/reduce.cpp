#include "core/counts/posterior/reduce.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "core/counts/posterior/row_block.h"
#include "core/math/quantile.h"

namespace cetastat::counts {
namespace {

std::pair<double, double> mean_and_sd(const Column& x) {
  const int n = x.size();
  const int packed = n - n % kLanes;
  double mean = sum_packs(packed, [&](int i) { return x.pack(i); });
  for (int i = packed; i < n; ++i) mean += x[i];
  mean /= n;
  double squares =
      sum_packs(packed, [&](int i) { return (x.pack(i) - mean) * (x.pack(i) - mean); });
  for (int i = packed; i < n; ++i) squares += (x[i] - mean) * (x[i] - mean);
  return {mean, std::sqrt(squares / (n - 1))};
}

std::pair<double, double> median_and_mad(Column x, QuantileFinder& finder) {
  constexpr double kMadToSd = 1.4826;
  const double median = finder.interpolated(x, 0.5);
  for_packs(x.size(), [&](int i) { x.set(i, abs(x.pack(i) - median)); });
  return {median, kMadToSd * finder.interpolated(x, 0.5)};
}

// How evenly the draws of each row's lambda share in their sum.
class Evenness {
 public:
  explicit Evenness(int n_rows) : sums_(n_rows), squares_(n_rows) {}

  void add(const Column& lambda) {
    for_packs(lambda.size(), [&](int i) {
      sums_.set(i, sums_.pack(i) + lambda.pack(i));
      squares_.set(i, squares_.pack(i) + lambda.pack(i) * lambda.pack(i));
    });
  }

  // By Kish's effective number. A rare count's draws are uneven too, but none of them is large.
  bool has_fewer_draws(int row, double least) const {
    constexpr double kLargeCount = 10;
    if (least == 0 || std::isinf(least)) return least > 0;
    if (std::isinf(squares_[row])) return true;
    return squares_[row] > kLargeCount * kLargeCount &&
           sums_[row] * sums_[row] < least * squares_[row];
  }

 private:
  Column sums_;
  Column squares_;
};

// put(row, replicate, value), for a block's rows and the query's replicates from `begin` to `end`.
template <typename Put>
void visit(const Query& query, RowBlock& rows, int begin, int end, const Put& put) {
  for (int s = begin; s < end; ++s) {
    const Column& values = rows.evaluate(query.replicates[s]);
    for (int i = 0; i < rows.size(); ++i) put(rows.first() + i, s, values[i]);
  }
}

}  // namespace

void fill_block(const Query& query, int block, double* table) {
  RowBlock rows(query, block);
  const std::ptrdiff_t stride = query.n_replicates();
  visit(query, rows, 0, query.n_replicates(),
        [&](int row, int s, double value) { table[row * stride + s] = value; });
}

void summarise_block(const Query& query, int block, const SummaryRequest& request,
                     double* summary) {
  RowBlock rows(query, block);
  Matrix table = zero_matrix(query.n_replicates(), rows.size());
  Evenness evenness(rows.size());
  for (int s = 0; s < query.n_replicates(); ++s) {
    const Column& values = rows.evaluate(query.replicates[s]);
    for (int i = 0; i < rows.size(); ++i) table[i][s] = values[i];
    evenness.add(rows.lambda());
  }

  QuantileFinder finder;
  const std::ptrdiff_t stride = query.n_rows();
  for (int i = 0; i < rows.size(); ++i) {
    const Column& x = table[i];
    std::ptrdiff_t cell = rows.first() + i;
    const bool robust = evenness.has_fewer_draws(i, request.least_effective_draws[cell]);
    const auto [centre, spread] = robust ? median_and_mad(x, finder) : mean_and_sd(x);
    summary[cell] = centre;
    summary[cell += stride] = spread;
    for (const double p : request.probabilities) {
      summary[cell += stride] =
          query.quantity == Quantity::kCount ? finder.observed(x, p) : finder.interpolated(x, p);
    }
    summary[cell + stride] = static_cast<double>(robust);
  }
}

void total_replicates(const Query& query, int begin, int end, const std::vector<int>& group,
                      const GroupTotals& totals) {
  const std::ptrdiff_t stride = query.n_replicates();
  for (int block = 0; block < RowBlock::count(query); ++block) {
    RowBlock rows(query, block);
    visit(query, rows, begin, end, [&](int row, int s, double value) {
      const std::ptrdiff_t cell = group[row] * stride + s;
      totals.sums[cell] += value;
      totals.squares[cell] += value * value;
      totals.zeros[cell] += static_cast<double>(value == 0);
    });
  }
}

}  // namespace cetastat::counts
