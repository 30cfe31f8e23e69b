// States for a SAT solver that a pattern matches enough of the other goals. places.h has the words.
//
// The pattern has a bit for each place that it may keep, and one for each two places with the same
// term, which says that they are *joined*: cut, with one variable. Each other goal has a bit for
// each literal that may be the partner of a literal of the reference. From there down, a *source*
// is a bit that says which subterm of that goal faces a place. The goals meet only in the pattern.
#pragma once

#include "algorithms/many_goals/patterns/places.h"
#include "solvers/sat/core_guided.h"

namespace generalize::patterns {

// An answer whose terms are not built yet, so that any thread can make one.
struct Pattern {
  struct Node {
    enum class Kind : uint8_t { kFunctor, kWhole, kVariable };
    Kind kind;
    uint32_t content;  // the reference's term, or the number of the variable
  };

  ManyAnswer build(TermStore& store, Budget& budget) const;

  Unleased<uint32_t> support;  // the reference first
  Members partners;
  Unleased<Node> nodes;  // of each literal in turn, a parent before its arguments
  Unleased<Goal> images;
  Optimum score{0, 0};
};

class Encoding {
 public:
  // Throws LimitReached and OverMemoryLimit, as all that follow do.
  Encoding(const ManyProblem& problem, const Members& classes, const Viewpoint& viewpoint,
           sat::Solver& solver, Budget& budget);

  // Each makes a cost for `search`. The first is what the size or τ lacks of the result.
  Value count_losses(sat::CoreGuided& search);
  void count_variables(sat::CoreGuided& search);

  struct Reading {
    // The model's pattern, or its best connected part. None if that lacks a forced literal.
    std::optional<Pattern> pattern;
    Unleased<sat::Bit> choices;  // assumptions for that pattern and its support
    bool is_whole = true;  // if not, the solver has been given clauses that rule the model out
  };
  Reading read_model();

  // For each of the others, whether the pattern has to match it.
  const Array<sat::Bit>& selections() const { return selections_; }

 private:
  using Bit = sat::Bit;
  struct Source {
    uint32_t target;  // a position for a literal, and otherwise a term
    Bit bit;
  };
  struct Join {
    uint32_t earlier;
    uint32_t later;
    Bit bit;
  };
  class Matching;

  void state_pattern();
  void list_joins();
  void forbid_constant_variables();
  void fill_classes();

  uint32_t target_of(size_t other, uint32_t place) const;
  Pattern read_literals(const Array<uint32_t>& literals, Lists<uint32_t>& variables,
                        Array<Value>& worths, Array<Bit>& choices);
  void demand_links(const Array<uint32_t>& literals, const Array<uint32_t>& components);

  const ManyProblem& problem_;
  const Members& classes_;
  const Viewpoint& viewpoint_;
  sat::Solver& solver_;
  Budget& budget_;
  Forms forms_;
  const Places places_;
  Unleased<Bit> selections_;
  Array<Bit> kept_;  // by place
  Array<Bit> cut_;
  Lists<uint32_t> cuttable_;         // the places of each term that may be cut
  Array<Join> joins_;                // by their later places
  Unleased<Lists<Source>> sources_;  // by other goal and place, in order of their targets
};

}  // namespace generalize::patterns
