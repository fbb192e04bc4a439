// Whether a closure reaches the needed cut with the chance that is asked, over draws of the whales.
// It moves the gear afresh, so its verdict owes nothing to the running sums of the search.
#pragma once

#include <vector>

#include "core/rules/optimism.h"
#include "core/rules/problem.h"

namespace cetastat::rules {

class Judge {
 public:
  Judge(const Problem& problem, const Whales& whales, const Optimism& optimism);

  struct Trial {
    std::vector<double> cuts;  // by draw, less the optimism of the search
    bool is_allowed;           // false if it strands gear, and may not
  };
  Trial try_out(const Choice& choice) const;

  // Whether the cuts are enough, if each is less by `shift`.
  bool is_enough(const std::vector<double>& cuts, double shift = 0) const;

  // The greatest such shift, from -2 to 2.
  double margin(const std::vector<double>& cuts) const;

  // For each row of whales, how many times its mean it holds in the draws that decide whether these
  // cuts are enough. It is empty if those draws are like the rest.
  std::vector<double> stress(const std::vector<double>& cuts) const;

 private:
  // For each part, the risk of these amounts in each draw.
  Amounts risks(const Amounts& amounts) const;

  const Problem& problem_;
  const Whales& whales_;
  const Optimism& optimism_;
  Amounts before_;
};

}  // namespace cetastat::rules
