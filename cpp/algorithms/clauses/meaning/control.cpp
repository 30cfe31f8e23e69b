#include "algorithms/clauses/meaning/control.h"

#include "base/containers/flat_map.h"
#include "terms/fold.h"

namespace generalize {
namespace {

// Under \+ or a module alone, call/1 is the predicate of the literal, and stays.
bool has_branches(const Syntax& syntax, TermId literal) {
  return is_control(syntax, under_wrappers(syntax, literal));
}

bool has_variable_module(const Syntax& syntax, TermId goal) {
  return syntax.is(goal, Word::kModule) && syntax.store.is_variable(syntax.store.arg(goal, 0));
}

// Rebuilds literals with `change(goal)` for each goal below their control constructs, from left to
// right. A construct that several of them share is rebuilt once.
class GoalChanger {
 public:
  enum class Negation : uint8_t { kAsWritten, kStandard };

  explicit GoalChanger(Syntax& syntax, Negation negation = Negation::kAsWritten)
      : syntax_(syntax), negation_(negation), changed_(syntax.budget) {}

  // A construct that `is_whole` counts as a goal.
  template <class Change, class IsWhole>
  TermId run(TermId literal, const Change& change, const IsWhole& is_whole) {
    TermStore& store = syntax_.store;
    const auto known = [&](TermId term) -> std::optional<TermId> {
      syntax_.budget.poll(32);
      if (!is_control(syntax_, term) || is_whole(term)) return change(term);
      if (const TermId* seen = changed_.find(term)) return *seen;
      return std::nullopt;
    };
    return fold_.run(store, literal, known, [&](TermId term, const TermId* goals) {
      if (negation_ == Negation::kStandard && syntax_.is(term, Word::kNot))
        return changed_[term] = syntax_.make(Word::kNot, {goals[0]});
      const TermId args[] = {syntax_.is(term, Word::kModule) ? store.arg(term, 0) : goals[0],
                             goals[store.arity(term) - 1]};
      return changed_[term] = store.make(store.symbol(term), args, store.arity(term));
    });
  }
  template <class Change>
  TermId run(TermId literal, const Change& change) {
    return run(literal, change, [](TermId) { return false; });
  }

 private:
  Syntax& syntax_;
  Negation negation_;
  FlatMap<TermId> changed_;
  Fold<TermId, TermId> fold_;
};

TermId called(Syntax& syntax, TermId goal) {
  return syntax.is_unbound(goal) ? syntax.make(Word::kCall, {goal}) : goal;
}

// (m:a ; x) and (n:a ; x) give (V:a ; x), and assertz/1 refuses a module that is a new variable.
void call_unknown_modules(Syntax& syntax, TermId head, Goal& body) {
  const TermStore& store = syntax.store;
  FlatMap<bool> met(syntax.budget);
  Goal pending{head};  // the goals before this one, which are only walked on demand
  const auto is_unknown = [&](TermId goal) {
    if (!has_variable_module(syntax, goal)) return false;
    while (!pending.empty()) {
      syntax.budget.poll(32);
      const TermId term = pending.back();
      pending.pop_back();
      if (store.is_ground(term) || !met.insert(term, true).second) continue;
      for (uint32_t i = 0; i < store.arity(term); ++i) pending.push_back(store.arg(term, i));
    }
    return !met.contains(store.arg(goal, 0));
  };
  const auto change = [&](TermId goal) {
    if (is_unknown(goal)) return syntax.make(Word::kCall, {goal});
    pending.push_back(goal);
    return goal;
  };
  for (TermId& literal : body) {
    syntax.budget.poll();
    if (has_branches(syntax, literal) && !has_variable_module(syntax, literal))
      literal = GoalChanger(syntax).run(literal, change, is_unknown);
    pending.push_back(literal);
  }
}

}  // namespace

bool is_conjunction(const Syntax& syntax, TermId term) {
  const Word word = syntax.word(term);
  return word == Word::kAnd || word == Word::kTrue;
}

bool is_wrapper(const Syntax& syntax, TermId term) {
  const Word word = syntax.word(term);
  return word == Word::kNot || word == Word::kModule;
}

TermId under_wrappers(const Syntax& syntax, TermId literal) {
  for (; is_wrapper(syntax, literal); syntax.budget.poll())
    literal = syntax.store.arg(literal, syntax.store.arity(literal) - 1);
  return literal;
}

bool is_control(const Syntax& syntax, TermId term) {
  const Word word = syntax.word(term);
  return word == Word::kNot || word == Word::kModule || word == Word::kAnd || word == Word::kOr ||
         word == Word::kIfThen;
}

TermId with_calls(Syntax& syntax, TermId literal) {
  return GoalChanger(syntax).run(literal, [&](TermId goal) { return called(syntax, goal); });
}

void change_goals(Syntax& syntax, Goal& literals, const std::function<TermId(TermId)>& change) {
  GoalChanger changer(syntax);
  for (TermId& literal : literals) literal = changer.run(literal, change);
}

void standardize_negations(Syntax& syntax, Goal& literals) {
  GoalChanger changer(syntax, GoalChanger::Negation::kStandard);
  for (TermId& literal : literals) {
    syntax.budget.poll();
    if (is_control(syntax, literal))
      literal = changer.run(literal, [](TermId goal) { return goal; });
  }
}

TermId with_standard_negations(Syntax& syntax, TermId literal) {
  if (!is_control(syntax, literal)) return literal;
  Goal one{literal};
  standardize_negations(syntax, one);
  return one[0];
}

TermId clause_term(Syntax& syntax, const Clause& clause) {
  if (clause.body.empty()) return clause.head;
  Goal body = clause.body;
  call_unknown_modules(syntax, clause.head, body);
  GoalChanger changer(syntax);
  for (TermId& literal : body)
    literal = changer.run(literal, [&](TermId goal) { return called(syntax, goal); });
  TermId conjunction = body.back();
  for (size_t i = body.size() - 1; i-- > 0;)
    conjunction = syntax.make(Word::kAnd, {body[i], conjunction});
  return syntax.make(Word::kNeck, {clause.head, conjunction});
}

bool strip_inner_calls(Syntax& syntax, Goal& body) {
  bool found_variable = false;
  const auto is_whole = [&](TermId construct) {
    found_variable = found_variable || has_variable_module(syntax, construct);
    return false;
  };
  const auto strip = [&](TermId goal) {
    const TermId inner = syntax.is(goal, Word::kCall) ? syntax.store.arg(goal, 0) : goal;
    found_variable =
        found_variable || syntax.is_unbound(inner) || has_variable_module(syntax, inner);
    return inner;
  };
  GoalChanger changer(syntax);
  for (TermId& literal : body) {
    syntax.budget.poll();
    if (has_branches(syntax, literal)) literal = changer.run(literal, strip, is_whole);
  }
  return found_variable;
}

bool uncall_variables(Syntax& syntax, Array<Clause>& clauses) {
  bool calls_other = false;
  const auto uncall = [&](TermId goal) {
    if (!syntax.is(goal, Word::kCall)) return goal;
    const TermId inner = syntax.store.arg(goal, 0);
    calls_other = calls_other || !syntax.is_unbound(inner);
    return inner;
  };
  GoalChanger changer(syntax);
  Unleased<std::pair<TermId*, TermId>> changes;
  for (Clause& clause : clauses) {
    for (TermId& literal : clause.body) {
      syntax.budget.poll();
      if (has_branches(syntax, literal))
        changes.emplace_back(&literal, changer.run(literal, uncall));
    }
  }
  if (calls_other) return false;
  for (const auto& [literal, changed] : changes) *literal = changed;
  return !changes.empty();
}

}  // namespace generalize
