#include "core/counts/sampler.h"

#include <algorithm>

namespace cetastat::counts {

template <typename Visit>
void Sampler::for_each_tuning(const Visit& visit) const {
  for (const auto& move : moves_) {
    for (Column* column : move->tuning()) visit(*column);
  }
}

Sampler::Sampler(const Model& model, const Moves& plan, const SavedChain& saved,
                 std::int64_t n_adapt)
    : chain_(model, saved.values, Stream(saved.stream)) {
  chain_.iteration = saved.iteration;
  chain_.n_adapt = n_adapt;
  for (const auto& move : plan) sweep_.push_back(moves_.emplace_back(move->clone()).get());
  // A chain saved by a version with other moves keeps its values and stream, and starts untuned.
  if (saved.tuning.size() != save().tuning.size()) return;
  const double* next = saved.tuning.data();
  for_each_tuning([&next](Column& column) {
    std::copy_n(next, column.size(), column.data());
    next += column.size();
  });
}

void Sampler::keep_only(const std::vector<std::string>& names) {
  const auto unnamed = [&names](const Move* move) {
    return std::find(names.begin(), names.end(), move->name()) == names.end();
  };
  sweep_.erase(std::remove_if(sweep_.begin(), sweep_.end(), unnamed), sweep_.end());
}

void Sampler::sweep() {
  chain_.packs.seed(chain_.stream);
  for (Move* move : sweep_) move->run(chain_);
  ++chain_.iteration;
}

SavedChain Sampler::save() const {
  SavedChain saved{chain_.values, chain_.stream.words(), {}, chain_.iteration};
  for_each_tuning([&saved](const Column& column) {
    saved.tuning.insert(saved.tuning.end(), column.data(), column.data() + column.size());
  });
  return saved;
}

}  // namespace cetastat::counts
