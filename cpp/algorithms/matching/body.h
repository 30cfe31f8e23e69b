// Turns the body of a clause into a query, reading it as Prolog would run it: a literal is looked
// up if the facts have its predicate, computed if it is a simple built-in, and otherwise called.
// prover.h defines the words.
#pragma once

#include <optional>

#include "algorithms/matching/query.h"

namespace generalize {

// An example will supply the values of the terms `given`, and the caller will read those of the
// variables `wanted`. Gives nullopt for a body that only the host can run: one with a cut, a branch
// or an opaque rule, or with an equation that makes a cyclic term.
std::optional<Query> read_body(TermStore& store, const Goal& given, const Goal& body,
                               const Goal& wanted, World& world);

// Whether the facts define the literal's predicate. For m:p(X), some fact must be p/1 with a
// module.
bool is_looked_up(const TermStore& store, TermId literal, World& world);

}  // namespace generalize
