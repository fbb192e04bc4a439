// Coordinates z in which the coefficients x are nearly standard normal, whatever theta is.
//
// With the sites' W and pull b, let Q(theta) + A' W A = L L'. Then x = inverse(L') (centre + z),
// where centre = inverse(L) A' b. A' W A is fixed, so a new theta costs one factor, whatever the
// rows.
#pragma once

#include <vector>

#include "core/counts/joint/layout.h"
#include "core/counts/joint/sites.h"
#include "core/math/sparse_cholesky.h"

namespace cetastat::counts {

// The sites, summed over the cells.
struct Information {
  Information() = default;
  Information(const JointLayout& layout, const std::vector<Sites>& sites);

  std::vector<std::vector<double>> products;
  Matrix pulls;    // by source: A' b,
  Matrix weights;  // and A' W 1, which is how much that falls if eta has a constant added
};

class Frame {
 public:
  explicit Frame(const JointLayout& layout);

  // Makes the frame for the theta in `values`. Returns false if there is none.
  bool place(const Information& information, const Values& values);
  bool is_at(const Values& values) const;

  void to_coefficients(const Column& z, Column& x);
  void to_standard(const Column& x, Column& z);

  // Turns a gradient in x into one in z.
  void pull_back(Column& gradient) { root_.divide(gradient); }

  // The log prior of theta and x, with the Jacobian. Its slope in x goes to `gradient`.
  double log_prior(const Column& x, Column& gradient);

 private:
  double set_prior(const Values& values);
  void add_information(const Information& information, const Values& values);

  const JointLayout* layout_;
  std::vector<double> theta_;
  bool is_placed_ = false;
  std::vector<double> prior_;  // the entries of Q
  SparseCholesky root_;
  Column centre_;
  double constant_ = 0;

  std::vector<double> lower_;
  std::vector<std::vector<double>> shares_;  // by owner, then response
  std::vector<double> levels_;               // each response's eta where x is 0
  Column gap_;
};

}  // namespace cetastat::counts
