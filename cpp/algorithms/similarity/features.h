// Sums up a group of goals as a set of weighted features, for a cheap bound on τ of an msg.
#pragma once

#include "algorithms/problem/problem.h"
#include "base/containers/array.h"
#include "base/containers/lists.h"

namespace generalize {

// Goals that are matched one-to-one with those of another group: the clauses of a predicate, say.
using GoalGroup = Unleased<Goal>;

// The weights of a group's features add up to its τ. Those of the features that two groups share
// add up to at least the τ that they have in common. Rare features have the lowest numbers.
struct Features {
  explicit Features(Budget& budget) : of_group(budget), weight(budget) {}

  // Ascending. It stops short of the first group whose terms share too much to be unfolded.
  Lists<uint32_t> of_group;
  Array<Value> weight;
};

Value group_tau(const TermStore& store, const GoalGroup& group);

Features find_features(const TermStore& store, const Array<const GoalGroup*>& groups,
                       const Criteria& criteria, Budget& budget);

}  // namespace generalize
