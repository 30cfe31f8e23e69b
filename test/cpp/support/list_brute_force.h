// The definitions for any number of goals, tried out in full: every choice of goals and of tuples,
// with every way to cut each tuple and, under laws, every form of each occurrence of a term.
// It shares no code with the methods, and is practical up to some twelve literals in all.
#pragma once

#include <map>
#include <optional>

#include "algorithms/goal_lists.h"

namespace generalize::testing {

// For each literal of a generalization, its position in every goal. They are sorted.
using TupleChoice = Unleased<Unleased<uint32_t>>;

// Every valid choice of tuples, with the best that it can score. The goals are as written.
std::map<TupleChoice, Optimum> score_all_tuples(const TermStore& store, const Array<Goal>& goals,
                                                const Criteria& criteria);

// nullopt if too few heads have a generalization.
std::optional<Optimum> brute_force(const TermStore& store, const Array<Goal>& goals,
                                   const ListRequest& request);

}  // namespace generalize::testing
