#include "core/rules/search.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/checkpoint.h"
#include "core/rules/exchange.h"
#include "core/rules/judge.h"

namespace cetastat::rules {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();
constexpr int kMostTries = 8;

// The cheapest closure yet that the judge has passed.
class Best {
 public:
  Best(const Problem& problem, const Judge& judge) : problem_(problem), judge_(judge) {}

  bool exists() const { return cost_ < kEndless; }
  double cost() const { return cost_; }
  const Choice& choice() const { return choice_; }
  const std::vector<double>& cuts() const { return cuts_; }

  // Keeps a closure if it is enough and cheaper, and gives its cuts.
  std::vector<double> offer(const Choice& choice) {
    if (exists() && choice == choice_) return cuts_;
    const auto [cuts, is_allowed] = judge_.try_out(choice);
    const double cost = problem_.cost_of(choice);
    if (is_allowed && cost < cost_ && judge_.is_enough(cuts)) {
      cost_ = cost;
      choice_ = choice;
      cuts_ = cuts;
    }
    return cuts;
  }

  // Moves the target until the closure that `meet` makes for it is just enough, and returns it.
  template <typename Meet>
  double calibrate(const Closure& closure, double target, int most_tries, const Meet& meet) {
    constexpr double kCloseEnough = 1e-4;
    double failed = -kEndless;
    double passed = kEndless;
    for (int tries = 0; tries < most_tries; ++tries) {
      meet(target);
      const std::vector<double> cuts = offer(closure.choice());
      const double next = closure.cut() - judge_.margin(cuts);
      if (judge_.is_enough(cuts)) {
        passed = target;
        if (next > target - kCloseEnough) return next;
        target = next + kCloseEnough / 2;
      } else {
        if (closure.cut() < target) break;
        failed = closure.cut();
        target = next + (next - failed) * tries / 2 + kCloseEnough / 2;
      }
      if (passed - failed < kCloseEnough) break;
      if (target <= failed || target >= passed) target = (failed + passed) / 2;
    }
    return std::min(target, passed);
  }

 private:
  const Problem& problem_;
  const Judge& judge_;
  double cost_ = kEndless;
  Choice choice_;
  std::vector<double> cuts_;
};

// Tries every closure that is cheaper than the best and whose own risk is at least `least_risk`.
class Enumeration {
 public:
  Enumeration(const Closure& closure, double least_risk, Best& best)
      : closure_(closure), best_(best), choice_(closure.choice().size()) {
    double spare = -least_risk;
    for (int unit = 0; unit < closure.problem().n_units(); ++unit) spare += closure.own_risk(unit);
    decide(0, 0, spare);
  }

 private:
  // `spare` is the risk that may yet be left open.
  void decide(int unit, double cost, double spare) {
    checkpoint();
    if (spare < 0 || cost >= best_.cost()) return;
    if (unit == closure_.problem().n_units()) {
      best_.offer(choice_);
      return;
    }
    decide(unit + 1, cost, spare - closure_.own_risk(unit));
    choice_[unit] = 1;
    decide(unit + 1, cost + closure_.problem().units[unit].cost, spare);
    choice_[unit] = 0;
  }

  const Closure& closure_;
  Best& best_;
  Choice choice_;
};

double work_to_enumerate(const Problem& problem, const Whales& whales) {
  const double n_cells = problem.moved > 0 ? static_cast<double>(problem.layout.centres.size()) : 0;
  const auto n_cuts = static_cast<double>(problem.parts.front().shares.size());
  const double each = (n_cells / 4 + 40) * problem.layout.n_rows() +
                      3.0 * whales.n_rows() * whales.n_draws() + 10 * n_cuts + 1000;
  return std::ldexp(each, problem.n_units());
}

void polish(Closure& closure, double target, Best& best) {
  Exchange exchange(closure);
  exchange.improve(target);
  best.calibrate(closure, target, kMostTries, [&](double next) {
    if (next != target) exchange.adjust(next);
    target = next;
  });
}

// A closure that must be sure of its cut does better to cover the places that hold more whales in
// its bad draws. So it is polished again, on maps that lean towards those.
void hedge(const Problem& problem, const Judge& judge, const std::vector<double>& estimate,
           int n_rounds, Best& best) {
  std::vector<double> whales = estimate;
  for (int round = 0; round < n_rounds; ++round) {
    const std::vector<double> stress = judge.stress(best.cuts());
    if (stress.empty()) return;
    for (std::size_t row = 0; row < whales.size(); ++row) {
      whales[row] = (whales[row] + estimate[row] * stress[row]) / 2;
    }
    Closure closure(problem, whales);
    closure.become(best.choice());
    polish(closure, closure.cut() - judge.margin(best.cuts()), best);
  }
}

}  // namespace

Found cheapest_closure(const Problem& problem, const Whales& whales,
                       const std::vector<double>& estimate, double most_work,
                       const Progress& progress) {
  const Optimism optimism(problem, whales, estimate, [&](double share) { progress(0.6 * share); });
  const Judge judge(problem, whales, optimism);
  Best best(problem, judge);
  Closure closure(problem, estimate);
  const Frontier frontier(closure, std::max(closure.passes_a_second(), 8.0),
                          [&](double share) { progress(0.6 + 0.2 * share); });
  const Choice greatest = frontier.reach(kEndless);
  const double needed = -judge.margin({0});
  const bool is_quick = closure.passes_a_second() > 10;
  const auto follow = [&](double cut) { closure.become(frontier.reach(cut)); };
  const double target = best.calibrate(closure, needed, is_quick ? kMostTries : 1, follow);
  progress(0.85);
  follow(target);
  polish(closure, target, best);
  // Where units are few and lumpy, paring down a larger closure may end somewhere cheaper.
  const int n_restarts = closure.passes_a_second() > 2000 ? 8 : 0;
  for (int restart = 1; restart <= n_restarts; ++restart) {
    follow(target + (1 - target) * restart / n_restarts);
    polish(closure, target, best);
  }
  if (!best.exists()) best.offer(greatest);
  if (!best.exists()) best.offer(Choice(problem.units.size(), 1));
  progress(0.9);
  if (best.exists()) hedge(problem, judge, estimate, is_quick ? 3 : 1, best);
  const bool is_small = work_to_enumerate(problem, whales) <= most_work;
  if (is_small) {
    const bool is_exact = problem.parts.front().shares.size() == 1;
    const Enumeration enumeration(closure, is_exact ? needed - 1e-12 : -1, best);
  }
  std::vector<Outcome> curve = frontier.curve();
  for (Outcome& outcome : curve) outcome.cut -= optimism.at(outcome.cost);
  const Choice& choice = best.exists() ? best.choice() : greatest;
  return {choice, best.exists(), is_small, curve, optimism.at(problem.cost_of(choice))};
}

}  // namespace cetastat::rules
