// The chances that the ends of a seen animal's life are known from outside the surveys.
//
// They can't be ignored. If calves have known births, then a new animal of unknown birth is the
// more likely to have been there from the start, and a model that overlooks this makes a stable
// stock grow.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "core/recapture/model.h"

namespace cetastat::recapture {

// A founder was alive on the first occasion and a survivor on the last, without being seen then.
enum End : std::uint8_t { kFounder, kUnseenEntry, kSeenEntry, kDeath, kSurvivor, kEnds };

using ByEnd = std::array<double, kEnds>;

// None, if a sighting on the first occasion leaves nothing to know.
inline std::optional<End> entry_at(int t, const Record& record) {
  const bool is_seen = t == record.from && record.seen_at_from;
  if (t > 0) return is_seen ? kSeenEntry : kUnseenEntry;
  return is_seen ? std::nullopt : std::optional(kFounder);
}

inline std::optional<End> exit_at(int t, const Record& record, const Model& model) {
  if (t + 1 < model.n_occasions) return kDeath;
  return t == record.to && record.seen_at_to ? std::nullopt : std::optional(kSurvivor);
}

template <typename Visit>
void for_each_known_end(const Record& record, const Model& model, const Visit& visit) {
  const std::optional<End> entry = entry_at(record.from, record);
  const std::optional<End> exit = exit_at(record.to, record, model);
  if (entry && record.entered) visit(*entry);
  if (exit && (record.left || record.to + 1 == model.n_occasions)) visit(*exit);
}

}  // namespace cetastat::recapture
