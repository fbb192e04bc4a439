#include <algorithm>
#include <stdexcept>
#include <string>

#include "core/random/continuous.h"
#include "core/random/discrete.h"
#include "tasks.h"

namespace {

double draw_named(cetastat::Stream& stream, const std::string& distribution, double a, double b) {
  if (distribution == "uniform") return stream.uniform();
  if (distribution == "normal") return cetastat::draw_normal(stream);
  if (distribution == "exponential") return cetastat::draw_exponential(stream);
  if (distribution == "gamma") return cetastat::draw_gamma(stream, a);
  if (distribution == "beta") return cetastat::draw_beta(stream, a, b);
  if (distribution == "poisson") return cetastat::draw_poisson(stream, a);
  if (distribution == "negbin") return cetastat::draw_negative_binomial(stream, a, b);
  if (distribution == "binomial") return cetastat::draw_binomial(stream, static_cast<int>(a), b);
  throw std::invalid_argument("unknown distribution: " + distribution);
}

}  // namespace

// `n` draws from each of the given streams, a column each. It lets the tests hold the generators
// against R's distribution functions, and drive the task runner with the simplest of tasks.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_random_draws(const std::string& distribution, int n, double a, double b,
                                     int seed, const std::vector<int>& streams, int threads,
                                     SEXP progress) {
  const int n_streams = static_cast<int>(streams.size());
  Rcpp::NumericMatrix draws(n, n_streams);
  double* const first = draws.begin();
  cetastat::run_tasks(n_streams, threads, progress, [&](int task) {
    cetastat::Stream stream(seed, streams[task]);
    std::generate_n(first + static_cast<std::ptrdiff_t>(task) * n, n,
                    [&] { return draw_named(stream, distribution, a, b); });
  });
  return draws;
}
