#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "core/distance/fit.h"
#include "core/distance/resample.h"
#include "tasks.h"

namespace {

namespace distance = cetastat::distance;
using Doubles = std::vector<double>;
using Integers = std::vector<int>;

Integers from_zero(SEXP indices) {
  auto result = Rcpp::as<Integers>(indices);
  for (int& index : result) --index;
  return result;
}

// From core_model() in R.
distance::Model read_model(const Rcpp::List& model) {
  return {&distance::find_key(Rcpp::as<std::string>(model["key"])),
          {Rcpp::as<std::string>(model["series"]), Rcpp::as<Integers>(model["order"])},
          Rcpp::as<bool>(model["points"]),
          Rcpp::as<double>(model["left"]),
          Rcpp::as<double>(model["log_width"]),
          Rcpp::as<int>(model["n_columns"]),
          Rcpp::as<bool>(model["monotone"])};
}

// From core_sightings() in R.
distance::Sightings read_sightings(const Rcpp::List& sightings) {
  return {Rcpp::as<Doubles>(sightings["design"]), from_zero(sightings["curve"]),
          Rcpp::as<Doubles>(sightings["from"]),   Rcpp::as<Doubles>(sightings["to"]),
          from_zero(sightings["transect"]),       Rcpp::as<Doubles>(sightings["size"])};
}

// From resampling_plan() in R.
distance::Survey read_survey(const Rcpp::List& plan) {
  std::vector<distance::Tally> tallies;
  for (const Rcpp::List tally : Rcpp::List(plan["tallies"])) {
    tallies.push_back({Rcpp::as<int>(tally["n_classes"]), from_zero(tally["unit"]),
                       from_zero(tally["class"]), Rcpp::as<Doubles>(tally["amount"])});
  }
  std::optional<distance::Detection> detection;
  if (const SEXP entry = plan["refit"]; entry != R_NilValue) {
    const Rcpp::List refit(entry);
    detection =
        distance::Detection{{read_model(refit["model"]), read_sightings(refit["sightings"])},
                            Rcpp::as<Doubles>(refit["estimate"]),
                            Rcpp::as<int>(refit["n_classes"]),
                            from_zero(refit["class"])};
  }
  return {from_zero(plan["stratum"]), std::move(tallies), std::move(detection)};
}

Rcpp::NumericMatrix as_matrix(const Doubles& values, std::size_t rows, std::size_t columns) {
  return {static_cast<int>(rows), static_cast<int>(columns), values.begin()};
}

}  // namespace

// Fits a detection function, from `start` as well as from the key's own guesses. Only the upper
// triangle of the Hessian is filled.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distance_fit(const Rcpp::List& model, const Rcpp::List& sightings,
                            const std::vector<double>& start) {
  const distance::Sightings seen = read_sightings(sightings);
  const distance::ReducedSightings data(read_model(model), seen);
  cetastat::Deadline next_check;
  distance::Likelihood likelihood(data, [&next_check] {
    if (!next_check.passed()) return;
    Rcpp::checkUserInterrupt();
    next_check = cetastat::Deadline();
  });
  likelihood.weigh(Doubles(data.n_transects, 1));
  const distance::Fit fit = distance::fit_afresh(likelihood, start);

  const Doubles& estimate = fit.maximum.point;
  const std::size_t q = estimate.size();
  cetastat::Expansion top;
  likelihood.evaluate(estimate, top);
  Doubles terms_at_zero(data.model.series.size());
  for (int m = 0; m < data.model.series.size(); ++m)
    terms_at_zero[m] = data.model.series.at_zero(m);
  return Rcpp::List::create(
      Rcpp::Named("estimate") = estimate, Rcpp::Named("loglik") = top.value,
      Rcpp::Named("converged") = fit.maximum.converged,
      Rcpp::Named("constrained") = fit.maximum.constrained, Rcpp::Named("spiked") = fit.spiked,
      Rcpp::Named("hessian") = as_matrix(top.hessian, q, q),
      Rcpp::Named("scores") =
          as_matrix(distance::scores(data.model, seen, estimate), seen.curve.size(), q),
      Rcpp::Named("terms_at_zero") = terms_at_zero);
}

// For the curve in each column of `design`: g(to), or with `integrate` the chance that a group is
// seen, and is no further than `to`. The result has a row for each, of the value and its gradient.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_distance_curves(const Rcpp::List& model,
                                        const std::vector<double>& estimate,
                                        const Rcpp::NumericMatrix& design,
                                        const std::vector<double>& to, bool integrate) {
  const distance::Model form = read_model(model);
  const double unit = integrate ? form.full_integral() : 1;
  const int q = form.n_parameters();
  Rcpp::NumericMatrix result(design.ncol(), 1 + q);
  cetastat::Expansion expansion;
  for (int j = 0; j < design.ncol(); ++j) {
    if (j % 65536 == 65535) Rcpp::checkUserInterrupt();
    const double* row = design.begin() + static_cast<std::ptrdiff_t>(j) * form.n_columns;
    const distance::Curve curve(form, estimate, row);
    distance::CurveSum sum =
        integrate ? curve.integral(form.left, to.at(j)) : distance::CurveSum(form);
    if (!integrate) curve.add_value(distance::Distance::at(to.at(j)), 1, sum);
    expansion.reset(q);
    distance::add_to_expansion(form, row, sum, expansion);
    result(j, 0) = expansion.value / unit;
    for (int i = 0; i < q; ++i) result(j, 1 + i) = expansion.gradient[i] / unit;
  }
  return result;
}

// Blocks of bootstrap replicates: block b has `size[b]` of them, numbered from `first[b]`. Each
// block gives a matrix with a column a replicate, which holds the results of every plan in turn.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distance_resample(const Rcpp::List& plans, const std::vector<int>& first,
                                 const std::vector<int>& size, int seed, int threads,
                                 SEXP progress) {
  std::vector<distance::Survey> surveys;
  int n_results = 0;
  for (const Rcpp::List plan : plans) {
    surveys.push_back(read_survey(plan));
    n_results += surveys.back().n_results();
  }
  const int n_blocks = static_cast<int>(first.size());
  Rcpp::List blocks(n_blocks);
  std::vector<double*> results(n_blocks);
  for (int b = 0; b < n_blocks; ++b) {
    Rcpp::NumericMatrix block(n_results, size[b]);
    blocks[b] = block;
    results[b] = block.begin();
  }
  Integers done(n_blocks);
  cetastat::run_long_tasks(n_blocks, threads, progress, [&](int b, const cetastat::Deadline& end) {
    int i = done[b];
    do {
      double* next = results[b] + static_cast<std::ptrdiff_t>(i) * n_results;
      for (std::size_t s = 0; s < surveys.size(); ++s) {
        cetastat::Stream stream(seed, first[b] + i, s);
        next = surveys[s].replicate(stream, next);
      }
    } while (++i < size[b] && !end.passed());
    done[b] = i;
    return static_cast<double>(i) / size[b];
  });
  return blocks;
}

// The sums of each column of `x` by class. An estimate takes dozens of such small sums, for which
// rowsum() would cost more than the fit.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_distance_sums(const Rcpp::NumericVector& x,
                                      const Rcpp::IntegerVector& in_class, int n_classes,
                                      int n_columns) {
  const R_xlen_t n = in_class.size();
  const auto known = [n_classes](int c) { return c >= 1 && c <= n_classes; };
  if (x.size() != n * n_columns || !std::all_of(in_class.begin(), in_class.end(), known)) {
    throw std::invalid_argument("each row needs a class from 1 to n_classes");
  }
  Rcpp::NumericVector sums(static_cast<R_xlen_t>(n_classes) * n_columns);
  for (R_xlen_t column = 0; column < n_columns; ++column) {
    for (R_xlen_t i = 0; i < n; ++i)
      sums[column * n_classes + in_class[i] - 1] += x[column * n + i];
  }
  return sums;
}
