// The chances of the lives that an animal may have led, at one set of values, for one profile at a
// time. Two recursions over the occasions sum out when it entered and when it left.
#pragma once

#include <vector>

#include "core/recapture/hazard.h"
#include "core/recapture/reporting.h"

namespace cetastat::recapture {

class Paths {
 public:
  struct Cell {
    Pack arrives;   // the chance of being alive on this occasion, and not seen before
    Pack vanishes;  // the chance, if alive, of never being seen after it (Cormack's chi)
    Pack founder;   // the part of `arrives` that was alive on the first occasion
    Pack survivor;  // the part of `vanishes` that is alive on the last
    Pack log_run;   // of living unseen from the profile's start up to it
  };

  // The chance of a record at a pack of nodes is in proportion to the product of these.
  struct Factors {
    Pack before;
    Pack during;
    Pack after;
  };

  // How much of a cell's `arrives` or `vanishes`, of its `founder` or `survivor`, and of the
  // occasion's own entries make up the lives whose end is not known.
  struct Mixture {
    double all;
    double whole_study;
    double here;
  };

  explicit Paths(const Model& model);

  // False for values at which nothing can be computed.
  bool set(const Column& values);

  void follow(const Profile& profile);

  // Of an animal that enters, for a profile that has unseen animals.
  double chance_of_being_seen() const;

  // The log of a history's chance, but for the odds of its sightings. Sets factors(), whose
  // products add to total().
  double weigh(const Record& record);

  Mixture unknown_entry(int t, const Record& record) const;
  Mixture unknown_exit(int t) const;

  Pack arrives(const Mixture& mixture, int t, int pack) const {
    const Cell& cell = at(t, pack);
    return mixture.all * cell.arrives + mixture.whole_study * cell.founder +
           mixture.here * entry_shares_[t];
  }
  Pack vanishes(const Mixture& mixture, int t, int pack) const {
    return mixture.all * at(t, pack).vanishes + mixture.whole_study * at(t, pack).survivor;
  }

  // The running sum of those products over the nodes, to draw one from.
  void accumulate(std::vector<double>& sums) const;

  const Model& model() const { return *model_; }
  const Nodes& nodes() const { return nodes_; }
  const Hazard& death() const { return death_; }
  const Hazard& sighting() const { return sighting_; }
  const Cell& at(int t, int pack) const { return cells_[t * nodes_.n_packs() + pack]; }
  double entry_share(int t) const { return entry_shares_[t]; }
  double total_entry_weight() const { return total_entry_weight_; }
  const Factors& factors(int pack) const { return factors_[pack]; }
  double total() const { return total_; }

  ByEnd reporting{};

 private:
  const Model* model_;
  Nodes nodes_;
  Hazard death_;
  Hazard sighting_;
  std::vector<double> entry_shares_;
  double total_entry_weight_ = 1;
  std::vector<Cell> cells_;
  std::vector<Factors> factors_;
  double total_ = 0;
};

// An index, with chances whose running sums are given.
int draw_index(const std::vector<double>& sums, Stream& stream);

}  // namespace cetastat::recapture
