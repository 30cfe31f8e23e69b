// For callers that have a Call and no Syntax.
#pragma once

#include "algorithms/clauses/meaning/control.h"
#include "swi/convert/prolog_syntax.h"

namespace generalize::swi {

inline bool is_conjunction(Call& call, TermId term) {
  return generalize::is_conjunction(PrologSyntax(call), term);
}
inline TermId under_wrappers(Call& call, TermId literal) {
  return generalize::under_wrappers(PrologSyntax(call), literal);
}

}  // namespace generalize::swi
