// A Matern field of smoothness 1 and variance 1 on a mesh (Lindgren et al. 2011). Its parameter is
// the range, and with kappa = sqrt(8) / range and K = kappa^2 C + G, its precision is
// K inverse(C) K / (4 pi kappa^2).
#include "core/counts/covariance.h"
#include "core/math/sparse_cholesky.h"
#include "core/math/special.h"

namespace cetastat::counts {
namespace {

class Matern : public PrecisionFactor {
 public:
  explicit Matern(const FactorShape& shape) : shape_(shape), pattern_(shape.size, shape.stiffness) {
    for (const MatrixEntry& entry : shape.stiffness) {
      if (entry.row < entry.column) continue;
      stiffness_slots_.push_back(pattern_.slot(entry.row, entry.column));
      stiffness_.push_back(entry.value);
    }
    mass_slots_ = pattern_.slots(diagonal_entries(shape.mass));
  }

  int n_parameters() const override { return 1; }

  std::vector<Entries> pieces() const override {
    std::vector<double> inverse_mass = shape_.mass;
    for (double& each : inverse_mass) each = 1 / each;
    const SparseRows g(shape_.size, shape_.stiffness);
    return {diagonal_entries(shape_.mass), shape_.stiffness,
            weighted_product(g, inverse_mass.data(), g, shape_.size, false)};
  }

  Weights weigh(const std::vector<double>& parameters) const override {
    const double kappa2 = 8 / (parameters[0] * parameters[0]);
    const double scale = 1 / (4 * kPi * kappa2);
    SparseCholesky root(pattern_);
    root.clear();
    root.add(mass_slots_, shape_.mass.data(), kappa2);
    root.add(stiffness_slots_, stiffness_.data(), 1);
    return {{scale * kappa2 * kappa2, scale * 2 * kappa2, scale},
            root.factorise() ? 4 * root.log_determinant() + shape_.size * std::log(scale) : NAN};
  }

 private:
  FactorShape shape_;
  CholeskyPattern pattern_;  // of K
  std::vector<std::ptrdiff_t> mass_slots_;
  std::vector<std::ptrdiff_t> stiffness_slots_;
  std::vector<double> stiffness_;  // one triangle
};

}  // namespace

std::shared_ptr<const PrecisionFactor> matern_factor(const FactorShape& shape) {
  if (static_cast<int>(shape.mass.size()) != shape.size) return nullptr;
  return std::make_shared<Matern>(shape);
}

}  // namespace cetastat::counts
