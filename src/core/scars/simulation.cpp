#include "core/scars/simulation.h"

#include <algorithm>
#include <cmath>

#include "core/scars/stock.h"
#include "core/scars/trend.h"

namespace cetastat::scars {
namespace {

constexpr double kCacheBytes = 64e6;

// Enough for the numbers of draws that are likely to come up, if the memory allows. Their standard
// deviation is at most half the root of the whales kept, or of those left out.
int cache_slots(const Study& study) {
  const int largest = *std::max_element(study.photographed.begin(), study.photographed.end());
  const double affordable =
      kCacheBytes / (2 * study.n_years() * HypergeometricTable::bytes(largest));
  const double wanted = 4 * std::sqrt(std::min(study.kept, study.pool() - study.kept));
  int slots = 1;
  while (slots < wanted && 2 * slots <= affordable) slots *= 2;
  return slots;
}

// Few enough that even runs which miss the cache, or fit slowly, pause within milliseconds.
int runs_at_a_time(const Study& study) {
  const double work = study.n_years() * (study.n_years() + std::sqrt(study.kept));
  return static_cast<int>(std::ceil(1e5 / work));
}

}  // namespace

Simulation::Simulation(const Study& study, int runs, Stream stream)
    : study_(study),
      stream_(stream),
      kept_(study.n_years()),
      runs_(runs),
      runs_at_a_time_(runs_at_a_time(study)) {
  const int slots = cache_slots(study);
  int pool_left = study.pool();
  years_.reserve(study.n_years());
  for (int year = 0; year < study.n_years(); ++year) {
    years_.push_back({TableCache(pool_left, study.photographed[year], slots),
                      TableCache(study.whales[year], study.scarred[year], slots)});
    pool_left -= study.photographed[year];
  }
}

double Simulation::advance() {
  const int stop = done_ + std::min(runs_at_a_time_, runs_ - done_);
  for (; done_ < stop; ++done_) detections_ += static_cast<int>(run());
  return static_cast<double>(done_) / runs_;
}

// A random part of a random sample is a random sample, so only the whales kept need be drawn.
bool Simulation::run() {
  Scarred scarred;
  Stock stock(study_.whales[0], study_.scarred[0]);
  int left = study_.kept;
  for (int year = 0, last = study_.n_years() - 1; year <= last; ++year) {
    kept_[year] = year == last ? left : years_[year].kept.draw(stream_, left);
    left -= kept_[year];
    if (study_.rates) {
      if (year > 0) stock.pass_year(*study_.rates, stream_);
      // With too few whales for the sample, all are photographed, and the same share is kept.
      if (const int wanted = study_.photographed[year]; wanted > stock.whales()) {
        kept_[year] = static_cast<int>(std::lround(stock.whales() * kept_[year] / wanted));
      }
      scarred.add(year, stock.photograph(kept_[year], stream_));
    } else {
      scarred.add(year, years_[year].scarred.draw(stream_, kept_[year]));
    }
  }
  return detects_trend(kept_, scarred, study_.critical);
}

}  // namespace cetastat::scars
