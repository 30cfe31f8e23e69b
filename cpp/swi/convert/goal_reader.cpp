#include "swi/convert/goal_reader.h"

#include <algorithm>

#include "algorithms/problem/generalization.h"
#include "swi/convert/prepared_goal.h"

namespace generalize::swi {
namespace {

// In order, a conjunction that shares its parts can unfold exponentially, while the store stays
// small. So each literal of a conjunction is charged for the tables that a method keeps for it.
constexpr size_t kBytesPerConjunct = 64;

}  // namespace

void require_literal(const Call& call, TermId literal) {
  if (call.symbols.is_unbound(call.store, literal)) {
    throw instantiation_error("A goal or literal is unbound: give it a value, or write call(X)");
  }
  if (is_handle(call, literal)) {
    throw type_error("callable", Culprit::stored(literal),
                     "A prepared goal is no literal: pass it as the goal, or in a conjunction");
  }
  if (!call.symbols.is_callable(call.store, literal)) {
    throw type_error("callable", Culprit::stored(literal),
                     "A literal must be an atom or a compound: use term_msg/3 for other terms");
  }
}

TermId read_literal(TermReader& reader, term_t literal) {
  const TermId term = reader.read(literal);
  require_literal(reader.call(), term);
  return term;
}

Goal flatten_conjunction(Call& call, TermId conjunction) {
  const TermStore& store = call.store;
  const Names& name = names();
  Goal goal;
  Lease lease(call.budget);
  FlatMap<bool> flattened;
  Unleased<TermId> pending{conjunction};
  while (!pending.empty()) {
    call.budget.poll();
    const TermId term = pending.back();
    pending.pop_back();
    if (is_handle(call, term)) {
      const Goal literals = literals_of_handle(call, term);
      goal.append(literals.begin(), literals.end());
      continue;
    }
    if (!call.symbols.has_functor(store, term, name.comma)) {
      if (call.symbols.is_atom(store, term, name.true_)) continue;
      if (goal.size() == goal.capacity())
        lease.resize(bytes_for(2 * goal.size(), kBytesPerConjunct));
      goal.push_back(term);
      continue;
    }
    if (!flattened.insert(term, true).second) {
      if (!call.options.criteria.ordered) continue;
      lease.resize(std::max(bytes_for(store.tau(term), sizeof(TermId)),
                            bytes_for(goal.capacity(), kBytesPerConjunct)));
    }
    pending.push_back(store.arg(term, 1));
    pending.push_back(store.arg(term, 0));
  }
  return goal;
}

void drop_repeats(Call& call, Goal& goal) {
  // A literal that is new to the store has a higher id than all before it.
  if (call.options.criteria.ordered ||
      std::adjacent_find(goal.begin(), goal.end(), std::greater_equal<>()) == goal.end()) {
    return;
  }
  // Many small goals may share one large store, so the table must follow the goal's size.
  FlatMap<bool> seen;
  const auto is_repeat = [&](TermId literal) {
    call.budget.poll(32);
    return !seen.insert(literal, true).second;
  };
  goal.erase(std::remove_if(goal.begin(), goal.end(), is_repeat), goal.end());
}

Goal read_goal(TermReader& reader, term_t goal) {
  Call& call = reader.call();
  Goal literals;
  if (PL_is_list(goal)) {
    literals.reserve(64);
    reader.for_each(goal, "literals", [&](term_t element) {
      const TermId literal = reader.read(element);
      // Facts come in runs of one predicate, and the test is 6% of reading them.
      const bool is_like_last =
          !literals.empty() && call.store.same_functor(literal, literals.back());
      if (!is_like_last || is_handle(call, literal)) require_literal(call, literal);
      literals.push_back(literal);
    });
  } else {
    const TermId term = reader.read(goal);
    if (call.symbols.has_functor(call.store, term, names().neck)) {
      throw type_error("goal", Culprit::given(goal),
                       "This is a clause: pass its body, or use clause_msg/4 or clause_lcg/4");
    }
    literals = flatten_conjunction(call, term);
    for (const TermId literal : literals) require_literal(call, literal);
  }
  drop_repeats(call, literals);
  return literals;
}

Problem read_problem(Call& call, term_t left, term_t right) {
  TermReader reader(call);
  Problem problem{call.store, read_goal(reader, left), read_goal(reader, right),
                  call.options.criteria};
  normalize(call.store, problem, call.budget);
  return problem;
}

}  // namespace generalize::swi
