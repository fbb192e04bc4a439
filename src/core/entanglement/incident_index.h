// Finds the incidents near a port and a time without looking at the rest, so that the work of
// matching follows the number of pairs and not the product of the two lists.
#pragma once

#include <array>
#include <map>
#include <vector>

namespace cetastat::entanglement {

// A record of either list. An unknown position is NaN. An unknown radius or day is infinite.
struct Record {
  int species;
  double lat;  // radians, as are the next two
  double lon;
  double radius;
  double first_day;
  double last_day;
};

// The extent of records in x, y and z on the unit sphere, which has no seam or pole, and in days.
struct Box {
  static constexpr int kAxes = 4;
  static constexpr int kTime = 3;
  std::array<double, kAxes> low;
  std::array<double, kAxes> high;
};

// A k-d tree of boxes for each species.
class IncidentIndex {
 public:
  // The typical search decides whether the trees are cut in space or in time.
  IncidentIndex(const std::vector<Record>& incidents, const std::vector<Record>& searches);

  // The incidents of this species that share a day with the search and lie within its radius, or a
  // few millimetres beyond it. They are in increasing order.
  std::vector<int> find(const Record& search) const;

 private:
  struct Entry {
    Box box;
    int incident;
  };
  struct Node {
    Box box;
    int begin;  // its entries
    int end;
    int right;  // 0 for a leaf; the left child is the next node
  };

  int add_tree(int begin, int end);
  int widest_axis(int begin, int end) const;
  void collect(int node, const Box& search, double chord, std::vector<int>& found) const;

  std::array<double, Box::kAxes> typical_reach_;
  std::vector<Entry> entries_;
  std::vector<Node> nodes_;
  std::multimap<int, int> roots_;  // by species
};

}  // namespace cetastat::entanglement
