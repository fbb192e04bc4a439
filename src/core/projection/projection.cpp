#include "core/projection/projection.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "core/checkpoint.h"
#include "core/random/continuous.h"
#include "core/random/discrete.h"

namespace cetastat::projection {
namespace {

enum class Event : std::uint8_t { kBirths, kDeaths, kSurvey, kCount };

// Each event of each year has a stream of its own. Options then meet the same luck, however many
// random numbers their earlier years took, and differ by little but their effect.
Stream stream_of(int seed, int run, int year, Event event) {
  constexpr auto kEvents = static_cast<std::uint64_t>(Event::kCount);
  return {static_cast<std::uint64_t>(seed), static_cast<std::uint64_t>(run),
          kEvents * year + static_cast<std::uint64_t>(event)};
}

// A stock at its equilibrium has not declined, whatever the rounding.
constexpr double kUnchanged = 1 - 1e-9;

// Holds a stock that nothing limits short of infinity, where its changes would be no numbers.
constexpr double kMostAnimals = 1e100;

}  // namespace

Projection::Projection(const Settings& settings, const std::vector<Stock>& stocks,
                       std::vector<Removal> removals)
    : settings_(settings),
      stocks_(stocks),
      removals_(std::move(removals)),
      abundance_(static_cast<int>(stocks.size())),
      limits_(settings.quota ? stocks.size() : 0),
      above_since_(stocks.size()) {
  for (int run = 0; run < abundance_.size(); ++run) abundance_[run] = stocks[run].start;
  record();
}

double Projection::advance() {
  for (int run = 0; run < abundance_.size(); ++run) {
    checkpoint();
    abundance_[run] = next_abundance(run);
  }
  record();
  return static_cast<double>(year()) / settings_.years;
}

double Projection::growth(int run) const {
  const Stock& stock = stocks_[run];
  const double share = abundance_[run] / stock.capacity;
  const double crowding = settings_.theta == 1 ? share : std::pow(share, settings_.theta);
  return std::min(stock.fastest, stock.intercept - stock.slope * crowding);
}

bool Projection::has_declined(int run) const {
  return abundance_[run] < kUnchanged * stocks_[run].start;
}

// Whether the stock is expected to be smaller next year than it is at the start.
bool Projection::starts_falling(int run) const {
  const Removal& removal = removals_[run];
  const double per_head = settings_.quota ? settings_.quota->share : 1 / stocks_[run].start;
  return 1 + growth(run) - removal.rate - removal.number * per_head < kUnchanged;
}

std::vector<int> Projection::recovered_since() const {
  std::vector<int> since = above_since_;
  for (int run = 0; run < abundance_.size(); ++run) {
    if (has_declined(run)) since[run] = year() + 1;
  }
  return since;
}

double Projection::draw_quota(int run) {
  const Quota& quota = settings_.quota.value();
  Stream stream = stream_of(settings_.seed, run, year(), Event::kSurvey);
  if (year() % quota.every == 0) {
    const double error = quota.survey_sd * (draw_normal(stream) - quota.survey_sd / 2);
    limits_[run] = quota.share * abundance_[run] * std::exp(error);
  }
  return limits_[run] * std::max(0.0, 1 + quota.deaths_cv * draw_normal(stream));
}

double Projection::next_abundance(int run) {
  const double now = abundance_[run];
  if (now == 0) return 0;
  const Removal& removal = removals_[run];
  const double killed =
      removal.rate * now + removal.number * (settings_.quota ? draw_quota(run) : 1);
  Stream births = stream_of(settings_.seed, run, year(), Event::kBirths);
  const double log_sd = stocks_[run].log_sd;
  double gain = growth(run);
  if (log_sd > 0) gain = (1 + gain) * std::exp(log_sd * draw_normal(births)) - 1;
  if (!settings_.turnover) return std::min(kMostAnimals, std::max(0.0, now + gain * now - killed));

  // Births carry the density dependence until there are none, and then deaths do.
  const double natural = std::max(*settings_.turnover, -gain);
  Stream deaths = stream_of(settings_.seed, run, year(), Event::kDeaths);
  const double next = now + draw_poisson(births, std::max(0.0, (natural + gain) * now)) -
                      draw_poisson(deaths, natural * now + killed);
  return next >= 1 ? std::min(kMostAnimals, next) : 0;
}

void Projection::record() {
  const int next_year = year() + 2;
  const int n_runs = abundance_.size();
  double declined = 0;
  double recovered = 0;
  for (int run = 0; run < n_runs; ++run) {
    declined += static_cast<int>(has_declined(run));
    if (abundance_[run] > settings_.recovered * stocks_[run].capacity) {
      // A declining stock has not recovered, however large it still is.
      recovered += static_cast<int>(!(history_.empty() ? starts_falling(run) : has_declined(run)));
    } else {
      above_since_[run] = next_year;
    }
  }
  history_.push_back({quantiles_.interpolated(abundance_, 0.5),
                      quantiles_.interpolated(abundance_, settings_.tail),
                      quantiles_.interpolated(abundance_, 1 - settings_.tail), declined / n_runs,
                      recovered / n_runs});
}

}  // namespace cetastat::projection
