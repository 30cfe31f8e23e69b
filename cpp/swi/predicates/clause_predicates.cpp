// The predicates that generalize or reduce clauses.
#include <algorithm>

#include "algorithms/clauses/lgg.h"
#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/literal_kinds.h"
#include "algorithms/many_goals/lineage.h"
#include "algorithms/solve.h"
#include "swi/convert/clause_reader.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/list_reader.h"
#include "swi/convert/outputs.h"
#include "swi/convert/prepared_goal.h"
#include "swi/convert/prolog_syntax.h"

namespace generalize::swi {
namespace {

// The first literal of `result` is the head.
bool unify_clause(Call& call, const std::vector<const Goal*>& goals, const Generalization& result,
                  term_t clause) {
  const Goal& literals = result.literals;
  PrologSyntax syntax(call);
  const TermId term = clause_term(syntax, {literals[0], {literals.begin() + 1, literals.end()}});
  TermWriter writer(call);
  const term_t written = writer.term(term);
  return unify_outputs(call, writer, goals, result) && PL_unify(clause, written);
}

bool generalize_clauses(Indicator predicate, Measure measure, const PlTermv& args) {
  return run_predicate(predicate, Family::kGeneralize, args[3].C_, [&](Call& call) {
    call.options.criteria.measure = measure;
    const auto [first, second] = read_clauses(call, args[0].C_, args[1].C_);
    const Goal left = with_head(first);
    const Goal right = with_head(second);
    PrologSyntax syntax(call);
    LiteralKinds kinds(syntax);
    Problem problem(call.store, left, right, call.options.criteria);
    for (TermId& literal : problem.left) literal = kinds.fold(literal);
    for (TermId& literal : problem.right) literal = kinds.fold(literal);
    problem.forced = {{0, 0}};
    const std::optional<Solution> solution = solve(problem, call.budget);
    if (!solution) return false;
    Generalization result =
        build_generalization(call.store, problem, *solution, call.options.keep_shared, call.budget);
    for (size_t i = 0; i < result.literals.size(); ++i) {
      result.literals[i] = kinds.unfold(result.literals[i], left[result.partners[0][i]]);
    }
    // Folding moves a module behind the arguments, and so its variable too.
    if (!call.options.outputs.empty()) find_images(call.store, {left, right}, result, call.budget);
    return unify_clause(call, {&left, &right}, result, args[2].C_);
  });
}

// No literal of `hidden` stays in the body.
bool unify_lgg(Call& call, const std::vector<Clause>& clauses, const Goal& hidden, term_t clause) {
  PrologSyntax syntax(call);
  LiteralKinds kinds(syntax);
  std::optional<Generalization> result = lgg(
      call.store, clauses, [&](TermId literal) { return kinds.kind(literal); }, call.options.reduce,
      call.budget);
  if (!result) return false;
  if (!call.options.outputs.empty()) {
    std::vector<Goal> goals(clauses.size());
    std::transform(clauses.begin(), clauses.end(), goals.begin(), with_head);
    find_images(call.store, goals, *result, call.budget);
  }
  std::vector<bool> is_hidden(call.store.size());
  for (const TermId literal : hidden) is_hidden[literal] = true;
  Goal& literals = result->literals;
  literals.erase(std::remove_if(literals.begin() + 1, literals.end(),
                                [&](TermId literal) { return is_hidden[literal]; }),
                 literals.end());
  return unify_clause(call, {}, *result, clause);
}

Goal read_facts(TermReader& reader, term_t given) {
  Call& call = reader.call();
  Goal facts;
  if (PL_is_functor(given, handle_functor())) {
    facts = read_goal(reader, given);
  } else {
    reader.for_each(given, "facts",
                    [&](term_t fact) { facts.push_back(read_literal(reader, fact)); });
  }
  for (const TermId fact : facts) {
    call.budget.poll();
    if (call.symbols.has_functor(call.store, fact, names().neck)) {
      throw type_error("fact", Culprit::stored(fact),
                       "The background must be facts: list the consequences of this rule");
    }
    if (!call.store.is_ground(fact)) {
      throw instantiation_error("A background fact has a variable: give ground facts only");
    }
    require_literal(call, under_wrappers(PrologSyntax(call), fact));
  }
  return facts;
}

}  // namespace

PREDICATE(core_clause_lcg, 4) {
  return generalize_clauses({"clause_lcg", 4}, Measure::kSize, PL_av);
}

PREDICATE(core_clause_msg, 4) {
  return generalize_clauses({"clause_msg", 4}, Measure::kTau, PL_av);
}

PREDICATE(core_lgg, 4) {
  return run_predicate({"lgg", 4}, Family::kLgg, A4.C_, [&](Call& call) {
    const auto [left, right] = read_clauses(call, A1.C_, A2.C_);
    return unify_lgg(call, {left, right}, {}, A3.C_);
  });
}

PREDICATE(core_lgg_list, 3) {
  return run_predicate({"lgg_list", 3}, Family::kLgg, A3.C_, [&](Call& call) {
    return unify_lgg(call, read_some<Clause>(call, A1.C_, "clauses", read_clause), {}, A2.C_);
  });
}

PREDICATE(core_rlgg, 5) {
  return run_predicate({"rlgg", 5}, Family::kRlgg, A5.C_, [&](Call& call) {
    std::vector<Clause> examples;
    Goal facts;
    {
      TermReader reader(call);
      examples = {read_clause(reader, A1.C_), read_clause(reader, A2.C_)};
      facts = read_facts(reader, A3.C_);
    }
    for (Clause& example : examples) {
      example.body.insert(example.body.end(), facts.begin(), facts.end());
      drop_repeats(call, example.body);
    }
    return unify_lgg(call, examples, facts, A4.C_);
  });
}

PREDICATE(core_reduce_clause, 3) {
  return run_predicate({"reduce_clause", 3}, Family::kReduce, A3.C_, [&](Call& call) {
    Clause clause = [&] {
      TermReader reader(call);
      return read_clause(reader, A1.C_);
    }();
    Generalization result;
    result.status = reduce(call.store, clause, call.budget);
    result.literals = with_head(clause);
    return unify_clause(call, {}, result, A2.C_);
  });
}

}  // namespace generalize::swi
