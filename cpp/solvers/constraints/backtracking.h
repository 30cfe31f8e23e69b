// The one search for a solution of a TableNetwork: try a value, propagate, and else rule it out.
#pragma once

#include <functional>
#include <optional>

#include "base/containers/array.h"
#include "base/random.h"
#include "solvers/constraints/agenda.h"
#include "solvers/constraints/orbit_pruning.h"

namespace generalize {

enum class Verdict : uint8_t { kSolved, kRefuted, kUndecided };

// What to try next, on a variable with several values; nullopt when the domains are a solution.
using Chooser = std::function<std::optional<Binding>(const Domains&)>;

struct Strategy {
  // Without one, the search takes the tightest of `variables`, solves independent parts apart, and
  // may break symmetry.
  Chooser choose;
  Span<uint32_t> variables{nullptr, 0};
};

struct Decision {
  enum Kind : uint8_t {
    kOpen,      // taken, and its opposite is still to be searched
    kTaken,     // taken, and its opposite is of no concern
    kRuledOut,  // the opposite of a binding
  };
  Binding binding;
  Kind kind;

  bool operator==(const Decision& other) const {
    return binding.variable == other.binding.variable && binding.value == other.binding.value &&
           kind == other.kind;
  }
};
using Path = Unleased<Decision>;

// It starts from the domains as they are, and takes a level for each binding. What it rules out
// before its first binding stays ruled out. Its steps throw LimitReached.
class Backtracking {
 public:
  // `orbits` must be of the same domains, or null, as it is for a Chooser.
  Backtracking(Domains& domains, const Strategy& strategy, OrbitPruning* orbits, Budget& budget);

  // Goes on until the domains are a solution, or `patience` failures have passed, or `is_over`.
  // With `random`, it does not always take the lowest value.
  Verdict run(uint64_t patience, Random* random = nullptr,
              const std::function<bool()>& is_over = {});
  // Forgets all decisions, for the next run() to start from the domains as they are then.
  void restart();

  Span<Decision> path() const { return path_; }
  // Bindings that were made on the domains before the start. Symmetries must fix them.
  Unleased<Binding> given;

 private:
  struct ChoicePoint {
    uint32_t decision;  // in path_
    uint32_t level;
    Agenda::Mark agenda;
    Work work;
  };

  std::optional<Binding> choose(Random* random);
  bool take(Binding binding);
  bool backtrack();

  Domains& domains_;
  Strategy strategy_;
  OrbitPruning* orbits_;
  Budget& budget_;
  Work first_work_;
  Work credit_ = 0;  // the work that looking for parts may take
  Agenda agenda_;
  Array<Decision> path_;
  Array<ChoicePoint> open_;
  Array<Binding> taken_;
};

}  // namespace generalize
