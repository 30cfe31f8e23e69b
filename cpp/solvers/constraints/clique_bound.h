// Refutes by counting and colouring what backtracking can refute only in exponential time.
#pragma once

#include <memory>

#include "solvers/constraints/backtracking.h"
#include "solvers/constraints/difference_graphs.h"

namespace generalize {

// A clique of the graph of variables needs one as large in the graph of values.
class CliqueBound {
 public:
  CliqueBound(const DifferenceGraphs& graphs, const Domains& domains, Budget& budget);
  ~CliqueBound();

  // Goes on for so many steps. kRefuted is of the whole network. kSolved comes at most once, and
  // means only that placement() is worth a try. Throws LimitReached.
  Verdict run(uint64_t steps);
  // A clique of variables, on a clique of values.
  Span<Choice> placement() const { return placement_; }

 private:
  struct Search;

  void find_cliques(const Lists<uint32_t>& rivals, const Domains& domains);
  void prepare_search(const Lists<uint32_t>& neighbours, const Domains& domains);

  Budget& budget_;
  bool is_crowded_ = false;
  Array<Choice> placement_;
  std::unique_ptr<Search> search_;
};

}  // namespace generalize
