// All ways to generalize the literals of some links without loss of size or τ, as an AND/OR graph.
//
// A site is a pair of subterms within one link. It is generalized by being cut, which makes it a
// variable, or by one of its expansions, which needs all the sites of that expansion.
#pragma once

#include <array>

#include "algorithms/ordered/chains.h"

namespace generalize::ordered {

struct ChoiceGraph {
  static constexpr uint32_t kNone = UINT32_MAX;

  struct Site {
    uint32_t variable;  // kNone if it may not be cut
    // The variable as used by the link's left literal, and by its right one. A chain holds a
    // literal once, so it uses a slot at most once.
    std::array<uint32_t, 2> slots;
    uint32_t first_expansion;
    uint32_t end_expansion;
  };
  struct Arc {
    uint32_t site;
    // A shared site is counted below one parent only, so that a sum never counts it twice.
    bool is_counted;
  };
  struct Slot {
    uint32_t variable;
    uint32_t side;
  };

  // Throws LimitReached and OverMemoryLimit.
  ChoiceGraph(const Problem& problem, Span<Link> links, Budget& budget);

  Array<Site> sites;  // children before parents
  Lists<Arc> expansions;
  Array<uint32_t> roots;      // by link
  Array<TermPair> variables;  // what each stands for
  Array<Slot> slots;
};

}  // namespace generalize::ordered
