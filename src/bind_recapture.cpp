// Reads what `recapture_spec()` makes in R. Positions and indices arrive counting from 1.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "bind_mcmc.h"
#include "core/recapture/checks.h"
#include "core/recapture/sampler.h"
#include "tasks.h"

namespace cetastat::recapture {
namespace {

Column read_column(const Part& part, Length length, Range range = kFinite) {
  const std::vector<double> numbers = part.numbers(length, range);
  return {numbers.data(), static_cast<int>(numbers.size())};
}

// The first of `n` positions in a row, whose priors are all of one kind.
int read_first(const Part& part, int n, Prior::Kind kind, const std::vector<Prior>& priors) {
  const int first = part.integer(between(1, static_cast<double>(priors.size()) + 1 - n)) - 1;
  for (int i = first; i < first + n; ++i) part.require(priors[i].kind == kind, "has a wrong prior");
  return first;
}

Predictor read_predictor(const Part& part, const Model& model) {
  Predictor predictor;
  predictor.offset = read_column(part["offset"], kAnyLength);
  const int n_rows = predictor.offset.size();
  part.require(n_rows > 0 && n_rows % model.n_occasions == 0, "does not have whole tracks");
  predictor.exposure = read_column(part["exposure"], n_rows, at_least(0));
  const MatrixView x = part["x"].matrix(n_rows, kAnyLength);
  for (int j = 0; j < x.n_columns; ++j) predictor.x.emplace_back(x.column(j), n_rows);
  predictor.first = read_first(part["first"], x.n_columns, Prior::Kind::kNormal, model.priors);
  for (const Part& term : part["random"].items()) {
    const int n_levels = term["n_levels"].integer(between(1, model.first_entry()));
    const int first = read_first(term["first"], n_levels, Prior::Kind::kRandom, model.priors);
    predictor.random.push_back({first, n_levels, term["level"].indices(n_rows, n_levels)});
  }
  const Part variance = part["animal_variance"];
  predictor.animal_variance =
      variance.size() == 0 ? -1 : variance.indices(1, model.first_entry())[0];
  variance.require(variance.size() == 0 || model.priors[predictor.animal_variance].is_variance(),
                   "is not a variance");
  return predictor;
}

void read_profiles(const Part& table, Model& model) {
  const std::vector<int> kind = table["kind"].indices(kAnyLength, table["kind"].size());
  const auto tracks = [&](const char* name, const Predictor& predictor) {
    return table[name].indices(kind.size(), predictor.offset.size() / model.n_occasions);
  };
  const std::vector<int> survival = tracks("survival", model.survival);
  const std::vector<int> detection = tracks("detection", model.detection);
  const std::vector<int> has_unseen = table["has_unseen"].integers(kind.size(), kShare);
  table.require(!kind.empty(), "is empty");
  model.n_kinds = *std::max_element(kind.begin(), kind.end()) + 1;
  std::vector<int> unseen_profiles(model.n_kinds);
  for (std::size_t i = 0; i < kind.size(); ++i) {
    const int start = has_unseen[i] ? 0 : model.n_occasions - 1;
    model.profiles.push_back({kind[i], survival[i], detection[i], has_unseen[i] == 1, start, {}});
    unseen_profiles[kind[i]] += has_unseen[i];
  }
  for (const int n : unseen_profiles) table.require(n == 1, "does not give each kind its unseen");
}

void read_records(const Part& table, Model& model) {
  const std::vector<int> profile =
      table["profile"].indices(kAnyLength, static_cast<int>(model.profiles.size()));
  const auto n = static_cast<int>(profile.size());
  const std::vector<int> from = table["from"].indices(n, model.n_occasions);
  const std::vector<int> to = table["to"].indices(n, model.n_occasions);
  const std::vector<int> entered = table["entered"].integers(n, kShare);
  const std::vector<int> left = table["left"].integers(n, kShare);
  const std::vector<int> seen_at_from = table["seen_at_from"].integers(n, kShare);
  const std::vector<int> seen_at_to = table["seen_at_to"].integers(n, kShare);
  const std::vector<int> sightings = table["sightings"].integers(n, between(1, model.n_occasions));
  for (int i = 0; i < n; ++i) {
    table.require(from[i] <= to[i], "has a life that ends before it starts");
    model.records.push_back({profile[i], from[i], to[i], entered[i] == 1, left[i] == 1,
                             seen_at_from[i] == 1, seen_at_to[i] == 1, sightings[i]});
    table.require(entered[i] == 1 || from[i] > 0, "has a founder that has not entered");
    Profile& own = model.profiles[profile[i]];
    own.records.push_back(i);
    own.start = std::min(own.start, entered[i] ? from[i] : 0);
  }
}

// One list of each animal, from pairs of an `animal` and an index.
void read_lists(const Part& pairs, const char* name, int n, std::vector<int> Animal::*list,
                Model& model) {
  const std::vector<int> animal = pairs["animal"].indices(kAnyLength, model.n_animals());
  const std::vector<int> index = pairs[name].indices(animal.size(), n);
  for (std::size_t i = 0; i < index.size(); ++i)
    (model.animals[animal[i]].*list).push_back(index[i]);
  for (const Animal& one : model.animals) pairs.require(!(one.*list).empty(), "lacks an animal");
}

Model read_model(const Part& part) {
  Model model{};
  model.n_occasions = part["n_occasions"].integer(at_least(2));
  model.open = part["open"].flag();
  model.priors = read_priors(part["priors"]);
  model.entries = {part["entries"]["shape"].number(kPositive),
                   part["entries"]["rate"].number(at_least(0))};
  model.survival = read_predictor(part["survival"], model);
  model.detection = read_predictor(part["detection"], model);
  read_profiles(part["profiles"], model);
  read_records(part["records"], model);
  model.animals.resize(part["n_animals"].integer(between(1, part["options"]["animal"].size())));
  read_lists(part["sightings"], "occasion", model.n_occasions, &Animal::seen, model);
  read_lists(part["options"], "record", static_cast<int>(model.records.size()), &Animal::options,
             model);
  return model;
}

// R keeps a chain's values and then its chances of reporting, one after the other.
struct State {
  State(const Model& model, const double* numbers) : values(numbers, model.n_values()) {
    std::copy_n(numbers + values.size(), kEnds, reporting.begin());
  }
  State(const Model& model, const Part& part)
      : State(model, part.numbers(model.n_values() + kEnds, kFinite).data()) {}

  Column values;
  ByEnd reporting{};
};

struct Job {
  Model model;
  Moves moves;
  std::vector<int> nodes;
  int n_adapt;
  std::int64_t n_unkept;  // those and the burn-in
  int n_iter;
  int thin;
};

// A chain's working memory exists only from its first sweep to its last.
class ChainTask {
 public:
  // With `jump`, the chain goes to those values and records once it has warmed up.
  ChainTask(const Job& job, const Part& chain, double* draws)
      : job_(job),
        start_(read_column(chain["start"], job.model.n_values())),
        stream_(chain["seed"].integer(), chain["number"].integer()),
        draws_(draws) {
    if (chain["jump"].is_null()) return;
    jump_.emplace(job.model, chain["jump"]["values"]);
    jump_records_ = chain["jump"]["records"].indices(job.model.n_animals(),
                                                     static_cast<int>(job.model.records.size()));
  }

  bool can_start() const {
    Stream stream = stream_;
    Paths paths(job_.model);
    paths.reporting.fill(0.5);
    Column gradient(start_.size());
    const Membership membership = scatter_kinds(job_.model, stream);
    return std::isfinite(Likelihood(paths, membership).evaluate(start_, gradient));
  }

  double advance(const Deadline& deadline) {
    if (!sampler_) sampler_ = std::make_unique<Sampler>(job_.model, start_, stream_, job_.n_adapt);
    const std::int64_t total = job_.n_unkept + job_.n_iter;
    while (done_ < total) {
      if (done_ == job_.n_unkept && jump_) {
        sampler_->jump(jump_->values, jump_->reporting, jump_records_);
      }
      sampler_->sweep(job_.moves);
      const std::int64_t kept = ++done_ - job_.n_unkept;
      if (kept > 0 && kept % job_.thin == 0) record(kept / job_.thin - 1);
      if (done_ < total && deadline.passed()) {
        return static_cast<double>(done_) / static_cast<double>(total);
      }
    }
    sampler_.reset();
    return 1;
  }

 private:
  void record(std::int64_t draw) {
    sampler_->write(written_);
    for (const int node : job_.nodes) {
      draws_[draw] = written_[node];
      draw += job_.n_iter / job_.thin;
    }
  }

  const Job& job_;
  Column start_;
  Stream stream_;
  double* draws_;
  std::optional<State> jump_;
  std::vector<int> jump_records_;
  std::unique_ptr<Sampler> sampler_;
  std::vector<double> written_;
  std::int64_t done_ = 0;
};

// Calls work(paths, draw, cells) with the paths set to each column of `values`, and returns what it
// writes as a matrix of draws by `width`. A draw at which nothing can be computed gives NaN.
template <typename Work>
Rcpp::NumericMatrix map_draws(const Model& model, const Part& values, int width, int threads,
                              SEXP progress, const Work& work) {
  const MatrixView draws = values.matrix(model.n_values() + kEnds, kAnyLength, std::nullopt);
  Rcpp::NumericMatrix table(draws.n_columns, width);
  double* const all = table.begin();
  run_tasks(draws.n_columns, threads, progress, [&](int draw) {
    Paths paths(model);
    std::vector<double> cells(width, std::numeric_limits<double>::quiet_NaN());
    const State state(model, draws.column(draw));
    paths.reporting = state.reporting;
    if (paths.set(state.values)) work(paths, draw, cells);
    for (std::ptrdiff_t j = 0; j < width; ++j) all[draw + j * draws.n_columns] = cells[j];
  });
  return table;
}

}  // namespace
}  // namespace cetastat::recapture

// For each chain, its draws of some `nodes` of `Sampler::write()`. NULL if a chain can't start.
// [[Rcpp::export(rng = false)]]
SEXP cpp_recapture_run(SEXP chains, SEXP model, SEXP nodes, int n_adapt, int n_burnin, int n_iter,
                       int thin, const std::vector<std::string>& moves, int threads,
                       SEXP progress) {
  using namespace cetastat;
  using namespace cetastat::recapture;
  const auto has = [&](const char* move) {
    return std::count(moves.begin(), moves.end(), move) > 0;
  };
  Job job{read_model({model, "spec"}),
          {has("hamiltonian"), has("variances"), has("kinds"), has("entries"), has("reporting")},
          {},
          n_adapt,
          std::int64_t{n_adapt} + n_burnin,
          n_iter,
          thin};
  job.nodes = Part(nodes, "nodes").indices(kAnyLength, Sampler::n_nodes(job.model));
  const std::vector<Part> starts = Part(chains, "chains").some_items();
  Rcpp::List draws(starts.size());
  std::vector<ChainTask> tasks;
  tasks.reserve(starts.size());
  for (R_xlen_t i = 0; i < draws.size(); ++i) {
    draws[i] = Rcpp::unwindProtect(
        [&] { return Rf_allocMatrix(REALSXP, n_iter / thin, Rf_length(nodes)); });
    if (!tasks.emplace_back(job, starts[i], REAL(draws[i])).can_start()) return R_NilValue;
  }
  run_long_tasks(static_cast<int>(tasks.size()), threads, progress,
                 [&tasks](int i, const Deadline& deadline) { return tasks[i].advance(deadline); });
  return draws;
}

// Some animals' log likelihoods, as draws by animals.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_recapture_log_lik(SEXP spec, SEXP values, SEXP animals, int threads,
                                          SEXP progress) {
  using namespace cetastat;
  using namespace cetastat::recapture;
  const Model model = read_model({spec, "spec"});
  const std::vector<int> wanted = Part(animals, "animals").indices(kAnyLength, model.n_animals());
  return map_draws(model, {values, "draws"}, static_cast<int>(wanted.size()), threads, progress,
                   [&](Paths& paths, int, std::vector<double>& cells) {
                     Evidence evidence(model);
                     evidence.gather(paths);
                     for (std::size_t j = 0; j < cells.size(); ++j)
                       cells[j] = evidence.log_likelihood(wanted[j]);
                   });
}

// The `observed` statistics, and those `simulated`, as draws by statistics.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_recapture_check(SEXP spec, SEXP values, int seed, int threads, SEXP progress) {
  using namespace cetastat;
  using namespace cetastat::recapture;
  const Model model = read_model({spec, "spec"});
  const Statistics observed = observed_statistics(model);
  const Rcpp::NumericMatrix simulated =
      map_draws(model, {values, "draws"}, observed.size(), threads, progress,
                [&](Paths& paths, int draw, std::vector<double>& cells) {
                  Stream stream(seed, draw, 1);
                  const Statistics statistics = simulated_statistics(paths, stream);
                  cells.assign(statistics.begin(), statistics.end());
                });
  return Rcpp::List::create(
      Rcpp::Named("observed") = std::vector<double>(observed.begin(), observed.end()),
      Rcpp::Named("simulated") = simulated);
}

// The log likelihood at some values, and then its gradient, with each animal on its first option.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_recapture_gradient(SEXP spec, SEXP values) {
  using namespace cetastat;
  using namespace cetastat::recapture;
  const Model model = read_model({spec, "spec"});
  std::vector<int> records;
  records.reserve(model.animals.size());
  for (const Animal& animal : model.animals) records.push_back(animal.options.front());
  const Membership membership(model, records);
  Paths paths(model);
  const State state(model, Part(values, "values"));
  paths.reporting = state.reporting;
  Column gradient(model.n_values());
  std::vector<double> result{Likelihood(paths, membership).evaluate(state.values, gradient)};
  result.insert(result.end(), gradient.data(), gradient.data() + gradient.size());
  return result;
}
