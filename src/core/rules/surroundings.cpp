#include "core/rules/surroundings.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/checkpoint.h"

namespace cetastat::rules {
namespace {

constexpr int kLeafSize = 32;
constexpr double kQuarterTurn = 1.5707963267948966;
constexpr double kLeastSquare = 1e-6;  // cells with one centre are a metre apart

double square(double x) { return x * x; }

double reach_as_chord(const Dispersal& dispersal) {
  if (std::isinf(dispersal.radius)) return dispersal.reach;
  const double diameter = 2 * dispersal.radius;
  return diameter * std::sin(std::min(dispersal.reach / diameter, kQuarterTurn));
}

void add_run(Runs& runs, int begin, int end) {
  if (runs.empty() || runs.back().second < begin) runs.emplace_back(begin, end);
  runs.back().second = end;
}

}  // namespace

double Surroundings::Node::least_square(const Point& place) const {
  double sum = 0;
  for (int k = 0; k < 3; ++k) sum += square(std::max({low[k] - place[k], place[k] - high[k], 0.0}));
  return sum;
}

double Surroundings::Node::greatest_square(const Point& place) const {
  double sum = 0;
  for (int k = 0; k < 3; ++k) sum += square(std::max(place[k] - low[k], high[k] - place[k]));
  return sum;
}

// The margin on the reach keeps rounding from losing a cell that is exactly that far away.
Surroundings::Surroundings(const std::vector<Point>& centres, const Dispersal& dispersal)
    : dispersal_(dispersal),
      curvature_(1 / square(2 * dispersal.radius)),
      squared_reach_(square(reach_as_chord(dispersal)) * (1 + 1e-10)),
      cells_(centres.size()),
      slots_(centres.size()),
      coordinates_(zero_matrix(static_cast<int>(centres.size()), 3)),
      weights_(static_cast<int>(centres.size())) {
  if (centres.empty()) return;
  std::iota(cells_.begin(), cells_.end(), 0);
  split(centres, 0, size());
  for (int i = 0; i < size(); ++i) {
    slots_[cells_[i]] = i;
    for (int k = 0; k < 3; ++k) coordinates_[k][i] = centres[cells_[i]][k];
  }
}

void Surroundings::split(const std::vector<Point>& centres, int begin, int end) {
  Node node{begin, end, centres[cells_[begin]], centres[cells_[begin]]};
  int axis = 0;
  for (int k = 0; k < 3; ++k) {
    for (int i = begin; i < end; ++i) {
      node.low[k] = std::min(node.low[k], centres[cells_[i]][k]);
      node.high[k] = std::max(node.high[k], centres[cells_[i]][k]);
    }
    if (node.high[k] - node.low[k] > node.high[axis] - node.low[axis]) axis = k;
  }
  const std::size_t self = nodes_.size();
  nodes_.push_back(node);
  if (end - begin <= kLeafSize) return;
  // A whole sort, so that the slots, and with them the order of every sum, are the same everywhere.
  std::sort(cells_.begin() + begin, cells_.begin() + end, [&](int a, int b) {
    return std::pair(centres[a][axis], a) < std::pair(centres[b][axis], b);
  });
  const int middle = begin + padded((end - begin) / 2);
  split(centres, begin, middle);
  nodes_[self].second = static_cast<int>(nodes_.size());
  split(centres, middle, end);
}

int Surroundings::nearest(const Point& place, int except) const {
  std::pair<double, int> best(std::numeric_limits<double>::infinity(), -1);
  if (!nodes_.empty()) find_nearest(0, place, except, best);
  return best.second;
}

void Surroundings::find_nearest(int node, const Point& place, int except,
                                std::pair<double, int>& best) const {
  const Node& box = nodes_[node];
  if (box.least_square(place) > best.first) return;
  if (box.second == 0) {
    for (int i = box.begin; i < box.end; ++i) {
      double sum = 0;
      for (int k = 0; k < 3; ++k) sum += square(coordinates_[k][i] - place[k]);
      if (cells_[i] != except) best = std::min(best, std::pair(sum, cells_[i]));
    }
    return;
  }
  int near = node + 1;
  int far = box.second;
  if (nodes_[far].least_square(place) < nodes_[near].least_square(place)) std::swap(near, far);
  find_nearest(near, place, except, best);
  find_nearest(far, place, except, best);
}

void Surroundings::find_runs(int node, const Point& place) {
  const Node& box = nodes_[node];
  if (box.least_square(place) > squared_reach_) return;
  if (box.second != 0 && box.greatest_square(place) > squared_reach_) {
    find_runs(node + 1, place);
    find_runs(box.second, place);
  } else {
    add_run(runs_, box.begin, box.end);
  }
}

std::vector<Block> Surroundings::blocks(int size) const {
  std::vector<Node> boxes;
  std::vector<Point> centres;
  for (const Node& node : nodes_) {
    const bool is_new = boxes.empty() || node.begin >= boxes.back().end;
    if (!is_new || (node.end - node.begin > size && node.second != 0)) continue;
    boxes.push_back(node);
    Point& centre = centres.emplace_back();
    for (int k = 0; k < 3; ++k) {
      const double* first = coordinates_[k].data();
      centre[k] =
          std::accumulate(first + node.begin, first + node.end, 0.0) / (node.end - node.begin);
    }
  }
  Surroundings coarse(centres, dispersal_);
  const int n = coarse.size();
  std::vector<Block> blocks;
  for (int a = 0; a < n; ++a) {
    checkpoint();
    Block& block = blocks.emplace_back(Block{boxes[a].begin, boxes[a].end, {}, {}, {}, Column(n)});
    coarse.look_from(centres[a]);
    for (int b = 0; b < n; ++b) {
      double gap = 0, span = 0, widths = 0;  // all squared
      for (int k = 0; k < 3; ++k) {
        const double up = boxes[b].low[k] - boxes[a].high[k];
        const double down = boxes[a].low[k] - boxes[b].high[k];
        gap += square(std::max({up, down, 0.0}));
        span += square(std::min(up, down));
        widths += square(up + down);
      }
      if (gap > squared_reach_) continue;
      if (16 * gap <= widths || span > squared_reach_) {
        block.near.push_back(b);
        add_run(block.near_slots, boxes[b].begin, boxes[b].end);
      } else {
        block.far_weights[b] = coarse.weights()[coarse.slot(b)];
        add_run(block.far_blocks, b / kLanes * kLanes, padded(b + 1));
      }
    }
  }
  return blocks;
}

template <typename SquaredArc>
void Surroundings::weigh_runs(const Point& place, const SquaredArc& squared_arc) {
  const auto weigh_by = [&](const auto& weight) {
    vectorised([&] {
      const Pack east = place[0], north = place[1], up = place[2], reach = squared_reach_;
      for_each_pack(runs_, weights_, [&](int i, const Pack& /*old*/) {
        const Pack x = coordinates_[0].pack(i) - east;
        const Pack y = coordinates_[1].pack(i) - north;
        const Pack z = coordinates_[2].pack(i) - up;
        const Pack chord = x * x + y * y + z * z;
        weights_.set(i, if_less(reach, chord, 0, weight(squared_arc(max(chord, kLeastSquare)))));
      });
    });
  };
  if (dispersal_.decay == 1) {
    weigh_by([](const Pack& squared) { return 1 / sqrt(squared); });
  } else if (dispersal_.decay == 2) {
    weigh_by([](const Pack& squared) { return 1 / squared; });
  } else {
    weigh_by(
        [power = -dispersal_.decay / 2](const Pack& squared) { return exp(power * log(squared)); });
  }
}

void Surroundings::look_from(const Point& place) {
  runs_.clear();
  if (nodes_.empty()) return;
  find_runs(0, place);
  look_from(place, runs_);
}

// An arc is the diameter times asin(s), for s = chord / diameter, and
// asin(s)^2 = sum over n of (2 s)^(2 n) / (2 n^2 choose(2 n, n)). On the earth, five terms are
// within 1e-9 as far as 2,000 km.
void Surroundings::look_from(const Point& place, const Runs& runs) {
  runs_ = runs;
  const double curvature = curvature_;
  if (curvature * std::min(squared_reach_, nodes_[0].greatest_square(place)) < 0.025) {
    weigh_runs(place, [curvature](const Pack& chord) {
      const Pack s2 = curvature * chord;
      const Pack high = (8.0 / 45 + 4.0 / 35 * s2) + 128.0 / 1575 * (s2 * s2);
      return chord * ((1 + 1.0 / 3 * s2) + (s2 * s2) * high);
    });
    return;
  }
  weigh_runs(place, [curvature](const Pack& chord) {
    Pack angle = min(sqrt(curvature * chord), 1);
    for (int lane = 0; lane < kLanes; ++lane) angle.lanes[lane] = std::asin(angle.lanes[lane]);
    return angle * angle / curvature;
  });
}

}  // namespace cetastat::rules
