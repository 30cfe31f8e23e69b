// Finds where to cut one pair of terms, so that its variables fit those already chosen. It walks
// the terms themselves and needs no table, so the heuristics can use it on goals of any size. It
// gives the first cuts that fit, which need not be the best. ../optimizer.h defines the words.
#pragma once

#include <optional>

#include "algorithms/cutting/model/variable_set.h"
#include "algorithms/problem/generalization.h"
#include "base/containers/array.h"
#include "base/random.h"
#include "terms/forms.h"

namespace generalize::cutting {

// It says in which order the Cutter tries the ways of a site, and when it gives up.
struct CutStyle {
  static constexpr uint32_t kAlways = 8;

  // In so many cases out of kAlways, a cut is tried before the expansions.
  uint32_t shallowness = 0;
  // If set, a site that is a variable already is always cut.
  bool reuse = false;
  // At most so many variables may be added.
  size_t most_new = SIZE_MAX;
  // If set, backtracking goes on for as long as the budget lasts. Otherwise it soon gives up.
  bool exhaustive = false;
  // If given, these are the only forms to try.
  const ChosenForms* forms = nullptr;
};

class Cutter {
 public:
  Cutter(const Problem& problem, VariableSet& variables, Budget& budget)
      : problem_(problem),
        store_(problem.store),
        variables_(variables),
        budget_(budget),
        forms_(store_, budget),
        tasks_(budget),
        choice_points_(budget),
        finished_(budget) {}

  // Generalizes two terms of one functor, keeping that functor. On success it gives their τ, and
  // used() lists the sites that it has cut and added to the variables. On failure it adds none.
  std::optional<Value> expand(TermPair root, const CutStyle& style);
  const Array<TermPair>& used() const { return used_; }
  // Takes used() out of the variables again.
  void undo() { release(0); }

 private:
  static constexpr uint32_t kEnd = UINT32_MAX;
  static constexpr Value kUnknown = -1;

  // A site that is still to be generalized. The tasks form a linked list, the agenda, so that going
  // back to a choice point takes constant time.
  struct Task {
    TermPair pair;
    uint32_t next;
    // If this is not kUnknown, the site is finished, and the task is to remember the τ that it
    // added.
    Value tau_before;
  };
  // The ways to generalize a site, numbered in the order of trying. The expansions start at
  // `first_form` and wrap around, and the cut comes before or after them all.
  struct Ways {
    TermPair pair;
    uint32_t next;
    uint32_t count;
    // This is the number of the cut, or kEnd if the site can't be cut.
    uint32_t cut_at;
    uint32_t first_form;
  };
  // The ways of a site that are still untried, and the state to restore before trying the next.
  struct ChoicePoint {
    Ways ways;
    uint32_t agenda;
    size_t tasks;
    size_t used;
    size_t remembered;
    Value tau;
  };

  // These give false on a clash, after which retry() goes back to the last choice point.
  bool perform(Task task);
  bool cut(TermPair pair);
  bool begin(TermPair pair, bool may_cut);
  uint32_t likeliest_form(TermPair pair, const Forms::List& forms);
  bool try_next(Ways ways);
  bool descend(TermPair pair, uint32_t form);
  bool retry();
  void push(TermPair pair, Value tau_before);
  void release(size_t keep);

  const Problem& problem_;
  const TermStore& store_;
  VariableSet& variables_;
  Budget& budget_;
  Forms forms_;
  Random random_;

  TermPair root_{};
  CutStyle style_;
  size_t size_before_ = 0;
  Value tau_ = 0;
  uint32_t agenda_ = kEnd;
  PagedArray<Task> tasks_;
  PagedArray<ChoicePoint> choice_points_;
  Unleased<TermPair> used_;
  // It holds the τ of each large site that is generalized already. Its keys are listed in
  // `remembered_`, in the order in which backtracking has to forget them.
  FlatMap<Value> finished_;
  Unleased<uint64_t> remembered_;
};

}  // namespace generalize::cutting
