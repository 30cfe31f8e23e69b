// What the predicates that run queries read and write alike.
#pragma once

#include "swi/convert/term_reader.h"

namespace generalize::swi {

// Splits {A, B} and M:(A, B) if the call's laws say so.
Goal read_apart(Call& call, Goal literals);

// A list of ground facts, or the handle of one.
Goal read_background_facts(TermReader& reader, term_t facts);

}  // namespace generalize::swi
