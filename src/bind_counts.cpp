#include <map>
#include <memory>
#include <string>
#include <vector>

#include "bind_counts_design.h"
#include "core/counts/planner.h"
#include "core/counts/recorder.h"
#include "core/counts/sampler.h"
#include "tasks.h"

namespace cetastat::counts {
namespace {

std::vector<Prior> read_priors(const Rcpp::List& table) {
  using Kind = Prior::Kind;
  const std::map<std::string, Kind> kinds{
      {"normal", Kind::kNormal}, {"random", Kind::kRandom},
      {"half_t", Kind::kHalfT},  {"gamma_precision", Kind::kGammaPrecision},
      {"beta", Kind::kBeta},     {"uniform", Kind::kUniform},
      {"gamma", Kind::kGamma}};
  const auto kind = Rcpp::as<std::vector<std::string>>(table["kind"]);
  const Rcpp::NumericVector a = table["a"];
  const Rcpp::NumericVector b = table["b"];
  std::vector<Prior> priors(kind.size());
  for (R_xlen_t i = 0; i < a.size(); ++i) priors[i] = {kinds.at(kind[i]), a[i], b[i]};
  return priors;
}

std::vector<Share> read_mixing(const Rcpp::List& table) {
  const Rcpp::IntegerVector position = table["position"];
  const Rcpp::IntegerVector source = table["source"];
  const Rcpp::NumericVector weight = table["weight"];
  std::vector<Share> mixing(weight.size());
  for (R_xlen_t i = 0; i < weight.size(); ++i) mixing[i] = {position[i], source[i], weight[i]};
  return mixing;
}

// From the list that `engine_model()` makes in R.
Model read_model(const Rcpp::List& list) {
  Model model;
  model.design = read_design(list["design"]);
  model.cell_of_row = Rcpp::as<std::vector<int>>(list["cell"]);
  model.priors = read_priors(list["priors"]);
  model.mixing = read_mixing(list["mixing"]);
  const Rcpp::List prey_centres = list["prey_centres"];
  const Rcpp::List counts = list["counts"];
  const Rcpp::List factors = list["factors"];
  for (int r = 0; r < model.design.n_responses(); ++r) {
    model.tallies.emplace_back(Rcpp::as<std::vector<double>>(counts[r]), model.cell_of_row,
                               model.n_cells(),
                               model.design.responses[r].size_position.has_value());
    model.factors.emplace_back();
    for (const Rcpp::List factor : Rcpp::List(factors[r]))
      model.factors[r].push_back(read_factor(factor));
    const auto centres = Rcpp::as<std::vector<double>>(prey_centres[r]);
    std::vector<Link>& links = model.design.responses[r].links;
    for (std::size_t k = 0; k < links.size(); ++k) links[k].centre = centres.at(k);
  }
  return model;
}

// The stream is stored as bytes, least significant first, to read the same on any machine.
constexpr int kStreamBytes = sizeof(Stream::Words);

// A chain that has not run yet has its start, a seed and its number.
SavedChain read_chain(const Model& model, const Rcpp::List& list) {
  SavedChain chain;
  chain.tuning = Rcpp::as<std::vector<double>>(list["tuning"]);
  chain.iteration = static_cast<std::int64_t>(Rcpp::as<double>(list["iteration"]));
  if (list.containsElementNamed("seed")) {
    chain.values = model.to_working(Rcpp::as<Values>(list["start"]));
    chain.stream = Stream(Rcpp::as<int>(list["seed"]), Rcpp::as<int>(list["number"])).words();
    return chain;
  }
  chain.values = Rcpp::as<Values>(list["working"]);
  const Rcpp::RawVector bytes = list["stream"];
  for (int i = 0; i < kStreamBytes; ++i)
    chain.stream[i / 8] |= std::uint64_t{bytes[i]} << (i % 8 * 8);
  return chain;
}

Rcpp::List write_chain(const Model& model, const SavedChain& chain) {
  Values natural;
  model.to_natural(chain.values, natural);
  Rcpp::RawVector bytes(kStreamBytes);
  for (int i = 0; i < kStreamBytes; ++i) bytes[i] = (chain.stream[i / 8] >> (i % 8 * 8)) & 0xFF;
  using Rcpp::Named;
  return Rcpp::List::create(Named("natural") = natural, Named("working") = chain.values,
                            Named("stream") = bytes, Named("tuning") = chain.tuning,
                            Named("iteration") = static_cast<double>(chain.iteration));
}

// What every chain of a call is to do.
struct Job {
  Model model;
  Moves plan;
  std::vector<std::string> only_moves;
  std::vector<int> nodes;
  int n_iter;
  int thin;
  bool adapt;
};

// A chain's working memory exists only from its first sweep to its last.
class ChainTask {
 public:
  ChainTask(const Job& job, SavedChain saved, double* draws)
      : job_(job), saved_(std::move(saved)), draws_(draws) {}

  double advance(const Deadline& deadline) {
    if (!sampler_) start();
    // Reading the clock is not free.
    const int look_every = 1 + 4000 / static_cast<int>(job_.model.cell_of_row.size());
    while (done_ < job_.n_iter) {
      sampler_->sweep();
      if (++done_ % job_.thin == 0 && !job_.nodes.empty()) recorder_->record(sampler_->chain());
      if (done_ < job_.n_iter && done_ % look_every == 0 && deadline.passed()) {
        return static_cast<double>(done_) / job_.n_iter;
      }
    }
    saved_ = sampler_->save();
    sampler_.reset();
    recorder_.reset();
    return 1;
  }

  const SavedChain& saved() const { return saved_; }

 private:
  void start() {
    sampler_ =
        std::make_unique<Sampler>(job_.model, job_.plan, saved_, job_.adapt ? job_.n_iter : 0);
    if (!job_.only_moves.empty()) sampler_->keep_only(job_.only_moves);
    recorder_ = std::make_unique<Recorder>(job_.model, job_.nodes, draws_, job_.n_iter / job_.thin);
  }

  const Job& job_;
  SavedChain saved_;
  double* draws_;
  std::unique_ptr<Sampler> sampler_;
  std::unique_ptr<Recorder> recorder_;
  int done_ = 0;
};

}  // namespace
}  // namespace cetastat::counts

// Advances each chain by `n_iter` sweeps. For each, returns its new state and its draws of `nodes`,
// which carry the given attributes so that R need not copy them.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_counts_run(const Rcpp::List& chains, const Rcpp::List& model, int n_iter, int thin,
                          bool adapt, const std::vector<int>& nodes, const Rcpp::List& attributes,
                          const std::vector<std::string>& only_moves, int threads, SEXP progress) {
  using namespace cetastat::counts;
  Job job{read_model(model), {}, only_moves, nodes, n_iter, thin, adapt};
  job.plan = plan_sweep(job.model);

  const int n_chains = static_cast<int>(chains.size());
  Rcpp::List draws(n_chains);
  std::vector<ChainTask> tasks;
  tasks.reserve(n_chains);
  for (int i = 0; i < n_chains; ++i) {
    draws[i] = Rcpp::unwindProtect(
        [&] { return Rf_allocMatrix(REALSXP, n_iter / thin, static_cast<int>(nodes.size())); });
    tasks.emplace_back(job, read_chain(job.model, chains[i]), REAL(draws[i]));
  }
  cetastat::run_long_tasks(
      n_chains, threads, progress,
      [&tasks](int i, const cetastat::Deadline& deadline) { return tasks[i].advance(deadline); });

  Rcpp::List results(n_chains);
  for (int i = 0; i < n_chains; ++i) {
    Rcpp::RObject matrix = draws[i];
    for (R_xlen_t j = 0; j < attributes.size(); ++j) {
      matrix.attr(Rcpp::as<std::vector<std::string>>(attributes.names())[j]) = attributes[j];
    }
    results[i] = Rcpp::List::create(Rcpp::Named("chain") = write_chain(job.model, tasks[i].saved()),
                                    Rcpp::Named("draws") = matrix);
  }
  return results;
}

// The names of a model's moves, in the order of a sweep.
// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_counts_moves(const Rcpp::List& model) {
  const cetastat::counts::Model read = cetastat::counts::read_model(model);
  std::vector<std::string> names;
  for (const auto& move : cetastat::counts::plan_sweep(read)) names.emplace_back(move->name());
  return names;
}
