// The distribution of an available row's response, given its link: eta plus the offset.
//
// Every family has log f(y) = log f(0) + y k(link) + c(y), with f(0), k and c depending on its
// parameters too. So rows with the same link merge into a cell, through their number and total.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "core/math/column.h"
#include "core/random/stream.h"

namespace cetastat::counts {

struct Tallies;

using FamilyValues = std::array<double, 2>;  // its parameters, as users see them

// A response's cells, as the sampler sees them.
struct Cells {
  const Tallies& tallies;
  const Column& eta;
  const Column& offset;
  const Column& trials;    // of each row; empty unless the family has them
  const Column* log_odds;  // of availability; null if every row is available
  FamilyValues parameters;
};

// Part of a log likelihood. `slope` is in the family's first parameter, if it has sides.
struct LogTerms {
  double value = 0;
  double slope = 0;
};

// Some rows at one draw, as predictions see them.
struct Law {
  explicit Law(int n_rows) : link(n_rows), mean(n_rows), available(n_rows), absent(n_rows) {}

  int n_rows() const { return link.size(); }

  FamilyValues parameters{};
  const Column* trials = nullptr;
  Column link;
  Column mean;  // when available
  Column available;
  Column absent;  // 1 - available, with the digits that the subtraction would lose
};

struct Observed {
  explicit Observed(Column observed_counts);

  Column counts;  // NaN where missing
  Column log_factorials;
};

class Family {
 public:
  virtual ~Family() = default;

  virtual int n_parameters() const { return 0; }
  virtual bool has_trials() const { return false; }
  virtual bool allows(const FamilyValues& /*parameters*/) const { return true; }

  // How many sides `latent.cpp` reduces it to. With none, a model takes the joint move.
  virtual int n_sides() const { return 0; }

  // Roughly what a row with this response tells about its link. It only steers the moves.
  virtual double information(double y) const { return y; }

  // The sum of c(y), less anything that no parameter changes.
  virtual LogTerms sum_constants(const Tallies& /*tallies*/,
                                 const FamilyValues& /*parameters*/) const {
    return {};
  }

  // The other terms, by `sum_cells()`.
  virtual LogTerms evaluate(const Cells& cells, Column& slope, Column& available) const = 0;

  // The law's mean, from its link.
  virtual void set_mean(Law& law) const;

  // For each row, if it is available: log f(0); log f(y), which is read only where y is above 0;
  // and the chance of at most its threshold, which is read only where that is 0 or more.
  virtual void log_zero(const Law& law, Column& result) const = 0;
  virtual void log_density(const Law& law, const Observed& observed, Column& result) const = 0;
  virtual void at_most(const Law& law, const Column& thresholds, Column& result) const = 0;

  // A response for one row that is available, and for every row, available or not.
  virtual double draw(Stream& stream, const Law& law, int row) const = 0;
  virtual void draw_all(Stream& stream, const Law& law, Column& result) const;
};

// The family of that name, or null.
const Family* find_family(std::string_view name);

// A response's family, and where its parameters are.
struct ResponseFamily {
  const Family* operator->() const { return kind; }

  FamilyValues values_in(const std::vector<double>& values) const {
    FamilyValues own{};
    for (std::size_t k = 0; k < positions.size(); ++k) own[k] = values[positions[k]];
    return own;
  }

  const Family* kind = nullptr;
  std::vector<int> positions;
};

}  // namespace cetastat::counts
