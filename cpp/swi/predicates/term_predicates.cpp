// The predicates on two terms of any kind, and embedding.
#include <string_view>

#include "algorithms/ordered/embedding_msg.h"
#include "algorithms/single_terms/rational_msg.h"
#include "base/techniques.h"
#include "swi/call/watching.h"
#include "swi/convert/embedding_reader.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/outputs.h"
#include "swi/convert/prepared_goal.h"
#include "swi/direct/direct_embedding.h"
#include "swi/direct/direct_msg.h"
#include "swi/predicates/guard.h"

namespace generalize::swi {
namespace {

// Replaces each prepared goal, at any depth, by the list of its literals.
TermPair open_handles(Call& call, TermPair terms) {
  TermStore& store = call.store;
  TermId first = 0;
  for (; first < store.size() && !is_handle(call, first); ++first) call.budget.poll(4);
  if (first == store.size()) return terms;

  const Symbol cons = call.symbols.compound(PL_new_functor(ATOM_dot, 2));
  Array<TermId> opened(call.budget);  // of the terms from `first` on
  const auto image = [&](TermId term) { return term < first ? term : opened[term - first]; };
  Goal args;
  const auto rebuilt = [&](TermId term) {
    args.clear();
    for (uint32_t i = 0; i < store.arity(term); ++i) args.push_back(image(store.arg(term, i)));
    return args.empty() ? term : store.make(store.symbol(term), args);
  };
  for (const TermId end = store.size(); first + opened.size() < end;) {
    call.budget.poll(64);
    const TermId term = first + opened.size();
    if (!is_handle(call, term)) {
      opened.push_back(rebuilt(term));
      continue;
    }
    const Goal literals = literals_of_handle(call, term);
    TermId list = call.symbols.atom(store, ATOM_nil);
    for (auto literal = literals.rbegin(); literal != literals.rend(); ++literal) {
      call.budget.poll(64);
      list = store.make(cons, {*literal, list});
    }
    opened.push_back(list);
  }
  return {image(terms.left), image(terms.right)};
}

TermPair read_terms(Call& call, term_t left, term_t right) {
  TermReader reader(call);
  return open_handles(call, {reader.read(left), reader.read(right)});
}

bool unify_msg(Call& call, TermWriter& writer, const Generalization& msg, term_t general) {
  const term_t written = writer.term(msg.literals[0]);
  return unify_outputs(call, writer, {}, msg) && PL_unify(general, written);
}

bool finite_term_msg(Call& call, TermPair terms, term_t general) {
  const Generalization msg =
      generalize_terms(call.store, terms, call.options.keep_shared, call.budget);
  TermWriter writer(call);
  return unify_msg(call, writer, msg, general);
}

TermPair read_cyclic_terms(Call& call, term_t left, term_t right, Array<Knot>& knots) {
  const term_t args = must(PL_new_term_refs(3));
  must(PL_cons_functor(args, names().minus, left, right) &&
       PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                         PL_predicate("untie", 3, "generalize_cycles"), args));
  const TermStore& store = call.store;
  const auto [skeletons, equations] = read_terms(call, args + 1, args + 2);
  for (TermId rest = equations; store.arity(rest) == 2; rest = store.arg(rest, 1)) {
    knots.push_back({store.arg(store.arg(rest, 0), 0), store.arg(store.arg(rest, 0), 1)});
  }
  return {store.arg(skeletons, 0), store.arg(skeletons, 1)};
}

// PL_is_acyclic() can't be interrupted, so the reader is left to find a cycle.
TermPair read_any_terms(Call& call, term_t left, term_t right, Array<Knot>& knots) {
  try {
    return read_terms(call, left, right);
  } catch (const InputError& error) {
    if (error.expected == nullptr || error.expected != std::string_view("acyclic_term")) throw;
    if (call.store.laws() != nullptr) {
      throw type_error("acyclic_term", error.culprit, "Laws hold for finite terms: drop modulo/1");
    }
  }
  call.forget_terms();
  return read_cyclic_terms(call, left, right, knots);
}

bool rational_term_msg(Call& call, TermPair terms, const Array<Knot>& knots, term_t general) {
  const RationalMsg msg =
      rational_msg(call.store, terms, knots, call.options.keep_shared, call.budget);
  Goal variables;
  Goal definitions;
  for (size_t i = call.options.outputs.empty() && !call.options.keep_shared ? msg.input_knots : 0;
       i < msg.knots.size(); ++i) {
    variables.push_back(msg.knots[i].variable);
    definitions.push_back(msg.knots[i].definition);
  }
  TermWriter writer(call);
  const term_t written = writer.list(definitions);
  must(PL_unify(writer.list(variables), written));
  return unify_msg(call, writer, msg.generalization, general);
}

bool term_msg(term_t left, term_t right, term_t general, term_t options) {
  return run_predicate({"term_msg", 4}, Family::kTermMsg, options, [&](Call& call) {
    const Limits& limits = call.options.limits;
    if (options != 0 && call.options.outputs.empty() && call.options.laws == 0 &&
        call.options.rigid == 0 && !limits.steps && !call.budget.stopped() &&
        call.budget.uses(Technique::kDirectMsg)) {
      const term_t msg = direct_msg(left, right, call.options.keep_shared);
      call.budget.count(Technique::kDirectMsg, msg != 0 ? 1 : 0);
      if (msg != 0) return PL_unify(general, msg) != 0;
    }
    Unleased<Knot> knots;
    const TermPair terms = read_any_terms(call, left, right, knots);
    // Without laws, only the method for cyclic terms can stop halfway: it goes level by level.
    const bool by_levels =
        !knots.empty() || (call.budget.has_limit() && call.store.laws() == nullptr);
    return by_levels ? rational_term_msg(call, terms, knots, general)
                     : finite_term_msg(call, terms, general);
  });
}

bool term_embeds(Indicator predicate, term_t small, term_t large, term_t options) {
  return run_predicate(predicate, Family::kEmbeds, options, [&](Call& call) {
    std::optional<TermReader> reader(call);
    const TermPair terms = open_handles(call, {reader->read(small), reader->read(large)});
    const FlatMap<bool> listed = read_static_symbols(*reader);
    reader.reset();
    const EmbeddingRules rules = embedding_rules(call, listed);
    return Embedding(call.store, rules, call.budget).holds(terms);
  });
}

// Gives nullopt if it takes the store to answer.
std::optional<bool> direct_embedding_msg(term_t earlier, term_t later, term_t general,
                                         const Options& options) {
  if (options.static_symbols != 0 || options.rigid != 0 || options.limits.steps)
    return std::nullopt;
  const std::optional<term_t> partners = direct_partners(earlier, later, options.numbers);
  if (partners == term_t{0}) return false;
  if (!partners || options.strict || !options.outputs.empty()) return std::nullopt;
  const term_t msg = direct_msg(earlier, *partners, options.keep_shared);
  return msg != 0 ? std::optional(PL_unify(general, msg) != 0) : std::nullopt;
}

bool stored_embedding_msg(Call& call, term_t earlier, term_t later, term_t general) {
  Criteria& criteria = call.options.criteria;
  criteria.measure = Measure::kTau;
  criteria.ordered = criteria.min_vars = true;
  std::optional<TermReader> reader(call);
  const Problem problem{call.store, read_goal(*reader, earlier), read_goal(*reader, later),
                        criteria};
  const FlatMap<bool> listed = read_static_symbols(*reader);
  reader.reset();
  const std::optional<Solution> solution =
      solve_embedding_msg(problem, embedding_rules(call, listed), call.budget);
  return solution && unify_solution(call, problem, *solution, general);
}

bool embedding_msg(Indicator predicate, term_t earlier, term_t later, term_t general,
                   term_t options) {
  return run_predicate(predicate, Family::kEmbeddingMsg, options, [&](Call& call) {
    if (options != 0 && !call.budget.stopped() && call.budget.uses(Technique::kDirectEmbedding)) {
      const std::optional<bool> answer =
          direct_embedding_msg(earlier, later, general, call.options);
      call.budget.count(Technique::kDirectEmbedding, answer ? 1 : 0);
      if (answer) return *answer;
    }
    return stored_embedding_msg(call, earlier, later, general);
  });
}

}  // namespace

// Setting up a call would take as long as a typical answer does.
PREDICATE(core_term_msg, 3) {
  const term_t msg = is_switched_on(Technique::kDirectMsg) ? direct_msg(A1.C_, A2.C_, false) : 0;
  return msg != 0 ? PL_unify(A3.C_, msg) != 0 : term_msg(A1.C_, A2.C_, A3.C_, 0);
}

PREDICATE(core_term_msg, 4) { return term_msg(A1.C_, A2.C_, A3.C_, A4.C_); }

PREDICATE(core_term_embeds, 2) { return term_embeds({"term_embeds", 2}, A1.C_, A2.C_, 0); }

PREDICATE(core_term_embeds, 3) { return term_embeds({"term_embeds", 3}, A1.C_, A2.C_, A3.C_); }

PREDICATE(core_embedding_msg, 3) {
  const std::optional<bool> answer = is_switched_on(Technique::kDirectEmbedding)
                                         ? direct_embedding_msg(A1.C_, A2.C_, A3.C_, {})
                                         : std::nullopt;
  return answer ? *answer : embedding_msg({"embedding_msg", 3}, A1.C_, A2.C_, A3.C_, 0);
}

PREDICATE(core_embedding_msg, 4) {
  return embedding_msg({"embedding_msg", 4}, A1.C_, A2.C_, A3.C_, A4.C_);
}

}  // namespace generalize::swi
