// A random walk with steps of variance 1, whose sum is held at 0 by a narrow normal prior.
#include "core/counts/covariance.h"

namespace cetastat::counts {
namespace {

class RandomWalk : public PrecisionFactor {
 public:
  explicit RandomWalk(int size) : size_(size) {}

  int n_parameters() const override { return 0; }

  std::vector<Entries> pieces() const override {
    constexpr double kPrecisionOfSum = 1e7;
    Entries entries;
    for (int t = 0; t < size_; ++t) {
      for (int s = 0; s < size_; ++s) entries.push_back({t, s, kPrecisionOfSum});
      if (t == 0) continue;
      entries.insert(entries.end(), {{t, t, 1}, {t - 1, t - 1, 1}, {t, t - 1, -1}, {t - 1, t, -1}});
    }
    return {entries};
  }

  Weights weigh(const std::vector<double>& /*parameters*/) const override { return {{1}}; }

 private:
  int size_;
};

}  // namespace

std::shared_ptr<const PrecisionFactor> random_walk_factor(const FactorShape& shape) {
  return std::make_shared<RandomWalk>(shape.size);
}

}  // namespace cetastat::counts
