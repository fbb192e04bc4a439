// The logistic regression of scar on year, from yearly totals. `kept` is the number of whales in
// the sample in each of the years 0, 1, ...
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

namespace cetastat::scars {

// All that the fit needs to know of the scarred whales: their number, and the sum of their years.
struct Scarred {
  int count = 0;
  std::int64_t year_sum = 0;

  void add(int year, int whales) {
    count += whales;
    year_sum += static_cast<std::int64_t>(year) * whales;
  }
};

struct Trend {
  double slope;
  double information;  // 1 / the variance of the slope

  double z() const { return slope * std::sqrt(information); }
};

// Whole numbers from `first` to `last`; empty if `last` is the smaller.
struct Span {
  std::int64_t first;
  std::int64_t last;

  std::int64_t size() const { return last - first + 1; }
};

// The year sums that give `count` scarred whales a finite slope. It leaves out the least and the
// greatest possible sum, where the scarred are the earliest or the latest whales of the sample.
Span estimable_year_sums(const std::vector<int>& kept, int count);

// The maximum likelihood fit, or nothing if the slope is not finite.
std::optional<Trend> fit_trend(const std::vector<int>& kept, Scarred scarred);

// Whether the slope is finite and its |z| at least `critical`. It stops fitting once that is plain.
bool detects_trend(const std::vector<int>& kept, Scarred scarred, double critical);

}  // namespace cetastat::scars
