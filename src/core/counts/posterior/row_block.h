// A query's quantity on a few consecutive rows, one replicate at a time.
//
// The block has a design of its own, over only the parameters that its rows use, so its cost does
// not grow with the model. Random streams are named by replicate and block, so the numbers are the
// same in whatever order, and on whatever thread, the blocks and replicates are visited.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/counts/posterior/count_law.h"
#include "core/counts/posterior/query.h"

namespace cetastat::counts {

class RowBlock {
 public:
  static constexpr int kRows = 64;
  static int count(const Query& query) { return (query.n_rows() + kRows - 1) / kRows; }

  RowBlock(const Query& query, int block);

  int first() const { return first_; }  // among the query's rows
  int size() const { return design_.n_rows; }

  // The result lasts until the next call.
  const Column& evaluate(int replicate);

  // The last target's lambda, in the replicate that was evaluated last.
  const Column& lambda() const { return law_.law().mean; }

 private:
  struct LocalTarget {
    const Target* source;
    Observed observed;
    Column thresholds;
  };

  int n_values() const { return static_cast<int>(offsets_.size()); }
  int add_position(int position);
  Column take(const double* by_row) const;
  FixedEffects take(const FixedEffects& fixed);
  LevelEffects take(int first, const Factor& factor);
  LevelEffects take(const LevelEffects& effects) { return take(effects.first, effects.factor); }
  WeightedEffects take(const WeightedEffects& effects);
  ResponseDesign take(const ResponseDesign& response);

  void load_values(int replicate);
  void include(const LocalTarget& target, int replicate);

  const Query& query_;
  int first_;
  Design design_;
  std::vector<std::ptrdiff_t> offsets_;                // in a chain's matrix, of each of values_
  std::vector<std::pair<int, std::uint64_t>> unseen_;  // a place in values_, and its stream's name
  std::vector<int> zeros_;                             // places in values_
  std::vector<LocalTarget> targets_;

  Values values_;
  Matrix eta_;
  CountLaw law_;
  Column result_;
};

}  // namespace cetastat::counts
