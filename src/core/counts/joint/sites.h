// A normal approximation of one response's likelihood, cell by cell, in its eta and its log odds of
// availability: u' pull - u' W u / 2. It changes how fast the chain mixes, never its posterior.
#pragma once

#include <vector>

#include "core/counts/likelihood.h"

namespace cetastat::counts {

class Sites {
 public:
  Sites(const Model& model, int response);

  // An entry of W, and of the pull, by whether each side is the log odds.
  const Column& weight(bool a_is_odds, bool b_is_odds) const {
    return weights_[static_cast<int>(a_is_odds) + static_cast<int>(b_is_odds)];
  }
  const Column& pull(bool is_odds) const { return pulls_[static_cast<int>(is_odds)]; }

  // Adds the slope and curvature at `eta` to their sums. The likelihood has its parameters.
  void measure(Likelihood& likelihood, const Column& eta);

  // Makes the approximation from the means of those, and starts them afresh.
  void settle();

  // Approximates the likelihood by a constant.
  void flatten();

  void list_tuning(std::vector<Column*>& columns);

 private:
  const Tallies* tallies_;
  Matrix weights_;
  Matrix pulls_;

  int n_measured_ = 0;
  Matrix curvatures_;
  Matrix slopes_;
  Matrix points_;
  Matrix scratch_;
};

}  // namespace cetastat::counts
