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

  // Goes on for one turn. kRefuted is of the whole network. kSolved comes at most once, and
  // means only that placement() is worth a try. Throws LimitReached.
  Verdict run(Work turn);
  // Whether another run could give more.
  bool is_open() const { return search_ != nullptr; }
  // A clique of variables, on a clique of values.
  Span<Binding> placement() const { return placement_; }

 private:
  struct Search;

  void find_cliques(const Lists<uint32_t>& rivals, const Domains& domains);
  void prepare_search(const Lists<uint32_t>& neighbours, const Domains& domains);

  Budget& budget_;
  bool is_crowded_ = false;
  Array<Binding> placement_;
  std::unique_ptr<Search> search_;
};

}  // namespace generalize
