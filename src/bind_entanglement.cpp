#include <cstddef>
#include <vector>

#include "bind_part.h"
#include "core/entanglement/incident_index.h"
#include "core/entanglement/matching.h"
#include "core/entanglement/resample.h"
#include "tasks.h"

namespace {

using namespace cetastat;
using entanglement::IncidentIndex;
using entanglement::Matching;
using entanglement::Record;
using entanglement::Stratum;

std::vector<Record> read_records(const Part& table) {
  const std::vector<int> species = table["species"].integers(kAnyLength, kFinite);
  const std::size_t n = species.size();
  const std::vector<double> lat = table["lat"].numbers(n, kFinite.or_missing());
  const std::vector<double> lon = table["lon"].numbers(n, kFinite.or_missing());
  const std::vector<double> radius = table["radius"].numbers(n, between(0, kInfinity));
  const std::vector<double> first_day = table["first_day"].numbers(n, kAnyNumber);
  const std::vector<double> last_day = table["last_day"].numbers(n, kAnyNumber);
  std::vector<Record> records(n);
  for (std::size_t i = 0; i < n; ++i) {
    records[i] = {species[i], lat[i], lon[i], radius[i], first_day[i], last_day[i]};
  }
  return records;
}

std::vector<Stratum> read_strata(const Part& kinds, int n_strata) {
  const std::vector<int> stratum = kinds["stratum"].indices(kAnyLength, n_strata);
  const std::vector<int> units = kinds["units"].integers(stratum.size(), at_least(1));
  const std::vector<double> interviews = kinds["interviews"].numbers(stratum.size(), kPositive);
  const std::vector<double> whales = kinds["whales"].numbers(stratum.size(), at_least(0));
  std::vector<Stratum> strata(n_strata);
  for (std::size_t i = 0; i < stratum.size(); ++i) {
    strata[stratum[i]].add({units[i], interviews[i], whales[i]});
  }
  return strata;
}

}  // namespace

// The row numbers of the pairs that are close in place and time. The search stops as soon as it has
// more than `max_pairs`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_entanglement_nearby(SEXP incidents, SEXP whales, int max_pairs, SEXP progress) {
  const std::vector<Record> searches = read_records({whales, "whales"});
  const IncidentIndex index(read_records({incidents, "incidents"}), searches);
  std::vector<int> whale_rows;
  std::vector<int> incident_rows;
  run_tasks(static_cast<int>(searches.size()), 1, progress, [&](int whale) {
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
Rcpp::LogicalVector cpp_entanglement_matching(SEXP whale_of_pair, SEXP incident_of_pair) {
  const std::vector<int> whales = Part(whale_of_pair, "whale").integers(kAnyLength, at_least(0));
  const std::vector<int> incidents =
      Part(incident_of_pair, "incident").integers(whales.size(), at_least(0));
  Matching matching(whales, incidents);
  run_long_tasks(1, 1, R_NilValue, [&](int /*task*/, const Deadline& /*end*/) {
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
Rcpp::List cpp_entanglement_resample(const std::vector<int>& blocks, SEXP block_sizes, SEXP kinds,
                                     int n_strata, int seed, int threads, SEXP progress) {
  const std::vector<Stratum> strata = read_strata({kinds, "kinds"}, n_strata);
  const std::vector<int> sizes = Part(block_sizes, "sizes").integers(blocks.size(), at_least(1));
  const int n_blocks = static_cast<int>(blocks.size());
  Rcpp::List rates(n_blocks);
  std::vector<double*> slots(n_blocks);
  for (int task = 0; task < n_blocks; ++task) {
    Rcpp::NumericMatrix block(sizes[task], n_strata);
    rates[task] = block;
    slots[task] = block.begin();
  }
  run_tasks(n_blocks, threads, progress, [&](int task) {
    Stream stream(seed, blocks[task]);
    double* rate = slots[task];
    for (const Stratum& stratum : strata) {
      for (int i = 0; i < sizes[task]; ++i) *rate++ = stratum.draw_rate(stream);
    }
  });
  return rates;
}
