// An exact search for a heaviest clique in the graph of the pairs of edges. It is the faster of the
// two searches on graphs with little structure, since its bound sees every conflict between pairs.
#pragma once

#include <memory>

#include "solvers/clique/clique.h"
#include "solvers/incumbent.h"
#include "solvers/subgraph/degree_bound.h"
#include "solvers/subgraph/pair_graph.h"
#include "solvers/turns.h"

namespace generalize {

class CliqueSearch {
 public:
  // Gives null if the graph would not fit. `degrees`, if any, rules out pairs that can't beat the
  // incumbent. Throws LimitReached.
  static std::unique_ptr<CliqueSearch> make(const SubgraphProblem& problem,
                                            const std::optional<DegreeBound>& degrees,
                                            Incumbent<CommonSubgraph>& best, Budget& budget);
  CliqueSearch(const SubgraphProblem& problem, Array<EdgePair> pairs,
               Incumbent<CommonSubgraph>& best, Budget& budget);

  size_t size() const { return pairs_.size(); }
  uint64_t next_steps() const { return turns_.steps(); }
  // Searches for next_steps(). Takes a bound on all answers, and gives one.
  int64_t take_turn(int64_t bound);

 private:
  Incumbent<CommonSubgraph>& best_;
  int64_t enough_ = INT64_MAX;
  Array<EdgePair> pairs_;
  CliqueGoal goal_;
  Turns<CliqueSpace> turns_;
};

}  // namespace generalize
