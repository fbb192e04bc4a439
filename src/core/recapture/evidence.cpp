#include "core/recapture/evidence.h"

#include <algorithm>
#include <cmath>

namespace cetastat::recapture {

Evidence::Evidence(const Model& model)
    : model_(model),
      known_(model.n_kinds, model.shape_of_kind()),
      seen_(model.n_kinds),
      by_record_(model.records.size()) {
  for (const Animal& animal : model.animals) {
    if (animal.options.size() == 1) ++known_[model.profile_of(animal.options[0]).kind];
  }
}

void Evidence::gather(Paths& paths) {
  log_odds_ = paths.sighting().log_odds();
  for (const Profile& profile : model_.profiles) {
    paths.follow(profile);
    if (profile.has_unseen) seen_[profile.kind] = paths.chance_of_being_seen();
    for (const int record : profile.records)
      by_record_[record] = paths.weigh(model_.records[record]);
  }
}

template <typename Weight>
double Evidence::weigh_options(int animal, const Weight& weight) {
  const auto& [seen, options] = model_.animals[animal];
  sums_.clear();
  for (const int record : options) {
    const int first_row = model_.profile_of(record).detection_track * model_.n_occasions;
    double log_chance = by_record_[record];
    for (const int t : seen) log_chance += log_odds_[first_row + t];
    sums_.push_back(log_chance);
  }
  const double top = *std::max_element(sums_.begin(), sums_.end());
  double sum = 0;
  for (std::size_t k = 0; k < options.size(); ++k) {
    sums_[k] = sum += std::exp(sums_[k] - top) * weight(model_.profile_of(options[k]).kind);
  }
  return top + std::log(sum);
}

void Evidence::draw_kinds(Membership& membership, Stream& stream) {
  for (int animal = 0; animal < model_.n_animals(); ++animal) {
    const std::vector<int>& options = model_.animals[animal].options;
    if (options.size() == 1) continue;
    membership.tally(animal, -1);
    weigh_options(animal, [&](int kind) {
      return (model_.shape_of_kind() + membership.by_kind[kind]) /
             (model_.entries.rate + seen_[kind]);
    });
    membership.record_of[animal] = options[draw_option(stream)];
    membership.tally(animal, 1);
  }
}

double Evidence::log_likelihood(int animal) {
  double total = 0;
  for (const int record : model_.animals[animal].options) {
    total += known_[model_.profile_of(record).kind];
  }
  return weigh_options(animal, [&](int kind) { return known_[kind] / (total * seen_[kind]); });
}

}  // namespace cetastat::recapture
