#include "core/distance/histories.h"

#include <array>
#include <cmath>
#include <numeric>

#include "core/checkpoint.h"
#include "core/math/special.h"

namespace cetastat::distance {

double ObserverRows::logit(int observer, int i, const std::vector<double>& coefficients) const {
  return std::inner_product(coefficients.begin(), coefficients.end(), row(observer, i), 0.0);
}

// Against a duplicate, the odds that observer o alone missed the group are exp(-logit_o). So the
// histories are a multinomial logit, whose derivatives are the mean and variance of those rows.
void HistoryLikelihood::evaluate(const std::vector<double>& coefficients, Expansion& result) const {
  checkpoint();
  const ObserverRows& design = histories_.design;
  const int q = design.n_columns;
  result.reset(q);
  std::vector<double> mean(q);
  for (int i = 0; i < design.size; ++i) {
    const double weight = weights_[histories_.transect[i]];
    if (weight == 0) continue;
    std::array<double, 2> odds{};
    for (int o = 0; o < design.n_observers; ++o) {
      const double logit = design.logit(o, i, coefficients);
      odds[o] = std::exp(-logit);
      if (histories_.missed[i] == o + 1) result.value -= weight * logit;
    }
    const double total = 1 + odds[0] + odds[1];
    result.value -= weight * std::log(total);
    mean.assign(q, 0);
    for (int o = 0; o < design.n_observers; ++o) {
      const double* x = design.row(o, i);
      const double miss = odds[o] / total;
      const double residual = histories_.missed[i] == o + 1 ? miss - 1 : miss;
      for (int k = 0; k < q; ++k) {
        mean[k] += miss * x[k];
        result.gradient[k] += weight * residual * x[k];
        for (int l = 0; l <= k; ++l) result.hessian[k * q + l] -= weight * miss * x[k] * x[l];
      }
    }
    for (int k = 0; k < q; ++k) {
      for (int l = 0; l <= k; ++l) result.hessian[k * q + l] += weight * mean[k] * mean[l];
    }
  }
}

// The length of a step is the root mean square change in the logits.
double HistoryLikelihood::stride(const std::vector<double>& step) const {
  return std::sqrt(std::inner_product(step.begin(), step.end(), step.begin(), 0.0)) / 3;
}

std::vector<double> Averages::at(const std::vector<double>& coefficients) const {
  std::vector<double> sums(size);
  for (int i = 0; i < nodes.size; ++i) {
    double seen = 0;
    for (int o = 0; o < nodes.n_observers; ++o) {
      seen += (1 - seen) * inverse_logit(nodes.logit(o, i, coefficients));
    }
    sums[of[i]] += weight[i] * seen;
  }
  return sums;
}

}  // namespace cetastat::distance
