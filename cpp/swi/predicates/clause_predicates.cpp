// The predicates that generalize or reduce clauses.
#include <algorithm>

#include "algorithms/clauses/clause_pairing.h"
#include "algorithms/clauses/lgg.h"
#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/literal_kinds.h"
#include "algorithms/clauses/moded_lgg.h"
#include "algorithms/clauses/reach.h"
#include "algorithms/clauses/safe_reduction.h"
#include "algorithms/many_goals/answers/lineage.h"
#include "swi/convert/clause_reader.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/list_reader.h"
#include "swi/convert/mode_reader.h"
#include "swi/convert/outputs.h"
#include "swi/convert/prepared_goal.h"
#include "swi/convert/prolog_syntax.h"
#include "swi/predicates/guard.h"
#include "swi/queries/goal_bridge.h"
#include "swi/queries/operands.h"
#include "terms/substitute.h"

namespace generalize::swi {
namespace {

// The first literal of `result` is the head.
bool unify_clause(Call& call, const Unleased<const Goal*>& goals, const Generalization& result,
                  term_t clause) {
  const Goal& literals = result.literals;
  PrologSyntax syntax(call);
  const TermId term = clause_term(syntax, {literals[0], {literals.begin() + 1, literals.end()}});
  TermWriter writer(call);
  const term_t written = writer.term(term);
  return unify_outputs(call, writer, goals, result) && PL_unify(clause, written);
}

bool unify_paired(Call& call, const Array<Clause>& clauses, PairingStyle style, term_t clause) {
  PrologSyntax syntax(call);
  const std::optional<PairedClauses> paired =
      pair_clauses(syntax, clauses, list_request(call, clauses.size()));
  if (!paired) return false;
  const Goal& literals = paired->answer.general.literals;
  TermWriter writer(call);
  const term_t written =
      writer.term(clause_term(syntax, {literals[0], {literals.begin() + 1, literals.end()}}));
  return unify_list_outputs(call, writer, paired->literals, paired->answer, style) &&
         PL_unify(clause, written);
}

bool generalize_clauses(Indicator predicate, Measure measure, const PlTermv& args) {
  return run_predicate(predicate, Family::kGeneralize, args[3].C_, [&](Call& call) {
    call.options.criteria.measure = measure;
    const auto [first, second] = read_clauses(call, args[0].C_, args[1].C_);
    return unify_paired(call, Unleased<Clause>{first, second}, PairingStyle::kPairs, args[2].C_);
  });
}

bool generalize_clause_list(Indicator predicate, Measure measure, const PlTermv& args) {
  return run_predicate(predicate, Family::kManyGoals, args[2].C_, [&](Call& call) {
    call.options.criteria.measure = measure;
    const Array<Clause> clauses =
        read_some<Clause>(call, args[0].C_, "clauses", read_standard_clause);
    return unify_paired(call, clauses, PairingStyle::kLists, args[1].C_);
  });
}

// Runs `build`. If a limit refuses its product, the error says how to get a smaller one.
template <class Build>
auto within_limits(const Call& call, const Build& build) {
  const auto refusal = [&](const std::string& limit, const std::string& need) {
    return limit + " is too low for the product of the clauses" + need + ": raise it, or " +
           (call.options.modes != 0
                ? "lower depth(I), or the recalls in modes(Modes)"
                : "call rlgg/5 with modes(Modes) and depth(I), which builds only what the head "
                  "leads to");
  };
  try {
    return build();
  } catch (const OverMemoryLimit& memory) {
    const std::string need = ", which needs at least " + std::to_string(memory.needed) + " bytes";
    throw resource_error("memory_limit", refusal("The memory_limit", need));
  } catch (const LimitReached& limit) {
    const char* option = limit.cause == Stop::kSteps ? "step_limit" : "time_limit";
    throw resource_error(option, refusal(std::string("The ") + option, ""));
  }
}

// Takes the literals that equal a fact out of the body, which follows the head in `literals`.
void drop_facts(Call& call, const Goal& facts, Goal& literals) {
  if (facts.empty()) return;
  std::optional<Normalizer> normalizer;
  if (call.store.laws() != nullptr) normalizer.emplace(call.store, call.budget);
  const auto normal = [&](TermId literal) {
    call.budget.poll();
    return normalizer ? normalizer->term(literal) : literal;
  };
  FlatMap<bool> hidden(call.budget);
  for (const TermId fact : facts) hidden[normal(fact)] = true;
  const auto is_fact = [&](TermId literal) {
    return call.store.is_ground(literal) && hidden.contains(normal(literal));
  };
  literals.erase(std::remove_if(literals.begin() + 1, literals.end(), is_fact), literals.end());
}

// No literal of `hidden` stays in the body.
bool unify_lgg(Call& call, Unleased<Clause> clauses, const Goal& hidden, term_t clause) {
  PrologSyntax syntax(call);
  LiteralKinds kinds(syntax);
  if (uncall_variables(syntax, clauses)) {
    for (Clause& changed : clauses) drop_repeats(call, changed.body);
  }
  if (call.store.laws() != nullptr) {
    for (Clause& given : clauses) given.body = body_under_laws(syntax, given.body, false);
  }
  const LggParams params{[&](TermId literal) { return kinds.kind(literal); }, call.options.reduce,
                         computing_literals(syntax)};
  std::optional<Generalization> result =
      within_limits(call, [&] { return lgg(call.store, clauses, params, call.budget); });
  if (!result) return false;
  if (!call.options.outputs.empty() && result->images.empty()) {
    Unleased<Goal> goals(clauses.size());
    std::transform(clauses.begin(), clauses.end(), goals.begin(), with_head);
    find_images(call.store, goals, *result, call.budget);
  }
  drop_facts(call, hidden, result->literals);
  return unify_clause(call, {}, *result, clause);
}

InputError no_head_mode(TermId example) {
  return domain_error("moded_example", Culprit::stored(example),
                      "The examples must fit one modeh(Recall, Atom) among the modes");
}

uint64_t depth_of(const Call& call) {
  constexpr uint64_t kDefaultDepth = 2;
  return call.options.depth.value_or(kDefaultDepth);
}

// The first head mode that both examples fit. Under laws, they are respelled so that they do.
const Mode& common_head_mode(Syntax& syntax, const Modes& modes, ModeSpeller* speller,
                             Array<Clause>& examples) {
  Goal terms;
  const auto fitted = [&](const Mode& mode, TermId head) {
    if (speller == nullptr) return mode.fits(syntax, head, terms) ? head : kNoTerm;
    const Goal spellings = speller->spellings({head}, {&mode, 1});
    return spellings.empty() ? kNoTerm : spellings[0];
  };
  bool first_fits = false;
  for (const Mode& mode : modes.head) {
    const TermPair heads{fitted(mode, examples[0].head), fitted(mode, examples[1].head)};
    first_fits = first_fits || heads.left != kNoTerm;
    if (heads.left == kNoTerm || heads.right == kNoTerm) continue;
    examples[0].head = heads.left;
    examples[1].head = heads.right;
    return mode;
  }
  throw no_head_mode(examples[first_fits ? 1 : 0].head);
}

// Saturation leaves out the head itself, but knows it only in one spelling.
void spell_facts(Syntax& syntax, ModeSpeller& speller, const Modes& modes, Clause& example) {
  Goal& facts = example.body;
  facts = speller.spellings(body_under_laws(syntax, facts, false), modes.body);
  const auto is_respelled_head = [&](TermId fact) {
    return fact != example.head && speller.are_equal(fact, example.head);
  };
  facts.erase(std::remove_if(facts.begin(), facts.end(), is_respelled_head), facts.end());
}

// Turns terms of the lifted clause into those that they stand for.
void ground_images(Call& call, const BottomClause& bottom, Goal& images) {
  const Goal lifted = with_head(bottom.lifted);
  const Goal ground = with_head(bottom.ground);
  Matcher matcher(call.store, {}, call.budget);
  for (size_t i = 0; i < lifted.size(); ++i) matcher.match(lifted[i], ground[i]);
  substitute(call.store, images, call.budget,
             [&](TermId variable) { return matcher.image(variable); });
}

// The bodies of the examples are their facts.
bool unify_moded_lgg(Call& call, Array<Clause> examples, const Modes& modes, term_t clause) {
  PrologSyntax syntax(call);
  LiteralKinds kinds(syntax);
  if (kinds.kind(examples[0].head) != kinds.kind(examples[1].head)) return false;
  const auto speller =
      call.store.laws() != nullptr ? std::make_unique<ModeSpeller>(syntax) : nullptr;
  const Mode& head = common_head_mode(syntax, modes, speller.get(), examples);
  if (speller) {
    for (Clause& example : examples) spell_facts(syntax, *speller, modes, example);
  }
  const uint64_t depth = depth_of(call);
  const BottomClause left = saturate(syntax, head, modes.body, examples[0], depth);
  const BottomClause right = saturate(syntax, head, modes.body, examples[1], depth);
  Generalization result = within_limits(call, [&] {
    return moded_lgg(syntax, head, modes.body, left.lifted, right.lifted, call.options.reduce,
                     speller.get());
  });
  if (speller) {
    Clause general{result.literals[0], {result.literals.begin() + 1, result.literals.end()}};
    speller->turn_to_inputs(modes, general);
    result.literals = with_head(general);
    relist_variables(call.store, result, call.budget);
    ground_images(call, left, result.images[0]);
    ground_images(call, right, result.images[1]);
  } else if (!call.options.outputs.empty()) {
    find_images(call.store, Unleased<Goal>{with_head(left.ground), with_head(right.ground)}, result,
                call.budget);
  }
  return unify_clause(call, {}, result, clause);
}

// Copies only those facts of a handle that the examples may lead to.
Goal read_facts_in_reach(Call& call, const PreparedGoal& handle, const Array<Clause>& examples,
                         const Modes& modes) {
  Bridge bridge(call, handle, false);
  Goal start;
  for (const Clause& example : examples) {
    for (const TermId literal : with_head(example)) start.push_back(bridge.import(literal));
  }
  const Goal facts = facts_in_reach(call.store, modes.body, start, depth_of(call), bridge.world());
  const term_t list = new_ref();
  const term_t element = new_ref();
  must(PL_put_nil(list));
  for (auto fact = facts.rbegin(); fact != facts.rend(); ++fact) {
    bridge.put(element, *fact, {});
    must(PL_cons_list(list, element, list));
  }
  TermReader reader(call);
  return read_background_facts(reader, list);
}

}  // namespace

PREDICATE(core_clause_lcg, 4) {
  return generalize_clauses({"clause_lcg", 4}, Measure::kSize, PL_av);
}

PREDICATE(core_clause_msg, 4) {
  return generalize_clauses({"clause_msg", 4}, Measure::kTau, PL_av);
}

PREDICATE(core_clause_lcg_list, 3) {
  return generalize_clause_list({"clause_lcg_list", 3}, Measure::kSize, PL_av);
}

PREDICATE(core_clause_msg_list, 3) {
  return generalize_clause_list({"clause_msg_list", 3}, Measure::kTau, PL_av);
}

PREDICATE(core_lgg, 4) {
  return run_predicate({"lgg", 4}, Family::kLgg, A4.C_, [&](Call& call) {
    const auto [left, right] = read_clauses(call, A1.C_, A2.C_);
    return unify_lgg(call, {left, right}, {}, A3.C_);
  });
}

PREDICATE(core_lgg_list, 3) {
  return run_predicate({"lgg_list", 3}, Family::kLgg, A3.C_, [&](Call& call) {
    return unify_lgg(call, read_some<Clause>(call, A1.C_, "clauses", read_standard_clause), {},
                     A2.C_);
  });
}

PREDICATE(core_rlgg, 5) {
  return run_predicate({"rlgg", 5}, Family::kRlgg, A5.C_, [&](Call& call) {
    Unleased<Clause> examples;
    if (call.options.depth && call.options.modes == 0) {
      throw domain_error("generalize_option", Culprit::given(A5.C_),
                         "depth(I) counts layers of moded literals: give modes(Modes) too");
    }
    Goal facts;
    Modes modes;
    PreparedGoal handle;
    {
      TermReader reader(call);
      examples = {read_standard_clause(reader, A1.C_), read_standard_clause(reader, A2.C_)};
      if (call.options.modes != 0) {
        modes = read_modes(reader, call.options.modes);
        // The search for the facts in reach knows no laws.
        if (call.store.laws() == nullptr) handle = read_handle(reader, A3.C_);
      }
      if (handle.prepared && !(handle.prepared->is_facts && handle.prepared->is_clause_body))
        handle = {};
      if (!handle.prepared) facts = read_background_facts(reader, A3.C_);
    }
    PrologSyntax syntax(call);
    for (Array<Mode>* side : {&modes.head, &modes.body}) {
      for (Mode& mode : *side) mode.pattern = with_standard_negations(syntax, mode.pattern);
    }
    if (handle.prepared) facts = read_facts_in_reach(call, handle, examples, modes);
    standardize_negations(syntax, facts);
    for (Clause& example : examples) {
      example.body.append(facts.begin(), facts.end());
      drop_repeats(call, example.body);
    }
    if (call.options.modes != 0) return unify_moded_lgg(call, std::move(examples), modes, A4.C_);
    return unify_lgg(call, std::move(examples), read_apart(call, facts), A4.C_);
  });
}

PREDICATE(core_reduce_clause, 3) {
  return run_predicate({"reduce_clause", 3}, Family::kReduce, A3.C_, [&](Call& call) {
    // A repeat can matter, as that of a cut does.
    call.options.criteria.ordered = true;
    // A rigid variable may be unbound when the clause runs, so it is no constant here. It is read
    // as a variable of the head, which can't move either.
    const term_t rigid = std::exchange(call.options.rigid, 0);
    const term_t fixed = rigid != 0 ? rigid_variables(rigid) : 0;
    PrologSyntax syntax(call);
    Clause written;
    Clause clause;
    {
      TermReader reader(call);
      written = read_clause(reader, A1.C_);
      clause = {written.head, body_under_laws(syntax, written.body, true)};
      if (fixed != 0)
        clause.head = call.store.make(syntax.new_symbol(), {written.head, reader.read(fixed)});
    }
    const size_t before = clause.body.size();
    Generalization result;
    result.status = reduce_keeping_answers(syntax, clause);
    // Braces that were read apart for nothing stay whole.
    result.literals =
        with_head({written.head, clause.body.size() < before ? clause.body : written.body});
    return unify_clause(call, {}, result, A2.C_);
  });
}

PREDICATE(core_read_modes, 2) {
  return run_predicate({"bottom_clause", 4}, Family::kNone, 0, [&](Call& call) {
    const Modes modes = [&] {
      TermReader reader(call);
      return read_modes(reader, A1.C_);
    }();
    return PL_unify(A2.C_, write_modes(call, modes));
  });
}

}  // namespace generalize::swi
