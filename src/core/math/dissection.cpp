#include "core/math/dissection.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "core/checkpoint.h"

namespace cetastat {
namespace {

using Nodes = std::vector<int>;

constexpr std::size_t kSmallestPart = 24;
constexpr int kTries = 4;

// The nodes at one distance from a root, which part those nearer from those further.
struct Cut {
  int root = 0;
  int distance = 0;
  double cost = HUGE_VAL;
};

// A good cut is short, and leaves parts of like size. One that is lopsided, or longer than a solid
// would need, is no use, and making it could take quadratic time.
double cost_of(std::ptrdiff_t n_nearer, std::ptrdiff_t length, std::ptrdiff_t n_further) {
  const std::ptrdiff_t n = n_nearer + length + n_further;
  const auto cost = static_cast<double>(length);
  if (8 * std::min(n_nearer, n_further) < n || cost > 4 * std::cbrt(n * n)) return HUGE_VAL;
  return cost / static_cast<double>(n_nearer * n_further);
}

class Dissection {
 public:
  Dissection(const Entries& entries, const std::vector<int>& fallback)
      : fallback_(fallback),
        place_(fallback.size(), -1),
        distance_(fallback.size(), -1),
        n_left_(static_cast<int>(fallback.size())) {
    Entries both = transposed(entries);
    both.insert(both.end(), entries.begin(), entries.end());
    graph_ = SparseRows(n_left_, both);
  }

  std::vector<int> run() {
    Nodes all(place_.size());
    std::iota(all.begin(), all.end(), 0);
    // An intercept touches every node, and would put them all two steps apart.
    const double most = 16 + 4 * std::sqrt(all.size());
    place_last(all, [&](int node) { return graph_.start[node + 1] - graph_.start[node] > most; });
    for (Nodes roots = all; !roots.empty();) {
      checkpoint();
      const int root = roots.back();
      roots.pop_back();
      if (place_[root] >= 0) continue;
      const Nodes part = search(root);
      cut(part);
      roots.insert(roots.end(), part.begin(), part.end());
    }
    return place_;
  }

 private:
  // Places are given out from the last.
  template <typename Chosen>
  void place_last(const Nodes& among, const Chosen& is_chosen) {
    Nodes nodes;
    std::copy_if(among.begin(), among.end(), std::back_inserter(nodes), is_chosen);
    std::sort(nodes.begin(), nodes.end(),
              [&](int a, int b) { return fallback_[a] > fallback_[b]; });
    for (const int node : nodes) place_[node] = --n_left_;
  }

  template <typename Visit>
  void for_each_neighbour(int node, const Visit& visit) const {
    for (int k = graph_.start[node]; k < graph_.start[node + 1]; ++k) {
      if (place_[graph_.column[k]] < 0) visit(graph_.column[k]);
    }
  }

  // The nodes with no place that `root` reaches, nearest first. It sets their distances.
  const Nodes& search(int root) {
    for (const int node : reached_) distance_[node] = -1;
    reached_ = {root};
    distance_[root] = 0;
    for (std::size_t next = 0; next < reached_.size(); ++next) {
      const int node = reached_[next];
      for_each_neighbour(node, [&](int other) {
        if (distance_[other] >= 0) return;
        distance_[other] = distance_[node] + 1;
        reached_.push_back(other);
      });
    }
    return reached_;
  }

  // The next root is by turns an end of the best cut, and the far end of the last search.
  Cut best_cut(int root) {
    Cut best;
    for (int attempt = 0; attempt < kTries; ++attempt) {
      const Nodes& nodes = search(root);
      int on_best = root;
      for (auto first = nodes.begin(), last = first; first != nodes.end(); first = last) {
        while (last != nodes.end() && distance_[*last] == distance_[*first]) ++last;
        const double cost = cost_of(first - nodes.begin(), last - first, nodes.end() - last);
        if (cost >= best.cost) continue;
        best = {root, distance_[*first], cost};
        on_best = *first;
      }
      root = attempt % 2 == 0 ? on_best : nodes.back();
    }
    return best;
  }

  void cut(const Nodes& part) {
    const Cut best = part.size() < kSmallestPart ? Cut() : best_cut(part.back());
    if (best.distance == 0) return place_last(part, [](int /*node*/) { return true; });
    place_last(search(best.root), [&](int node) {
      if (distance_[node] != best.distance) return false;
      bool leads_on = false;
      for_each_neighbour(node, [&](int other) { leads_on |= distance_[other] > best.distance; });
      return leads_on;
    });
  }

  const std::vector<int>& fallback_;
  SparseRows graph_;
  std::vector<int> place_;     // -1 until it is given
  std::vector<int> distance_;  // -1 unless the last search reached it
  Nodes reached_;
  int n_left_;
};

}  // namespace

std::vector<int> dissection_places(const Entries& entries, const std::vector<int>& fallback) {
  return Dissection(entries, fallback).run();
}

}  // namespace cetastat
