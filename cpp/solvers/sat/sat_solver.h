// A small solver for Boolean satisfiability, by conflict-driven clause learning.
//
// A *variable* is true or false, and a *Bit* is a variable or its negation: SAT calls that a
// literal, which here means a part of a goal. A *clause* says that one of its bits is true. The
// solver guesses a bit and draws the consequences. At each contradiction it learns a clause that
// rules out its cause, so it does not fail twice for one reason. *Assumptions* are bits that must
// hold in one call only. If they can't, it names those that are to blame: a *core*.
#pragma once

#include "base/budget.h"
#include "base/containers/lists.h"
#include "solvers/sat/activity_order.h"

namespace generalize::sat {

struct Bit {
  uint32_t code;  // twice its variable, and 1 more for a negation

  uint32_t variable() const { return code >> 1; }
  Bit operator~() const { return {code ^ 1}; }
  bool operator==(Bit other) const { return code == other.code; }
  bool operator!=(Bit other) const { return code != other.code; }
  bool operator<(Bit other) const { return code < other.code; }
};
constexpr Bit kTrue{0};
constexpr Bit kFalse{1};

enum class Answer : uint8_t { kModel, kCore, kPaused };

class Solver {
 public:
  explicit Solver(Budget& budget);

  // `guess` is the value that is tried first. Earlier variables are guessed first, too.
  Bit add_variable(bool guess = false);
  // These take back the last model.
  void add_clause(Span<Bit> bits);
  void add_clause(std::initializer_list<Bit> bits) { add_clause({bits.begin(), bits.size()}); }
  void add_at_most_one(Span<Bit> bits);

  // It pauses at a limit, or once the budget's work has reached `until`; what it has learned stays.
  Answer solve(Span<Bit> assumptions, Work until);
  // After kModel.
  bool holds(Bit bit) const { return values_[bit.code] > 0; }
  // After kCore. It is empty if the clauses alone have no model.
  const Array<Bit>& core() const { return core_; }

  // Whether the clauses are known to imply it.
  bool is_fixed(Bit bit) const { return holds(bit) && facts_[bit.variable()].level == 0; }
  uint64_t conflicts() const { return conflicts_; }

 private:
  // Where a clause or an at-most-one begins in `arena_`: its size, its glue, and then its bits.
  // The *glue* of a learned clause is the number of levels that it joins; lower is better.
  using Place = uint32_t;
  static constexpr Place kHeader = 2;
  static constexpr uint32_t kTag = uint32_t{1} << 31;
  static constexpr uint32_t kNone = UINT32_MAX;

  // What to look at when a bit turns false. `place` is kNone for a clause of two bits, and has kTag
  // for an at-most-one.
  struct Watch {
    Bit other;  // if it is true, the clause is
    Place place;
  };
  struct WatchList {
    uint32_t first = 0;  // in `watches_`
    uint32_t size = 0;
    uint32_t room = 0;
  };
  // The reason is kNone for a guess, a clause's place, or kTag and the code of one false bit.
  struct Fact {
    uint32_t level = 0;
    uint32_t reason = kNone;
  };

  uint32_t level() const { return static_cast<uint32_t>(level_starts_.size()); }
  bool is_false(Bit bit) const { return values_[bit.code] < 0; }
  Bit* bits_at(Place place) { return &arena_[place + kHeader]; }
  uint32_t& size_at(Place place) { return arena_[place].code; }
  uint32_t& glue_at(Place place) { return arena_[place + 1].code; }

  Place store(Span<Bit> bits, uint32_t glue);
  void watch(Bit bit, Watch entry);
  uint32_t attach(Span<Bit> bits, uint32_t glue);
  void assign(Bit bit, uint32_t reason);
  void go_back_to(uint32_t target);
  // These give false at a contradiction, and leave its false bits in `conflict_`.
  bool propagate();
  bool visit_watches(Bit fallen);
  bool exclude_others(Bit risen, Place place);
  bool assume(Span<Bit> assumptions);

  Span<Bit> causes_of(uint32_t variable, Bit& single);
  void learn();
  bool is_redundant(Bit bit);
  void find_core();
  bool guess();
  void forget_clauses();

  Budget& budget_;
  Array<int8_t> values_;  // by bit: 1, -1 or 0
  Array<Fact> facts_;
  Array<bool> guesses_;  // the value that each variable had last
  ActivityOrder order_;
  Array<Bit> arena_;
  Array<Place> learned_;
  Array<WatchList> watch_lists_;
  Array<Watch> watches_;

  Array<Bit> trail_;
  Unleased<uint32_t> level_starts_;  // all assumptions are on level 1
  size_t propagated_ = 0;
  size_t visits_ = 0;  // since the budget was last told
  bool has_no_model_ = false;

  Unleased<Bit> conflict_;
  Unleased<Bit> clause_;
  Unleased<Bit> core_;
  Array<uint8_t> marks_;  // by variable
  Unleased<uint32_t> marked_;
  Unleased<uint32_t> pending_;
  uint64_t conflicts_ = 0;
  uint64_t next_forgetting_;
  // Restarts come when recent clauses have more glue than usual.
  double recent_glue_ = 0;
  double usual_glue_ = 0;
};

}  // namespace generalize::sat
