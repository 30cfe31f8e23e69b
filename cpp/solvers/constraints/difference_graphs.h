// Two undirected graphs without loops, such that each solution of a network is a homomorphism from
// one to the other. And what follows when that homomorphism is injective.
#pragma once

#include "solvers/constraints/domains.h"

namespace generalize {

struct DifferenceGraphs {
  DifferenceGraphs(const TableNetwork& network, Budget& budget);

  // For each variable, those that a constraint keeps from having its value.
  Lists<uint32_t> variables;
  // For each value, those that such a constraint allows beside it.
  Lists<uint32_t> values;
};

// The rest is for networks whose variables all differ, after merge_parallel_constraints().

// Before Domains::start(): takes out values that have too few neighbours. False if none are left.
bool filter_by_degrees(const DifferenceGraphs& graphs, Domains& domains, Budget& budget);

// Adds tables that keep the solutions: two values need as many common neighbours as their
// variables.
void add_common_neighbour_tables(const DifferenceGraphs& graphs, TableNetwork& network,
                                 Budget& budget);
// About what that costs, as Work.
uint64_t cost_of_common_neighbours(const DifferenceGraphs& graphs);

}  // namespace generalize
