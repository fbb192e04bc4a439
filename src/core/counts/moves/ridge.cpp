// Along a ridge the likelihood is flat, so the step is an exact draw from the normal priors.
#include <utility>

#include "core/counts/moves/moves.h"
#include "core/counts/ridges.h"

namespace cetastat::counts {
namespace {

class RidgeMove : public CopyableMove<RidgeMove> {
 public:
  explicit RidgeMove(std::vector<Direction> ridges) : ridges_(std::move(ridges)) {}

  const char* name() const override { return "ridge"; }

  void run(Chain& chain) override {
    for (const Direction& ridge : ridges_) {
      chain.step_along(ridge, chain.prior_along(ridge).draw(chain.stream));
    }
  }

 private:
  std::vector<Direction> ridges_;
};

}  // namespace

std::unique_ptr<Move> ridge_move(const Structure& structure, int response) {
  std::vector<Direction> ridges = find_ridges(structure, response);
  if (ridges.empty()) return nullptr;
  return std::make_unique<RidgeMove>(std::move(ridges));
}

}  // namespace cetastat::counts
