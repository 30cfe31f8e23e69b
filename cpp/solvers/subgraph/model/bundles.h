// Preprocessing: edges that a mapping can only match together, such as the two directions of a
// bond, are merged into one heavier edge, a bundle. That takes labels whose edges come together
// everywhere in both graphs, as bundles.cpp explains. ../common_subgraph.h defines the words.
#pragma once

#include <optional>

#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

// A problem on the same vertices, with fewer and heavier edges, in which every mapping has the same
// weight. So an answer is carried from one problem to the other by its mapping. Gives nullopt if
// nothing can be merged.
std::optional<SubgraphProblem> bundle_edges(const SubgraphProblem& problem, Budget& budget);

}  // namespace generalize
