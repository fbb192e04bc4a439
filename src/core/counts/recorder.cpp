#include "core/counts/recorder.h"

#include <algorithm>

#include "core/counts/predictor.h"
#include "core/math/special.h"
#include "core/random/discrete.h"

namespace cetastat::counts {
namespace {

enum RowNode { kLambda, kZ, kMu, kY, kRowNodes };

}  // namespace

Recorder::Recorder(const Model& model, const std::vector<int>& nodes, double* matrix, int n_draws)
    : nodes_(nodes),
      next_row_(matrix),
      n_draws_(n_draws),
      wants_rows_(std::any_of(nodes.begin(), nodes.end(),
                              [&model](int node) { return node >= model.n_values(); })) {
  if (!wants_rows_) return;
  all_nodes_.resize(model.n_values() +
                    model.cell_of_row.size() * kRowNodes * model.design.n_responses());
  eta_ = zero_matrix(model.n_cells(), model.design.n_responses());
  log_odds_ = Column(model.n_cells());
}

void Recorder::record(const Chain& chain) {
  const Model& model = chain.model;
  model.to_natural(chain.values, natural_);
  if (wants_rows_) {
    std::copy(natural_.begin(), natural_.end(), all_nodes_.begin());
    compute_eta(model.design, chain.values, eta_);
    // A stream of its own, so that what is monitored does not change the chain.
    Stream stream(chain.stream.words()[0], chain.stream.words()[1]);
    for (int r = 0; r < model.design.n_responses(); ++r) fill_rows(chain, r, stream);
  }
  const Values& source = wants_rows_ ? all_nodes_ : natural_;
  std::ptrdiff_t cell = 0;
  for (const int node : nodes_) {
    next_row_[cell] = source[node];
    cell += n_draws_;
  }
  ++next_row_;
}

void Recorder::fill_rows(const Chain& chain, int response, Stream& stream) {
  const Model& model = chain.model;
  const ResponseDesign& design = model.design.responses[response];
  const bool poisson = !design.size_position;
  const double size = poisson ? 0 : model.size(response, chain.values);
  compute_availability(design, chain.values, log_odds_);
  const std::size_t n_rows = model.cell_of_row.size();
  double* const nodes = &all_nodes_[model.n_values() + n_rows * kRowNodes * response];

  for (std::size_t row = 0; row < n_rows; ++row) {
    const int cell = model.cell_of_row[row];
    double count = model.tallies[response].by_row[row];
    const double mean =
        std::exp(std::min(eta_[response][cell] + design.offset[cell], kLargestExponent));
    bool available = true;
    if (design.zero_inflated() && !(count > 0)) {
      const double log_zero = poisson ? -mean : -size * std::log1p(mean / size);
      available = stream.uniform() < inverse_logit(log_odds_[cell] + (count == 0 ? log_zero : 0));
    }
    if (std::isnan(count)) {
      count = !available ? 0
              : poisson  ? draw_poisson(stream, mean)
                         : draw_negative_binomial(stream, mean, size);
    }
    nodes[kLambda * n_rows + row] = mean;
    nodes[kZ * n_rows + row] = available ? 1 : 0;
    nodes[kMu * n_rows + row] = available ? mean : 0;
    nodes[kY * n_rows + row] = count;
  }
}

}  // namespace cetastat::counts
