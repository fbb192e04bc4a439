#include "core/counts/posterior/row_block.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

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
  values_.resize(positions_.size());
}

int RowBlock::add_position(int position) {
  positions_.push_back(position);
  return static_cast<int>(positions_.size()) - 1;
}

Column RowBlock::take(const double* by_row) const {
  Column column(size());
  for (int i = 0; i < size(); ++i) column[i] = by_row[query_.rows[first_ + i]];
  return column;
}

FixedEffects RowBlock::take(const FixedEffects& fixed) {
  FixedEffects local{static_cast<int>(positions_.size()), {}};
  for (int j = 0; j < n_columns(fixed.x); ++j) {
    add_position(fixed.first + j);
    local.x.push_back(take(fixed.x[j].data()));
  }
  return local;
}

LevelEffects RowBlock::take(const LevelEffects& effects) {
  const int start = static_cast<int>(positions_.size());
  std::vector<int> level(size());
  for (int i = 0; i < size(); ++i) {
    const int position = effects.first + effects.factor.level[query_.rows[first_ + i]];
    const auto found = std::find(positions_.begin() + start, positions_.end(), position);
    level[i] = static_cast<int>(found - positions_.begin()) - start;
    if (found == positions_.end()) add_position(position);
  }
  return {start, Factor(std::move(level), static_cast<int>(positions_.size()) - start)};
}

ResponseDesign RowBlock::take(const ResponseDesign& response) {
  ResponseDesign local;
  local.fixed = take(response.fixed);
  for (const LevelEffects& term : response.random) local.random.push_back(take(term));
  for (const Link& link : response.links) {
    local.links.push_back({link.prey, add_position(link.position)});
  }
  local.offset = take(response.offset.data());
  if (const auto& phi = response.availability_by_level) local.availability_by_level = take(*phi);
  if (const auto& gamma = response.availability_logistic)
    local.availability_logistic = take(*gamma);
  if (response.size_position) local.size_position = add_position(*response.size_position);
  return local;
}

void RowBlock::load_values(int replicate) {
  const Draws& draws = query_.draws;
  const double* draw = draws.start(query_.draw_of_replicate[replicate]);
  for (std::size_t k = 0; k < positions_.size(); ++k) {
    const int position = positions_[k];
    if (position < draws.n_positions()) {
      values_[k] = draw[draws.offset_of_position[position]];
      continue;
    }
    const auto [variance, number] = query_.unseen[position - draws.n_positions()];
    Stream stream(query_.seed, join(kUnseenStreams, replicate), join(variance, number));
    values_[k] = std::sqrt(draw[draws.offset_of_position[variance]]) * draw_normal(stream);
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
      result_ = law_.log_mean();
      break;
    case Quantity::kConditional:
      result_ = law_.mean();
      break;
    case Quantity::kAvailability:
      result_ = law_.available();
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
