#include "core/counts/level_shift.h"

#include <algorithm>
#include <utility>

#include "core/counts/predictor.h"

namespace cetastat::counts {

LevelShift::LevelShift(const Model& model, int response, Factor factor,
                       std::vector<std::optional<Absorber>> absorbers)
    : response_(response),
      factor_(std::move(factor)),
      absorbers_(std::move(absorbers)),
      growth_(factor_.n_levels) {
  for (const int r : lineage(model.design, response)) {
    const int n_sides = model.design.responses[r].family->n_sides();
    for (int side = 0; side < n_sides; ++side) {
      Channel channel{r, side, 0, Column(factor_.n_levels), Column(factor_.n_levels)};
      sum_by_level(factor_, model.tallies[r].total, channel.count.data());
      channels_.push_back(std::move(channel));
    }
  }
}

void LevelShift::gather(Chain& chain) {
  absorbing_.clear();
  for (int r = 0; r < static_cast<int>(absorbers_.size()); ++r) {
    if (absorbers_[r] && absorbers_[r]->worth_using(chain)) absorbing_.push_back(r);
  }
  const auto absorbs = [this](int r) {
    return std::find(absorbing_.begin(), absorbing_.end(), r) != absorbing_.end();
  };
  pass_down(chain.model.design, chain.values, response_, absorbs, share_);

  reached_.clear();
  for (int index = 0; index < static_cast<int>(channels_.size()); ++index) {
    Channel& channel = channels_[index];
    if (share_[channel.response] == 0 || absorbs(channel.response)) continue;
    reached_.push_back(index);
    const std::vector<Side>& sides = chain.augmented[channel.response].sides;
    const Side& side = sides[channel.side];
    channel.multiple = side.sign * share_[channel.response];
    channel.exposure.clear();
    sum_by_level(factor_, side.exposure, channel.exposure.data());
    if (sides.size() > 1) {  // a Poisson's counts never change
      channel.count.clear();
      sum_by_level(factor_, side.count, channel.count.data());
    }
  }
}

void LevelShift::commit(Chain& chain, const Column& shift) {
  for_each_channel([&](const Channel& channel) {
    Column& exposure = chain.augmented[channel.response].sides[channel.side].exposure;
    for_packs(shift.size(), [&](int i) { growth_.set(i, exp(channel.multiple * shift.pack(i))); });
    for_packs(exposure.size(), [&](int i) {
      exposure.set(i, exposure.pack(i) * Pack::gather(growth_.data(), &factor_.level[i]));
    });
  });
}

}  // namespace cetastat::counts
