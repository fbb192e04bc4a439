#include "core/recapture/lives.h"

#include <algorithm>

#include "core/random/continuous.h"
#include "core/random/discrete.h"

namespace cetastat::recapture {
namespace {

constexpr double kMostUnseen = 2e9;  // of one kind at one node, so that they fit in an int

// An empty stock takes the rates of an animal that enters, which count as this many animals.
constexpr double kStandIn = 1e-30;

// The animals of the profile that `paths` follows, at one node.
class Lives {
 public:
  Lives(const Paths& paths, int node, Stream& stream, Census& census)
      : paths_(paths),
        node_(node),
        pack_(node / kLanes),
        last_(paths.model().n_occasions - 1),
        stream_(stream),
        occasions_(census.occasions),
        unknown_(census.unknown) {}

  void add_seen(const Record& record) {
    const int entry = record.entered ? record.from : draw_entry(record);
    const int exit = record.left || record.to == last_ ? record.to : draw_exit(record.to);
    ++occasions_[entry].entries;
    if (exit < last_) ++occasions_[exit].deaths;
    for (int t = entry; t <= exit; ++t) add_alive(t, 1);
  }

  // They are a thinned Poisson process, and are split by binomials: there may be millions.
  void add_unseen(double entering, std::vector<double>& later) {
    later.assign(last_ + 2, 0);
    for (int t = last_; t >= 0; --t) later[t] = later[t + 1] + enters_unseen(t);
    const double mean = entering * lane_of(paths_.nodes()[pack_].weight, node_) * later[0];
    int waiting = static_cast<int>(std::min(kMostUnseen, draw_poisson(stream_, mean)));
    for (int t = 0, alive = 0; t <= last_ && waiting + alive > 0; ++t) {
      const int entries = draw_binomial(stream_, waiting, 1 - later[t + 1] / later[t]);
      waiting -= entries;
      alive += entries;
      occasions_[t].entries += entries;
      add_alive(t, alive);
      const int deaths = t < last_ ? draw_binomial(stream_, alive, dies_if_unseen(t)) : 0;
      alive -= deaths;
      occasions_[t].deaths += deaths;
    }
  }

  void add_rates(int t, double animals) {
    occasions_[t].survival += animals * (1 - lane_of(paths_.death().at(t, pack_).chance, node_));
    occasions_[t].detection += animals * lane_of(paths_.sighting().at(t, pack_).befalls, node_);
  }

 private:
  int draw_entry(const Record& record) {
    for (int t = record.from; t > 0; --t) {
      const Paths::Mixture mixture = paths_.unknown_entry(t, record);
      const double here = (mixture.all + mixture.here) * paths_.entry_share(t);
      if (stream_.uniform() * lane_of(paths_.arrives(mixture, t, pack_), node_) < here) {
        ++unknown_[entry_at(t, record).value_or(kFounder)];
        return t;
      }
    }
    ++unknown_[kFounder];
    return 0;
  }

  int draw_exit(int from) {
    for (int t = from; t < last_; ++t) {
      const Paths::Mixture mixture = paths_.unknown_exit(t);
      const double here = mixture.all * lane_of(paths_.death().at(t, pack_).befalls, node_);
      if (stream_.uniform() * lane_of(paths_.vanishes(mixture, t, pack_), node_) < here) {
        ++unknown_[kDeath];
        return t;
      }
    }
    ++unknown_[kSurvivor];
    return last_;
  }

  double vanishes(int t) const { return lane_of(paths_.at(t, pack_).vanishes, node_); }

  double dies_if_unseen(int t) const {
    const double dies = lane_of(paths_.death().at(t, pack_).befalls, node_);
    return dies > 0 ? dies / vanishes(t) : 0;
  }

  double enters_unseen(int t) const {
    const double missed = lane_of(paths_.sighting().at(t, pack_).spared, node_);
    return paths_.entry_share(t) * missed * vanishes(t);
  }

  void add_alive(int t, double animals) {
    occasions_[t].alive += animals;
    add_rates(t, animals);
  }

  const Paths& paths_;
  int node_;
  int pack_;
  int last_;
  Stream& stream_;
  std::vector<Census::Occasion>& occasions_;
  ByEnd& unknown_;
};

}  // namespace

void draw_lives(Paths& paths, const Membership& membership, Stream& stream, Census& census) {
  const Model& model = paths.model();
  census.occasions.assign(model.n_occasions, {});
  census.unknown = {};
  census.expected.resize(model.n_kinds);
  std::vector<double> sums;
  for (const Profile& profile : model.profiles) {
    paths.follow(profile);
    for (const int number : profile.records) {
      if (membership.by_record[number] == 0) continue;
      const Record& record = model.records[number];
      paths.weigh(record);
      paths.accumulate(sums);
      for (int i = 0; i < membership.by_record[number]; ++i) {
        Lives(paths, draw_index(sums, stream), stream, census).add_seen(record);
      }
    }
    if (!profile.has_unseen) continue;
    const double entering =
        draw_gamma(stream, model.shape_of_kind() + membership.by_kind[profile.kind]) /
        (model.entries.rate + paths.chance_of_being_seen());
    census.expected[profile.kind] = entering;
    for (int node = 0; node < paths.nodes().size(); ++node) {
      Lives(paths, node, stream, census).add_unseen(entering, sums);
    }
    if (profile.kind > 0) continue;
    Lives typical(paths, paths.nodes().size() / 2, stream, census);
    for (int t = 0; t < model.n_occasions; ++t) typical.add_rates(t, kStandIn);
  }
  for (Census::Occasion& occasion : census.occasions) {
    occasion.survival /= occasion.alive + kStandIn;
    occasion.detection /= occasion.alive + kStandIn;
  }
}

}  // namespace cetastat::recapture
