// The clique search: a common subgraph is a clique in the compatibility graph, which has a vertex
// for each pair of edges, so solvers/clique/ can find the heaviest. It is the faster of the two
// searches on graphs with little structure, since its bound sees every conflict between two pairs.
// But it needs memory quadratic in the number of pairs. common_subgraph.h defines the words.
#pragma once

#include <memory>

#include "solvers/clique/clique.h"
#include "solvers/incumbent.h"
#include "solvers/subgraph/compatibility_graph.h"
#include "solvers/subgraph/degree_bound.h"
#include "solvers/tree_search.h"

namespace generalize {

class CliqueSearch {
 public:
  // Gives null if the compatibility graph would not fit. With `degrees`, it leaves out the pairs
  // that are in no answer better than the incumbent. Throws LimitReached.
  static std::unique_ptr<CliqueSearch> make(const SubgraphProblem& problem,
                                            const std::optional<DegreeBound>& degrees,
                                            Incumbent<CommonSubgraph>& best, Budget& budget);
  CliqueSearch(const SubgraphProblem& problem, Array<EdgePair> pairs,
               Incumbent<CommonSubgraph>& best, Budget& budget);

  // About what make() costs for so many pairs.
  static Work set_up_work(uint64_t pairs);

  // Searches on for about `turn`, and offers what it finds to the incumbent. `bound` is the best
  // known bound on all answers, and the result is one that is no higher.
  int64_t take_turn(int64_t bound, Work turn);

 private:
  Incumbent<CommonSubgraph>& best_;
  int64_t enough_ = INT64_MAX;  // an incumbent of this weight is optimal, and ends the search
  Array<EdgePair> pairs_;       // the vertices of the compatibility graph
  CliqueGoal goal_;
  TreeSearch<CliqueSpace> tree_;
};

}  // namespace generalize
