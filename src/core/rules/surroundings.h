// The cells about a place, each weighed by its distance, without a matrix of all pairs.
#pragma once

#include <utility>
#include <vector>

#include "core/math/column.h"
#include "core/math/kernel_density.h"

namespace cetastat::rules {

// How displaced gear chooses among cells: by 1 / distance^decay, as far as `reach`.
struct Dispersal {
  double decay;
  double reach;   // km
  double radius;  // of the sphere on which the points lie, or infinity for a plane
};

// Cells have slots in the order of a k-d tree, so those within reach lie in a few runs of slots.
class Surroundings {
 public:
  Surroundings(const std::vector<Point>& centres, const Dispersal& dispersal);

  int size() const { return weights_.size(); }
  int slot(int cell) const { return slots_[cell]; }

  // The nearest cell other than `except`, or -1 if there is none.
  int nearest(const Point& place, int except) const;

  // Finds the runs and their weights. Outside the runs, the weights mean nothing.
  void look_from(const Point& place);
  void ignore(int cell) { weights_[slots_[cell]] = 0; }

  // body(first slot, weights) for each pack in the runs. Call it inside vectorised().
  template <typename Body>
  void for_each_pack(const Body& body) const {
    for (const auto& [begin, end] : runs_) {
      for (int i = begin; i < end; i += kLanes) body(i, weights_.pack(i));
    }
  }

 private:
  struct Node {
    int begin, end;
    Point low, high;
    int second = 0;  // its second child, or 0 in a leaf. The first is the next node.

    double least_square(const Point& place) const;
    double greatest_square(const Point& place) const;
  };

  void split(const std::vector<Point>& centres, int begin, int end);
  void find_runs(int node, const Point& place);
  void find_nearest(int node, const Point& place, int except, std::pair<double, int>& best) const;
  Pack squared_arc(const Pack& squared_chord) const;
  template <typename Weigh>
  void weigh_runs(const Point& place, const Weigh& weigh);

  double decay_;
  double curvature_;      // 1 / diameter^2
  double squared_reach_;  // as a chord
  bool is_wide_ = false;  // whether an arc may be too long for the series
  std::vector<int> cells_;
  std::vector<int> slots_;
  std::vector<Node> nodes_;
  Matrix coordinates_;
  Column weights_;
  std::vector<std::pair<int, int>> runs_;
};

}  // namespace cetastat::rules
