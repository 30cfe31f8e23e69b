// Reads mode declarations, and says what is wrong with those that are none.
#pragma once

#include "algorithms/clauses/meaning/modes.h"
#include "swi/convert/term_reader.h"

namespace generalize::swi {

// A list of modeh(Recall, Atom) and modeb(Recall, Atom). Recall is a positive integer, or * or inf
// for all answers, as when it is left out. GILPS's third argument of modeb is allowed.
Modes read_modes(TermReader& reader, term_t list);

}  // namespace generalize::swi
