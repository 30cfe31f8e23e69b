// Reduction and subsumption under laws, by the searches that know no laws.
//
// A clause is encoded in a store of its own. A literal becomes one literal for each of its forms. A
// subterm that has forms gets a name, which is a new variable or, if the subterm is ground, a new
// constant; and each form gets a literal that links the name to the arguments. A substitution
// between two encodings is then one between the clauses under the laws, and the other way round.
// An encoding grows with the sum of the numbers of forms, and not with their product.
#pragma once

#include "algorithms/clauses/reduction.h"

namespace generalize {

// As find_reduction(), under the store's laws if it has any. The clause need not be normal. Of
// literals that the laws make equal, only the first can stay.
Reduction find_reduction_modulo(TermStore& store, const Clause& clause, Budget& budget);

// θ-subsumption under the store's laws, which it must have. Throws LimitReached.
bool subsumes_modulo(TermStore& store, const Clause& general, const Clause& specific,
                     Budget& budget);

}  // namespace generalize
