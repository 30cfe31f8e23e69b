// Reads clauses, and says what is wrong with those that are none.
#pragma once

#include "swi/convert/term_reader.h"
#include "terms/clause.h"

namespace generalize::swi {

// `Head :- Body` or a fact. The body is a conjunction or a list. A variable that stands as a
// literal, under \+ or a module too, is read as call(V). Literals count once, unless ordered(true).
Clause read_clause(TermReader& reader, term_t clause);
// These two also read not(Goal) as \+ Goal, for comparing clauses.
Clause read_standard_clause(TermReader& reader, term_t clause);
std::pair<Clause, Clause> read_clauses(Call& call, term_t left, term_t right);

// The halves of read_clause(), for a clause that is already in the store. Errors show `source`.
TermId head_of(Call& call, TermId clause, term_t source);
Goal body_of(Call& call, TermId clause);

// As the core's strip_inner_calls(), and the literals then count once.
bool strip_inner_calls(Call& call, Goal& body);

}  // namespace generalize::swi
