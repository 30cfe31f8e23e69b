// A query compiled into instructions for Search. The order of the conditions is fixed, so it is
// known beforehand which slots an instruction finds bound. That settles what it compares and what
// it binds, which index it asks, and where the search goes back to when it fails. prover.h defines
// the words.
#pragma once

#include "algorithms/matching/ordering.h"
#include "terms/matcher.h"

namespace generalize {

// Restricts which substitutions count as solutions, and says when two are different.
struct Demands {
  Matching matching;
  // Each lookup must take a row with a later position than the lookup before it.
  bool ordered = false;
  // Matches of different rows count as different, even if they bind the same values.
  bool all_positions = false;
};

// Takes the value at an offset in a row, in a compound's arguments or in a rule's answer. It either
// binds the slot to that value, or requires the two to be equal.
struct Move {
  uint32_t offset;
  SlotId slot : 31;
  uint32_t binds : 1;
};

// One way to match the root of a pattern. Under laws there is one for each spelling, and otherwise
// just one. A lookup has none for a predicate without facts. Here and below, a pair first_x and
// last_x is a half-open range in the Plan's array of that name.
struct Way {
  Symbol symbol = 0;
  const FactIndex::Predicate* predicate = nullptr;
  FactIndex::Key* key = nullptr;  // If it is null, a lookup scans all rows.
  uint32_t first_keyed = 0;
  uint32_t last_keyed = 0;
  uint32_t first_move = 0;
  uint32_t last_move = 0;
};

struct Instruction {
  enum class Kind : uint8_t {
    kLookup,   // Matches the pattern in `slot` with a row, and puts the row's position in `slot`.
    kUnpack,   // Matches the pattern in `slot` with the term that has been bound to `slot`.
    kCopy,     // Binds or compares the condition's pattern to the value of its source.
    kCompare,  // Evaluates an arithmetic comparison.
    kCall,     // Takes an answer of a rule.
    kPreview,  // Fails if the condition's call is remembered to fail.
    kNot,      // Enters a negation, and goes on after its end once the inside has failed.
    kEndNot,   // Is reached if the inside has a solution, and makes the negation fail.
    kDone,     // Reports a solution.
  };

  Kind kind;
  bool is_negated = false;  // It is inside a negation, or opens one.
  uint32_t condition = kNowhere;
  SlotId slot = kNowhere;
  uint32_t lookup_before = kNowhere;  // A lookup has the nearest earlier one here.
  uint32_t other_end = kNowhere;      // A kNot has its kEndNot here, and the other way round.
  uint32_t first_way = 0;
  uint32_t last_way = 0;
  uint32_t first_bound = 0;
  uint32_t last_bound = 0;
  // When it fails, the search goes back to one of these three, and ends if that is kNowhere. The
  // culprit is for when it had no match at all, and the ancestor for when it has run out of
  // matches. plan.cpp explains both. `previous` skips nothing that could give another solution, and
  // is for when one of its matches has led to a solution.
  uint32_t culprit = kNowhere;
  uint32_t ancestor = kNowhere;
  uint32_t previous = kNowhere;
};

// A plan holds routines. A routine is a run of instructions that ends in kDone, for the whole query
// or for some of its conditions.
class Plan {
 public:
  Plan(const Query& planned, Demands wanted, World& world);

  // Compiles the conditions in this order, and gives the number of the first instruction. The
  // variables `known` will have their values before the routine starts.
  uint32_t add_routine(Span<OrderEntry> order, Span<SlotId> known);

  const Query& query;
  const Demands demands;
  Array<Instruction> instructions;
  Array<Way> ways;
  Array<Move> moves;
  Array<SlotId> keyed;  // The values of these slots are hashed to ask an index.
  Array<SlotId> bound;  // These are the variables, in the order in which they are bound.

 private:
  // A subterm of a lookup that a key could cover: an argument of the literal, or of its `parent`.
  struct Place {
    SlotId slot;
    uint32_t parent;
    uint32_t argument;
    float information;
  };
  // The instructions that read what one instruction binds form a linked list.
  struct Dependence {
    uint32_t instruction;
    uint32_t next;
  };
  static constexpr uint32_t kUnbound = kNowhere;
  static constexpr uint32_t kBeforeAll = kNowhere - 1;

  bool is_known(SlotId slot) const {
    return query.slots[slot].kind == Slot::Kind::kConstant || binders_[slot] != kUnbound;
  }
  void add_condition(uint32_t number);
  void add_negation(uint32_t number);
  Instruction& begin_instruction(Instruction::Kind kind, uint32_t condition);
  void add_moves(Span<SlotId> slots, const uint32_t* permutation, uint32_t first_offset, Way way);
  void bind(Span<SlotId> slots);
  void add_match(Instruction::Kind kind, uint32_t condition, SlotId pattern);
  void choose_key(Way& way, Span<SlotId> args, const uint32_t* permutation);
  bool try_key(Way& way, size_t count);
  void depend_on(SlotId slot);
  void link_ancestors(uint32_t first);
  void count_techniques(uint32_t first);

  World& world_;
  const bool jumps_back_;
  // The rest is used while a routine is compiled. Each slot has the instruction that binds it, or
  // kUnbound, or kBeforeAll. Those that have been set are listed, so that they can be reset.
  Unleased<uint32_t> binders_;
  Unleased<SlotId> touched_;
  Unleased<SlotId> packed_;  // These compounds are bound, and wait for their kUnpack.
  uint32_t previous_ = kNowhere;
  uint32_t last_lookup_ = kNowhere;
  uint32_t negations_ = 0;
  Unleased<uint32_t> first_dependent_;  // Each instruction has the head of its list here.
  Unleased<Dependence> dependents_;
  Unleased<Place> places_;
  Unleased<uint32_t> chosen_;  // These of the places have known values.
  FactIndex::Places key_places_;
};

}  // namespace generalize
