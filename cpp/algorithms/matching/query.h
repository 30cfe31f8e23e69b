// A query is a conjunction of conditions, kept in the order in which it was written. Each subterm
// of a condition has a slot, which holds its value while the query runs. A value is always a
// finished term, of the facts or ground, and is never bound further. So matching takes the place of
// unification, and it is known beforehand which variables each condition finds bound. prover.h
// defines the words.
#pragma once

#include "algorithms/matching/host.h"
#include "terms/fold.h"

namespace generalize {

using SlotId = uint32_t;
// This stands for no slot, no condition or no instruction.
constexpr uint32_t kNowhere = UINT32_MAX;

// Describes a slot. Its value is kept by the Search.
struct Slot {
  enum class Kind : uint8_t { kVariable, kConstant, kCompound };

  Kind kind;
  Builtin function = Builtin::kNone;  // A compound in a comparison has its operation here.
  bool is_shared = false;             // It is a variable of several conditions, or a wanted one.
  uint32_t content = 0;               // This is a constant's value, or a compound's symbol.
  uint32_t first_arg = 0;             // A compound's arguments begin here in Query::args.
  uint32_t arity = 0;
};

struct Condition {
  enum class Kind : uint8_t {
    kLookup,   // `pattern` matches one of the facts.
    kMatch,    // `pattern` matches the value of `source`.
    kCompare,  // `source` is an arithmetic comparison that holds.
    kCall,     // The goal `source` has an answer.
    kNot,      // The conditions from here to the kEndNot at `end` have no solution.
    kEndNot,
  };

  Kind kind;
  bool is_harmless = false;  // It is a call that may be tried on any values.
  SlotId pattern = kNowhere;
  SlotId source = kNowhere;
  // The slots that were made for it begin here: those of the source and then those of the pattern,
  // with each compound after its arguments. It shares no compound with another condition.
  SlotId first_slot = 0;
  uint32_t end = kNowhere;
  // These delimit two ranges of Query::variables. The inputs must be bound before the condition
  // runs. It binds the outputs, or compares them if they are bound already.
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
  Unleased<SlotId> variables;
  Unleased<uint32_t> outermost;  // These conditions are inside no negation.
  uint32_t given_count = 0;      // So many of the first slots get their values from the caller.
  // The caller will read these variables. One that nothing binds is listed as kNowhere.
  Unleased<SlotId> wanted;
  bool has_calls = false;
};

// Builds a query from terms of `store`. Conditions are added in the order in which they are
// written.
class QueryBuilder {
 public:
  // Each term of `given` is matched against a value that the caller supplies.
  QueryBuilder(const TermStore& store, const Goal& given, World& world);

  void look_up(TermId literal);
  // All variables of `source`, and all of `comparison`, must be bound by now.
  void match(TermId pattern, TermId source);
  void compare(TermId comparison);
  void call(TermId goal, bool is_harmless);
  void begin_not();
  void end_not();

  // Whether the conditions so far bind every variable of the term.
  bool is_bound(TermId term) const;

  Query finish(const Goal& wanted) &&;

 private:
  // What a term is read as. The root of a literal or a goal, and every operation in arithmetic,
  // stays a compound even if it is ground. Any other ground term becomes a constant.
  enum class Role : uint8_t { kLiteral, kTerm, kArithmetic, kGoal };
  struct Variable {
    SlotId slot = kNowhere;
    // This is the stamp of the last condition that lists it, so that none lists it twice.
    uint32_t listed_in = kNowhere;
  };
  // A variable that is unbound in a call is passed as a hole, a constant that TermLayer makes.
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
  uint32_t stamp_ = 0;
  // Each negation that has not ended has its condition here, and the size that locals_ had.
  Unleased<std::pair<uint32_t, size_t>> open_nots_;
  // These variables were first bound inside a negation, and are unbound again when it ends.
  Goal locals_;
  Unleased<Hole> holes_;
  // This has the slots of the compounds and holes of the term that is being read.
  FlatMap<SlotId> seen_;
  Fold<TermId, SlotId> fold_;
  Unleased<SlotId> root_args_;
  Goal values_;
};

// Makes the query of subsumption, in which every literal is a lookup, whatever its predicate.
Query lookups(const TermStore& store, const Goal& given, const Goal& literals, const Goal& wanted,
              World& world);

}  // namespace generalize
