// The order in which a reduced body still runs.
#pragma once

#include <functional>

#include "algorithms/clauses/meaning/syntax.h"
#include "base/containers/array.h"
#include "terms/clause.h"

namespace generalize {

// Whether it matters to a literal what has run before it.
using NeedsInputs = std::function<bool(TermId)>;

// True of control constructs, built-ins and rules. It asks the host once for each predicate.
NeedsInputs computing_literals(Syntax& syntax);

// A clause that a user wrote is taken to run. An unreduced lgg does not, where it pairs `X > 1`
// with a test of something else, and loses X.
enum class Origin : uint8_t { kWritten, kProduct };

// For each literal of the body, `stand_ins` has the position of the one that stays in its place:
// its own, if it stays. Gives the positions of those that stay, in the order to run them. That is
// their own order, except that a stand-in moves up ahead of a literal that needs its inputs.
Array<uint32_t> run_order(const TermStore& store, const Clause& clause,
                          const Array<uint32_t>& stand_ins, const NeedsInputs& needs_inputs,
                          Origin origin, Budget& budget);

}  // namespace generalize
