// Reads mode declarations, and says what is wrong with those that are none.
#pragma once

#include "algorithms/clauses/meaning/modes.h"
#include "swi/convert/term_reader.h"

namespace generalize::swi {

// A list of modeh(Recall, Atom) and modeb(Recall, Atom). Recall is a positive integer, or * or inf
// for all answers, as when it is left out. GILPS's third argument of modeb is allowed.
Modes read_modes(TermReader& reader, term_t list);

// A list of mode(Side, Recall, Pattern, Places), where Side is modeh or modeb, Recall is an integer
// or *, and Places has a place(Role, Type, Variable) for each variable of Pattern.
term_t write_modes(Call& call, const Modes& modes);

}  // namespace generalize::swi
