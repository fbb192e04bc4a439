#include "core/counts/covariance.h"

#include <utility>

namespace cetastat::counts {

// Each is in covariances/, in the file of its name.
using MadeFactor = std::shared_ptr<const PrecisionFactor>;
MadeFactor identity_factor(const FactorShape& shape);
MadeFactor correlated_factor(const FactorShape& shape);
MadeFactor autoregressive_factor(const FactorShape& shape);
MadeFactor random_walk_factor(const FactorShape& shape);
MadeFactor matern_factor(const FactorShape& shape);

MadeFactor make_factor(std::string_view kind, const FactorShape& shape) {
  if (kind == "identity") return identity_factor(shape);
  if (kind == "variance" || kind == "correlated") return correlated_factor(shape);
  if (kind == "ar1") return autoregressive_factor(shape);
  if (kind == "rw") return random_walk_factor(shape);
  if (kind == "matern") return matern_factor(shape);
  return nullptr;
}

Covariance Covariance::independent(std::vector<int> positions, int variance) {
  const int n = static_cast<int>(positions.size());
  return {std::move(positions),
          {{correlated_factor({}), 1, {variance}}, {identity_factor({n, {}, {}}), n, {}}}};
}

std::vector<Entries> Covariance::pieces() const {
  std::vector<Entries> all{diagonal_entries({1})};
  for (const Factor& factor : factors) {
    const std::vector<Entries> own = factor.kind->pieces();
    std::vector<Entries> crossed;
    for (const Entries& outer : all) {
      for (const Entries& inner : own) crossed.push_back(kronecker(outer, inner, factor.size));
    }
    all = std::move(crossed);
  }
  return all;
}

void Covariance::include(const Weights& own, int size, Weights& all) const {
  std::vector<double> crossed;
  crossed.reserve(all.of_piece.size() * own.of_piece.size());
  for (const double outer : all.of_piece) {
    for (const double inner : own.of_piece) crossed.push_back(outer * inner);
  }
  all.of_piece = std::move(crossed);
  all.log_determinant += own.log_determinant * static_cast<double>(positions.size()) / size;
  all.log_prior += own.log_prior;
}

}  // namespace cetastat::counts
