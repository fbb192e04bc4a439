#include "bind_mcmc.h"

#include <algorithm>
#include <cstddef>
#include <string>

#include "core/math/autocorrelation.h"
#include "core/mcmc/diagnostics.h"
#include "tasks.h"

namespace cetastat {
namespace {

using Kind = Prior::Kind;

bool is_proper(const Prior& prior, const std::vector<Prior>& all) {
  switch (prior.kind) {
    case Kind::kStructured:
      return true;
    case Kind::kNormal:
    case Kind::kLogNormal:
      return kFinite.holds(prior.a) && kPositive.holds(prior.b);
    case Kind::kRandom:
      return below(all.size()).holds(prior.a) && all[static_cast<int>(prior.a)].is_variance();
    case Kind::kUniform:
      return kPositive.holds(prior.b - prior.a);
    default:
      return kPositive.holds(prior.a) && kPositive.holds(prior.b);
  }
}

}  // namespace

std::vector<Prior> read_priors(const Part& table) {
  const Part kind = table["kind"];
  const std::vector<std::string> kinds = kind.texts(kAnyLength);
  const std::vector<double> a = table["a"].numbers(kinds.size(), kFinite.or_missing());
  const std::vector<double> b = table["b"].numbers(kinds.size(), kFinite.or_missing());
  std::vector<Prior> priors(kinds.size());
  for (std::size_t i = 0; i < priors.size(); ++i) {
    priors[i] = {kind.look_up<Kind>(kinds[i], {{"normal", Kind::kNormal},
                                               {"random", Kind::kRandom},
                                               {"half_t", Kind::kHalfT},
                                               {"gamma_precision", Kind::kGammaPrecision},
                                               {"beta", Kind::kBeta},
                                               {"uniform", Kind::kUniform},
                                               {"gamma", Kind::kGamma},
                                               {"lognormal", Kind::kLogNormal},
                                               {"structured", Kind::kStructured}}),
                 a[i], b[i]};
  }
  for (Prior& prior : priors) {
    table.require(is_proper(prior, priors), "has an invalid prior");
    if (prior.kind == Kind::kRandom) prior.variance = static_cast<int>(prior.a);
  }
  return priors;
}

std::vector<MatrixView> read_chain_matrices(const Part& fit) {
  const std::vector<Part> chains = fit.some_items();
  const MatrixView first = chains.front().matrix(kAnyLength, kAnyLength, std::nullopt);
  chains.front().require(first.n_rows > 0, "has no draws");
  std::vector<MatrixView> matrices;
  matrices.reserve(chains.size());
  for (const Part& chain : chains) {
    matrices.push_back(chain.matrix(first.n_rows, first.n_columns, std::nullopt));
  }
  return matrices;
}

Rcpp::List write_scores(const std::vector<RowScore>& scores,
                        const Rcpp::NumericMatrix& log_weights) {
  const auto by_row = [&](double RowScore::*field) {
    std::vector<double> values(scores.size());
    std::transform(scores.begin(), scores.end(), values.begin(),
                   [field](const RowScore& score) { return score.*field; });
    return values;
  };
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("efficiency") = by_row(&RowScore::efficiency), Named("lpd") = by_row(&RowScore::lpd),
      Named("lpd_error") = by_row(&RowScore::lpd_error), Named("loo") = by_row(&RowScore::loo),
      Named("loo_error") = by_row(&RowScore::loo_error),
      Named("pareto_k") = by_row(&RowScore::pareto_k),
      Named("tail_length") = by_row(&RowScore::tail_length),
      Named("log_total_weight") = by_row(&RowScore::log_total_weight),
      Named("effective_weights") = by_row(&RowScore::effective_weights),
      Named("log_weights") = log_weights);
}

}  // namespace cetastat

// R-hat, bulk ESS and tail ESS, a row for each of the given columns of the chains' matrices.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_mcmc_diagnose(SEXP fit, SEXP wanted, SEXP scores, int threads,
                                      SEXP progress) {
  using namespace cetastat;
  const std::vector<MatrixView> chains = read_chain_matrices({fit, "fit"});
  const int n_draws = chains.front().n_rows;
  const std::vector<int> columns =
      Part(wanted, "columns").integers(kAnyLength, below(chains.front().n_columns));
  const auto n_ranked = static_cast<std::ptrdiff_t>(chains.size()) * (n_draws / 2 * 2);
  const std::vector<double> normal_scores =
      Part(scores, "normal_scores").numbers(std::max<std::ptrdiff_t>(2 * n_ranked - 1, 1));

  const int n_columns = static_cast<int>(columns.size());
  Rcpp::NumericMatrix table(n_columns, 3);
  double* const cells = table.begin();
  run_tasks(n_columns, threads, progress, [&](int task) {
    std::vector<const double*> draws;
    draws.reserve(chains.size());
    for (const MatrixView& chain : chains) draws.push_back(chain.column(columns[task]));
    const auto [rhat, bulk, tail] = diagnose(draws, n_draws, normal_scores.data());
    cells[task] = rhat;
    cells[task + n_columns] = bulk;
    cells[task + 2 * n_columns] = tail;
  });
  return table;
}

// For some columns of a fit, numbered from 0, the chains' mean spectral density at zero.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_mcmc_spectra(SEXP fit, SEXP columns, int threads, SEXP progress) {
  const std::vector<cetastat::MatrixView> chains = cetastat::read_chain_matrices({fit, "fit"});
  const std::vector<int> wanted =
      cetastat::Part(columns, "columns")
          .integers(cetastat::kAnyLength, cetastat::below(chains.front().n_columns));
  std::vector<double> spectra(wanted.size());
  cetastat::run_tasks(static_cast<int>(wanted.size()), threads, progress, [&](int i) {
    for (const cetastat::MatrixView& chain : chains) {
      spectra[i] += cetastat::spectrum_at_zero(chain.column(wanted[i]), chain.n_rows) /
                    static_cast<double>(chains.size());
    }
  });
  return spectra;
}

// `write_scores()` of a log likelihood that is held whole, as draws by rows.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_mcmc_scores(SEXP log_lik, int n_chains, bool split_chains, bool keep_weights,
                           int threads, SEXP progress) {
  using namespace cetastat;
  const Part part(log_lik, "log_lik");
  const MatrixView table = part.matrix(kAnyLength, kAnyLength, std::nullopt);
  const int n = table.n_rows;
  part.require(n_chains > 0 && n > 0 && n % n_chains == 0, "does not have whole chains");
  Rcpp::NumericMatrix log_weights(n, keep_weights ? table.n_columns : 0);
  double* const cells = log_weights.begin();
  std::vector<RowScore> scores(table.n_columns);
  run_tasks(table.n_columns, threads, progress, [&](int row) {
    Scorer scorer(n, n / n_chains, split_chains);
    scores[row] = scorer.score({table.column(row), n});
    if (keep_weights) std::copy_n(scorer.log_weights().data(), n, cells + std::ptrdiff_t{row} * n);
  });
  return write_scores(scores, log_weights);
}
