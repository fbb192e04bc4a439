#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "bind_counts_model.h"
#include "core/counts/planner.h"
#include "core/counts/recorder.h"
#include "core/counts/sampler.h"
#include "tasks.h"

namespace cetastat::counts {
namespace {

// The stream is stored as bytes, least significant first, to read the same on any machine.
constexpr int kStreamBytes = sizeof(Stream::Words);

Stream::Words read_stream(const Part& part) {
  const std::vector<unsigned char> bytes = part.bytes(kStreamBytes);
  Stream::Words words{};
  for (int i = 0; i < kStreamBytes; ++i) words[i / 8] |= std::uint64_t{bytes[i]} << (i % 8 * 8);
  part.require(words != Stream::Words{}, "is all zeros");
  return words;
}

// Format 1 kept all moves' tuning in one vector.
Tuning read_tuning(const Part& part, const Moves& plan) {
  if (!part.is_list()) return name_tuning(part.numbers(kAnyLength), plan);
  const std::vector<std::string> keys = part["keys"].texts(kAnyLength);
  const std::vector<Part> values = part["values"].items(keys.size());
  Tuning tuning;
  for (std::size_t k = 0; k < keys.size(); ++k) tuning[keys[k]] = values[k].numbers(kAnyLength);
  return tuning;
}

Rcpp::List write_tuning(const Tuning& tuning) {
  std::vector<std::string> keys;
  Rcpp::List values;
  for (const auto& [key, own] : tuning) {
    keys.push_back(key);
    values.push_back(own);
  }
  return Rcpp::List::create(Rcpp::Named("keys") = keys, Rcpp::Named("values") = values);
}

// A chain that has not run yet has its start, a seed and its number.
SavedChain read_chain(const Part& part, const Model& model, const Moves& plan) {
  SavedChain chain;
  chain.tuning = read_tuning(part["tuning"], plan);
  chain.iteration = static_cast<std::int64_t>(part["iteration"].number(between(0, 0x1p53)));
  const bool is_new = !part["seed"].is_null();
  const Part values = part[is_new ? "start" : "working"];
  chain.values = values.numbers(model.n_values());
  for (int i = 0; i < model.n_values(); ++i) {
    values.require(!model.priors[i].is_variance() || chain.values[i] > 0,
                   "has a variance that is not positive");
  }
  if (is_new) chain.values = model.to_working(chain.values);
  chain.stream = is_new ? Stream(part["seed"].integer(), part["number"].integer()).words()
                        : read_stream(part["stream"]);
  return chain;
}

Rcpp::List write_chain(const Model& model, const SavedChain& chain) {
  Values natural;
  model.to_natural(chain.values, natural);
  Rcpp::RawVector bytes(kStreamBytes);
  for (int i = 0; i < kStreamBytes; ++i) bytes[i] = (chain.stream[i / 8] >> (i % 8 * 8)) & 0xFF;
  using Rcpp::Named;
  return Rcpp::List::create(Named("natural") = natural, Named("working") = chain.values,
                            Named("stream") = bytes, Named("tuning") = write_tuning(chain.tuning),
                            Named("iteration") = static_cast<double>(chain.iteration));
}

// The parameters are followed by lambda, z, mu and y of each response and row.
std::vector<int> read_nodes(const Part& part, const Model& model) {
  const double by_row = 4.0 * model.design.n_responses() * model.cell_of_row.size();
  return part.integers(kAnyLength, below(model.n_values() + by_row));
}

// What every chain of a call is to do.
struct Job {
  Model model;
  Moves plan;
  std::vector<std::string> only_moves;
  std::vector<int> nodes;
  int n_adapt;
  std::int64_t n_unkept;  // those and the burn-in
  int n_iter;
  int thin;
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
    const std::int64_t total = job_.n_unkept + job_.n_iter;
    while (done_ < total) {
      sampler_->sweep();
      const std::int64_t kept = ++done_ - job_.n_unkept;
      if (kept > 0 && kept % job_.thin == 0 && !job_.nodes.empty()) {
        recorder_->record(sampler_->chain());
      }
      if (done_ < total && done_ % look_every == 0 && deadline.passed()) {
        return static_cast<double>(done_) / static_cast<double>(total);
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
    sampler_ = std::make_unique<Sampler>(job_.model, job_.plan, saved_, job_.n_adapt);
    if (!job_.only_moves.empty()) sampler_->keep_only(job_.only_moves);
    recorder_ = std::make_unique<Recorder>(job_.model, job_.nodes, draws_, job_.n_iter / job_.thin);
  }

  const Job& job_;
  SavedChain saved_;
  double* draws_;
  std::unique_ptr<Sampler> sampler_;
  std::unique_ptr<Recorder> recorder_;
  std::int64_t done_ = 0;
};

// The chains of one model, and the matrices that they fill. Its tasks point into it, so it stays
// put.
class Run {
 public:
  Run(Job job, SEXP chains, SEXP nodes) : job_(std::move(job)) {
    job_.nodes = read_nodes({nodes, "nodes"}, job_.model);
    const Interruptible while_planning;
    job_.plan = plan_sweep(job_.model);
    const std::vector<Part> saved = Part(chains, "chains").some_items();
    draws_ = Rcpp::List(saved.size());
    tasks_.reserve(saved.size());
    for (R_xlen_t i = 0; i < draws_.size(); ++i) {
      draws_[i] = Rcpp::unwindProtect(
          [&] { return Rf_allocMatrix(REALSXP, job_.n_iter / job_.thin, Rf_length(nodes)); });
      tasks_.emplace_back(job_, read_chain(saved[i], job_.model, job_.plan), REAL(draws_[i]));
    }
  }
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  std::vector<ChainTask>& tasks() { return tasks_; }

  Rcpp::List results(const Rcpp::List& attributes) const {
    Rcpp::List results(draws_.size());
    for (R_xlen_t i = 0; i < draws_.size(); ++i) {
      Rcpp::RObject matrix = draws_[i];
      for (R_xlen_t j = 0; j < attributes.size(); ++j) {
        matrix.attr(Rcpp::as<std::vector<std::string>>(attributes.names())[j]) = attributes[j];
      }
      results[i] =
          Rcpp::List::create(Rcpp::Named("chain") = write_chain(job_.model, tasks_[i].saved()),
                             Rcpp::Named("draws") = matrix);
    }
    return results;
  }

 private:
  Job job_;
  Rcpp::List draws_;
  std::vector<ChainTask> tasks_;
};

void advance_all(std::deque<Run>& runs, int threads, SEXP progress) {
  std::vector<ChainTask*> tasks;
  for (Run& run : runs) {
    for (ChainTask& task : run.tasks()) tasks.push_back(&task);
  }
  run_long_tasks(static_cast<int>(tasks.size()), threads, progress,
                 [&tasks](int i, const Deadline& deadline) { return tasks[i]->advance(deadline); });
}

}  // namespace
}  // namespace cetastat::counts

// Adapts each chain, burns it in, and then advances it by `n_iter` sweeps. Each model has its list
// of chains, and all share the threads. For each model and chain, returns its new state and those
// sweeps' draws of `nodes`, which carry the given attributes so that R need not copy them.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_counts_run(const Rcpp::List& chains, const Rcpp::List& models, int n_iter, int thin,
                          int n_adapt, SEXP nodes, const Rcpp::List& attributes, int n_burnin,
                          const std::vector<std::string>& only_moves, int threads, SEXP progress) {
  using namespace cetastat::counts;
  const std::int64_t n_unkept = std::int64_t{n_adapt} + n_burnin;
  std::deque<Run> runs;
  for (R_xlen_t i = 0; i < models.size(); ++i) {
    runs.emplace_back(
        Job{read_model({models[i], "spec"}), {}, only_moves, {}, n_adapt, n_unkept, n_iter, thin},
        chains.at(i), nodes);
  }
  advance_all(runs, threads, progress);
  Rcpp::List results(models.size());
  for (R_xlen_t i = 0; i < models.size(); ++i) results[i] = runs[i].results(attributes);
  return results;
}

// The names of a model's moves, in the order of a sweep.
// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_counts_moves(SEXP model) {
  const cetastat::counts::Model read = cetastat::counts::read_model({model, "spec"});
  std::vector<std::string> names;
  for (const auto& move : cetastat::counts::plan_sweep(read)) {
    for (std::string& step : move->steps()) names.push_back(std::move(step));
  }
  return names;
}
