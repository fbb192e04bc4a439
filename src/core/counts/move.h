#pragma once

#include <memory>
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
