// The part of a large background that a bottom clause may use.
#pragma once

#include "algorithms/clauses/meaning/modes.h"
#include "algorithms/matching/host.h"

namespace generalize {

// Facts of `world`, in their order, among which are all that saturate() takes in `depth` layers
// from the subterms of `start`. The modes are in `store`, and the other terms are the world's.
Goal facts_in_reach(const TermStore& store, const Array<Mode>& modes, const Goal& start,
                    uint64_t depth, World& world);

}  // namespace generalize
