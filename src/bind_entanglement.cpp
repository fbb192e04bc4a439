#include <cstddef>
#include <vector>

#include "core/entanglement/incident_index.h"
#include "core/entanglement/matching.h"
#include "core/entanglement/resample.h"
#include "tasks.h"

namespace {

using cetastat::entanglement::IncidentIndex;
using cetastat::entanglement::Matching;
using cetastat::entanglement::Record;
using cetastat::entanglement::Stratum;

std::vector<Record> read_records(const Rcpp::List& table) {
  const Rcpp::IntegerVector species = table["species"];
  const Rcpp::NumericVector lat = table["lat"];
  const Rcpp::NumericVector lon = table["lon"];
  const Rcpp::NumericVector radius = table["radius"];
  const Rcpp::NumericVector first_day = table["first_day"];
  const Rcpp::NumericVector last_day = table["last_day"];
  std::vector<Record> records(species.size());
  for (R_xlen_t i = 0; i < species.size(); ++i) {
    records[i] = {species[i], lat[i], lon[i], radius[i], first_day[i], last_day[i]};
  }
  return records;
}

std::vector<Stratum> read_strata(const Rcpp::List& kinds, int n_strata) {
  const Rcpp::IntegerVector stratum = kinds["stratum"];
  const Rcpp::IntegerVector units = kinds["units"];
  const Rcpp::NumericVector interviews = kinds["interviews"];
  const Rcpp::NumericVector whales = kinds["whales"];
  std::vector<Stratum> strata(n_strata);
  for (R_xlen_t i = 0; i < stratum.size(); ++i) {
    strata.at(stratum[i] - 1).add({units[i], interviews[i], whales[i]});
  }
  return strata;
}

}  // namespace

// The row numbers of the pairs that are close in place and time. The search stops as soon as it has
// more than `max_pairs`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_entanglement_nearby(const Rcpp::List& incidents, const Rcpp::List& whales,
                                   int max_pairs, SEXP progress) {
  const std::vector<Record> searches = read_records(whales);
  const IncidentIndex index(read_records(incidents), searches);
  std::vector<int> whale_rows;
  std::vector<int> incident_rows;
  cetastat::run_tasks(static_cast<int>(searches.size()), 1, progress, [&](int whale) {
    if (whale_rows.size() > static_cast<std::size_t>(max_pairs)) return;
    for (const int incident : index.find(searches[whale])) {
      whale_rows.push_back(whale + 1);
      incident_rows.push_back(incident + 1);
    }
  });
  return Rcpp::List::create(Rcpp::Named("incident") = incident_rows,
                            Rcpp::Named("whale") = whale_rows);
}

// Whether each pair, given by indices from 0, is in one maximum matching.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_entanglement_matching(const std::vector<int>& whales,
                                              const std::vector<int>& incidents) {
  Matching matching(whales, incidents);
  cetastat::run_long_tasks(1, 1, R_NilValue, [&](int /*task*/, const cetastat::Deadline& /*end*/) {
    return matching.grow() ? 0.0 : 1.0;
  });
  Rcpp::LogicalVector chosen(static_cast<R_xlen_t>(whales.size()));
  for (R_xlen_t p = 0; p < chosen.size(); ++p) {
    chosen[p] = matching.incident_of(whales[p]) == incidents[p];
  }
  return chosen;
}

// Resampled whales per interview: for each block, a matrix of its replicates by strata. A block has
// its own stream, which its number names.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_entanglement_resample(const std::vector<int>& blocks, const std::vector<int>& sizes,
                                     const Rcpp::List& kinds, int n_strata, int seed, int threads,
                                     SEXP progress) {
  const std::vector<Stratum> strata = read_strata(kinds, n_strata);
  const int n_blocks = static_cast<int>(blocks.size());
  Rcpp::List rates(n_blocks);
  std::vector<double*> slots(n_blocks);
  for (int task = 0; task < n_blocks; ++task) {
    Rcpp::NumericMatrix block(sizes[task], n_strata);
    rates[task] = block;
    slots[task] = block.begin();
  }
  cetastat::run_tasks(n_blocks, threads, progress, [&](int task) {
    cetastat::Stream stream(seed, blocks[task]);
    double* rate = slots[task];
    for (const Stratum& stratum : strata) {
      for (int i = 0; i < sizes[task]; ++i) *rate++ = stratum.draw_rate(stream);
    }
  });
  return rates;
}
