#include "core/mcmc/hamiltonian.h"

#include "core/random/continuous.h"

namespace cetastat {
namespace {

constexpr double kSmallestStep = 1e-3;
constexpr double kDivergence = 1000;  // a rise in the energy, as in Stan

}  // namespace

Hamiltonian::Hamiltonian(const Settings& settings, double step_size)
    : settings_(settings), step_size_(&step_size, 1) {}

Hamiltonian::Outcome Hamiltonian::run(Target& target, Position& position, Stream& stream) {
  // A rotation needs so few leaps that always rounding their number up would waste much.
  const double wanted = std::max(kTrajectory / step_size(), 1.0);
  const double rounded = settings_.rotates ? wanted + stream.uniform() : std::ceil(wanted);
  const auto n_leaps = static_cast<int>(std::min<double>(rounded, settings_.most_leaps));
  const bool is_shared_out = settings_.rotates && wanted <= settings_.most_leaps;

  if (momentum_.size() != position.point.size()) momentum_ = Column(position.point.size());
  for (int j = 0; j < momentum_.size(); ++j) momentum_[j] = draw_normal(stream);
  const auto energy = [&] { return dot(momentum_, momentum_) / 2 - position.log_density; };
  const double start = energy();
  const double step =
      (is_shared_out ? kTrajectory / n_leaps : step_size()) * (0.7 + 0.6 * stream.uniform());
  const auto push = [&] {
    momentum_.add(step / 2, position.gradient);
    if (settings_.rotates) momentum_.add(step / 2, position.point);
  };
  for (int n = 0; n < n_leaps && -position.log_density < start + kDivergence; ++n) {
    push();
    drift(step, position.point);
    position.evaluate(target);
    push();
  }
  const double rise = energy() - start;
  const double chance = acceptance(-rise);
  return {chance, stream.uniform() < chance, !(rise < kDivergence)};
}

void Hamiltonian::drift(double step, Column& point) {
  if (!settings_.rotates) return point.add(step, momentum_);
  const double cosine = std::cos(step), sine = std::sin(step);
  for_packs(point.size(), [&](int i) {
    const Pack before = point.pack(i);
    point.set(i, cosine * before + sine * momentum_.pack(i));
    momentum_.set(i, cosine * momentum_.pack(i) - sine * before);
  });
}

void Hamiltonian::adapt(const Outcome& outcome) {
  const double gain = std::pow(++n_adapted_ + 10, -0.6);
  const double step = step_size() * std::exp(gain * (outcome.chance - settings_.acceptance));
  step_size() = std::clamp(step, kSmallestStep, settings_.largest_step);
}

}  // namespace cetastat
