#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "core/counts/chain.h"

namespace cetastat::counts {

// One update of a sweep. It must leave the posterior invariant once the chain has stopped adapting,
// and carry nothing from one sweep to the next but what tuning() lists.
class Move {
 public:
  virtual ~Move() = default;

  virtual const char* name() const = 0;
  virtual void run(Chain& chain) = 0;

  // Each chain gets its own copy of the planned moves.
  virtual std::unique_ptr<Move> clone() const = 0;

  // All that the move learns while adapting. It is saved with the chain.
  virtual std::vector<Column*> tuning() { return {}; }

  // The names of its steps, and leaving out all but some, so that a test can look at each alone.
  // Returns whether any is left.
  virtual std::vector<std::string> steps() const { return {name()}; }
  virtual bool keep_only(const std::vector<std::string>& names) {
    return std::find(names.begin(), names.end(), name()) != names.end();
  }
};

template <typename Derived>
class CopyableMove : public Move {
 public:
  std::unique_ptr<Move> clone() const override {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }
};

using Moves = std::vector<std::unique_ptr<Move>>;

}  // namespace cetastat::counts
