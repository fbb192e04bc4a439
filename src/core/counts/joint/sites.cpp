#include "core/counts/joint/sites.h"

#include <algorithm>

namespace cetastat::counts {
namespace {

// The nearest matrix with no negative curvature. With availability summed out, a zero has some.
void clip(double& a, double& cross, double& b) {
  const double radius = std::hypot((a - b) / 2, cross);
  const double high = (a + b) / 2 + radius;
  const double low = (a + b) / 2 - radius;
  if (low >= 0) return;
  const double scale = high > 0 ? high / (2 * radius) : 0;
  a = scale * (a - low);
  b = scale * (b - low);
  cross *= scale;
}

}  // namespace

Sites::Sites(const Model& model, int response) : tallies_(&model.tallies[response]) {
  const bool has_odds = model.design.responses[response].zero_inflated();
  weights_ = zero_matrix(model.n_cells(), has_odds ? 3 : 1);
  pulls_ = zero_matrix(model.n_cells(), has_odds ? 2 : 1);
}

// The curvature in eta is a difference of slopes, so that a family need not give it.
void Sites::measure(Likelihood& likelihood, const Column& eta) {
  constexpr double kStep = 1e-5;
  if (n_measured_++ == 0) {
    curvatures_ = zero_matrix(eta.size(), n_columns(weights_));
    slopes_ = points_ = zero_matrix(eta.size(), n_columns(pulls_));
    scratch_ = zero_matrix(eta.size(), 2);
  }
  const bool has_odds = n_columns(pulls_) > 1;
  Column& raised = scratch_[0];
  Column& slope = scratch_[1];
  for_packs(eta.size(), [&](int i) { raised.set(i, eta.pack(i) + kStep); });
  likelihood.evaluate(raised, slope);
  curvatures_[0].add(-1 / kStep, slope);
  if (has_odds) curvatures_[1].add(-1 / kStep, likelihood.available());
  likelihood.evaluate(eta, slope);
  curvatures_[0].add(1 / kStep, slope);
  slopes_[0].add(1, slope);
  points_[0].add(1, eta);
  if (!has_odds) return;

  curvatures_[1].add(1 / kStep, likelihood.available());
  points_[1].add(1, likelihood.log_odds());
  for_packs(eta.size(), [&](int i) {
    const Pack zeros = tallies_->zeros.pack(i);
    const Pack rows = zeros + tallies_->positives.pack(i);
    const Pack chance = 1 / (1 + exp(-likelihood.log_odds().pack(i)));
    const Pack available = likelihood.available().pack(i);
    const Pack unseen = available - tallies_->positives.pack(i);
    slopes_[1].set(i, slopes_[1].pack(i) + available - rows * chance);
    curvatures_[2].set(i, curvatures_[2].pack(i) + rows * chance * (1 - chance) -
                              unseen * (1 - unseen / max(zeros, 1)));
  });
}

void Sites::settle() {
  if (n_measured_ == 0) return;
  for (Matrix* sums : {&curvatures_, &slopes_, &points_}) {
    for (Column& column : *sums) column.scale(1.0 / n_measured_);
  }
  n_measured_ = 0;
  weights_ = curvatures_;
  pulls_ = slopes_;
  for (int i = 0; i < pulls_[0].size(); ++i) {
    if (n_columns(pulls_) == 1) {
      weights_[0][i] = std::max(weights_[0][i], 0.0);
    } else {
      clip(weights_[0][i], weights_[1][i], weights_[2][i]);
    }
    for (int a = 0; a < n_columns(pulls_); ++a) {
      for (int b = 0; b < n_columns(pulls_); ++b)
        pulls_[a][i] += weights_[a + b][i] * points_[b][i];
    }
  }
}

void Sites::flatten() {
  for (Matrix* matrix : {&weights_, &pulls_}) {
    for (Column& column : *matrix) column.clear();
  }
}

void Sites::list_tuning(std::vector<Column*>& columns) {
  for (Matrix* matrix : {&weights_, &pulls_}) {
    for (Column& column : *matrix) columns.push_back(&column);
  }
}

}  // namespace cetastat::counts
