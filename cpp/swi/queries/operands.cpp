#include "swi/queries/operands.h"

#include "algorithms/clauses/meaning/control.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/prepared_goal.h"
#include "swi/convert/prolog_syntax.h"
#include "terms/normal_form.h"

namespace generalize::swi {

Goal read_apart(Call& call, Goal literals) {
  if (call.store.laws() == nullptr || !call.store.laws()->wrappers()) return literals;
  return Normalizer(call.store, call.budget).read_apart(literals, call.options.criteria.ordered);
}

Goal read_background_facts(TermReader& reader, term_t facts) {
  Call& call = reader.call();
  Goal literals;
  if (PL_is_functor(facts, handle_functor())) {
    literals = read_goal(reader, facts);
  } else {
    reader.for_each(facts, "facts",
                    [&](term_t fact) { literals.push_back(read_literal(reader, fact)); });
  }
  for (const TermId fact : literals) {
    call.budget.poll();
    if (call.symbols.has_functor(call.store, fact, names().neck)) {
      throw type_error(
          "fact", Culprit::stored(fact),
          "The background must be facts: assert this rule instead, for coverage/4, armg/4 or "
          "bottom_clause/3 to call");
    }
    if (!call.store.is_ground(fact)) {
      throw instantiation_error("A background fact has a variable: give ground facts only");
    }
    require_literal(call, under_wrappers(PrologSyntax(call), fact));
  }
  return literals;
}

}  // namespace generalize::swi
