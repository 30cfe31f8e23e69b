// Turns a problem under injective renaming into independent common subgraph problems.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/containers/array.h"
#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

struct RenamingPart {
  explicit RenamingPart(Budget& budget)
      : graphs(budget),
        literals{Array<uint32_t>(budget), Array<uint32_t>(budget)},
        variables{Array<TermId>(budget), Array<TermId>(budget)} {}

  Match match(EdgePair pair) const { return {literals[0][pair.left], literals[1][pair.right]}; }
  // The first edge of a literal of that goal, or kNone if it is in another part.
  uint32_t edge_of(size_t side, uint32_t literal) const;

  SubgraphProblem graphs;
  Value unit = 1;  // what a weight of 1 stands for
  // For each goal.
  std::array<Unleased<uint32_t>, 2> literals;  // of each edge, ascending
  std::array<Unleased<TermId>, 2> variables;   // of each vertex
};

struct RenamingModel {
  explicit RenamingModel(Budget& budget) : certain_links(budget), parts(budget) {}

  // Under laws: a literal has too many forms, or a forced pair has more than one. Nothing else is
  // filled in, and the search that chooses cuts must take the problem.
  bool is_declined = false;
  // The forced pairs, and those that conflict with no other.
  Pairing certain;
  Value certain_value = 0;
  Array<TermPair> certain_links;  // their variables, under laws
  Array<RenamingPart> parts;      // the smallest first
};

// Each form of a right literal is an edge. Past this many, it is cheaper to choose the form of each
// subterm by itself.
constexpr size_t kMostFormsOfALiteral = 256;

// Gives nullopt if the forced pairs are no injective renaming.
std::optional<RenamingModel> model_renaming(const Problem& problem, Budget& budget,
                                            size_t most_forms = kMostFormsOfALiteral);

}  // namespace generalize
