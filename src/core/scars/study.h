#pragma once

#include <numeric>
#include <optional>
#include <vector>

namespace cetastat::scars {

// Yearly, for one whale, after the cut.
struct Rates {
  double death;
  double birth;
  double scarring;
};

// One scenario of photo monitoring. The vectors run over the years 0, 1, ...
struct Study {
  std::vector<double> whales;
  std::vector<double> scarred;
  std::vector<int> photographed;
  int kept;         // of all those photographed, once resightings are taken out
  double critical;  // the least |z| that counts as a trend
  // With rates, each run draws its own stock from year 0 on. Without, it is `whales` and `scarred`.
  std::optional<Rates> rates;

  int n_years() const { return static_cast<int>(photographed.size()); }
  int pool() const { return std::accumulate(photographed.begin(), photographed.end(), 0); }
};

}  // namespace cetastat::scars
