// Homeomorphic embedding: can one term be made from another by deleting symbols?
#pragma once

#include "solvers/budget.h"
#include "terms/term_store.h"

namespace generalize {

// Any variable embeds in any variable. Each pair of subterms is decided at most once.
bool embeds(const TermStore& store, TermId small, TermId large, Budget& budget);

}  // namespace generalize
