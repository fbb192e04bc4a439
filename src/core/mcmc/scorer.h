// How well each row is predicted: by the posterior, and by the posterior without that row, which
// importance sampling gives (Vehtari, Gelman and Gabry 2017).
#pragma once

#include <limits>
#include <vector>

#include "core/math/column.h"

namespace cetastat {

// All are NaN where some draw's log likelihood is not finite.
struct RowScore {
  static constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

  double efficiency = kUnknown;  // the likelihood's effective draws, as a share of the draws
  double lpd = kUnknown;         // the log of its mean
  double lpd_error = kUnknown;   // by Monte Carlo
  double loo = kUnknown;         // the log of its mean without the row
  double loo_error = kUnknown;
  double pareto_k = kUnknown;
  double tail_length = kUnknown;
  double log_total_weight = kUnknown;
  double effective_weights = kUnknown;
};

class Scorer {
 public:
  // `split_chains` says whether efficiency takes each half of a chain as a chain.
  Scorer(int n_draws, int per_chain, bool split_chains);

  // From one row's log likelihood in each draw, chain after chain.
  RowScore score(const Column& log_lik);

  const Column& log_weights() const { return log_weights_; }  // of the last row scored

 private:
  double efficiency_of(const Column& x);
  double error_of_log_mean(double efficiency) const;

  int n_;
  int per_chain_;
  bool split_chains_;
  Column log_weights_;
  Column weights_;
  Column shares_;
  std::vector<double> pieces_;
};

}  // namespace cetastat
