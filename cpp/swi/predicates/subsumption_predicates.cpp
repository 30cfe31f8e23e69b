// The predicates that ask whether one goal or clause is more general than another.
#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/subsumption.h"
#include "algorithms/matching/prover.h"
#include "base/containers/polled.h"
#include "base/techniques.h"
#include "swi/call/watching.h"
#include "swi/convert/clause_reader.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/prolog_syntax.h"
#include "swi/convert/term_writer.h"
#include "swi/direct/direct_subsumption.h"
#include "swi/predicates/guard.h"
#include "swi/queries/match_outputs.h"

namespace generalize::swi {
namespace {

// A goal this long that is as long as a handle's may be a copy of it, which subsume() can tell.
constexpr size_t kLeastCopy = 64;

// The heads under a symbol that nothing else has. Injectivity needs that: a head is given to the
// search as a value, and no variable may share the value of another.
TermPair marked_heads(Call& call, const Question& question) {
  const Symbol mark = PrologSyntax(call).new_symbol();
  return {call.store.make(mark, &question.general.head, 1),
          call.store.make(mark, &question.specific.head, 1)};
}

bool answer_in_store(Call& call, const Question& question, const Goal& variables) {
  const Criteria& criteria = call.options.criteria;
  const Clause& general = question.general;
  const Clause& specific = question.specific;
  const bool has_heads = general.head != kNoTerm;
  // An injective matcher must start empty, so the heads are then matched as literals.
  const bool is_marked = has_heads && criteria.injective;
  const TermPair marked = is_marked ? marked_heads(call, question) : TermPair{kNoTerm, kNoTerm};
  Matcher matcher(call.store, criteria.matching(), call.budget);
  const bool holds =
      is_marked ? subsume(with_head({marked.left, general.body}),
                          with_head({marked.right, specific.body}), criteria, matcher, call.budget)
                : (!has_heads || matcher.match(general.head, specific.head)) &&
                      subsume(general.body, specific.body, criteria, matcher, call.budget);
  if (!holds || call.options.outputs.empty()) return holds;
  Goal images;
  for (const TermId variable : variables) images.push_back(matcher.image(variable));
  return unify_match(call, question, matcher,
                     TermWriter(call).pairs(names().equals, variables, images));
}

bool answer_prepared(Call& call, Question&& question, const Goal& variables) {
  const Criteria& criteria = call.options.criteria;
  Bridge bridge(call, std::move(question.prepared), criteria.ordered);
  const bool has_heads = question.general.head != kNoTerm;
  const TermPair heads = has_heads && criteria.injective
                             ? marked_heads(call, question)
                             : TermPair{question.general.head, question.specific.head};
  const Query query = lookups(call.store, has_heads ? Goal{heads.left} : Goal{},
                              question.general.body, variables, bridge.world());
  Prover prover(query, {criteria.matching(), criteria.ordered}, bridge.world());
  const TermId given = has_heads ? bridge.import(heads.right) : kNoTerm;
  prover.start(&given);
  if (prover.prove() != Outcome::kYes) return false;
  if (call.options.outputs.empty()) return true;
  TermWriter writer(call);
  const auto put_variable = [&](term_t ref, TermId variable) {
    must(PL_put_term(ref, writer.term(bridge.variable_in_call(variable))));
  };
  const term_t image = new_ref();
  const bool keeps_images = asks_for_literals(call.options);
  FlatMap<TermId> images(call.budget);
  const term_t substitution = writer.list(variables.size(), [&](size_t i, term_t binding) {
    const TermId value = prover.value(query.wanted[i]);
    if (keeps_images) images[variables[i]] = value;
    bridge.put(image, value, put_variable);
    must(PL_cons_functor(binding, names().equals, writer.term(variables[i]), image));
  });
  return unify_match(call, call.options, question, bridge, std::move(images), substitution);
}

bool answer(Call& call, Question&& question, const Goal& variables) {
  if (call.store.laws() != nullptr) prepare_question(call, question);
  return question.prepared.prepared ? answer_prepared(call, std::move(question), variables)
                                    : answer_in_store(call, question, variables);
}

// Takes call/1 off the goals inside branches, and notes how each literal was written.
void strip_side(Call& call, Goal& body, FlatMap<TermId>& as_written) {
  const Goal written = body;
  PrologSyntax syntax(call);
  generalize::strip_inner_calls(syntax, body);
  polled_loop(body.size(), call.budget, [&](size_t i) { as_written.insert(body[i], written[i]); });
  drop_repeats(call, body);
}

// The variables that the substitution lists, if it is wanted.
Goal listed_variables(Call& call, const Goal& general) {
  return call.options.outputs.empty() ? Goal{} : variables_of(call.store, general, call.budget);
}

PreparedGoal read_unless_copy(TermReader& reader, term_t handle, const Goal& general) {
  if (asks_for_whole_goal(reader.call().options)) return {};
  PreparedGoal goal = read_handle(reader, handle);
  const bool may_be_copy = goal.prepared && general.size() >= kLeastCopy &&
                           general.size() == goal.prepared->set_index->size();
  return may_be_copy ? PreparedGoal{} : goal;
}

bool subsume_goals(Call& call, term_t first, term_t second) {
  Question question;
  {
    TermReader reader(call);
    question.general.body = read_goal(reader, first);
    question.prepared = read_unless_copy(reader, second, question.general.body);
    if (!question.prepared.prepared) question.specific.body = read_goal(reader, second);
  }
  const Goal variables = listed_variables(call, question.general.body);
  return answer(call, std::move(question), variables);
}

bool subsume_clauses(Call& call, term_t first, term_t second) {
  const term_t halves = must(PL_new_term_refs(2));
  const bool has_halves = PL_is_functor(second, names().neck) && PL_get_arg(1, second, halves) &&
                          PL_get_arg(2, second, halves + 1) && !PL_is_functor(halves, names().neck);
  Question question;
  bool has_variable_goal = false;
  {
    TermReader reader(call);
    question.general = read_standard_clause(reader, first);
    Goal stripped = question.general.body;
    has_variable_goal = strip_inner_calls(call, stripped);
    if (has_halves && !has_variable_goal)
      question.prepared = read_unless_copy(reader, halves + 1, question.general.body);
    if (question.prepared.prepared && question.prepared.prepared->is_clause_body) {
      PrologSyntax syntax(call);
      question.specific.head =
          with_standard_negations(syntax, head_of(call, reader.read(halves), second));
    } else {
      question.prepared = {};
      question.specific = read_standard_clause(reader, second);
    }
  }
  const Goal variables = listed_variables(call, with_head(question.general));
  if (!has_variable_goal) return answer(call, std::move(question), variables);
  const fid_t frame = must(PL_open_foreign_frame());
  if (answer(call, Question(question), variables)) return true;
  must(PL_exception(nullptr) == 0);
  PL_discard_foreign_frame(frame);

  // The lgg of (a;b) and (c;b) is written (call(V);b), and must subsume both.
  std::array<FlatMap<TermId>, 2> as_written;
  strip_side(call, question.general.body, as_written[0]);
  strip_side(call, question.specific.body, as_written[1]);
  question.as_written = &as_written;
  return answer(call, std::move(question), variables);
}

bool subsumes(Indicator predicate, Family family, Operands operands, const PlTermv& args) {
  const term_t general = args[0].C_;
  const term_t specific = args[1].C_;
  // Without options, an easy question is answered before a call is even set up.
  const bool has_options = !PL_get_nil(args[2].C_);
  std::optional<bool> holds;
  if (!has_options && is_switched_on(Technique::kDirectSubsumption))
    holds = direct_subsumption(operands, general, specific);
  if (holds) return *holds;
  return run_predicate(predicate, family, args[2].C_, [&](Call& call) {
    const Options& options = call.options;
    const Criteria& criteria = options.criteria;
    if (has_options && options.outputs.empty() && !options.limits.steps && !call.budget.stopped() &&
        options.laws == 0 && options.rigid == 0 && !criteria.injective && !criteria.ordered &&
        criteria.relation == Relation::kSubstitution &&
        call.budget.uses(Technique::kDirectSubsumption)) {
      holds = direct_subsumption(operands, general, specific);
      call.budget.count(Technique::kDirectSubsumption, holds ? 1 : 0);
      if (holds) return *holds;
    }
    return (operands == Operands::kGoals ? subsume_goals : subsume_clauses)(call, general,
                                                                            specific);
  });
}

}  // namespace

PREDICATE(core_prepare_goal, 2) {
  return run_predicate({"prepare_goal", 2}, Family::kNone, 0, [&](Call& call) {
    HandleBallast::collect_if_due();
    call.options.criteria.ordered = true;
    const Goal literals = [&] {
      TermReader reader(call);
      return read_goal(reader, A1.C_);
    }();
    return PL_unify(A2.C_, make_handle(call, prepare(call, literals, true)));
  });
}

PREDICATE(core_generalizes, 3) {
  return subsumes({"generalizes", 3}, Family::kGeneralizes, Operands::kGoals, PL_av);
}

PREDICATE(core_theta_subsumes, 3) {
  return subsumes({"theta_subsumes", 3}, Family::kSubsumes, Operands::kClauses, PL_av);
}

}  // namespace generalize::swi
