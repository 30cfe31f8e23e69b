// Rules out, with a refuted binding, all that a symmetry of the network makes of it.
#pragma once

#include <memory>

#include "base/techniques.h"
#include "solvers/constraints/domains.h"
#include "solvers/symmetry/coloured_graph.h"

namespace generalize {

struct Binding {
  uint32_t variable;
  uint32_t value;
};

// Its first vertices are the variables, and its automorphisms keep the scopes of each table.
ColouredGraph graph_of_scopes(const TableNetwork& network, Budget& budget);

// Looks for symmetry only after a refutation that cost more than looking does. For one thread.
class OrbitPruning {
 public:
  OrbitPruning(Domains& domains, Budget& budget);
  ~OrbitPruning();

  bool is_worth_it(Work work) const {
    return budget_.uses(Technique::kOrbitPruning, work >= least_work_);
  }
  // As Domains::remove(), given that no solution holds all of `taken` and `refuted`, which it took
  // so much work to learn.
  bool remove(Span<Binding> taken, Binding refuted, Work work);

 private:
  class Side;

  Domains& domains_;
  Budget& budget_;
  Work least_work_;
  std::unique_ptr<Side> variables_;
  std::unique_ptr<Side> values_;
};

}  // namespace generalize
