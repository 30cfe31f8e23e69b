#include "swi/clause_reader.h"

#include <algorithm>

#include "swi/goal_reader.h"
#include "swi/literal_kinds.h"
#include "swi/prepared_goal.h"

namespace generalize::swi {
namespace {

bool has(const Call& call, TermId term, functor_t functor) {
  return call.symbols.has_functor(call.store, term, functor);
}

template <class Functors>
bool has_any(const Call& call, TermId term, const Functors& functors) {
  return std::any_of(std::begin(functors), std::end(functors),
                     [&](functor_t functor) { return has(call, term, functor); });
}

TermId make(Call& call, functor_t functor, std::initializer_list<TermId> args) {
  call.budget.poll(64);
  return call.store.make(call.symbols.compound(functor), args.begin(), args.size());
}

bool is_control(const Call& call, TermId term) {
  return is_wrapper(call, term) || has(call, term, names().comma) ||
         has_any(call, term, clause_names().branches);
}

// Replaces each goal below the control constructs of some literals by `change(goal)`.
template <class Change>
void change_inner_goals(Call& call, Goal& literals, const Change& change) {
  TermStore& store = call.store;
  FlatMap<TermId> changed;
  Fold<TermId, TermId> fold;
  const auto known = [&](TermId term) -> std::optional<TermId> {
    call.budget.poll(32);
    if (!is_control(call, term)) return change(term);
    if (const TermId* seen = changed.find(term)) return *seen;
    return std::nullopt;
  };
  const auto combine = [&](TermId term, const TermId* goals) {
    const bool has_module = has(call, term, clause_names().colon);
    const TermId args[] = {has_module ? store.arg(term, 0) : goals[0],
                           goals[store.arity(term) - 1]};
    return changed[term] = store.make(store.symbol(term), args, store.arity(term));
  };
  for (TermId& literal : literals) {
    call.budget.poll();
    if (is_control(call, literal)) literal = fold.run(store, literal, known, combine);
  }
}

TermId called(Call& call, TermId goal) {
  return call.store.is_variable(goal) ? make(call, clause_names().call, {goal}) : goal;
}

TermId body_literal(Call& call, TermId literal) {
  const TermId inner = under_wrappers(call, literal);
  if (!call.store.is_variable(inner)) {
    require_literal(call, inner);
    return literal;
  }
  Goal wrapped{called(call, literal)};
  change_inner_goals(call, wrapped, [&](TermId goal) { return called(call, goal); });
  return wrapped[0];
}

Goal body_literals(Call& call, TermId body) {
  const auto is_nil = [&](TermId term) { return call.symbols.is_atom(call.store, term, ATOM_nil); };
  if (!has(call, body, clause_names().list) && !is_nil(body))
    return flatten_conjunction(call, body);
  Goal elements;
  TermId rest = body;
  for (; has(call, rest, clause_names().list); rest = call.store.arg(rest, 1)) {
    elements.push_back(call.store.arg(rest, 0));
  }
  if (call.store.is_variable(rest))
    throw instantiation_error("The body is a partial list: close it");
  if (!is_nil(rest)) {
    throw type_error("list", Culprit::stored(body),
                     "Give the body as a conjunction or a proper list");
  }
  TermId conjunction = call.symbols.atom(call.store, names().true_);
  for (size_t i = elements.size(); i-- > 0;)
    conjunction = make(call, names().comma, {elements[i], conjunction});
  return flatten_conjunction(call, conjunction);
}

void require_head(Call& call, TermId head, term_t clause) {
  const TermId inner = under_wrappers(call, head);
  if (call.store.is_variable(inner)) {
    throw instantiation_error("A clause or its head is unbound: give it a value");
  }
  if (is_handle(call, inner) || has(call, inner, names().comma) ||
      has(call, inner, clause_names().list) || call.symbols.is_atom(call.store, inner, ATOM_nil)) {
    throw type_error("clause", Culprit::given(clause),
                     "This is a goal: give it a head, or use generalizes/2, lcg/3 or msg/3");
  }
  if (has(call, inner, names().neck) || has_any(call, inner, clause_names().other_rules)) {
    throw type_error("clause", Culprit::given(clause),
                     "Write a clause as a fact or as Head :- Body, with any module on the head, "
                     "and translate a grammar rule with expand_term/2");
  }
  require_literal(call, inner);
}

}  // namespace

TermId head_of(Call& call, TermId clause, term_t source) {
  const TermId head = has(call, clause, names().neck) ? call.store.arg(clause, 0) : clause;
  require_head(call, head, source);
  return head;
}

Goal body_of(Call& call, TermId clause) {
  if (!has(call, clause, names().neck)) return {};
  Goal body = body_literals(call, call.store.arg(clause, 1));
  for (TermId& literal : body) literal = body_literal(call, literal);
  drop_repeats(call, body);
  return body;
}

Clause read_clause(TermReader& reader, term_t clause) {
  const TermId term = reader.read(clause);
  return {head_of(reader.call(), term, clause), body_of(reader.call(), term)};
}

std::pair<Clause, Clause> read_clauses(Call& call, term_t left, term_t right) {
  TermReader reader(call);
  return {read_clause(reader, left), read_clause(reader, right)};
}

TermId clause_term(Call& call, const Clause& clause) {
  if (clause.body.empty()) return clause.head;
  Goal body = clause.body;
  change_inner_goals(call, body, [&](TermId goal) { return called(call, goal); });
  TermId conjunction = body.back();
  for (size_t i = body.size() - 1; i-- > 0;)
    conjunction = make(call, names().comma, {body[i], conjunction});
  return make(call, names().neck, {clause.head, conjunction});
}

bool strip_inner_calls(Call& call, Goal& body) {
  bool found_variable = false;
  // Under \+ or a module alone, call/1 is the predicate of the literal.
  const auto compounds = std::stable_partition(body.begin(), body.end(), [&](TermId literal) {
    return !is_control(call, under_wrappers(call, literal));
  });
  Goal stripped(compounds, body.end());
  change_inner_goals(call, stripped, [&](TermId goal) {
    if (!has(call, goal, clause_names().call)) return goal;
    found_variable = found_variable || call.store.is_variable(call.store.arg(goal, 0));
    return call.store.arg(goal, 0);
  });
  std::copy(stripped.begin(), stripped.end(), compounds);
  drop_repeats(call, body);
  return found_variable;
}

}  // namespace generalize::swi
