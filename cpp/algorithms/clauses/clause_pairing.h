// The best one-to-one generalization of two clauses: their heads pair, and literals of one kind.
#pragma once

#include <array>
#include <optional>

#include "algorithms/clauses/meaning/syntax.h"
#include "algorithms/problem/generalization.h"
#include "terms/clause.h"

namespace generalize {

struct PairedClauses {
  // What `partners` counts in: each head, then its body as the store's laws read it.
  std::array<Goal, 2> literals;
  Generalization general;  // the head first
};

// nullopt if the heads have no generalization.
std::optional<PairedClauses> pair_clauses(Syntax& syntax, const Clause& left, const Clause& right,
                                          const Criteria& criteria, bool keep_shared);

}  // namespace generalize
