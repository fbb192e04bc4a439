#include "core/counts/predictor.h"

#include <algorithm>

namespace cetastat::counts {

void compute_eta(const Design& design, int response, const Values& values, Matrix& eta) {
  const ResponseDesign& own = design.responses[response];
  Column& result = eta[response];
  double constant = 0;
  for (const Link& link : own.links) constant -= values[link.position] * link.centre;
  result.clear();  // the padding too
  if (constant != 0) result.fill(constant);
  own.for_each_term([&](const auto& term) { term.add_to(values.data(), result); });
  for (const Link& link : own.links) result.add(values[link.position], eta[link.prey]);
}

void compute_eta(const Design& design, const Values& values, Matrix& eta) {
  for (int r = 0; r < design.n_responses(); ++r) compute_eta(design, r, values, eta);
}

void compute_availability(const ResponseDesign& response, const Values& values, Column& result) {
  result.clear();
  response.for_availability([&](const auto& term) { term.add_to(values.data(), result); });
}

std::vector<int> lineage(const Design& design, int source) {
  std::vector<int> reached{source};
  const auto is_reached = [&reached](const Link& link) {
    return std::find(reached.begin(), reached.end(), link.prey) != reached.end();
  };
  for (int r = source + 1; r < design.n_responses(); ++r) {
    const std::vector<Link>& links = design.responses[r].links;
    if (std::any_of(links.begin(), links.end(), is_reached)) reached.push_back(r);
  }
  return reached;
}

}  // namespace cetastat::counts
