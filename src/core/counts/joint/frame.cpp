#include "core/counts/joint/frame.h"

#include "core/counts/predictor.h"

namespace cetastat::counts {
namespace {

Column times(const SparseRows& matrix, const Column& x) {
  Column result(matrix.n_rows());
  for (int row = 0; row < result.size(); ++row) {
    result[row] = matrix.dot(row, matrix.value.data(), x.data());
  }
  return result;
}

}  // namespace

Information::Information(const JointLayout& layout, const std::vector<Sites>& sites) {
  for (const JointLayout::Product& product : layout.products) {
    const JointLayout::Source& a = layout.sources[product.a];
    const Column& weight = sites[a.response].weight(a.is_odds, layout.sources[product.b].is_odds);
    std::vector<double>& values = products.emplace_back();
    for (const MatrixEntry& entry : layout.multiply(product, weight.data())) {
      values.push_back(entry.value);
    }
  }
  for (const JointLayout::Source& source : layout.sources) {
    const SparseRows& transpose = layout.predictor(source).by_coordinate;
    pulls.push_back(times(transpose, sites[source.response].pull(source.is_odds)));
    weights.push_back(times(transpose, sites[source.response].weight(source.is_odds, false)));
  }
}

Frame::Frame(const JointLayout& layout)
    : layout_(&layout),
      root_(*layout.pattern),
      centre_(layout.size()),
      shares_(layout.model->design.n_responses()),
      gap_(layout.size()) {}

bool Frame::is_at(const Values& values) const {
  if (!is_placed_) return false;
  const double* own = theta_.data();
  for (const std::vector<int>& group : layout_->theta) {
    for (const int position : group) {
      if (values[position] != *own++) return false;
    }
  }
  return true;
}

bool Frame::place(const Information& information, const Values& values) {
  is_placed_ = false;
  constant_ = set_prior(values);
  if (!std::isfinite(constant_)) return false;

  lower_.clear();
  for (const int place : layout_->lower_places) lower_.push_back(prior_[place]);
  root_.clear();
  root_.add(layout_->lower_slots, lower_.data(), 1);
  for (int k = 0; k < centre_.size(); ++k) {
    const double mean = layout_->prior_mean[k];
    centre_[k] = mean == 0 ? 0 : mean * prior_[layout_->prior.find(k, k)];
  }
  for (const int k : layout_->probabilities) {
    const double precision = layout_->model->priors[layout_->positions[k]].precision();
    root_.add({layout_->pattern->slot(k, k)}, &precision, 1);
  }
  add_information(information, values);
  if (!root_.factorise()) return false;
  root_.divide(centre_);
  constant_ -= root_.log_determinant();
  return is_placed_ = std::isfinite(dot(centre_, centre_));
}

// Returns the log prior of theta, and half the log determinant of Q.
double Frame::set_prior(const Values& values) {
  const std::vector<Prior>& priors = layout_->model->priors;
  double total = 0;
  theta_.clear();
  for (const std::vector<int>& group : layout_->theta) {
    for (const int position : group) {
      theta_.push_back(values[position]);
      total += priors[position].log_density_of_free(priors[position].to_free(values[position]));
    }
  }
  prior_ = layout_->prior.value;
  const JointLayout::Piece* piece = layout_->pieces.data();
  for (const Covariance& covariance : layout_->covariances) {
    const Weights weights = covariance.weigh(
        [&](int position) { return priors[position].to_natural(values[position]); });
    total += weights.log_prior + weights.log_determinant / 2;
    for (const double weight : weights.of_piece) {
      for (std::size_t k = 0; k < piece->places.size(); ++k) {
        prior_[piece->places[k]] += weight * piece->values[k];
      }
      ++piece;
    }
  }
  return total;
}

// A prey's predictor reaches each descendant times the alphas on the way.
void Frame::add_information(const Information& information, const Values& values) {
  const Design& design = layout_->model->design;
  levels_.assign(design.n_responses(), 0);
  for (int r = 0; r < design.n_responses(); ++r) {
    pass_down(design, values, r, shares_[r]);
    for (const Link& link : design.responses[r].links) {
      levels_[r] += values[link.position] * (levels_[link.prey] - link.centre);
    }
  }
  const auto share = [this](int s) {
    return shares_[layout_->sources[s].owner][layout_->sources[s].response];
  };
  for (std::size_t p = 0; p < layout_->products.size(); ++p) {
    const JointLayout::Product& product = layout_->products[p];
    root_.add(product.slots, information.products[p].data(), share(product.a) * share(product.b));
  }
  for (int s = 0; s < static_cast<int>(layout_->sources.size()); ++s) {
    centre_.add(share(s), information.pulls[s]);
    centre_.add(-share(s) * levels_[layout_->sources[s].response], information.weights[s]);
  }
}

void Frame::to_coefficients(const Column& z, Column& x) {
  for_packs(x.size(), [&](int i) { x.set(i, centre_.pack(i) + z.pack(i)); });
  root_.divide_transposed(x);
}

void Frame::to_standard(const Column& x, Column& z) {
  z = x;
  root_.multiply_transposed(z);
  z.add(-1, centre_);
}

double Frame::log_prior(const Column& x, Column& gradient) {
  for_packs(x.size(), [&](int i) { gap_.set(i, layout_->prior_mean.pack(i) - x.pack(i)); });
  for (int k = 0; k < x.size(); ++k)
    gradient[k] = layout_->prior.dot(k, prior_.data(), gap_.data());
  double total = constant_ - 0.5 * dot(gap_, gradient);
  for (const int k : layout_->probabilities) {
    const Prior::Density density = layout_->model->priors[layout_->positions[k]].density(x[k]);
    total += density.log;
    gradient[k] += density.slope;
  }
  return total;
}

}  // namespace cetastat::counts
