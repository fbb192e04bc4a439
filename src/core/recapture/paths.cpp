#include "core/recapture/paths.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/checkpoint.h"

namespace cetastat::recapture {
namespace {

// Nodes this far below the best count for nothing, and any further would slow to subnormal numbers.
constexpr double kNegligible = -200;

}  // namespace

Paths::Paths(const Model& model)
    : model_(&model),
      death_(Hazard::death(model)),
      sighting_(Hazard::sighting(model)),
      entry_shares_(model.n_occasions) {
  entry_shares_[0] = 1;
}

bool Paths::set(const Column& values) {
  for (int i = 0; i < values.size(); ++i) {
    const bool is_positive = i >= model_->first_entry() || model_->priors[i].is_variance();
    if (!std::isfinite(values[i]) || (is_positive && values[i] <= 0)) return false;
  }
  if (model_->open) {
    const double* weights = values.data() + model_->first_entry();
    total_entry_weight_ = 0;
    for (int t = 0; t < model_->n_occasions; ++t) total_entry_weight_ += weights[t];
    for (int t = 0; t < model_->n_occasions; ++t) {
      entry_shares_[t] = weights[t] / total_entry_weight_;
    }
  }
  nodes_.lay_out(*model_, values);
  cells_.resize(static_cast<std::size_t>(model_->n_occasions) * nodes_.n_packs());
  factors_.resize(nodes_.n_packs());
  return death_.set(values, nodes_) && sighting_.set(values, nodes_);
}

void Paths::follow(const Profile& profile) {
  checkpoint();
  death_.follow(profile.survival_track);
  sighting_.follow(profile.detection_track);
  vectorised([&] {
    const int n = nodes_.n_packs();
    const int last = model_->n_occasions - 1;
    Cell* const cells = cells_.data();
    for (int j = 0; j < n; ++j) {
      cells[profile.start * n + j].arrives = entry_shares_[profile.start];
      cells[profile.start * n + j].founder = entry_shares_[profile.start];
      cells[profile.start * n + j].log_run = 0;
      cells[last * n + j].vanishes = cells[last * n + j].survivor = 1;
    }
    for (int t = profile.start; t < last; ++t) {
      for (int j = 0; j < n; ++j) {
        const Hazard::Step &dies = death_.at(t, j), &seen = sighting_.at(t, j);
        const Cell& now = cells[t * n + j];
        Cell& next = cells[(t + 1) * n + j];
        next.arrives = entry_shares_[t + 1] + now.arrives * (seen.spared * dies.spared);
        next.founder = now.founder * (seen.spared * dies.spared);
        next.log_run = now.log_run + (seen.log_spared + dies.log_spared);
      }
    }
    for (int t = last - 1; t >= profile.start; --t) {
      for (int j = 0; j < n; ++j) {
        const Hazard::Step& dies = death_.at(t, j);
        const Pack missed_next = dies.spared * sighting_.at(t + 1, j).spared;
        cells[t * n + j].vanishes = dies.befalls + missed_next * cells[(t + 1) * n + j].vanishes;
        cells[t * n + j].survivor = missed_next * cells[(t + 1) * n + j].survivor;
      }
    }
  });
}

double Paths::chance_of_being_seen() const {
  return vectorised([&] {
    Pack total;
    for (int t = 0; t < model_->n_occasions; ++t) {
      for (int j = 0; j < nodes_.n_packs(); ++j) {
        total += nodes_[j].weight * at(t, j).arrives * sighting_.at(t, j).befalls;
      }
    }
    return total.sum();
  });
}

Paths::Mixture Paths::unknown_entry(int t, const Record& record) const {
  const double unseen = reporting[kUnseenEntry];
  const double here = entry_at(t, record) == kSeenEntry ? reporting[kSeenEntry] : unseen;
  return {1 - unseen, unseen - reporting[kFounder], unseen - here};
}

Paths::Mixture Paths::unknown_exit(int t) const {
  if (t + 1 == model_->n_occasions) return {1, 0, 0};
  return {1 - reporting[kDeath], reporting[kDeath] - reporting[kSurvivor], 0};
}

// A sighting multiplies the chance of a miss by the odds, and an animal's effect multiplies all its
// odds alike. So within the known span only the number of sightings matters to the nodes.
double Paths::weigh(const Record& record) {
  const Mixture entry = unknown_entry(record.from, record), exit = unknown_exit(record.to);
  double top = 0;
  vectorised([&] {
    const int n = nodes_.n_packs();
    const Cell *const from = &at(record.from, 0), *const to = &at(record.to, 0);
    Factors* const factors = factors_.data();
    const Pack sightings = record.sightings;
    Pack most = std::numeric_limits<double>::lowest();
    for (int j = 0; j < n; ++j) {
      factors[j].during = (to[j].log_run - from[j].log_run) + nodes_[j].log_weight +
                          (sighting_.at(record.to, j).log_spared + sightings * sighting_.effect(j));
      most = max(most, factors[j].during);
    }
    top = std::max({most.lanes[0], most.lanes[1], most.lanes[2], most.lanes[3]});
    Pack total;
    for (int j = 0; j < n; ++j) {
      Factors& one = factors[j];
      one.before =
          record.entered ? Pack(entry_shares_[record.from]) : arrives(entry, record.from, j);
      one.during = exp(max(one.during - top, kNegligible));
      one.after = record.left ? death_.at(record.to, j).befalls : vanishes(exit, record.to, j);
      total += one.before * one.during * one.after;
    }
    total_ = total.sum();
  });
  double known = 1;
  for_each_known_end(record, *model_, [&](End end) { known *= reporting[end]; });
  return top + std::log(total_ * known);
}

void Paths::accumulate(std::vector<double>& sums) const {
  sums.resize(nodes_.size());
  double sum = 0;
  for (int j = 0; j < nodes_.n_packs(); ++j) {
    const Pack product = factors_[j].before * factors_[j].during * factors_[j].after;
    for (int lane = 0; lane < kLanes; ++lane) sums[j * kLanes + lane] = sum += product.lanes[lane];
  }
}

int draw_index(const std::vector<double>& sums, Stream& stream) {
  const auto found = std::lower_bound(sums.begin(), sums.end() - 1, stream.uniform() * sums.back());
  return static_cast<int>(found - sums.begin());
}

}  // namespace cetastat::recapture
