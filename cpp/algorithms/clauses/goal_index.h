// Finds the literals of a goal that a pattern may match, by predicate and, once a predicate has
// been asked for often, by a known argument or a known term inside one.
#pragma once

#include <optional>

#include "algorithms/problem/problem.h"
#include "base/array.h"
#include "terms/matcher.h"

namespace generalize {

class GoalIndex {
 public:
  // Literals in the order of the goal. It stays valid while the index grows.
  struct Chain {
    uint32_t first = 0;
    uint32_t count = 0;
  };

  GoalIndex(const TermStore& store, const Goal& goal, Budget& budget);

  Chain candidates(TermId pattern, const Matcher& matcher, Budget& budget);
  Goal literals() const;

  // Takes the first literal off a chain that is not empty.
  TermId take(Chain& chain) const {
    const Link link = links_[chain.first];
    chain = {link.next, chain.count - 1};
    return link.literal;
  }

 private:
  struct Link {
    TermId literal;
    uint32_t next;
  };
  struct Predicate {
    Chain all;
    uint32_t requests;
  };

  // A subterm of the pattern at hand, and the way to it.
  struct Place {
    TermId term;
    uint32_t parent;    // in places_
    uint32_t position;  // among its parent's arguments
  };

  void prepend(Chain& chain, TermId literal);
  std::optional<uint32_t> column(Place place, Chain all, Budget& budget);

  const TermStore& store_;
  size_t size_;
  Array<Link> links_;
  FlatMap<Predicate> predicates_;
  Array<Place> places_;
  Numbering ways_;
  Numbering columns_;  // by way
  FlatMap<Chain> by_argument_;
};

}  // namespace generalize
