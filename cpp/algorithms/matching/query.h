// A conjunction of conditions, in the order in which it was written. Each subterm has a slot, which
// holds its value while the query runs. Every value is a term of the facts or a ground term, so it
// is known beforehand which variables each condition finds bound.
#pragma once

#include "algorithms/matching/host.h"
#include "terms/fold.h"

namespace generalize {

using SlotId = uint32_t;
constexpr uint32_t kNowhere = UINT32_MAX;

struct Slot {
  enum class Kind : uint8_t { kVariable, kConstant, kCompound };

  Kind kind;
  Builtin function = Builtin::kNone;  // of a compound in a comparison
  bool is_shared = false;             // a variable of several conditions, or one that is wanted
  uint32_t content = 0;               // a constant's value, or a compound's symbol
  uint32_t first_arg = 0;
  uint32_t arity = 0;
};

struct Condition {
  enum class Kind : uint8_t {
    kLookup,   // `pattern` is among the facts
    kMatch,    // `pattern` matches the value of `source`
    kCompare,  // `source` is an arithmetic comparison that holds
    kCall,     // the goal `source` has an answer
    kNot,      // the conditions from here to `end` have no solution
    kEndNot,
  };

  Kind kind;
  bool is_harmless = false;  // a call that may be tried on any values
  SlotId pattern = kNowhere;
  SlotId source = kNowhere;
  // The slots made for it begin here, arguments first: the source's, and then the pattern's. It
  // shares no compound with another condition.
  SlotId first_slot = 0;
  uint32_t end = kNowhere;
  // In Query::variables: those that must be bound before, then those that it binds or checks.
  uint32_t first_input = 0;
  uint32_t first_output = 0;
  uint32_t last_output = 0;
};

struct Query {
  explicit Query(Budget& budget) : slots(budget), args(budget), conditions(budget) {}

  Span<SlotId> args_of(SlotId slot) const {
    return {args.data() + slots[slot].first_arg, slots[slot].arity};
  }
  Span<SlotId> inputs(const Condition& of) const {
    return {variables.data() + of.first_input, of.first_output - of.first_input};
  }
  Span<SlotId> outputs(const Condition& of) const {
    return {variables.data() + of.first_output, of.last_output - of.first_output};
  }
  Span<SlotId> all_variables(const Condition& of) const {
    return {variables.data() + of.first_input, of.last_output - of.first_input};
  }

  Array<Slot> slots;
  Array<SlotId> args;
  Array<Condition> conditions;
  Array<SlotId> variables;
  Array<uint32_t> outermost;  // the conditions that are in no negation
  uint32_t given_count = 0;   // the first slots get their values from the caller
  Array<SlotId> wanted;       // kNowhere for a variable that nothing binds
  bool has_calls = false;
};

// Takes terms of `store`, from left to right.
class QueryBuilder {
 public:
  // Each term of `given` is matched against a value that the caller supplies.
  QueryBuilder(const TermStore& store, const Goal& given, World& world);

  void look_up(TermId literal);
  // These need a `source`, or two sides, for which is_bound().
  void match(TermId pattern, TermId source);
  void compare(TermId comparison);
  void call(TermId goal, bool is_harmless);
  void begin_not();
  void end_not();

  bool is_bound(TermId term) const;

  Query finish(const Goal& wanted) &&;

 private:
  enum class Role : uint8_t { kLiteral, kTerm, kArithmetic, kGoal };
  struct Variable {
    SlotId slot = kNowhere;
    uint32_t listed_in = kNowhere;  // the last list of variables that it is in
  };
  struct Hole {
    SlotId hole;
    SlotId variable;
    uint32_t condition;
  };

  Condition& begin(Condition::Kind kind);
  void begin_outputs();
  void end();
  SlotId add(Slot slot);
  SlotId read(TermId term, Role role);
  SlotId read_variable(TermId variable, Role role);
  SlotId combine(TermId term, const SlotId* args, Role role, bool is_root);
  void fill_holes();

  const TermStore& store_;
  World& world_;
  Query query_;
  FlatMap<Variable> variables_;
  uint32_t list_ = 0;
  Array<std::pair<uint32_t, size_t>> open_nots_;  // each with its place in locals_
  Goal locals_;                                   // the variables bound inside them
  Array<Hole> holes_;
  FlatMap<SlotId> seen_;  // the compounds and holes of the term at hand
  Fold<TermId, SlotId> fold_;
  Array<SlotId> root_args_;
  Goal values_;
};

// The query in which each literal is looked up, whatever its predicate.
Query lookups(const TermStore& store, const Goal& given, const Goal& literals, const Goal& wanted,
              World& world);

}  // namespace generalize
