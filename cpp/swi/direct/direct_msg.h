// The msg of two small terms, straight on Prolog's stacks. It never looks below a pair of subterms
// that differ, where reading both terms would visit everything.
#pragma once

#include "swi/call/prolog.h"

namespace generalize::swi {

// Gives 0, and binds nothing, if the terms have a dict, a prepared goal, or much in common, as
// two cyclic ones can.
term_t direct_msg(term_t left, term_t right, bool keep_shared);

}  // namespace generalize::swi
