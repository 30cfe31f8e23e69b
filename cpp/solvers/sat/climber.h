// Local search for a model with few faults, as core_guided.h has them. That search has its best
// model last, so this one gives the early answers.
//
// A move takes a fault of the present model, and asks for a model without it and with no new one.
// If there is none, it allows one fault of the core. Moves that gain nothing are kept too, since
// most gains lie beyond a plateau.
#pragma once

#include "base/random.h"
#include "solvers/sat/sat_solver.h"

namespace generalize::sat {

class Climber {
 public:
  Climber(Solver& solver, Budget& budget) : solver_(solver), budget_(budget) {}

  // True if the solver now holds a model, which is then the present one.
  bool move(Span<Bit> faults) {
    if (is_avoided_.size() != faults.size()) is_avoided_.assign(faults.size(), false);
    budget_.poll(8 * faults.size());
    assumptions_.clear();
    Unleased<Bit> present;
    for (size_t i = 0; i < faults.size(); ++i)
      (is_avoided_[i] ? assumptions_ : present).push_back(~faults[i]);
    // Their order decides which core is found.
    for (size_t i = assumptions_.size(); i > 1; --i)
      std::swap(assumptions_[i - 1], assumptions_[random_.below(i)]);
    if (present.empty()) return false;
    const Bit aim = present[random_.below(present.size())];
    assumptions_.insert(assumptions_.begin(), aim);
    for (size_t allowed = random_.below(kMovesPerLoss) == 0 ? 2 : 1;; --allowed) {
      const Answer answer =
          solver_.solve(assumptions_, budget_.work() + kLeastWork + kWorkPerFault * faults.size());
      if (answer == Answer::kModel) break;
      Array<Bit> core = solver_.core();
      core.erase(std::remove(core.begin(), core.end(), aim), core.end());
      if (answer == Answer::kPaused || allowed == 0 || core.empty()) return false;
      assumptions_.erase(
          std::find(assumptions_.begin(), assumptions_.end(), core[random_.below(core.size())]));
    }
    for (size_t i = 0; i < faults.size(); ++i) is_avoided_[i] = !solver_.holds(faults[i]);
    return true;
  }

  // For other faults.
  void start_over() { is_avoided_.clear(); }

 private:
  // One move in so many may allow two faults, which leads out of a local optimum.
  static constexpr uint32_t kMovesPerLoss = 16;
  static constexpr Work kLeastWork = 200'000;
  static constexpr Work kWorkPerFault = 20'000;

  Solver& solver_;
  Budget& budget_;
  Random random_;
  Unleased<bool> is_avoided_;
  Unleased<Bit> assumptions_;
};

}  // namespace generalize::sat
