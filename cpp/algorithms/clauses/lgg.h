// Plotkin's least general generalization: a literal for every two literals of one kind.
#pragma once

#include <functional>
#include <optional>

#include "algorithms/clauses/meaning/run_order.h"
#include "algorithms/clauses/reduction.h"
#include "algorithms/problem/generalization.h"
#include "base/containers/array.h"

namespace generalize {

// Literals of one kind have one functor, and their generalization is of that kind too.
using KindOf = std::function<uint32_t(TermId)>;

// Takes the positions of two literals in their bodies.
using AddPair = std::function<void(Match)>;

struct LggParams {
  KindOf kind_of;
  bool reduced = true;
  NeedsInputs needs_inputs = [](TermId) { return false; };
  // If set, it picks the pairs of the product, each once, in an order in which they run.
  std::function<void(const Clause&, const Clause&, const AddPair&)> each_pair = {};
  // With `each_pair`, under laws: the ways to write some heads, or some literals of a body. These
  // are then paired as they are written.
  std::function<Goal(const Goal&, bool are_heads)> spellings = {};
};

// Of one clause or more; nullopt if their heads differ in kind. The head is the first literal of
// the result, and the first in the count of `partners`. Images are not set.
// Under laws it is the other way round, for two clauses or more. Heads that have forms may then
// leave no least clause, and no generalization is strictly below the result.
// A part of a product is no lgg, so a large one throws OverMemoryLimit or LimitReached.
std::optional<Generalization> lgg(TermStore& store, const Array<Clause>& clauses,
                                  const LggParams& params, Budget& budget);

inline std::optional<Generalization> lgg(TermStore& store, const Array<Clause>& clauses,
                                         const KindOf& kind_of, bool reduced, Budget& budget) {
  return lgg(store, clauses, {kind_of, reduced}, budget);
}

}  // namespace generalize
