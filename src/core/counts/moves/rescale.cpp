#include "core/counts/moves/rescale.h"

#include <utility>

#include "core/random/continuous.h"

namespace cetastat::counts {
namespace {

enum Tuning { kTypicalLogSd, kTypicalJump, kTuningSize };

constexpr int kMostShrinks = 40;

}  // namespace

Rescaler::Rescaler(const LevelEffects& term, VarianceGroup group, int first_slot)
    : term_(&term),
      group_(std::move(group)),
      first_slot_(first_slot),
      is_level_(n_levels()),
      information_(n_levels()),
      score_(n_levels()),
      standard_(n_levels()),
      shift_(n_levels()),
      tuning_(kTuningSize) {
  is_level_.fill(1);
  tuning_[kTypicalJump] = 1 / std::sqrt(n_levels());
}

// One slice step (Neal 2003) on the log of the SD, from an interval that is only ever shrunk.
void Rescaler::run(Chain& chain, const LevelShift& shifter, LevelColumns& levels) {
  const Prior& prior = chain.model.priors[group_.position];
  const auto density = [&](double log_sd) {
    return log_density(shifter, levels, log_sd) + prior.log_density_of_log_sd(log_sd);
  };
  const double start = 0.5 * std::log(chain.values[group_.position]);
  standardise(shifter, levels, 1 / chain.values[group_.position]);
  const double slice = density(start) - draw_exponential(chain.stream);
  const double width = 7 * tuning_[kTypicalJump];
  double low = start - width * chain.stream.uniform();
  double high = low + width;
  for (int shrinks = 0; shrinks < kMostShrinks; ++shrinks) {
    const double log_sd = low + (high - low) * chain.stream.uniform();
    const double variance = std::exp(2 * log_sd);
    if (variance > kSmallestVariance && variance < kLargestVariance && density(log_sd) > slice) {
      std::copy_n(shift_.data(), n_levels(), levels.shift.data() + first_slot_);
      chain.set_variance(*term_, group_, variance);
      if (chain.adapting()) adapt(chain, start, log_sd);
      return;
    }
    (log_sd < start ? low : high) = log_sd;
  }
}

// The likelihood is expanded where a gamma prior of the typical precision would put the effect.
// That point depends on neither the effect nor its variance, as the path must not.
void Rescaler::standardise(const LevelShift& shifter, const LevelColumns& levels,
                           double precision) {
  const double typical = std::max(std::exp(-2 * tuning_[kTypicalLogSd]), 0.2);
  for_packs(n_levels(), [&](int offset) {
    const int i = first_slot_ + offset;
    const Pack effect = levels.effect.pack(i);
    Pack information = levels.precision.pack(i);
    Pack score = levels.slope.pack(i) + information * effect;
    shifter.for_each_channel([&](const LevelShift::Channel& channel) {
      const Pack count = channel.count.pack(i);
      const Pack at_zero = min(channel.exposure.pack(i) * exp(-channel.multiple * effect), 1e100);
      const Pack growth = (count + typical) / (at_zero + typical);
      const Pack expected = at_zero * growth;
      information += channel.multiple * channel.multiple * expected;
      score += channel.multiple * (count + expected * (log(growth) - 1));
    });
    const Pack total = information + precision;
    information_.set(offset, information);
    score_.set(offset, score);
    standard_.set(offset, (effect + levels.shift.pack(i) - score / total) * sqrt(total));
  });
}

// Of the log SD with the standardised effects held, without its own prior.
double Rescaler::log_density(const LevelShift& shifter, const LevelColumns& levels, double log_sd) {
  const double precision = std::exp(-2 * log_sd);
  return sum_packs(n_levels(), [&](int offset) {
    const int i = first_slot_ + offset;
    const Pack variance = 1 / (information_.pack(offset) + precision);
    const Pack effect = variance * score_.pack(offset) + sqrt(variance) * standard_.pack(offset);
    const Pack shift = effect - levels.effect.pack(i);
    shift_.set(offset, shift);
    Local<Pack> local = shifter.after(i, shift);
    local.add_gaussian(levels.slope.pack(i), levels.precision.pack(i), shift);
    const Pack prior_and_jacobian = 0.5 * (log(variance * precision) - precision * effect * effect);
    const Pack total =
        if_less(abs(shift), kLongestShift, local.log_density + prior_and_jacobian, -1e300);
    return if_less(0, is_level_.pack(offset), total, 0);
  });
}

void Rescaler::adapt(const Chain& chain, double from, double to) {
  const double weight = 4 / (static_cast<double>(chain.iteration) + 20);  // forgets the start
  tuning_[kTypicalLogSd] += weight * (to - tuning_[kTypicalLogSd]);
  tuning_[kTypicalJump] += weight * (std::abs(to - from) - tuning_[kTypicalJump]);
}

}  // namespace cetastat::counts
