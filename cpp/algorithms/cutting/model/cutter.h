// Finds where to cut one pair of terms, so that its variables fit those already chosen.
#pragma once

#include <optional>
#include <vector>

#include "algorithms/cutting/model/variable_set.h"
#include "base/budget.h"
#include "base/random.h"

namespace generalize::cutting {

struct CutStyle {
  static constexpr uint32_t kAlways = 8;

  uint32_t shallowness = 0;  // how often, out of kAlways, a cut is tried before an expansion
  bool reuse = false;        // stop at every pair that is a variable already
  size_t most_new = SIZE_MAX;
  bool exhaustive = false;  // backtrack for as long as the budget lasts, and not just a little
};

class Cutter {
 public:
  Cutter(const Problem& problem, VariableSet& variables, Budget& budget)
      : store_(problem.store),
        may_cut_(chooses_cuts(problem.criteria)),
        variables_(variables),
        budget_(budget),
        lease_(budget) {}

  // Generalizes two terms of one functor, keeping that functor. On success gives τ, and has added
  // each of used() to the variables.
  std::optional<Value> expand(TermPair root, const CutStyle& style);
  const std::vector<TermPair>& used() const { return used_; }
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
  struct Choice {
    TermPair pair;
    bool cut;  // the way not yet tried
    uint32_t agenda;
    size_t tasks;
    size_t used;
    size_t remembered;
    Value tau;
  };

  bool perform(Task task);
  bool cut(TermPair pair);
  bool open(TermPair pair, bool remember);
  bool retry();
  void push(TermPair pair, Value tau_before);
  void release(size_t keep);

  const TermStore& store_;
  bool may_cut_;
  VariableSet& variables_;
  Budget& budget_;
  Lease lease_;
  Random random_;
  uint64_t work_ = 0;
  size_t leased_tasks_ = 0;

  CutStyle style_;
  size_t size_before_ = 0;
  Value tau_ = 0;
  uint32_t agenda_ = kEnd;
  PagedArray<Task> tasks_;
  PagedArray<Choice> choices_;
  std::vector<TermPair> used_;
  FlatMap<Value> finished_;
  std::vector<uint64_t> remembered_;
};

}  // namespace generalize::cutting
