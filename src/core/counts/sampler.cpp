#include "core/counts/sampler.h"

#include <algorithm>
#include <utility>

namespace cetastat::counts {
namespace {

// visit(key, columns), for each move that learns anything.
template <typename Visit>
void for_each_tuning(const Moves& moves, const Visit& visit) {
  std::map<std::string, int> met;
  for (const auto& move : moves) {
    const std::string key = std::string(move->name()) + " " + std::to_string(++met[move->name()]);
    if (const std::vector<Column*> columns = move->tuning(); !columns.empty()) visit(key, columns);
  }
}

std::size_t length_of(const std::vector<Column*>& columns) {
  std::size_t length = 0;
  for (const Column* column : columns) length += column->size();
  return length;
}

}  // namespace

Tuning name_tuning(const std::vector<double>& joined, const Moves& plan) {
  Tuning tuning;
  std::size_t end = 0;
  for_each_tuning(plan, [&](const std::string& key, const std::vector<Column*>& columns) {
    const std::size_t begin = std::exchange(end, end + length_of(columns));
    if (end <= joined.size()) tuning[key].assign(joined.data() + begin, joined.data() + end);
  });
  return end == joined.size() ? tuning : Tuning();
}

Sampler::Sampler(const Model& model, const Moves& plan, const SavedChain& saved,
                 std::int64_t n_adapt)
    : chain_(model, saved.values, Stream(saved.stream)) {
  chain_.iteration = saved.iteration;
  chain_.n_adapt = n_adapt;
  for (const auto& move : plan) sweep_.push_back(moves_.emplace_back(move->clone()).get());
  // A move that a saved chain did not have, or had in another form, starts untuned.
  for_each_tuning(moves_, [&saved](const std::string& key, const std::vector<Column*>& columns) {
    const auto found = saved.tuning.find(key);
    if (found == saved.tuning.end() || found->second.size() != length_of(columns)) return;
    const double* next = found->second.data();
    for (Column* column : columns) {
      std::copy_n(next, column->size(), column->data());
      next += column->size();
    }
  });
}

void Sampler::keep_only(const std::vector<std::string>& names) {
  const auto unnamed = [&names](Move* move) { return !move->keep_only(names); };
  sweep_.erase(std::remove_if(sweep_.begin(), sweep_.end(), unnamed), sweep_.end());
}

void Sampler::sweep() {
  chain_.packs.seed(chain_.stream);
  for (Move* move : sweep_) move->run(chain_);
  ++chain_.iteration;
}

SavedChain Sampler::save() const {
  SavedChain saved{chain_.values, chain_.stream.words(), {}, chain_.iteration};
  for_each_tuning(moves_, [&saved](const std::string& key, const std::vector<Column*>& columns) {
    std::vector<double>& values = saved.tuning[key];
    for (const Column* column : columns) {
      values.insert(values.end(), column->data(), column->data() + column->size());
    }
  });
  return saved;
}

}  // namespace cetastat::counts
