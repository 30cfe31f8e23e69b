// The paper's three anti-unification operators on a pair of literals.
#pragma once

#include <optional>

#include "base/budget.h"
#include "terms/fold.h"

namespace generalize {

enum class LiteralOperator : uint8_t { kShallow, kRenaming, kDeep };

// Gives nullopt for the paper's ⊥.
std::optional<TermId> apply_operator(TermStore& store, LiteralOperator op, TermPair literals,
                                     Budget& budget);

}  // namespace generalize
