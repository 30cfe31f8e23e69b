// The outputs of a match of one goal or clause into another: substitution, pairing and unmatched.
//
// The search gives only the substitution. A literal's partner is found afterwards, as the literal
// of the other side that equals its instance.
#pragma once

#include <array>

#include "swi/queries/goal_bridge.h"
#include "terms/clause.h"
#include "terms/matcher.h"

namespace generalize::swi {

// Whether `general` can be matched into `specific`. A goal is a clause without a head.
struct Question {
  Clause general{kNoTerm, {}};
  Clause specific{kNoTerm, {}};
  // If it is not null, it is searched in place of the specific body. That body is then either in
  // step with it, or empty because a handle was not copied.
  PreparedGoal prepared;
  // If literals were rewritten for matching: for each side, how they are to be shown.
  const std::array<FlatMap<TermId>, 2>* as_written = nullptr;
};

// Whether there is an option pairing/1 or unmatched/1.
bool asks_for_literals(const Options& options);
// Whether the outputs need more of the specific goal than the literals that are matched.
bool asks_for_whole_goal(const Options& options);

// Reads the bodies as the call's laws say, and prepares the specific one unless it is a handle.
void prepare_question(Call& call, Question& question);

// Unifies the outputs of the call, for a match that was found in its store.
bool unify_match(Call& call, const Question& question, const Matcher& matcher, term_t substitution);
// Unifies the outputs of `asking`, for a match in the prepared goal. `images` has a term of the
// bridge for each variable of the general side.
bool unify_match(Call& call, const Options& asking, const Question& question, Bridge& bridge,
                 FlatMap<TermId> images, term_t substitution);

}  // namespace generalize::swi
