#include "core/recapture/checks.h"

#include <cmath>
#include <limits>

namespace cetastat::recapture {
namespace {

struct Table {
  void add(bool a, bool b) {
    ++n;
    n_a += a;
    n_b += b;
    n_both += a && b;
  }

  double n = 0, n_a = 0, n_b = 0, n_both = 0;
};

double z_score(const std::vector<Table>& tables) {
  double excess = 0, variance = 0;
  for (const auto& [n, a, b, both] : tables) {
    if (n < 2) continue;
    excess += both - a * b / n;
    variance += a * (n - a) * b * (n - b) / (n * n * (n - 1));
  }
  return variance > 0 ? excess / std::sqrt(variance) : std::numeric_limits<double>::quiet_NaN();
}

class Tally {
 public:
  explicit Tally(const Model& model)
      : open_(model.open), transients_(model.n_occasions), traps_(model.n_occasions) {
    for (int t = 0; t < model.n_occasions; ++t) {
      if (model.detection.exposure[t] > 0) surveys_.push_back(t);
    }
  }

  void add(const std::vector<int>& seen) {
    const int first = seen.front(), last = seen.back();
    is_seen_.assign(traps_.size(), false);
    for (const int t : seen) {
      is_seen_[t] = true;
      transients_[t].add(t == first, t == last);
    }
    for (std::size_t k = 0; k < surveys_.size(); ++k) {
      const int t = surveys_[k];
      if (!open_) {
        traps_[t].add(first < t, is_seen_[t]);
      } else if (first < t && t < last && k + 1 < surveys_.size()) {
        traps_[t].add(is_seen_[t], is_seen_[surveys_[k + 1]]);
      }
    }
    const auto n = static_cast<double>(seen.size());
    ++animals_;
    once_ += n == 1;
    sum_ += n;
    squares_ += n * n;
  }

  Statistics statistics() const {
    const double variance = (animals_ * squares_ - sum_ * sum_) / (animals_ * (animals_ - 1));
    return {z_score(transients_), z_score(traps_), sum_ - animals_, once_, variance};
  }

 private:
  bool open_;
  std::vector<int> surveys_;
  std::vector<Table> transients_;
  std::vector<Table> traps_;
  std::vector<bool> is_seen_;
  double animals_ = 0, once_ = 0, sum_ = 0, squares_ = 0;
};

// For the profile that `paths` follows.
class Simulator {
 public:
  Simulator(const Paths& paths, Stream& stream) : paths_(paths), stream_(stream) {}

  const std::vector<int>& history(const Record& record, int first_seen) {
    const bool open = paths_.model().open;
    sums_.resize(paths_.nodes().size());
    double sum = 0;
    for (int j = 0; j < paths_.nodes().n_packs(); ++j) {
      const Pack weight =
          paths_.nodes()[j].weight * (open ? first_at(record, first_seen, j) : seen_from(0, j));
      for (int lane = 0; lane < kLanes; ++lane)
        sums_[j * kLanes + lane] = sum += weight.lanes[lane];
    }
    const int node = draw_index(sums_, stream_), j = node / kLanes;
    const auto chance_seen = [&](int t) {
      return lane_of(paths_.sighting().at(t, j).befalls, node);
    };

    const int last = paths_.model().n_occasions - 1;
    int t = open ? first_seen : 0;
    if (!open) {
      while (t < last && stream_.uniform() * lane_of(seen_from(t, j), node) > chance_seen(t)) ++t;
    }
    seen_.assign(1, t);
    while (t < last && stream_.uniform() < lane_of(paths_.death().at(t, j).spared, node)) {
      if (stream_.uniform() < chance_seen(++t)) seen_.push_back(t);
    }
    return seen_;
  }

 private:
  Pack first_at(const Record& record, int t, int j) const {
    const Paths::Cell& from = paths_.at(record.from, j);
    return (record.entered ? Pack(1) : from.arrives) * exp(paths_.at(t, j).log_run - from.log_run) *
           paths_.sighting().at(t, j).befalls;
  }

  Pack seen_from(int t, int j) const {
    return 1 - paths_.sighting().at(t, j).spared * paths_.at(t, j).vanishes;
  }

  const Paths& paths_;
  Stream& stream_;
  std::vector<double> sums_;
  std::vector<int> seen_;
};

}  // namespace

Statistics observed_statistics(const Model& model) {
  Tally tally(model);
  for (const Animal& animal : model.animals) tally.add(animal.seen);
  return tally.statistics();
}

Statistics simulated_statistics(Paths& paths, Stream& stream) {
  const Model& model = paths.model();
  Evidence evidence(model);
  evidence.gather(paths);
  std::vector<std::vector<int>> first_sightings(model.records.size());
  for (int i = 0; i < model.n_animals(); ++i) {
    const auto& [seen, options] = model.animals[i];
    if (options.size() > 1) evidence.log_likelihood(i);
    const int option = options.size() > 1 ? evidence.draw_option(stream) : 0;
    first_sightings[options[option]].push_back(seen.front());
  }
  Tally tally(model);
  Simulator simulator(paths, stream);
  for (const Profile& profile : model.profiles) {
    paths.follow(profile);
    for (const int record : profile.records) {
      for (const int first : first_sightings[record]) {
        tally.add(simulator.history(model.records[record], first));
      }
    }
  }
  return tally.statistics();
}

}  // namespace cetastat::recapture
