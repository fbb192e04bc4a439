// One chain. docs/recapture.md explains its sweep.
#pragma once

#include <vector>

#include "core/recapture/evidence.h"
#include "core/recapture/hamiltonian.h"
#include "core/recapture/lives.h"

namespace cetastat::recapture {

// The moves of a sweep, which always draws the lives too. A test runs them one at a time.
struct Moves {
  bool hamiltonian = true;
  bool variances = true;
  bool kinds = true;
  bool entries = true;
  bool reporting = true;
};

class Sampler {
 public:
  // The likelihood must be finite at `start`.
  Sampler(const Model& model, const Column& start, const Stream& stream, int n_adapt);
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;

  void sweep(const Moves& moves);

  // Goes to other values and options, and keeps its tuning.
  void jump(const Column& values, const ByEnd& reporting, const std::vector<int>& records);

  // Gives the parameters; then for each occasion in turn those alive, the entries, their means, the
  // deaths, survival and detection; then each kind's share; and the chances of reporting.
  void write(std::vector<double>& nodes) const;
  static int n_nodes(const Model& model) {
    return model.first_entry() + 6 * model.n_occasions + model.n_kinds + kEnds;
  }

 private:
  void draw_variances();
  void draw_entries();
  void draw_reporting();

  const Model& model_;
  Stream stream_;
  Column values_;
  Membership membership_;
  Paths paths_;
  Likelihood likelihood_;
  Hamiltonian hamiltonian_;
  Evidence evidence_;
  bool has_unknown_kinds_;
  ByEnd known_{};  // the ends that the records give
  Census census_;
};

// A start for each animal: one of its options, at random.
Membership scatter_kinds(const Model& model, Stream& stream);

}  // namespace cetastat::recapture
