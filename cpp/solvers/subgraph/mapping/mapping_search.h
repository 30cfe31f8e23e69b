// An exact search that grows a mapping along the edges. It needs only linear memory, and is the
// faster of the two searches where the graphs are symmetric, or sparse and much alike.
#pragma once

#include <optional>

#include "solvers/subgraph/mapping/mapping_space.h"
#include "solvers/turns.h"

namespace generalize {

class MappingSearch {
 public:
  MappingSearch(const SubgraphProblem& problem, Incumbent<CommonSubgraph>& best, Budget& budget,
                Decided decided);

  // Searches a while longer than last time. Takes a bound on all answers, and gives one.
  int64_t take_turn(int64_t bound);

  uint64_t steps_taken() const { return steps_; }
  // Before any search.
  int64_t first_bound() const { return root_.bound; }
  bool has_piece_bound() const { return context_.pieces.has_value(); }
  // Whether a graph has few orbits for its edges.
  bool is_symmetric();

 private:
  int64_t search(int64_t bound);
  int64_t tighten(int64_t bound);

  MappingContext context_;
  Budget& budget_;
  MappingSpace::Node root_;
  uint64_t steps_ = 0;
  std::optional<bool> is_symmetric_;

  std::optional<Turns<MappingSpace>> pass_;
  int64_t stride_ = 1;  // by how much the pass would lower the bound
  uint64_t steps_before_pass_ = 0;

  bool has_cheap_bounds_ = false;
  uint64_t next_try_of_pieces_;
};

}  // namespace generalize
