// The distribution of one response's counts on some rows, at one draw of the parameters.
#pragma once

#include <optional>

#include "core/counts/design.h"
#include "core/random/stream.h"

namespace cetastat::counts {

struct Observed {
  explicit Observed(Column observed_counts);

  Column counts;  // NaN where missing
  Column log_factorials;
};

class CountLaw {
 public:
  explicit CountLaw(int n_rows);

  void set(const ResponseDesign& response, const Values& values, const Column& eta);

  // Makes availability what it is once the counts are known: certain where animals were counted.
  void condition_on(const Observed& observed);

  const Column& log_mean() const { return log_mean_; }
  const Column& mean() const { return mean_; }
  const Column& available() const { return available_; }

  void expect(Column& result) const;
  void draw(Stream& stream, Column& result) const;

  // Thresholds are whole numbers, of -1 or more.
  void multiply_by_exceedance(const Column& thresholds, Column& result);

  // A missing count adds nothing.
  void add_log_likelihood(const Observed& observed, Column& result) const;

 private:
  // In both families P(k + 1) = P(k) (a + b k) / (k + 1).
  struct Recurrence {
    Pack a;
    Pack b;

    Pack next(const Pack& term, int k) const { return term * ((a + b * k) * (1.0 / (k + 1))); }
  };

  Recurrence recurrence(int i) const;
  void set_availability(const ResponseDesign& response, const Values& values);
  Pack log_zero(int i) const;
  void sum_first_terms(const Column& thresholds, int last);

  int n_rows_;
  bool zero_inflated_ = false;
  std::optional<double> size_;  // negative binomial only
  Column log_mean_;
  Column mean_;
  Column available_;
  Column absent_;  // 1 - available_, with the digits that the subtraction would lose
  Column at_most_;
};

}  // namespace cetastat::counts
