// Plotkin's least general generalization: a literal for every two literals of one kind.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "algorithms/clauses/reduction.h"
#include "algorithms/problem/generalization.h"

namespace generalize {

// Literals of one kind have one functor, and their generalization is of that kind too.
using KindOf = std::function<uint32_t(TermId)>;

// Of one clause or more; nullopt if their heads differ in kind. The head is the first literal of
// the result, and the first in the count of `partners`. Images are not set.
// Throws OverMemoryLimit before it builds a product that has too many literals or variables.
std::optional<Generalization> lgg(TermStore& store, const std::vector<Clause>& clauses,
                                  const KindOf& kind_of, bool reduced, Budget& budget);

}  // namespace generalize
