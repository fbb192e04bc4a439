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

using Runs = std::vector<std::pair<int, int>>;  // the first slot of each, and the one past its last

// body(first slot, weights) for each pack in some runs. Call it inside vectorised().
template <typename Body>
void for_each_pack(const Runs& runs, const Column& weights, const Body& body) {
  const double* const first = weights.data();
  for (const auto& run : runs) {
    for (int i = run.first, end = run.second; i < end; i += kLanes) body(i, Pack::load(first + i));
  }
}

// Neighbouring cells, which from far away may be taken as one.
struct Block {
  int begin, end;         // slots
  std::vector<int> near;  // the blocks that are close, or partly in reach. It is one itself.
  Runs near_slots;
  Runs far_blocks;
  Column far_weights;  // by block, between their centres: 0 for one that is near or out of reach
};

// Cells have slots in the order of a k-d tree, so those within reach lie in a few runs of slots.
class Surroundings {
 public:
  Surroundings(const std::vector<Point>& centres, const Dispersal& dispersal);

  int size() const { return weights_.size(); }
  int slot(int cell) const { return slots_[cell]; }

  // The nearest cell other than `except`, or -1 if there is none.
  int nearest(const Point& place, int except) const;

  // Divides the cells into blocks of at most this size, in the order of their slots.
  std::vector<Block> blocks(int size) const;

  // Finds the runs within reach, or takes those that are given, and weighs their cells. Outside the
  // runs, the weights mean nothing.
  void look_from(const Point& place);
  void look_from(const Point& place, const Runs& runs);
  void set_weight(int cell, double weight) { weights_[slots_[cell]] = weight; }
  void ignore(int cell) { weights_[slots_[cell]] = 0; }

  const Runs& runs() const { return runs_; }
  const Column& weights() const { return weights_; }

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
  template <typename SquaredArc>
  void weigh_runs(const Point& place, const SquaredArc& squared_arc);

  Dispersal dispersal_;
  double curvature_;      // 1 / diameter^2
  double squared_reach_;  // as a chord
  std::vector<int> cells_;
  std::vector<int> slots_;
  std::vector<Node> nodes_;
  Matrix coordinates_;
  Column weights_;
  Runs runs_;
};

}  // namespace cetastat::rules
