#include "core/counts/family.h"

#include <utility>

#include "core/math/special.h"

namespace cetastat::counts {

// Each is in the file of its name, in families/.
const Family& poisson_family();
const Family& negative_binomial_family();
const Family& tweedie_family();
const Family& binomial_family();

const Family* find_family(std::string_view name) {
  if (name == "poisson") return &poisson_family();
  if (name == "negbin") return &negative_binomial_family();
  if (name == "tweedie") return &tweedie_family();
  if (name == "binomial") return &binomial_family();
  return nullptr;
}

Observed::Observed(Column observed_counts)
    : counts(std::move(observed_counts)), log_factorials(counts.size()) {
  for (int i = 0; i < counts.size(); ++i) {
    if (counts[i] > 1) log_factorials[i] = log_gamma(counts[i] + 1);
  }
}

void Family::set_mean(Law& law) const {
  for_packs(law.n_rows(), [&](int i) { law.mean.set(i, exp(law.link.pack(i))); });
}

void Family::draw_all(Stream& stream, const Law& law, Column& result) const {
  for (int row = 0; row < law.n_rows(); ++row) {
    result[row] = stream.uniform() < law.available[row] ? draw(stream, law, row) : 0;
  }
}

}  // namespace cetastat::counts
