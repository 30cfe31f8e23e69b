// The relative lgg of two examples under mode declarations.
#pragma once

#include "algorithms/clauses/meaning/modes.h"
#include "algorithms/clauses/modulo/mode_speller.h"
#include "algorithms/problem/generalization.h"

namespace generalize {

// Progol's most specific clause of an example, over facts.
struct BottomClause {
  Clause lifted;  // with a variable for each term of a type, but at #Type
  Clause ground;  // literal by literal, what that stands for
};

// The head of `example` fits `head`, and its body is the facts, each once. The head itself
// is left out of them.
BottomClause saturate(Syntax& syntax, const Mode& head, const Array<Mode>& body,
                      const Clause& example, uint64_t depth);

// The lgg of two bottom clauses of the mode `head`, less the literals whose inputs nothing binds.
// It runs in its order. `partners` and the limits are as for lgg(). Under laws, `speller` is the
// one that has spelled the examples, and a literal may have its inputs only in another spelling.
Generalization moded_lgg(Syntax& syntax, const Mode& head, const Array<Mode>& body,
                         const Clause& left, const Clause& right, bool reduced,
                         ModeSpeller* speller = nullptr);

}  // namespace generalize
