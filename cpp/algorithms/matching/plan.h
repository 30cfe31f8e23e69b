// A query as steps for the search: what each compares and binds, which index it asks, and where the
// search goes back to when it fails.
#pragma once

#include "algorithms/matching/ordering.h"
#include "terms/matcher.h"

namespace generalize {

// Which substitutions count.
struct Demands {
  Matching matching;
  bool ordered = false;        // the lookups take literals of the goal in their own order
  bool all_positions = false;  // matches of different literals differ, even if they bind the same
};

// Binds a slot to the value at a place of a row, compound or answer, or compares the two.
struct Move {
  uint32_t place;
  SlotId slot : 31;
  uint32_t binds : 1;
};

// One way to match a pattern's root. There are several only under laws.
struct Way {
  Symbol symbol = 0;
  const FactIndex::Predicate* predicate = nullptr;
  FactIndex::Key* key = nullptr;
  uint32_t first_keyed = 0;  // in Plan::keyed
  uint32_t last_keyed = 0;
  uint32_t first_move = 0;
  uint32_t last_move = 0;
};

struct Step {
  enum class Kind : uint8_t {
    kLookup,  // a row of the facts
    kUnpack,  // the arguments of the compound in `slot`
    kCopy,    // the value of the condition's source
    kCompare,
    kCall,
    kPreview,  // fails if the call is known to
    kNot,
    kEndNot,
    kDone,
  };

  Kind kind;
  uint32_t condition = kNowhere;
  SlotId slot = kNowhere;     // a lookup puts the position of its literal there
  uint32_t other = kNowhere;  // the lookup before this one, or the other end of a negation
  uint32_t first_way = 0;
  uint32_t last_way = 0;
  uint32_t first_bound = 0;  // in Plan::bound
  uint32_t last_bound = 0;
  // Where to go back to, or kNowhere: if it had no match at all; if it has no more; and if each
  // choice before it matters.
  uint32_t culprit = kNowhere;
  uint32_t ancestor = kNowhere;
  uint32_t previous = kNowhere;
  bool is_negated = false;  // it is inside a negation, or opens one
};

// It holds routines, each a run of steps that ends in kDone.
class Plan {
 public:
  Plan(const Query& planned, Demands wanted, World& world);

  // Gives the first step. The variables `known` have their values before it.
  uint32_t add_routine(Span<Turn> turns, Span<SlotId> known);

  const Query& query;
  const Demands demands;
  Array<Step> steps;
  Array<Way> ways;
  Array<Move> moves;
  Array<SlotId> keyed;  // whose values make up a key
  Array<SlotId> bound;  // the variables, in the order in which they are bound

 private:
  struct Place {
    SlotId slot;
    uint32_t parent;  // in places_
    uint32_t position;
    float information;
  };
  struct Dependence {
    uint32_t step;
    uint32_t next;
  };
  static constexpr uint32_t kUnbound = kNowhere;
  static constexpr uint32_t kBeforeAll = kNowhere - 1;

  bool is_known(SlotId slot) const {
    return query.slots[slot].kind == Slot::Kind::kConstant || binders_[slot] != kUnbound;
  }
  void add_condition(uint32_t number);
  void add_negation(uint32_t number);
  Step& begin_step(Step::Kind kind, uint32_t condition);
  void add_moves(Span<SlotId> slots, const uint32_t* order, uint32_t first_place, Way way);
  void bind(Span<SlotId> slots);
  void add_match(Step::Kind kind, uint32_t condition, SlotId pattern);
  void choose_key(Way& way, Span<SlotId> args, const uint32_t* order);
  bool try_key(Way& way, size_t count);
  void depend_on(SlotId slot);
  void link_ancestors(uint32_t first);

  World& world_;
  Array<uint32_t> binders_;  // by slot: the step that binds it
  Array<SlotId> touched_;
  Array<SlotId> packed_;  // compounds that are bound, and not yet unpacked
  uint32_t previous_ = kNowhere;
  uint32_t last_lookup_ = kNowhere;
  uint32_t negations_ = 0;
  Array<uint32_t> first_dependent_;  // by step
  Array<Dependence> dependents_;
  Array<Place> places_;
  Array<uint32_t> chosen_;
  FactIndex::Places key_places_;
};

}  // namespace generalize
