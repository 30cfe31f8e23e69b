#include "swi/convert/clause_reader.h"

#include <algorithm>

#include "swi/convert/goal_reader.h"
#include "swi/convert/literal_kinds.h"
#include "swi/convert/prepared_goal.h"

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

bool has_branches(Call& call, TermId literal) {
  return is_control(call, under_wrappers(call, literal));
}

bool has_variable_module(const Call& call, TermId goal) {
  return has(call, goal, clause_names().colon) && call.store.is_variable(call.store.arg(goal, 0));
}

// Replaces each goal below the control constructs of some literals by `change(goal)`, from left to
// right. A construct that `is_whole` counts as a goal.
template <class Change, class IsWhole>
void change_inner_goals(Call& call, Goal& literals, const Change& change, const IsWhole& is_whole) {
  TermStore& store = call.store;
  FlatMap<TermId> changed;
  Fold<TermId, TermId> fold;
  const auto known = [&](TermId term) -> std::optional<TermId> {
    call.budget.poll(32);
    if (!is_control(call, term) || is_whole(term)) return change(term);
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

template <class Change>
void change_inner_goals(Call& call, Goal& literals, const Change& change) {
  change_inner_goals(call, literals, change, [](TermId) { return false; });
}

TermId called(Call& call, TermId goal) {
  return call.store.is_variable(goal) ? make(call, clause_names().call, {goal}) : goal;
}

// (m:a ; x) and (n:a ; x) give (V:a ; x), and assertz/1 refuses a module that is a new variable.
void call_unknown_modules(Call& call, TermId head, Goal& body) {
  const TermStore& store = call.store;
  FlatMap<bool> met;
  Goal pending{head};  // the goals before this one, which are only walked on demand
  const auto is_unknown = [&](TermId goal) {
    if (!has_variable_module(call, goal)) return false;
    while (!pending.empty()) {
      call.budget.poll(32);
      const TermId term = pending.back();
      pending.pop_back();
      if (store.is_ground(term) || !met.insert(term, true).second) continue;
      for (uint32_t i = 0; i < store.arity(term); ++i) pending.push_back(store.arg(term, i));
    }
    return !met.contains(store.arg(goal, 0));
  };
  const auto change = [&](TermId goal) {
    if (is_unknown(goal)) return make(call, clause_names().call, {goal});
    pending.push_back(goal);
    return goal;
  };
  for (TermId& literal : body) {
    call.budget.poll();
    if (has_branches(call, literal) && !has_variable_module(call, literal)) {
      Goal one{literal};
      change_inner_goals(call, one, change, is_unknown);
      literal = one[0];
    }
    pending.push_back(literal);
  }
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

TermId conjoin(Call& call, const Goal& elements) {
  TermId conjunction = call.symbols.atom(call.store, names().true_);
  for (size_t i = elements.size(); i-- > 0;)
    conjunction = make(call, names().comma, {elements[i], conjunction});
  return conjunction;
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
  return flatten_conjunction(call, conjoin(call, elements));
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
  // A goal that was prepared from a list keeps these as literals.
  const auto is_flat = [&](TermId literal) { return !is_conjunction(call, literal); };
  while (!std::all_of(body.begin(), body.end(), is_flat))
    body = flatten_conjunction(call, conjoin(call, body));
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
  call_unknown_modules(call, clause.head, body);
  change_inner_goals(call, body, [&](TermId goal) { return called(call, goal); });
  TermId conjunction = body.back();
  for (size_t i = body.size() - 1; i-- > 0;)
    conjunction = make(call, names().comma, {body[i], conjunction});
  return make(call, names().neck, {clause.head, conjunction});
}

bool strip_inner_calls(Call& call, Goal& body) {
  bool found_variable = false;
  // Under \+ or a module alone, call/1 is the predicate of the literal.
  const auto compounds = std::stable_partition(
      body.begin(), body.end(), [&](TermId literal) { return !has_branches(call, literal); });
  Goal stripped(compounds, body.end());
  change_inner_goals(call, stripped, [&](TermId goal) {
    if (!has(call, goal, clause_names().call)) return goal;
    const TermId inner = call.store.arg(goal, 0);
    found_variable =
        found_variable || call.store.is_variable(inner) || has_variable_module(call, inner);
    return inner;
  });
  std::copy(stripped.begin(), stripped.end(), compounds);
  drop_repeats(call, body);
  return found_variable;
}

}  // namespace generalize::swi
