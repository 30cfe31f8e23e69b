// Homeomorphic embedding: can one term be made from another by deleting symbols?
#pragma once

#include "base/budget.h"
#include "terms/term_store.h"

namespace generalize {

// A number embeds in itself, in one of no less magnitude, or in any.
enum class Numbers : uint8_t { kEqual, kMagnitude, kAny };

// Any variable embeds in any variable. Each pair of subterms is decided at most once.
bool embeds(const TermStore& store, TermId small, TermId large, Budget& budget);

}  // namespace generalize
