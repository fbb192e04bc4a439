#include "core/counts/posterior/row_block.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "core/counts/predictor.h"
#include "core/random/continuous.h"

namespace cetastat::counts {
namespace {

// Neither is 0, which keeps these streams apart from the chains' under the same seed.
constexpr int kUnseenStreams = 1;
constexpr int kCountStreams = 2;

std::uint64_t join(int high, int low) {
  return static_cast<std::uint64_t>(high) << 32 | static_cast<std::uint32_t>(low);
}

}  // namespace

RowBlock::RowBlock(const Query& query, int block)
    : query_(query),
      first_(block * kRows),
      design_{std::min(kRows, query.n_rows() - first_), {}},
      eta_(zero_matrix(size(), query.design.n_responses())),
      law_(size()),
      result_(size()) {
  for (const ResponseDesign& response : query.design.responses) {
    design_.responses.push_back(take(response));
  }
  const auto take_any = [this](const std::vector<double>& by_row) {
    return by_row.empty() ? Column() : take(by_row.data());
  };
  for (const Target& target : query.targets) {
    targets_.push_back({&target, Observed(take_any(target.counts)), take_any(target.thresholds)});
  }
  values_.resize(offsets_.size());
}

// An unseen level reads its variance, which load_values() then turns into an effect.
int RowBlock::add_position(int position) {
  const Draws& draws = query_.draws;
  const int local = n_values();
  if (position >= draws.n_positions()) {
    const UnseenLevel& level = query_.unseen[position - draws.n_positions()];
    unseen_.emplace_back(local, join(level.variance_position, level.number));
    position = level.variance_position;
  }
  if (draws.offset_of_position[position] < 0) zeros_.push_back(local);
  offsets_.push_back(std::max<std::ptrdiff_t>(draws.offset_of_position[position], 0));
  return local;
}

Column RowBlock::take(const double* by_row) const {
  Column column(size());
  for (int i = 0; i < size(); ++i) column[i] = by_row[query_.rows[first_ + i]];
  return column;
}

FixedEffects RowBlock::take(const FixedEffects& fixed) {
  FixedEffects local{n_values(), {}};
  for (int j = 0; j < n_columns(fixed.x); ++j) {
    add_position(fixed.first + j);
    local.x.push_back(take(fixed.x[j].data()));
  }
  return local;
}

LevelEffects RowBlock::take(int first, const Factor& factor) {
  const int start = n_values();
  std::vector<int> met;
  std::vector<int> local_level(size());
  for (int i = 0; i < size(); ++i) {
    const int level = factor.level[query_.rows[first_ + i]];
    const auto found = std::find(met.begin(), met.end(), level);
    local_level[i] = static_cast<int>(found - met.begin());
    if (found != met.end()) continue;
    met.push_back(level);
    add_position(first + level);
  }
  return {start, Factor(std::move(local_level), n_values() - start)};
}

WeightedEffects RowBlock::take(const WeightedEffects& effects) {
  LevelEffects levels = take(effects.first, effects.factor);
  return {levels.first, std::move(levels.factor), take(effects.weight.data())};
}

ResponseDesign RowBlock::take(const ResponseDesign& response) {
  ResponseDesign local;
  local.fixed = take(response.fixed);
  const auto take_each = [this](const auto& terms, auto& taken) {
    for (const auto& term : terms) taken.push_back(take(term));
  };
  take_each(response.random, local.random);
  take_each(response.dense, local.dense);
  take_each(response.weighted, local.weighted);
  for (const Link& link : response.links) {
    local.links.push_back({link.prey, add_position(link.position)});
  }
  local.offset = take(response.offset.data());
  if (const auto& phi = response.availability_by_level) local.availability_by_level = take(*phi);
  if (const auto& gamma = response.availability_logistic)
    local.availability_logistic = take(*gamma);
  local.family = response.family;
  for (int& position : local.family.positions) position = add_position(position);
  if (response.trials.size() > 0) local.trials = take(response.trials.data());
  return local;
}

void RowBlock::load_values(int replicate) {
  const int draw = query_.draw_of_replicate[replicate];
  const double* now = query_.draws.start(draw);
  std::transform(offsets_.begin(), offsets_.end(), values_.begin(),
                 [now](std::ptrdiff_t offset) { return now[offset]; });
  // These are more columns than a processor follows by itself, so ask for each one's next cache
  // lines, some columns in each draw.
  constexpr int kInLine = 8;
  const double* soon = query_.draws.start(std::min(draw + 2 * kInLine, query_.draws.size() - 1));
  for (int k = draw % kInLine; k < n_values(); k += kInLine) __builtin_prefetch(soon + offsets_[k]);

  for (const int local : zeros_) values_[local] = 0;
  for (const auto& [local, name] : unseen_) {
    Stream stream(query_.seed, join(kUnseenStreams, replicate), name);
    values_[local] = std::sqrt(values_[local]) * draw_normal(stream);
  }
}

const Column& RowBlock::evaluate(int replicate) {
  load_values(replicate);
  for (int r = 0; r < design_.n_responses(); ++r) {
    compute_eta(design_, r, values_, eta_);
    const double shift = query_.shifts[r];
    if (shift != 0) for_packs(size(), [&](int i) { eta_[r].set(i, eta_[r].pack(i) + shift); });
  }
  result_.fill(query_.quantity == Quantity::kExceedance ? 1 : 0);
  for (const LocalTarget& target : targets_) include(target, replicate);
  return result_;
}

void RowBlock::include(const LocalTarget& target, int replicate) {
  const int response = target.source->response;
  law_.set(design_.responses[response], values_, eta_[response]);
  if (query_.given_counts) law_.condition_on(target.observed);
  switch (query_.quantity) {
    case Quantity::kLink:
      result_ = law_.law().link;
      break;
    case Quantity::kConditional:
      result_ = law_.law().mean;
      break;
    case Quantity::kAvailability:
      result_ = law_.law().available;
      break;
    case Quantity::kExpected:
      law_.expect(result_);
      break;
    case Quantity::kCount: {
      Stream stream(query_.seed, join(kCountStreams, replicate),
                    join(target.source->number, query_.rows[first_]));
      law_.draw(stream, result_);
      break;
    }
    case Quantity::kExceedance:
      law_.multiply_by_exceedance(target.thresholds, result_);
      break;
    case Quantity::kLogLikelihood:
      law_.add_log_likelihood(target.observed, result_);
      break;
  }
}

}  // namespace cetastat::counts
