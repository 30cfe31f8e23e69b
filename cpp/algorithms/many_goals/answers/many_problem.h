// What the methods for any number of goals take and give.
//
// Each literal of a generalization stands for a *tuple* of literals, one from each goal, and each
// variable for a tuple of subterms. With a `min_support`, a generalization need only hold for some
// of the goals, which are its *support*.
#pragma once

#include "algorithms/problem/generalization.h"

namespace generalize {

// For each goal, positions in it: of the literals of one class, or of its literal in each tuple.
using Members = Unleased<Unleased<uint32_t>>;

// The goals are as those of a Problem.
struct ManyProblem {
  ManyProblem(TermStore& terms, Array<Goal> given, Criteria wanted)
      : store(terms),
        goals(std::move(given)),
        criteria(wanted),
        min_support(goals.size()),
        forced(goals.size()) {}

  bool needs_all_goals() const { return min_support == goals.size(); }
  // The size or τ.
  Value worth(const Goal& literals) const {
    return criteria.measure == Measure::kSize ? static_cast<Value>(literals.size())
                                              : checked(store.tau(literals));
  }

  TermStore& store;
  Array<Goal> goals;
  Criteria criteria;
  size_t min_support;
  // If it is false, the hardest problems get a fixed amount of work: see many_goals.h.
  bool is_exact = true;
  // Tuples that every answer must hold. With more than two goals these are the first literals.
  Members forced;
  // As in Problem, for two goals that are to be connected.
  Pairing forbidden;
};

struct ManyAnswer {
  Unleased<uint32_t> support;
  Generalization general;  // its images and partners are in step with the support
};

}  // namespace generalize
