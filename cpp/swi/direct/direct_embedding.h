// The whistle on two short lists of small literals, straight on Prolog's stacks. Most questions
// fail on the predicates alone, where reading both goals would visit everything.
#pragma once

#include <optional>

#include "algorithms/single_terms/embedding.h"
#include "swi/call/prolog.h"

namespace generalize::swi {

// Gives 0 if no pairing embeds `earlier` in `later`, and the list of the partners if just one does.
// Gives nullopt for all else, bad input too, but 0 may come before a cycle is seen. Binds nothing.
std::optional<term_t> direct_partners(term_t earlier, term_t later, Numbers numbers);

}  // namespace generalize::swi
