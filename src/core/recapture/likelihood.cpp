// The gradient runs the two recursions of Paths the other way.
#include "core/recapture/likelihood.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace cetastat::recapture {

Likelihood::Likelihood(Paths& paths, const Membership& membership)
    : paths_(paths),
      model_(paths.model()),
      membership_(membership),
      survival_{Column(model_.survival.offset.size()), {}} {}

double Likelihood::evaluate(const Column& values, Column& gradient) {
  constexpr double kImpossible = -std::numeric_limits<double>::infinity();
  gradient.clear();
  if (!paths_.set(values)) return kImpossible;
  const int n_packs = paths_.nodes().n_packs();
  // pass_forward() leaves the slopes at zero.
  slopes_.resize(static_cast<std::size_t>(model_.n_occasions) * n_packs);
  by_entry_share_.assign(model_.n_occasions, 0);
  survival_.by_row.clear();
  survival_.by_node.assign(n_packs, 0);
  detection_.by_row = membership_.sightings;
  detection_.by_node.assign(n_packs, 0);

  double log_likelihood = dot(membership_.sightings, paths_.sighting().log_odds());
  for (const Profile& profile : model_.profiles) log_likelihood += add_profile(profile);
  if (!std::isfinite(log_likelihood)) return kImpossible;

  paths_.death().add_gradient(survival_.by_row, survival_.by_node, gradient);
  paths_.sighting().add_gradient(detection_.by_row, detection_.by_node, gradient);
  if (model_.open) {
    double mean = 0;
    for (int t = 0; t < model_.n_occasions; ++t) mean += paths_.entry_share(t) * by_entry_share_[t];
    for (int t = 0; t < model_.n_occasions; ++t) {
      gradient[model_.first_entry() + t] =
          (by_entry_share_[t] - mean) / paths_.total_entry_weight();
    }
  }
  return log_likelihood;
}

double Likelihood::add_profile(const Profile& profile) {
  const auto is_held = [&](int record) { return membership_.by_record[record] > 0; };
  if (!profile.has_unseen &&
      std::none_of(profile.records.begin(), profile.records.end(), is_held)) {
    return 0;
  }
  paths_.follow(profile);
  double log_likelihood = 0;
  for (const int record : profile.records) {
    if (!is_held(record)) continue;
    log_likelihood += membership_.by_record[record] * paths_.weigh(model_.records[record]);
    add_record(model_.records[record], membership_.by_record[record]);
  }
  double entering = 0;  // the mean of the kind's total
  if (profile.has_unseen) {
    const double shape = model_.shape_of_kind() + membership_.by_kind[profile.kind];
    const double rate = model_.entries.rate + paths_.chance_of_being_seen();
    log_likelihood -= shape * std::log(rate);
    entering = shape / rate;
  }
  pass_back(profile, entering);
  pass_forward(profile, entering);
  return log_likelihood;
}

// A founder's span opens on the first occasion, and a survivor's closes on the last.
void Likelihood::add_record(const Record& record, double animals) {
  using Mixture = Paths::Mixture;
  const Mixture entry =
      record.entered ? Mixture{0, 0, 1} : paths_.unknown_entry(record.from, record);
  const Mixture exit = record.left ? Mixture{} : paths_.unknown_exit(record.to);
  vectorised([&] {
    const std::ptrdiff_t n = paths_.nodes().n_packs();
    Slopes *const from = &slopes_[record.from * n], *const to = &slopes_[record.to * n];
    Slopes *const first = slopes_.data(), *const last = &slopes_[(model_.n_occasions - 1) * n];
    Pack* const by_node = detection_.by_node.data();
    const Pack scale = animals / paths_.total(), sightings = record.sightings;
    Pack in_entry, all_founders;
    for (int j = 0; j < n; ++j) {
      const Paths::Factors& factors = paths_.factors(j);
      const Pack in_before = scale * factors.during * factors.after;
      const Pack in_after = scale * factors.during * factors.before;
      const Pack here = in_before * factors.before;
      const Pack founders = entry.whole_study * in_before * paths_.at(record.from, j).founder;
      const Pack survivors = exit.whole_study * in_after * paths_.at(record.to, j).survivor;
      from[j].arrives += entry.all * in_before;
      to[j].vanishes += exit.all * in_after;
      if (record.left) to[j].dies += in_after;
      first[j].opens += founders;
      from[j].opens += here - founders;
      to[j].closes += here - survivors;
      last[j].closes += survivors;
      by_node[j] += sightings * here;
      in_entry += in_before;
      all_founders += founders;
    }
    by_entry_share_[record.from] += entry.here * in_entry.sum();
    by_entry_share_[0] += all_founders.sum() / paths_.entry_share(0);
  });
}

void Likelihood::pass_back(const Profile& profile, double entering) {
  if (profile.start > 0) return;  // all its animals' entries are known
  vectorised([&] {
    const int n = paths_.nodes().n_packs();
    for (int t = model_.n_occasions - 1; t >= 0; --t) {
      Pack sum;
      for (int j = 0; j < n; ++j) {
        const Hazard::Step& seen = paths_.sighting().at(t, j);
        Pack& slope = slopes_[t * n + j].arrives;
        slope -= entering * paths_.nodes()[j].weight * seen.befalls;
        if (t + 1 < model_.n_occasions) {
          slope +=
              slopes_[(t + 1) * n + j].arrives * (seen.spared * paths_.death().at(t, j).spared);
        }
        sum += slope;
      }
      by_entry_share_[t] += sum.sum();
    }
  });
}

// `misses` and `survivals` are the slopes in the logs of the chances of being spared.
void Likelihood::pass_forward(const Profile& profile, double entering) {
  const int n = paths_.nodes().n_packs();
  alive_.assign(n, 0);
  carried_.assign(n, 0);
  vectorised([&] {
    Pack *const alive = alive_.data(), *const carried = carried_.data();
    Pack *const by_seen = detection_.by_node.data(), *const by_dies = survival_.by_node.data();
    for (int t = profile.start; t < model_.n_occasions; ++t) {
      const int seen_row = profile.detection_track * model_.n_occasions + t;
      const int dies_row = profile.survival_track * model_.n_occasions + t;
      const Pack surveys = model_.detection.exposure[seen_row];
      const Pack years = model_.survival.exposure[dies_row];
      const bool is_last = t + 1 == model_.n_occasions;
      Slopes* const slopes = &slopes_[static_cast<std::size_t>(t) * n];
      Pack seen_sum, dies_sum;
      for (int j = 0; j < n; ++j) {
        const Hazard::Step &seen = paths_.sighting().at(t, j), &dies = paths_.death().at(t, j);
        const Paths::Cell& cell = paths_.at(t, j);
        Slopes& own = slopes[j];
        const Pack missed = cell.arrives * seen.spared;
        const Pack early = is_last ? Pack(0) : missed * dies.spared * slopes[n + j].arrives;
        const Pack late = carried[j] * seen.spared;
        const Pack vanishes = own.vanishes + late;
        const Pack here = alive[j] + own.opens;
        const Pack stays = here - own.closes;
        const Pack misses =
            here + early + late * cell.vanishes + entering * paths_.nodes()[j].weight * missed;
        const Pack survivals =
            stays + early + vanishes * (cell.vanishes - 1) - own.dies * dies.spared;
        const Pack in_detection = surveys * misses * seen.chance;
        const Pack in_survival = years * survivals * dies.chance;
        alive[j] = stays;
        carried[j] = vanishes * dies.spared;
        own = {};
        seen_sum += in_detection;
        dies_sum += in_survival;
        by_seen[j] -= in_detection;
        by_dies[j] += in_survival;
      }
      detection_.by_row[seen_row] -= seen_sum.sum();
      survival_.by_row[dies_row] += dies_sum.sum();
    }
  });
}

}  // namespace cetastat::recapture
