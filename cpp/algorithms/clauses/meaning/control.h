// Control constructs in a body, and the two ways to spell a goal that is a variable: V and call(V).
#pragma once

#include <functional>

#include "algorithms/clauses/meaning/syntax.h"
#include "base/containers/array.h"
#include "terms/clause.h"

namespace generalize {

// Whether the term is (A, B) or true, which a body loses when it is flattened.
bool is_conjunction(const Syntax& syntax, TermId term);

// Whether the term is \+ Goal, not(Goal) or Module:Goal. Goal is its last argument.
bool is_wrapper(const Syntax& syntax, TermId term);
TermId under_wrappers(const Syntax& syntax, TermId literal);

// A wrapper, a conjunction, a disjunction or an if-then.
bool is_control(const Syntax& syntax, TermId term);

// The literal with call(V) for each variable where a goal belongs.
TermId with_calls(Syntax& syntax, TermId literal);

// Replaces each goal below the control constructs of the literals.
void change_goals(Syntax& syntax, Goal& literals, const std::function<TermId(TermId)>& change);

// Spells not(Goal) as \+ Goal, wherever a goal belongs. That can make two literals equal.
void standardize_negations(Syntax& syntax, Goal& literals);
TermId with_standard_negations(Syntax& syntax, TermId literal);

// The clause as one term that assertz/1 takes.
TermId clause_term(Syntax& syntax, const Clause& clause);

// Takes call/1 off the goals inside branches, which can make two literals equal. True if such a
// goal, or its module, is a variable: only then can another clause spell it differently.
bool strip_inner_calls(Syntax& syntax, Goal& body);

// Spells call(V) as V inside branches, so that it stands for any goal. It changes nothing if one of
// the clauses has call/1 of something else there, with which call(V) is to pair.
// True if a literal changed, which can make two equal.
bool uncall_variables(Syntax& syntax, Array<Clause>& clauses);

}  // namespace generalize
