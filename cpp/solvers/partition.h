// Hopcroft's partition refinement: which nodes of a labelled graph unfold to the same tree?
#pragma once

#include <cstdint>
#include <vector>

#include "base/budget.h"

namespace generalize {

struct LabelledEdge {
  uint32_t from;
  uint32_t label;
  uint32_t to;
};

// Nodes of one colour have edges with the same labels, one of each. Gives each node the number of
// its class: two share one when they have one colour, and their edges lead to the same classes.
std::vector<uint32_t> merge_equivalent_nodes(std::vector<uint32_t> colours,
                                             const std::vector<LabelledEdge>& edges,
                                             Budget& budget);

}  // namespace generalize
