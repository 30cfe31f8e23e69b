// Reads goals and literals, and says what is wrong with those that are none.
#pragma once

#include "swi/convert/term_reader.h"

namespace generalize::swi {

// A list of literals or a conjunction. Literals count once, unless the call is ordered(true).
Goal read_goal(TermReader& reader, term_t goal);

// Two goals, with the call's criteria, and normal under its laws.
Problem read_problem(Call& call, term_t left, term_t right);

TermId read_literal(TermReader& reader, term_t literal);

// The members of a conjunction that is already in the store, without `true`, and not yet checked.
// A prepared goal counts as the conjunction of its literals.
Goal flatten_conjunction(Call& call, TermId conjunction);

void require_literal(const Call& call, TermId literal);

// Keeps the first of equal literals, unless the call is ordered(true).
void drop_repeats(Call& call, Goal& goal);

}  // namespace generalize::swi
