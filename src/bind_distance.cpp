#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "bind_part.h"
#include "core/distance/fit.h"
#include "core/distance/resample.h"
#include "tasks.h"

namespace {

using namespace cetastat;
using Doubles = std::vector<double>;
using Integers = std::vector<int>;

// The time that an integral takes grows with the order of a term, and with its reach, which is a
// share of the truncation but for rounding.
constexpr Range kOrder = between(1, distance::kMaxOrder);
constexpr Range kReach = between(0, 1.001);

// From core_model() in R.
distance::Model read_model(const Part& model) {
  const double left = model["left"].number(kShare);
  model["left"].require(left < 1, "is not below the right truncation");
  try {
    return {&distance::find_key(model["key"].text()),
            {model["series"].text(), model["order"].integers(kAnyLength, kOrder)},
            model["points"].flag(),
            left,
            model["log_width"].number(),
            model["n_columns"].integer(at_least(0)),
            model["monotone"].flag()};
  } catch (const std::invalid_argument& error) {
    model.fail(std::string("is invalid: ") + error.what());
  }
}

// From core_sightings() in R.
distance::Sightings read_sightings(const Part& part, const distance::Model& model,
                                   int n_transects = std::numeric_limits<int>::max()) {
  const MatrixView design = part["design"].matrix(model.n_columns, kAnyLength);
  const int n = part["curve"].size();
  part["curve"].require(n > 0, "is empty");
  return {Doubles(design.cells, design.column(design.n_columns)),
          part["curve"].indices(n, design.n_columns),
          part["from"].numbers(n, kReach),
          part["to"].numbers(part["to"].size() > 0 ? n : 0, kReach),
          part["transect"].indices(n, n_transects),
          part["size"].numbers(n, kPositive)};
}

distance::Tally read_tally(const Part& part, int n_units) {
  const int n_classes = part["n_classes"].integer(at_least(0));
  const int n = part["amount"].size();
  return {n_classes, part["unit"].indices(n, n_units), part["class"].indices(n, n_classes),
          part["amount"].numbers(n, kFinite.or_missing())};
}

// The rows of either of the next two.
distance::ObserverRows read_rows(const Part& part, int n_columns, int n_groups) {
  const int n_observers = part["n_observers"].integer(between(1, 2));
  const MatrixView rows = part["rows"].matrix(n_columns, std::ptrdiff_t{n_observers} * n_groups);
  return {Doubles(rows.cells, rows.column(rows.n_columns)), n_columns, n_observers, n_groups};
}

// From core_histories() in R.
distance::Histories read_histories(const Part& part, int n_columns, int n_transects) {
  const int n = part["transect"].size();
  distance::ObserverRows rows = read_rows(part, n_columns, n);
  Integers missed = part["missed"].integers(n, between(0, rows.n_observers));
  return {std::move(rows), std::move(missed), part["transect"].indices(n, n_transects)};
}

// From core_averages() in R.
distance::Averages read_averages(const Part& part, int n_columns, int n_averages) {
  const int n = part["of"].size();
  return {read_rows(part, n_columns, n), part["weight"].numbers(n, at_least(0)),
          part["of"].indices(n, n_averages), n_averages};
}

// From core_candidate() in R.
std::unique_ptr<const distance::Candidate> read_curves(const Part& part, int n_units) {
  const distance::Model model = read_model(part["model"]);
  return distance::curve_candidate({model, read_sightings(part["sightings"], model, n_units)},
                                   part["estimate"].numbers(model.n_parameters()));
}

std::unique_ptr<const distance::Candidate> read_candidate(const Part& part, int n_units) {
  if (part["histories"].is_null()) return read_curves(part, n_units);
  const int q = part["estimate"].size();
  const int n = part["transect"].size();
  distance::TwoObservers fit{
      read_histories(part["histories"], q, n_units), part["estimate"].numbers(q),
      read_averages(part["heights"], q, n),          part["curve"].indices(n, n),
      part["transect"].indices(n, n_units),          part["size"].numbers(n, kPositive)};
  const Part distances = part["distances"];
  if (distances.is_null()) {
    return distance::full_independence(std::move(fit), read_averages(part["own"], q, n));
  }
  auto curves = read_curves(distances, n_units);
  return distance::point_independence(
      std::move(fit), std::move(curves),
      distances["sightings"]["curve"].indices(n, std::numeric_limits<int>::max()));
}

distance::Detection read_refit(const Part& part, int n_units) {
  const int n_classes = part["n_classes"].integer(at_least(1));
  distance::Detection detection{{}, n_classes, part["class"].indices(n_units, n_classes)};
  for (const Part& candidate : part["candidates"].some_items()) {
    detection.candidates.push_back(read_candidate(candidate, n_units));
  }
  return detection;
}

// From resampling_plan() in R.
distance::Survey read_survey(const Part& plan) {
  const std::vector<Part> parts = plan["groupings"].some_items();
  const int n_units = parts.front().size();
  std::vector<Integers> groupings;
  groupings.reserve(parts.size());
  for (const Part& part : parts) groupings.push_back(part.indices(n_units, n_units));
  std::vector<distance::Tally> tallies;
  for (const Part& tally : plan["tallies"].items()) tallies.push_back(read_tally(tally, n_units));
  std::optional<distance::Detection> detection;
  if (!plan["refit"].is_null()) detection = read_refit(plan["refit"], n_units);
  return {groupings, std::move(tallies), std::move(detection)};
}

Rcpp::NumericMatrix as_matrix(const Doubles& values, std::size_t rows, std::size_t columns) {
  return {static_cast<int>(rows), static_cast<int>(columns), values.begin()};
}

}  // namespace

// Fits a detection function, from `start` as well as from the key's own guesses. Only the upper
// triangle of the Hessian is filled.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distance_fit(SEXP model, SEXP sightings, SEXP start) {
  const distance::Model form = read_model({model, "model"});
  const distance::Sightings seen = read_sightings({sightings, "sightings"}, form);
  const Part first_try(start, "start");
  const Doubles guess =
      first_try.numbers(first_try.size() > 0 ? form.n_parameters() : 0, kAnyNumber.or_missing());
  const distance::ReducedSightings data(form, seen);
  Deadline next_check;
  distance::Likelihood likelihood(data, [&next_check] {
    if (!next_check.passed()) return;
    Rcpp::checkUserInterrupt();
    next_check = Deadline();
  });
  likelihood.weigh(Doubles(data.n_transects, 1));
  const distance::Fit fit = distance::fit_afresh(likelihood, guess);

  const Doubles& estimate = fit.maximum.point;
  const std::size_t q = estimate.size();
  Expansion top;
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

// Fits the conditional detection of two observers, from coefficients of 0. Only the upper triangle
// of the Hessian is filled.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distance_histories(SEXP histories, int n_columns, SEXP transects) {
  const int n_transects = Part(transects, "n_transects").integer(at_least(1));
  const distance::Histories data = read_histories({histories, "histories"}, n_columns, n_transects);
  const Doubles weights(n_transects, 1);
  const Interruptible interruptible;
  const distance::HistoryLikelihood likelihood(data, weights);
  const Maximum maximum = maximise(likelihood, Doubles(n_columns));
  Expansion top;
  likelihood.evaluate(maximum.point, top);
  return Rcpp::List::create(Rcpp::Named("estimate") = maximum.point,
                            Rcpp::Named("loglik") = top.value,
                            Rcpp::Named("converged") = maximum.converged,
                            Rcpp::Named("hessian") = as_matrix(top.hessian, n_columns, n_columns));
}

// For the curve in each column of `design`: g(to), or with `integrate` the chance that a group is
// seen, and is no further than `to`. The result has a row for each, of the value and its gradient.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_distance_curves(SEXP model, SEXP parameters, SEXP curves, SEXP distances,
                                        bool integrate) {
  const distance::Model form = read_model({model, "model"});
  const Doubles estimate = Part(parameters, "estimate").numbers(form.n_parameters());
  const MatrixView design = Part(curves, "design").matrix(form.n_columns, kAnyLength);
  const Doubles to =
      Part(distances, "distance").numbers(design.n_columns, integrate ? kReach : at_least(0));
  const double unit = integrate ? form.full_integral() : 1;
  const int q = form.n_parameters();
  Rcpp::NumericMatrix result(design.n_columns, 1 + q);
  Expansion expansion;
  for (int j = 0; j < design.n_columns; ++j) {
    if (j % 65536 == 65535) Rcpp::checkUserInterrupt();
    const double* row = design.column(j);
    const distance::Curve curve(form, estimate, row);
    distance::CurveSum sum =
        integrate ? curve.integral(form.left, to[j]) : distance::CurveSum(form);
    if (!integrate) curve.add_value({form, distance::Distance::at(to[j])}, 1, sum);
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
Rcpp::List cpp_distance_resample(SEXP plans, const std::vector<int>& first, SEXP sizes, int seed,
                                 int threads, SEXP progress) {
  const Integers size = Part(sizes, "sizes").integers(first.size(), at_least(1));
  std::vector<distance::Survey> surveys;
  int n_results = 0;
  for (const Part& plan : Part(plans, "plans").some_items()) {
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
  run_long_tasks(n_blocks, threads, progress, [&](int b, const Deadline& end) {
    int i = done[b];
    do {
      double* next = results[b] + static_cast<std::ptrdiff_t>(i) * n_results;
      for (std::size_t s = 0; s < surveys.size(); ++s) {
        Stream stream(seed, first[b] + i, s);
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
Rcpp::NumericVector cpp_distance_sums(const Rcpp::NumericVector& x, SEXP classes, SEXP how_many,
                                      int n_columns) {
  const int n_classes = Part(how_many, "n_classes").integer(at_least(0));
  const Part part(classes, "class");
  const Integers in_class = part.indices(kAnyLength, n_classes);
  const R_xlen_t n = part.size();
  part.require(x.size() == n * n_columns, "is not as long as the values that it sorts");
  Rcpp::NumericVector sums(static_cast<R_xlen_t>(n_classes) * n_columns);
  for (R_xlen_t column = 0; column < n_columns; ++column) {
    for (R_xlen_t i = 0; i < n; ++i) sums[column * n_classes + in_class[i]] += x[column * n + i];
  }
  return sums;
}
