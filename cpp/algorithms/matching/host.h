// What a query needs of the program that asks it: the meaning of symbols.
#pragma once

#include <cstdint>

#include "algorithms/matching/fact_index.h"

namespace generalize {

enum class Builtin : uint8_t {
  kNone,
  kTrue,
  kAnd,
  kNot,
  kModule,   // M:Goal
  kControl,  // a cut or a branch, which only the host can run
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

  Kind kind = Kind::kNone;  // also for a number that only the host can compute with
  int64_t integer = 0;
  double real = 0;
};

// A clause has its own store, whose symbols are not numbered as those of the facts.
class Host {
 public:
  virtual ~Host() = default;

  virtual Symbol translate(Symbol in_clause) = 0;
  virtual Builtin builtin(Symbol in_clause) const = 0;
  // Whether some fact is Module:Literal, for a literal with this symbol.
  virtual bool has_qualified_fact(Symbol symbol) const = 0;
  // The only one that other threads may call.
  virtual Number number(Symbol symbol) const = 0;
};

class Answers;

// All that a query runs in.
struct World {
  const FactIndex& facts;
  TermLayer& terms;
  Budget& budget;
  Host* host = nullptr;        // without one, clauses are in the store of the facts
  Answers* answers = nullptr;  // without these, no rule is called
};

// A world whose facts are a goal of the store, read for one call and without laws.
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
