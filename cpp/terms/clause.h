// A clause: a head and the literals of its body.
#pragma once

#include "terms/term_store.h"

namespace generalize {

struct Clause {
  TermId head;
  Goal body;
};

// All its literals, the head first.
inline Goal with_head(const Clause& clause) {
  Goal literals{clause.head};
  literals.append(clause.body.begin(), clause.body.end());
  return literals;
}

}  // namespace generalize
