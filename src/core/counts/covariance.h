// The normal prior of a term's coefficients, whose precision is a Kronecker product of factors.
//
// A factor's precision is a sum of fixed sparse pieces, with weights that depend on a few
// parameters.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "core/math/sparse.h"

namespace cetastat::counts {

struct Weights {
  std::vector<double> of_piece;
  double log_determinant = 0;  // of the precision, up to a constant; not finite if there is none
  double log_prior = 0;        // of the parameters together, beyond that of each
};

class PrecisionFactor {
 public:
  virtual ~PrecisionFactor() = default;

  virtual int n_parameters() const = 0;
  virtual std::vector<Entries> pieces() const = 0;  // both triangles of each
  virtual Weights weigh(const std::vector<double>& parameters) const = 0;
};

// What a factor is made from.
struct FactorShape {
  int size = 1;
  std::vector<double> mass;  // of a mesh: the diagonal of C,
  Entries stiffness;         // and G
};

// Null for a kind that is not known, or that the shape does not suit.
std::shared_ptr<const PrecisionFactor> make_factor(std::string_view kind, const FactorShape& shape);

struct Covariance {
  struct Factor {
    std::shared_ptr<const PrecisionFactor> kind;
    int size;
    std::vector<int> parameters;  // their positions
  };

  // Independent values that share the variance at a position.
  static Covariance independent(std::vector<int> positions, int variance);

  // Rows and columns are numbers among `positions`.
  std::vector<Entries> pieces() const;

  // natural(position) is a parameter as users see it.
  template <typename Natural>
  Weights weigh(const Natural& natural) const {
    Weights all{{1}};
    for (const Factor& factor : factors) {
      std::vector<double> parameters;
      parameters.reserve(factor.parameters.size());
      for (const int position : factor.parameters) parameters.push_back(natural(position));
      include(factor.kind->weigh(parameters), factor.size, all);
    }
    return all;
  }

  std::vector<int> positions;
  std::vector<Factor> factors;  // the last one's index runs fastest

 private:
  void include(const Weights& own, int size, Weights& all) const;
};

}  // namespace cetastat::counts
