#include "core/counts/likelihood.h"

#include <numeric>

#include "core/counts/predictor.h"
#include "core/math/special.h"

namespace cetastat::counts {
namespace {

struct LogGamma {
  Pack value;
  Pack slope;  // the digamma function
};

// By Stirling's series at x + 8, to about 1e-12.
inline LogGamma log_gamma_and_slope(const Pack& x) {
  Pack product = x;
  Pack product_slope = 1;
  for (int i = 1; i < 8; ++i) {
    product_slope = product_slope * (x + i) + product;
    product = product * (x + i);
  }
  const Pack raised = x + 8;
  const Pack log_raised = log(raised);
  const Pack r = 1 / raised;
  const Pack r2 = r * r;
  const Pack series = r * (1.0 / 12 - r2 * (1.0 / 360 - r2 * (1.0 / 1260 - r2 * (1.0 / 1680))));
  const Pack series_slope =
      r2 * (1.0 / 12 - r2 * (1.0 / 120 - r2 * (1.0 / 252 - r2 * (1.0 / 240))));
  return {(raised - 0.5) * log_raised - raised + series - log(product),
          log_raised - 0.5 * r - series_slope - product_slope / product};
}

}  // namespace

Likelihood::Likelihood(const Model& model, int response)
    : model_(&model),
      response_(response),
      design_(&model.design.responses[response]),
      tallies_(&model.tallies[response]),
      trials_(tallies_->positives),
      available_(model.n_cells()),
      log_odds_(model.n_cells()) {
  sum_of_counts_ =
      std::accumulate(tallies_->total.data(), tallies_->total.data() + model.n_cells(), 0.0);
  trials_.add(1, tallies_->zeros);
  if (const auto& levels = design_->availability_by_level) {
    Column by_level(levels->factor.n_levels);
    sum_by_level(levels->factor, trials_, by_level.data());
    trials_ = by_level;
  }
  expected_ = Column(trials_.size());
}

double Likelihood::set_parameters(const Values& values) {
  return (design_->zero_inflated() ? set_availability(values) : 0) +
         (design_->size_position ? set_size(values) : 0);
}

// In odds, a positive count has the chance odds f(y) / (1 + odds), and a zero has
// (1 + odds f(0)) / (1 + odds). These are the denominators.
double Likelihood::set_availability(const Values& values) {
  compute_availability(*design_, values, log_odds_);
  const auto& levels = design_->availability_by_level;
  if (levels) std::copy_n(&values[levels->first], expected_.size(), expected_.data());
  const Column& log_odds = levels ? expected_ : log_odds_;
  return sum_packs(trials_.size(), [&](int i) {
    const Pack odds = exp(log_odds.pack(i));
    expected_.set(i, trials_.pack(i) * odds / (1 + odds));
    return -trials_.pack(i) * log(1 + odds);
  });
}

// The sum over positive counts of log Gamma(y + size) - log Gamma(size) - y log(size).
double Likelihood::set_size(const Values& values) {
  size_ = model_->size(response_, values);
  return vectorised([this] {
    const LogGamma base = log_gamma_and_slope(size_);
    Pack value;
    Pack slope;
    for (int i = 0; i < tallies_->distinct.size(); i += kLanes) {
      const LogGamma raised = log_gamma_and_slope(tallies_->distinct.pack(i) + size_);
      value += tallies_->repeats.pack(i) * (raised.value - base.value);
      slope += tallies_->repeats.pack(i) * (raised.slope - base.slope);
    }
    size_slope_without_eta_ = slope.sum();
    return value.sum() - sum_of_counts_ * std::log(size_);
  });
}

template <bool kNegativeBinomial, bool kZeroInflated>
double Likelihood::evaluate_cells(const Column& eta, Column& slope) {
  return vectorised([&] {
    const Pack size = size_;
    const Pack inverse_size = kNegativeBinomial ? 1 / size_ : 0;
    Pack log_likelihood;
    Pack size_slope;
    for (int i = 0; i < eta.size(); i += kLanes) {
      const Pack total = tallies_->total.pack(i);
      const Pack positives = tallies_->positives.pack(i);
      const Pack zeros = tallies_->zeros.pack(i);
      const Pack log_mean = min(eta.pack(i) + design_->offset.pack(i), kLargestExponent);
      const Pack mean = exp(log_mean);
      const Pack log_excess = kNegativeBinomial ? log(1 + mean * inverse_size) : 0;
      const Pack log_zero = kNegativeBinomial ? -size * log_excess : -mean;

      Pack available = positives + zeros;
      log_likelihood += total * (log_mean - log_excess);
      if constexpr (kZeroInflated) {
        const Pack log_odds = min(log_odds_.pack(i), kLargestExponent);
        const Pack odds = exp(log_odds + log_zero);  // that a zero was available
        log_likelihood += positives * (log_odds + log_zero) + zeros * log(1 + odds);
        available = positives + zeros * odds / (1 + odds);
        available_.set(i, available);
      } else {
        log_likelihood += available * log_zero;
      }

      if constexpr (kNegativeBinomial) {
        const Pack inverse = 1 / (size + mean);
        slope.set(i, (total - available * mean) * inverse * size);
        size_slope += available * (mean * inverse - log_excess) - total * inverse;
      } else {
        slope.set(i, total - available * mean);
      }
    }
    size_slope_of_cells_ = size_slope.sum();
    return log_likelihood.sum();
  });
}

double Likelihood::evaluate(const Column& eta, Column& slope) {
  if (design_->size_position) {
    return design_->zero_inflated() ? evaluate_cells<true, true>(eta, slope)
                                    : evaluate_cells<true, false>(eta, slope);
  }
  return design_->zero_inflated() ? evaluate_cells<false, true>(eta, slope)
                                  : evaluate_cells<false, false>(eta, slope);
}

void Likelihood::add_parameter_gradient(const Values& values, Values& gradient) {
  if (const auto& levels = design_->availability_by_level) {
    sum_by_level(levels->factor, available_, &gradient[levels->first]);
    for (int m = 0; m < expected_.size(); ++m) gradient[levels->first + m] -= expected_[m];
  } else if (const auto& logistic = design_->availability_logistic) {
    available_.add(-1, expected_);
    for (int j = 0; j < n_columns(logistic->x); ++j) {
      gradient[logistic->first + j] += dot(logistic->x[j], available_);
    }
  }
  if (const auto& position = design_->size_position) {
    gradient[*position] += (size_slope_without_eta_ + size_slope_of_cells_) *
                           model_->priors[*position].natural_slope(values[*position]);
  }
}

}  // namespace cetastat::counts
