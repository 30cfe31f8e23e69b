// Makes a generalization of many goals as deep as its tuples allow.
#pragma once

#include "algorithms/problem/generalization.h"

namespace generalize {

// Replaces variables by terms until none can be without breaking injectivity or, for the lcg with
// min_vars, adding to their number. Variables that stand for the same terms become one. It goes on
// after a limit. Under laws the images are normal, and the literals that it gives need not be.
void deepen(TermStore& store, const Criteria& criteria, Generalization& general, Budget& budget);

// The deepest generalization of the literals that `partners` has for each of the goals.
Generalization generalize_tuples(TermStore& store, const Array<const Goal*>& goals,
                                 Array<Unleased<uint32_t>> partners, Budget& budget);

}  // namespace generalize
