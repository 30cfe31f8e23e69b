// What surrounds a query: the facts, the terms that it makes, and the host. The host is the Prolog
// program that asks. Only it knows what a symbol means, so the core asks it through Host.
#pragma once

#include <cstdint>

#include "algorithms/matching/fact_index.h"

namespace generalize {

// The predicates and functions that a query understands without calling the host. The readers test
// for ranges of these, so their order matters.
enum class Builtin : uint8_t {
  kNone,
  kTrue,
  kAnd,
  kNot,
  kModule,   // M:Goal
  kControl,  // This is a cut or a branch, which only the host can run.
  kUnify,
  kNotUnify,
  kSame,
  kNotSame,
  // The arithmetic comparisons.
  kLess,
  kAtMost,
  kGreater,
  kAtLeast,
  kEqual,
  kUnequal,
  // The arithmetic functions.
  kPlus,
  kMinus,
  kTimes,
  kNegative,
  kAbs,
};

struct Number {
  enum class Kind : uint8_t { kNone, kInteger, kFloat };

  // kNone stands for a term that is no number, or one that only the host can compute with.
  Kind kind = Kind::kNone;
  int64_t integer = 0;
  double real = 0;
};

// A clause has a store of its own, whose symbols are not numbered as those of the facts are. A
// parameter `in_clause` is in the clause's numbering, and `symbol` is in that of the facts.
class Host {
 public:
  virtual ~Host() = default;

  // Gives the same symbol in the numbering of the facts.
  virtual Symbol translate(Symbol in_clause) = 0;
  virtual Builtin builtin(Symbol in_clause) const = 0;
  // Whether some fact is Module:Literal, for a literal with this symbol.
  virtual bool has_qualified_fact(Symbol symbol) const = 0;
  // Gives the value of a constant. No other function here may be called from another thread.
  virtual Number number(Symbol symbol) const = 0;
};

class Answers;

// Everything that a query needs in order to run. It owns none of it.
struct World {
  const FactIndex& facts;
  TermLayer& terms;
  Budget& budget;
  Host* host = nullptr;        // If it is null, the query's literals are in the facts' store.
  Answers* answers = nullptr;  // It may be null if the query calls no rule.
};

// Owns a World whose facts are a goal of the store, read for one call, with no laws and no host.
class GoalWorld {
 public:
  GoalWorld(const TermStore& store, const Goal& goal, Budget& budget)
      : facts_(store, goal, FactIndex::Use::kOnce, budget),
        terms_(store, no_laws_, budget),
        world_{facts_, terms_, budget} {}

  World& operator*() { return world_; }

 private:
  const Spellings no_laws_;
  const FactIndex facts_;
  TermLayer terms_;
  World world_;
};

}  // namespace generalize
