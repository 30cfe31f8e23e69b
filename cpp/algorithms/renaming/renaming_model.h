// Turns a problem under injective renaming into independent common subgraph problems.
#pragma once

#include <optional>
#include <vector>

#include "algorithms/problem/problem.h"
#include "solvers/subgraph/hypergraph.h"

namespace generalize {

struct RenamingPart {
  Match match(EdgePair pair) const {
    return {left_literals[pair.left], right_literals[pair.right]};
  }

  SubgraphProblem graphs;
  Value unit = 1;  // what a weight of 1 stands for
  // Of each edge, ascending.
  std::vector<uint32_t> left_literals;
  std::vector<uint32_t> right_literals;
};

struct RenamingModel {
  // The forced pairs, and those that conflict with no other.
  Pairing certain;
  Value certain_value = 0;
  std::vector<RenamingPart> parts;  // the smallest first
  Lease lease;
};

// Gives nullopt if the forced pairs are no injective renaming.
std::optional<RenamingModel> model_renaming(const Problem& problem, Budget& budget);

}  // namespace generalize
