#pragma once

#include <cstddef>
#include <vector>

#include "core/counts/chain.h"

namespace cetastat::counts {

// Writes a chain's draws into a matrix, stored by column, that has one column for each node.
//
// Nodes are numbered: the parameters by position, and then for each response lambda, z, mu and y,
// each for every row of the data.
class Recorder {
 public:
  Recorder(const Model& model, const std::vector<int>& nodes, double* matrix, int n_draws);

  void record(const Chain& chain);

 private:
  void fill_rows(const Chain& chain, int response, Stream& stream);

  const std::vector<int>& nodes_;
  double* next_row_;
  std::ptrdiff_t n_draws_;
  bool wants_rows_;
  bool wants_draws_ = false;  // of z, mu or y
  Law law_;
  Column log_zero_;
  Values natural_;
  Values all_nodes_;
  Matrix eta_;
  Column log_odds_;
};

}  // namespace cetastat::counts
