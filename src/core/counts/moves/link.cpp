// Moves one alpha while the predator's effects absorb the prey's.
//
// Raising alpha adds the prey's eta to the predator's. That eta is a sum of parts: the fixed
// columns and random terms of the prey and of its own prey, and a constant from the links' centres.
// The predator absorbs exactly each part that it can. If that is all of them no mean changes, and
// the step is a normal draw. What is left otherwise is backfitted as far as pays, here and in the
// descendants, and the rest meets their likelihoods.
#include <algorithm>
#include <utility>

#include "core/counts/backfitter.h"
#include "core/counts/moves/cell_step.h"
#include "core/counts/moves/moves.h"
#include "core/counts/predictor.h"

namespace cetastat::counts {
namespace {

// A part of the prey's eta: a fixed column, or else a random term.
struct Part {
  int first;
  const Column* column;
  const Factor* factor;
  std::optional<Absorber> absorber;
};

struct Ancestor {
  int response;
  std::vector<Part> parts;
};

class LinkMove : public CopyableMove<LinkMove> {
 public:
  LinkMove(const Structure& structure, int predator, const Link& link)
      : link_(link),
        predator_(predator),
        direction_(structure.model().n_values()),
        change_(structure.model().design.n_responses()),
        ones_(structure.model().n_cells()) {
    const Model& model = structure.model();
    ones_.fill(1);
    constant_absorber_ = structure.by_either(predator, ones_);
    for (int r = 0; r <= link.prey; ++r) {
      const std::vector<int> reached = lineage(model.design, r);
      if (std::binary_search(reached.begin(), reached.end(), link.prey)) add_ancestor(structure, r);
    }
    for (const int r : lineage(model.design, predator)) {
      backfitters_.emplace_back(model, r);
      change_[r] = Column(model.n_cells());
    }
  }

  const char* name() const override { return "link"; }

  void run(Chain& chain) override {
    std::fill(direction_.begin(), direction_.end(), 0.0);
    direction_[link_.position] = 1;
    const bool absorbed = absorb_parts(chain);
    if (!absorbed) backfit_the_rest(chain);

    Gaussian prior;
    for_each_moved_run(chain,
                       [&](int first, int n) { prior += chain.prior_along(direction_, first, n); });
    const double step = absorbed ? prior.draw(chain.stream) : step_with_likelihood(chain, prior);
    for_each_moved_run(chain, [&](int first, int n) {
      for (int i = first; i < first + n; ++i) chain.values[i] += step * direction_[i];
    });
  }

 private:
  void add_ancestor(const Structure& structure, int r) {
    const ResponseDesign& response = structure.model().design.responses[r];
    Ancestor ancestor{r, {}};
    int position = response.fixed.first;
    for (const Column& column : response.fixed.x) {
      ancestor.parts.push_back(
          {position++, &column, nullptr, structure.by_either(predator_, column)});
    }
    for (const LevelEffects& term : response.random) {
      ancestor.parts.push_back(
          {term.first, nullptr, &term.factor, structure.by_either(predator_, term.factor)});
    }
    ancestors_.push_back(std::move(ancestor));
  }

  template <typename Visit>
  void for_each_moved_run(const Chain& chain, const Visit& visit) const {
    visit(link_.position, 1);
    for (const Backfitter& backfitter : backfitters_)
      for_each_run(chain.model.design.responses[backfitter.response()], visit);
  }

  // Returns whether all were absorbed. If not, the others are in the predator's change.
  bool absorb_parts(Chain& chain) {
    Column& left = change_[predator_];
    bool all = true;
    // `values` has a value for each of the absorber's directions.
    const auto absorbs = [&](const std::optional<Absorber>& absorber, double share,
                             const double* values) {
      if (!absorber || !absorber->worth_using(chain)) {
        if (std::exchange(all, false)) left.clear();
        return false;
      }
      for (const Direction& unit : absorber->directions) {
        const double amount = share * *values++;
        for (const auto& [position, weight] : unit) direction_[position] -= amount * weight;
      }
      return true;
    };
    double constant = -link_.centre;
    for (const Ancestor& ancestor : ancestors_) {
      pass_down(chain.model.design, chain.values, ancestor.response, share_);
      const double share = share_[link_.prey];
      for (const Link& link : chain.model.design.responses[ancestor.response].links) {
        constant -= share * chain.values[link.position] * link.centre;
      }
      for (const Part& part : ancestor.parts) {
        const double* value = &chain.values[part.first];
        if (absorbs(part.absorber, share, value)) continue;
        if (part.column != nullptr) {
          left.add(share * *value, *part.column);
        } else {
          add_by_level(*part.factor, value, share, left);
        }
      }
    }
    if (constant != 0 && !absorbs(constant_absorber_, 1, &constant)) left.add(constant, ones_);
    return all;
  }

  void backfit_the_rest(const Chain& chain) {
    for (Backfitter& backfitter : backfitters_) {
      const int r = backfitter.response();
      if (r != predator_) {
        change_[r].clear();
        for (const Link& link : chain.model.design.responses[r].links) {
          if (change_[link.prey].size() > 0)
            change_[r].add(chain.values[link.position], change_[link.prey]);
        }
      }
      backfitter.fit_fixed(chain.precision, change_[r], direction_);
      backfitter.fit_random(chain.precision, change_[r], direction_);
    }
  }

  double step_with_likelihood(Chain& chain, const Gaussian& prior) {
    reached_.clear();
    for (const Backfitter& backfitter : backfitters_) {
      reached_.push_back({backfitter.response(), 1, &change_[backfitter.response()]});
    }
    return step_on_cells(chain, reached_, prior);
  }

  Link link_;
  int predator_;
  std::vector<Ancestor> ancestors_;
  std::vector<Backfitter> backfitters_;  // of the predator and its descendants
  std::vector<double> share_;
  Values direction_;
  Matrix change_;  // by response, for a unit step; empty where the step cannot reach
  std::vector<EtaChange> reached_;
  Column ones_;
  std::optional<Absorber> constant_absorber_;
};

}  // namespace

std::unique_ptr<Move> link_move(const Structure& structure, int response, const Link& link) {
  return std::make_unique<LinkMove>(structure, response, link);
}

}  // namespace cetastat::counts
