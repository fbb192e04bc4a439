// A stationary first-order autoregression of variance 1. Its parameter is rho.
#include "core/counts/covariance.h"

namespace cetastat::counts {
namespace {

class Autoregressive : public PrecisionFactor {
 public:
  explicit Autoregressive(int size) : size_(size) {}

  int n_parameters() const override { return 1; }

  // x1^2 (1 - rho^2) + the sum of (x[t] - rho x[t - 1])^2, by powers of rho.
  std::vector<Entries> pieces() const override {
    Entries neighbours;
    Entries squares{{0, 0, -1}};
    for (int t = 1; t < size_; ++t) {
      neighbours.insert(neighbours.end(), {{t, t - 1, -1}, {t - 1, t, -1}});
      squares.push_back({t - 1, t - 1, 1});
    }
    return {diagonal_entries(std::vector<double>(size_, 1)), neighbours, squares};
  }

  Weights weigh(const std::vector<double>& parameters) const override {
    const double rho = parameters[0];
    const double innovation = (1 - rho) * (1 + rho);
    return {{1 / innovation, rho / innovation, rho * rho / innovation},
            -(size_ - 1) * std::log(innovation)};
  }

 private:
  int size_;
};

}  // namespace

std::shared_ptr<const PrecisionFactor> autoregressive_factor(const FactorShape& shape) {
  return std::make_shared<Autoregressive>(shape.size);
}

}  // namespace cetastat::counts
