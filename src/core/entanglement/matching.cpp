#include "core/entanglement/matching.h"

#include <algorithm>
#include <cstddef>
#include <numeric>

namespace cetastat::entanglement {
namespace {

int count_records(const std::vector<int>& indices) {
  return indices.empty() ? 0 : *std::max_element(indices.begin(), indices.end()) + 1;
}

}  // namespace

Matching::Matching(const std::vector<int>& whales, const std::vector<int>& incidents)
    : first_(count_records(whales) + 1),
      candidates_(incidents.size()),
      incident_of_(first_.size() - 1, kNone),
      whale_of_(count_records(incidents), kNone) {
  for (const int whale : whales) ++first_[whale + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  std::vector<int> slot = first_;
  for (std::size_t p = 0; p < whales.size(); ++p) candidates_[slot[whales[p]]++] = incidents[p];
}

bool Matching::grow() {
  find_depths();
  next_ = first_;
  bool grew = false;
  for (int whale = 0; whale < static_cast<int>(incident_of_.size()); ++whale) {
    if (incident_of_[whale] == kNone && augment_from(whale)) grew = true;
  }
  return grew;
}

// The search goes on past the shortest augmenting path, so that one phase takes paths of all
// lengths. Records are spread over a map, and the lengths differ widely from place to place.
void Matching::find_depths() {
  depth_.assign(incident_of_.size(), kNone);
  std::vector<int> queue;
  for (int whale = 0; whale < static_cast<int>(incident_of_.size()); ++whale) {
    if (incident_of_[whale] != kNone) continue;
    depth_[whale] = 0;
    queue.push_back(whale);
  }
  for (std::size_t head = 0; head < queue.size(); ++head) {
    const int whale = queue[head];
    for (int c = first_[whale]; c < first_[whale + 1]; ++c) {
      const int rival = whale_of_[candidates_[c]];
      if (rival == kNone || depth_[rival] != kNone) continue;
      depth_[rival] = depth_[whale] + 1;
      queue.push_back(rival);
    }
  }
}

bool Matching::augment_from(int start) {
  path_.assign(1, start);
  while (!path_.empty()) {
    const int whale = path_.back();
    if (next_[whale] == first_[whale + 1]) {
      path_.pop_back();
      continue;
    }
    const int rival = whale_of_[candidates_[next_[whale]++]];
    if (rival == kNone) break;
    if (depth_[rival] == depth_[whale] + 1) path_.push_back(rival);
  }
  for (const int whale : path_) {
    const int incident = candidates_[next_[whale] - 1];
    incident_of_[whale] = incident;
    whale_of_[incident] = whale;
  }
  return !path_.empty();
}

}  // namespace cetastat::entanglement
