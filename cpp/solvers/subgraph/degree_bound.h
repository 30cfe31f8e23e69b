// The degree bound: a linked vertex keeps no more edges than it and its image both have, so an
// assignment problem on the vertices bounds every answer. It is tight on graphs that are nearly the
// same, where the clique search's bound is not. There it also rules out most pairs, which is called
// the degree filter. common_subgraph.h defines the words.
#pragma once

#include <optional>

#include "solvers/assignment.h"
#include "solvers/subgraph/model/hypergraph.h"

namespace generalize {

class DegreeBound {
 public:
  // The matrix has a cell for each left vertex with each right vertex.
  static constexpr size_t kMostCells = size_t{1} << 23;

  // Gives nullopt if it would take too much memory, or the budget runs out.
  static std::optional<DegreeBound> compute(const SubgraphProblem& problem, Budget& budget);

  // A bound on all answers.
  int64_t on_all() const { return total_ / kScale; }
  // A bound on the answers that hold `pair`.
  int64_t with(EdgePair pair) const;

 private:
  // Weights are multiplied by this, so that they divide evenly among up to 16 ends. With more ends
  // the portions are rounded up.
  static constexpr int64_t kScale = 720720;

  DegreeBound(const SubgraphProblem& problem, Budget& budget);
  bool fill(Budget& budget);

  const SubgraphProblem& problem_;
  bool is_flipped_;  // the rows are the right vertices, since there are fewer of them
  const Hypergraph& rows_;
  const Hypergraph& columns_;
  WeightMatrix<uint64_t> matrix_;
  Assignment<uint64_t> prices_;
  int64_t total_ = 0;  // the sum of the prices, which is the value of the best assignment
};

}  // namespace generalize
