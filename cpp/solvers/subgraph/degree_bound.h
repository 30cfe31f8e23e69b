// A bound on a common subgraph from what meets at each vertex. It is tight on graphs that are
// nearly the same, where colouring is not, and there it also rules out most pairs of edges.
#pragma once

#include <optional>

#include "solvers/assignment.h"
#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

class DegreeBound {
 public:
  static constexpr size_t kMostCells = size_t{1} << 23;

  // Gives nullopt if it would take too much memory, or the budget runs out.
  static std::optional<DegreeBound> compute(const SubgraphProblem& problem, Budget& budget);

  int64_t on_all() const { return total_ / kShares; }
  // On the subgraphs that hold `pair`.
  int64_t with(EdgePair pair) const;

 private:
  // Of a unit of weight: it divides evenly among up to 16 ends, and is otherwise rounded up.
  static constexpr int64_t kShares = 720720;

  DegreeBound(const SubgraphProblem& problem, Budget& budget);
  bool fill(Budget& budget);

  const SubgraphProblem& problem_;
  bool flipped_;  // the rows are the right vertices, being fewer
  const Hypergraph& rows_;
  const Hypergraph& columns_;
  WeightMatrix<uint64_t> matrix_;
  Assignment<uint64_t> prices_;
  int64_t total_ = 0;
};

}  // namespace generalize
