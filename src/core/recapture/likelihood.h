// The likelihood of the histories, with every life, every animal's own effects and each kind's
// total summed out:
//
//   prod over animals of chance(history) * prod over kinds of (rate + seen) ^ -(shape + animals),
//
// where `seen` is the chance that an animal of the kind is ever seen.
#pragma once

#include <vector>

#include "core/recapture/paths.h"

namespace cetastat::recapture {

class Likelihood {
 public:
  Likelihood(Paths& paths, const Membership& membership);

  // Returns its log, which is minus infinity where it can't be computed. The `gradient` is in the
  // values, but for a variance in the log of the SD.
  double evaluate(const Column& values, Column& gradient);

 private:
  // Slopes of the log likelihood in the parts of a Paths::Cell and in the chance of dying, and the
  // animals whose known span opens or closes here.
  struct Slopes {
    Pack arrives;
    Pack vanishes;
    Pack dies;
    Pack opens;
    Pack closes;
  };

  // Slopes in a hazard's log odds.
  struct Totals {
    Column by_row;
    std::vector<Pack> by_node;
  };

  double add_profile(const Profile& profile);
  void add_record(const Record& record, double animals);
  void pass_back(const Profile& profile, double entering);
  void pass_forward(const Profile& profile, double entering);

  Paths& paths_;
  const Model& model_;
  const Membership& membership_;
  std::vector<Slopes> slopes_;  // by occasion and pack
  std::vector<Pack> alive_;     // by pack: within their known spans
  std::vector<Pack> carried_;   // by pack: the slope in `vanishes` that earlier occasions pass on
  std::vector<double> by_entry_share_;
  Totals survival_;
  Totals detection_;
};

}  // namespace cetastat::recapture
