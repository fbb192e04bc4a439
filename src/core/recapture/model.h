// All that stays fixed while a chain runs: the histories, the design and the priors.
//
// Animals with the same covariates are of one "kind". Those of a kind that are also of an age share
// a "profile": a chance of surviving, and of being seen, on each occasion. Those of a profile whose
// histories have the same likelihood share a "record".
#pragma once

#include <utility>
#include <vector>

#include "core/math/column.h"
#include "core/mcmc/prior.h"

namespace cetastat::recapture {

struct RandomTerm {
  int first;  // the position of its first effect
  int n_levels;
  std::vector<int> level;  // by row
};

// The log odds of survival or of detection. A "track" is a run of rows, one for each occasion.
struct Predictor {
  int first;  // the position of its first coefficient
  Matrix x;
  Column offset;
  Column exposure;  // years to the next occasion, or 1 for a survey; 0 where nothing can happen
  std::vector<RandomTerm> random;
  int animal_variance;  // its position, or -1 if animals have no effect of their own

  bool varies_by_animal() const { return animal_variance >= 0; }
};

struct Record {
  int profile;
  int from;      // it is known to have been alive from this occasion
  int to;        // to this one
  bool entered;  // whether it is known to have entered at `from`
  bool left;     // whether it is known to have died between `to` and the next occasion
  bool seen_at_from;
  bool seen_at_to;
  int sightings;
};

struct Profile {
  int kind;
  int survival_track;
  int detection_track;
  bool has_unseen;  // each kind has one such profile: that of its animals of unknown age
  int start = 0;    // none of its animals was alive before this occasion
  std::vector<int> records;
};

struct Animal {
  std::vector<int> seen;     // the occasions, in order
  std::vector<int> options;  // its record, or one for each kind that it may be of
};

// A chain's values are the parameters that have `priors`, and then, in an open population, a weight
// for the entries of each occasion. Only the weights' shares matter.
struct Model {
  int n_occasions;
  int n_kinds;
  bool open;
  Predictor survival;
  Predictor detection;
  std::vector<Profile> profiles;
  std::vector<Record> records;
  std::vector<Animal> animals;
  std::vector<Prior> priors;
  Prior::Gamma entries;  // of the starting stock, and of the total of later entries

  int first_entry() const { return static_cast<int>(priors.size()); }
  int n_values() const { return first_entry() + (open ? n_occasions : 0); }
  int n_animals() const { return static_cast<int>(animals.size()); }
  const Profile& profile_of(int record) const { return profiles[records[record].profile]; }

  // The total of all entries is gamma too. Split evenly, it gives each kind an independent gamma
  // total, which can be integrated out, and the kinds' shares a Dirichlet.
  double shape_of_kind() const { return (open ? 2 : 1) * entries.shape / n_kinds; }
};

// Which of its options each animal has now, and the tallies that follow from that.
class Membership {
 public:
  Membership(const Model& model, std::vector<int> records)
      : record_of(std::move(records)),
        by_record(model.records.size()),
        by_kind(model.n_kinds),
        sightings(model.detection.offset.size()),
        model_(&model) {
    for (int animal = 0; animal < model.n_animals(); ++animal) tally(animal, 1);
  }

  void tally(int animal, int change) {
    const Profile& profile = model_->profile_of(record_of[animal]);
    by_record[record_of[animal]] += change;
    by_kind[profile.kind] += change;
    const int first_row = profile.detection_track * model_->n_occasions;
    for (const int t : model_->animals[animal].seen) sightings[first_row + t] += change;
  }

  std::vector<int> record_of;  // by animal
  std::vector<int> by_record;
  std::vector<int> by_kind;
  Column sightings;  // by row of detection

 private:
  const Model* model_;
};

}  // namespace cetastat::recapture
