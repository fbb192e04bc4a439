#include "core/counts/moves/relocate.h"

#include <utility>

namespace cetastat::counts {

Relocator::Relocator(LevelPattern pattern, std::vector<int> position_of_slot)
    : pattern_(std::move(pattern)),
      position_of_slot_(std::move(position_of_slot)),
      end_(pattern_.by_level.size()),
      change_(end_) {
  while (pattern_.by_level[end_ - 1] == 0) --end_;
  while (pattern_.by_level[begin_] == 0) ++begin_;
  begin_ -= begin_ % kLanes;
}

void Relocator::run(Chain& chain, const LevelShift& shifter, LevelColumns& levels) {
  Gaussian prior = chain.prior_along(pattern_.fixed);
  vectorised([&] {
    Pack slope;
    Pack curvature;
    for (int i = begin_; i < end_; i += kLanes) {
      const Pack precision = Pack::gather(chain.precision.data(), &position_of_slot_[i]);
      const Pack absorbing = levels.precision.pack(i);
      Pack information = absorbing;
      shifter.for_each_channel([&](const LevelShift::Channel& channel) {
        information += channel.multiple * channel.multiple * channel.count.pack(i);
      });
      const Pack change = pattern_.by_level.pack(i) * precision / (precision + information);
      const Pack undone = pattern_.by_level.pack(i) - change;
      const Pack shift = levels.shift.pack(i);
      change_.set(i, change);
      slope += undone * precision * (levels.effect.pack(i) + shift) +
               change * (levels.slope.pack(i) - absorbing * shift);
      curvature += undone * undone * precision + change * change * absorbing;
    }
    prior += {slope.sum(), curvature.sum()};
  });

  const auto after = [&](double step) {
    return vectorised([&] {
      Local<Pack> total;
      for (int i = begin_; i < end_; i += kLanes) {
        const Pack change = change_.pack(i);
        const Local<Pack> level = shifter.after(i, levels.shift.pack(i) + step * change);
        total.log_density += level.log_density;
        total.slope += change * level.slope;
        total.curvature += change * change * level.curvature;
      }
      return sum_lanes(total);
    });
  };
  const double step = newton_step(after(0), after, prior, chain.stream);

  chain.step_along(pattern_.fixed, step);
  for_packs(end_ - begin_, [&](int offset) {
    const int i = begin_ + offset;
    levels.shift.set(i, levels.shift.pack(i) + step * change_.pack(i));
    levels.effect.set(i, levels.effect.pack(i) - step * pattern_.by_level.pack(i));
  });
}

}  // namespace cetastat::counts
