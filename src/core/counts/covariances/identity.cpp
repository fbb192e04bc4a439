// Independent values of variance 1.
#include "core/counts/covariance.h"

namespace cetastat::counts {
namespace {

class Identity : public PrecisionFactor {
 public:
  explicit Identity(int size) : size_(size) {}

  int n_parameters() const override { return 0; }
  std::vector<Entries> pieces() const override {
    return {diagonal_entries(std::vector<double>(size_, 1))};
  }
  Weights weigh(const std::vector<double>& /*parameters*/) const override { return {{1}}; }

 private:
  int size_;
};

}  // namespace

std::shared_ptr<const PrecisionFactor> identity_factor(const FactorShape& shape) {
  return std::make_shared<Identity>(shape.size);
}

}  // namespace cetastat::counts
