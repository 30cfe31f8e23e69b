// The choices that a generalization of many goals has, seen from one of them.
//
// Any generalization is a *pattern* of that *reference* goal: some of its literals, with variables
// for some of their subterms. So the choices are about the reference alone, and each other goal
// only says whether the pattern matches it. Tuples are never listed, and each further goal adds to
// the size of the problem where it would multiply their number.
//
// A *place* is an occurrence of a subterm in the reference, or a whole literal. A pattern *keeps*
// a place if it has the place's functor there, and *cuts* it if it has a variable. Places that are
// reached by the same positions and functors form a *path*. A goal that has a path only so often
// allows only so many of its places to be kept, and the sum of those *capacities* is a first bound.
#pragma once

#include "algorithms/many_goals/answers/many_problem.h"
#include "terms/forms.h"

namespace generalize::patterns {

// One search: the pattern must match `needed` of the `others`.
struct Viewpoint {
  uint32_t reference;
  Unleased<uint32_t> others;
  size_t needed;
};

struct Places {
  static constexpr uint32_t kNone = UINT32_MAX;

  // What may become of a place, if its parent is kept.
  enum class Freedom : uint8_t { kCut, kKept, kEither };
  // What it means to keep it.
  enum class Depth : uint8_t {
    kFunctor,  // its arguments are places too
    kWhole,    // it is ground, and all that can match its functor is equal to it
    kTuple,    // it is a literal whose arguments make no difference
  };
  struct Place {
    TermId term;
    uint32_t literal;  // its number among the places; the literals come first
    uint32_t parent = kNone;
    uint32_t path = kNone;  // unless it is always cut
    uint32_t first_child = 0;
    Freedom freedom = Freedom::kEither;
    Depth depth = Depth::kFunctor;
  };
  struct Path {
    Value weight;            // of each of its places
    Array<uint32_t> counts;  // for each of the others, its literals that have the path
    uint32_t capacity;
    uint32_t size = 0;
  };

  // `classes` has a number for each literal of each goal, which literals must share to pair.
  // Throws LimitReached and OverMemoryLimit.
  Places(const ManyProblem& problem, const Members& classes, const Viewpoint& viewpoint,
         Forms& forms, Budget& budget);

  uint32_t child_count(const TermStore& store, const Place& place) const {
    return place.freedom != Freedom::kCut && place.depth == Depth::kFunctor
               ? store.arity(place.term)
               : 0;
  }

  Array<Place> all;              // level by level
  Unleased<uint32_t> positions;  // in the reference, of the literals that can pair at all
  Array<Path> paths;
};

// The least number among the `needed` highest.
uint32_t capacity_among(Array<uint32_t> counts, size_t needed);

}  // namespace generalize::patterns
