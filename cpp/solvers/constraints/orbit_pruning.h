// Rules out, with a refuted choice, all that a symmetry of the network makes of it.
#pragma once

#include <memory>

#include "solvers/constraints/domains.h"
#include "solvers/symmetry/coloured_graph.h"

namespace generalize {

struct Choice {
  uint32_t variable;
  uint32_t value;
};

// Its first vertices are the variables, and its automorphisms keep the scopes of each table.
ColouredGraph graph_of_scopes(const TableNetwork& network, Budget& budget);

// Looks for symmetry only after a refutation that cost more than looking does. For one thread.
class OrbitPruning {
 public:
  OrbitPruning(Domains& domains, Pace pace, Budget& budget);
  ~OrbitPruning();

  bool is_worth_it(uint64_t work) const { return work >= least_work_ || pace_ == Pace::kHasty; }
  // As Domains::remove(), given that no solution holds all of `taken` and `refuted`, which it took
  // so much work to learn.
  bool remove(Span<Choice> taken, Choice refuted, uint64_t work);

 private:
  class Side;

  Domains& domains_;
  Pace pace_;
  Budget& budget_;
  uint64_t least_work_;
  std::unique_ptr<Side> variables_;
  std::unique_ptr<Side> values_;
};

}  // namespace generalize
