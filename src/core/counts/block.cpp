// The block's log posterior and its gradient. Its geometry is in block_geometry.cpp.
#include "core/counts/block.h"

#include "core/checkpoint.h"
#include "core/counts/predictor.h"

namespace cetastat::counts {

const ResponseDesign& Block::design(int member) const {
  return model_->design.responses[members_[member].backfitter.response()];
}

void Block::start(Chain& chain) {
  trial_ = chain.values;
  pass_down(model_->design, trial_, members_.front().backfitter.response(), share_);
  // The lineage may have prey outside it, whose eta stays as it is.
  for (int r = 0; r < members_.back().backfitter.response(); ++r) {
    if (share_[r] == 0) compute_eta(model_->design, r, trial_, chain.eta);
  }
  for (std::size_t m = 1; m < members_.size(); ++m) members_[m].likelihood.set_parameters(trial_);
}

double Block::evaluate(Chain& chain, const Column& point, Column& gradient) {
  move_to(chain, point);
  const double log_likelihood = add_likelihoods(chain, static_cast<int>(members_.size()));
  const double log_prior = add_priors(chain);
  project_gradient(gradient);
  return log_likelihood + log_prior;
}

void Block::move_to(const Chain& chain, const Column& point) {
  for (Run& run : runs_) {
    run.scratch.clear();
    add_product(run.directions, point.data() + run.first_coordinate, run.scratch);
    const double multiple = share(run.member);
    for (int i = 0; i < run.scratch.size(); ++i) {
      trial_[run.first + i] = chain.values[run.first + i] + multiple * run.scratch[i];
    }
  }
  std::fill(gradient_.begin(), gradient_.end(), 0.0);
}

double Block::add_likelihoods(Chain& chain, int n_members) {
  checkpoint();
  double total = members_.front().likelihood.set_parameters(trial_);
  for (int m = 0; m < n_members; ++m) {
    const int r = members_[m].backfitter.response();
    compute_eta(model_->design, r, trial_, chain.eta);
    total += members_[m].likelihood.evaluate(chain.eta[r], members_[m].slope);
  }
  members_.front().likelihood.add_parameter_gradient(trial_, gradient_);

  for (int m = n_members - 1; m >= 0; --m) {  // the chain rule, from the predators up
    const ResponseDesign& response = design(m);
    const Column& slope = members_[m].slope;
    response.for_each_term([&](const auto& term) { term.add_gradient(slope, gradient_.data()); });
    for (const Link& link : response.links) {
      for (Member& prey : members_) {
        if (prey.backfitter.response() == link.prey) prey.slope.add(trial_[link.position], slope);
      }
    }
  }
  return total;
}

double Block::add_priors(const Chain& chain) {
  double total = 0;
  for (const Run& run : runs_) {
    const int end = run.first + run.scratch.size();
    if (model_->priors[run.first].is_normal()) {
      for (int i = run.first; i < end; ++i) {
        const double gap = chain.mean[i] - trial_[i];
        total -= 0.5 * chain.precision[i] * gap * gap;
        gradient_[i] += chain.precision[i] * gap;
      }
    } else {
      for (int i = run.first; i < end; ++i) {
        const Prior::Density density = model_->priors[i].density(trial_[i]);
        total += density.log;
        gradient_[i] += density.slope;
      }
    }
  }
  return total;
}

void Block::project_gradient(Column& gradient) {
  gradient.clear();
  for (Run& run : runs_) {
    std::copy_n(&gradient_[run.first], run.scratch.size(), run.scratch.data());
    for (int j = 0; j < n_columns(run.directions); ++j) {
      gradient[run.first_coordinate + j] += share(run.member) * dot(run.directions[j], run.scratch);
    }
  }
}

}  // namespace cetastat::counts
