// Reads clauses, and writes them so that assertz/1 takes them.
#pragma once

#include "algorithms/clauses/reduction.h"
#include "swi/convert/term_reader.h"

namespace generalize::swi {

// `Head :- Body` or a fact. The body is a conjunction or a list. A variable that stands as a
// literal, under \+ or a module too, is read as call(V). Literals count once, unless ordered(true).
Clause read_clause(TermReader& reader, term_t clause);
std::pair<Clause, Clause> read_clauses(Call& call, term_t left, term_t right);

// The halves of read_clause(), for a clause that is already in the store. Errors show `source`.
TermId head_of(Call& call, TermId clause, term_t source);
Goal body_of(Call& call, TermId clause);

// The clause as one term of the store, with call(V) for each variable where a goal belongs.
TermId clause_term(Call& call, const Clause& clause);

// Takes call/1 off the goals inside control constructs. True if one of them was a variable.
bool strip_inner_calls(Call& call, Goal& body);

}  // namespace generalize::swi
