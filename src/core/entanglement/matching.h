#pragma once

#include <vector>

namespace cetastat::entanglement {

// The most pairs that can hold at once when no record is used twice: a maximum bipartite matching,
// grown in Hopcroft and Karp's phases of disjoint augmenting paths.
class Matching {
 public:
  static constexpr int kNone = -1;

  // Pair p joins whales[p] to incidents[p]. Both count from 0.
  Matching(const std::vector<int>& whales, const std::vector<int>& incidents);

  // Runs one phase. Returns false when the matching is as large as it can be.
  bool grow();

  int incident_of(int whale) const { return incident_of_[whale]; }

 private:
  void find_depths();
  bool augment_from(int start);

  std::vector<int> first_;       // whale w may be candidates_[first_[w]], ... [first_[w + 1] - 1]
  std::vector<int> candidates_;  // incidents
  std::vector<int> incident_of_;
  std::vector<int> whale_of_;

  // Within a phase:
  std::vector<int> depth_;  // swaps needed to reach each whale from one that has no partner
  std::vector<int> next_;   // each whale's next candidate to try
  std::vector<int> path_;   // whales; on the heap, since a path can hold them all
};

}  // namespace cetastat::entanglement
