// The future of one stock under one option, in many runs that pass the years together.
#pragma once

#include <optional>
#include <vector>

#include "core/math/column.h"
#include "core/math/quantile.h"

namespace cetastat::projection {

// What a run drew of the stock, which every option shares. Before people kill any, the stock grows
// by the share min(fastest, intercept - slope (N / capacity)^theta) a year. Good and bad years
// multiply it by a log-normal with median 1.
struct Stock {
  double start;
  double capacity;
  double fastest;
  double intercept;
  double slope;
  double log_sd;  // of that multiplier
};

// People kill rate * N + number a year.
struct Removal {
  double rate;
  double number;
};

// A limit that each survey sets anew (Wade 1998). It multiplies a Removal's number.
struct Quota {
  int every;
  double survey_sd;  // of the log of an unbiased estimate
  double share;      // of the estimate, that may be killed
  double deaths_cv;
};

struct Settings {
  int years;
  double theta;
  double recovered;                // the share of capacity that a recovered stock is above
  std::optional<double> turnover;  // natural deaths a head, if births and deaths come by chance
  std::optional<Quota> quota;
  double tail;  // the probability beyond each limit of an interval
  int seed;
};

// The runs in one year.
struct Snapshot {
  double median;
  double lower;
  double upper;
  double declined;  // the share of runs, as is the next
  double recovered;
};

class Projection {
 public:
  // `stocks` has one entry a run, as has `removals`, and must outlive the projection.
  Projection(const Settings& settings, const std::vector<Stock>& stocks,
             std::vector<Removal> removals);

  // Passes one year, and returns the share of the years that have passed.
  double advance();

  const std::vector<Snapshot>& history() const { return history_; }

  // For each run, the year since which it has stayed above the level of recovery. It is next year
  // if the run is below that level, or has declined.
  std::vector<int> recovered_since() const;

 private:
  int year() const { return static_cast<int>(history_.size()) - 1; }
  double growth(int run) const;
  bool has_declined(int run) const;
  bool starts_falling(int run) const;
  double draw_quota(int run);
  double next_abundance(int run);
  void record();

  Settings settings_;
  const std::vector<Stock>& stocks_;
  std::vector<Removal> removals_;
  Column abundance_;
  std::vector<double> limits_;
  std::vector<int> above_since_;
  std::vector<Snapshot> history_;
  QuantileFinder quantiles_;
};

}  // namespace cetastat::projection
