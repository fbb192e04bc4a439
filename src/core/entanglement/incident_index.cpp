#include "core/entanglement/incident_index.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tuple>

#include "core/math/special.h"

namespace cetastat::entanglement {
namespace {

constexpr int kLeafSize = 8;
constexpr double kRounding = 1e-9;  // of the Earth's radius
constexpr double kFarDay = 1e9;     // stands for an open end, so that a box has a middle

bool is_located(const Record& record) { return !std::isnan(record.lat + record.lon); }

// A record with no position fills the sphere, and so is near everything.
Box box_of(const Record& record) {
  const double first = std::max(record.first_day, -kFarDay);
  const double last = std::min(record.last_day, kFarDay);
  if (!is_located(record)) return {{-1, -1, -1, first}, {1, 1, 1, last}};
  const double x = std::cos(record.lat) * std::cos(record.lon);
  const double y = std::cos(record.lat) * std::sin(record.lon);
  const double z = std::sin(record.lat);
  return {{x, y, z, first}, {x, y, z, last}};
}

double chord_of(const Record& search) {
  return is_located(search) ? 2 * std::sin(std::min(search.radius, kPi) / 2) + kRounding : 2;
}

double middle(const Box& box, int axis) { return (box.low[axis] + box.high[axis]) / 2; }

bool within_reach(const Box& a, const Box& b, double chord) {
  if (a.low[Box::kTime] > b.high[Box::kTime] || b.low[Box::kTime] > a.high[Box::kTime]) {
    return false;
  }
  double squared_gap = 0;
  for (int axis = 0; axis < Box::kTime; ++axis) {
    const double gap = std::max({a.low[axis] - b.high[axis], b.low[axis] - a.high[axis], 0.0});
    squared_gap += gap * gap;
  }
  return squared_gap <= chord * chord;
}

template <typename Measure>
double median_of(const std::vector<Record>& records, Measure measure) {
  if (records.empty()) return 1;
  std::vector<double> values(records.size());
  std::transform(records.begin(), records.end(), values.begin(), measure);
  const auto median = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), median, values.end());
  return *median;
}

double days_of(const Record& record) {
  return std::min(record.last_day - record.first_day + 1, kFarDay);
}

}  // namespace

IncidentIndex::IncidentIndex(const std::vector<Record>& incidents,
                             const std::vector<Record>& searches) {
  typical_reach_.fill(2 * median_of(searches, chord_of));
  typical_reach_[Box::kTime] = median_of(searches, days_of) + median_of(incidents, days_of);

  // One incident of unknown place or date would stretch every box above it, so each kind of
  // ignorance gets a tree of its own.
  std::map<std::tuple<int, bool, bool>, std::vector<int>> kinds;
  for (int i = 0; i < static_cast<int>(incidents.size()); ++i) {
    const Record& incident = incidents[i];
    kinds[{incident.species, is_located(incident), days_of(incident) < kFarDay}].push_back(i);
  }
  entries_.reserve(incidents.size());
  for (const auto& [kind, members] : kinds) {
    const int begin = static_cast<int>(entries_.size());
    for (const int i : members) entries_.push_back({box_of(incidents[i]), i});
    roots_.emplace(std::get<0>(kind), add_tree(begin, static_cast<int>(entries_.size())));
  }
}

std::vector<int> IncidentIndex::find(const Record& search) const {
  std::vector<int> found;
  const auto [first, last] = roots_.equal_range(search.species);
  for (auto root = first; root != last; ++root) {
    collect(root->second, box_of(search), chord_of(search), found);
  }
  std::sort(found.begin(), found.end());
  return found;
}

int IncidentIndex::add_tree(int begin, int end) {
  Box box = entries_[begin].box;
  for (int i = begin + 1; i < end; ++i) {
    for (int axis = 0; axis < Box::kAxes; ++axis) {
      box.low[axis] = std::min(box.low[axis], entries_[i].box.low[axis]);
      box.high[axis] = std::max(box.high[axis], entries_[i].box.high[axis]);
    }
  }
  const int node = static_cast<int>(nodes_.size());
  nodes_.push_back({box, begin, end, 0});
  if (end - begin <= kLeafSize) return node;

  const int axis = widest_axis(begin, end);
  const int half = begin + (end - begin) / 2;
  std::nth_element(
      entries_.begin() + begin, entries_.begin() + half, entries_.begin() + end,
      [axis](const Entry& a, const Entry& b) { return middle(a.box, axis) < middle(b.box, axis); });
  add_tree(begin, half);
  const int right = add_tree(half, end);
  nodes_[node].right = right;
  return node;
}

// The axis along which the most searches would fit side by side.
int IncidentIndex::widest_axis(int begin, int end) const {
  std::array<double, Box::kAxes> widths{};
  for (int axis = 0; axis < Box::kAxes; ++axis) {
    const auto [least, most] = std::minmax_element(
        entries_.begin() + begin, entries_.begin() + end, [axis](const Entry& a, const Entry& b) {
          return middle(a.box, axis) < middle(b.box, axis);
        });
    widths[axis] = (middle(most->box, axis) - middle(least->box, axis)) / typical_reach_[axis];
  }
  return static_cast<int>(std::max_element(widths.begin(), widths.end()) - widths.begin());
}

void IncidentIndex::collect(int node, const Box& search, double chord,
                            std::vector<int>& found) const {
  const Node& here = nodes_[node];
  if (!within_reach(here.box, search, chord)) return;
  if (here.right != 0) {
    collect(node + 1, search, chord, found);
    collect(here.right, search, chord, found);
    return;
  }
  for (int i = here.begin; i < here.end; ++i) {
    if (within_reach(entries_[i].box, search, chord)) found.push_back(entries_[i].incident);
  }
}

}  // namespace cetastat::entanglement
