// Reads the body of a clause as a program: what is looked up, computed, and called.
#pragma once

#include <optional>

#include "algorithms/matching/query.h"

namespace generalize {

// `given` and `wanted` are as for QueryBuilder. Gives nullopt for a body that only the host can
// run: one with a cut, a branch or an opaque rule, or with an equation that makes a cyclic term.
std::optional<Query> read_body(TermStore& store, const Goal& given, const Goal& body,
                               const Goal& wanted, World& world);

// Whether the facts define the literal's predicate. For m:p(X), that is p in some module.
bool is_looked_up(const TermStore& store, TermId literal, World& world);

}  // namespace generalize
