// Finds where to cut one pair of terms, so that its variables fit those already chosen.
#pragma once

#include <optional>

#include "algorithms/cutting/model/variable_set.h"
#include "algorithms/problem/generalization.h"
#include "base/containers/array.h"
#include "base/random.h"
#include "terms/forms.h"

namespace generalize::cutting {

struct CutStyle {
  static constexpr uint32_t kAlways = 8;

  uint32_t shallowness = 0;  // how often, out of kAlways, a cut is tried before an expansion
  bool reuse = false;        // stop at every pair that is a variable already
  size_t most_new = SIZE_MAX;
  bool exhaustive = false;  // backtrack for as long as the budget lasts, and not just a little
  const ChosenForms* forms = nullptr;  // under laws, the only ones to try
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
        choices_(budget),
        finished_(budget) {}

  // Generalizes two terms of one functor, keeping that functor. On success gives τ, and has added
  // each of used() to the variables.
  std::optional<Value> expand(TermPair root, const CutStyle& style);
  const Array<TermPair>& used() const { return used_; }
  // Takes used() out of the variables again.
  void undo() { release(0); }

  // The pairs of terms visited so far.
  uint64_t work() const { return work_; }

 private:
  static constexpr uint32_t kEnd = UINT32_MAX;
  static constexpr Value kUnknown = -1;

  // The agenda is a linked list, so that going back to a choice takes constant time.
  struct Task {
    TermPair pair;
    uint32_t next;
    Value tau_before;  // kUnknown, unless the task is to remember the τ of a finished pair
  };
  // The ways to generalize a pair, in the order of trying: its forms from `first_form` round, with
  // a cut before or after them.
  struct Ways {
    TermPair pair;
    uint32_t next;
    uint32_t count;
    uint32_t cut_at;  // kEnd if it can't be cut
    uint32_t first_form;
  };
  struct Choice {
    Ways ways;
    uint32_t agenda;
    size_t tasks;
    size_t used;
    size_t remembered;
    Value tau;
  };

  bool perform(Task task);
  bool cut(TermPair pair);
  bool begin(TermPair pair, bool may_cut);
  uint32_t likeliest_form(TermPair pair, const Forms::List& forms);
  bool try_next(Ways ways);
  bool open(TermPair pair, uint32_t form);
  bool retry();
  void push(TermPair pair, Value tau_before);
  void release(size_t keep);

  const Problem& problem_;
  const TermStore& store_;
  VariableSet& variables_;
  Budget& budget_;
  Forms forms_;
  Random random_;
  uint64_t work_ = 0;

  TermPair root_{};
  CutStyle style_;
  size_t size_before_ = 0;
  Value tau_ = 0;
  uint32_t agenda_ = kEnd;
  PagedArray<Task> tasks_;
  PagedArray<Choice> choices_;
  Array<TermPair> used_;
  FlatMap<Value> finished_;
  Array<uint64_t> remembered_;
};

}  // namespace generalize::cutting
