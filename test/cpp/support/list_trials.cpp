#include "support/list_trials.h"

#include <set>

#include "support/equality.h"
#include "support/law_trials.h"
#include "support/verify.h"

namespace generalize::testing {
namespace {

// For the symbols of random_goal(). Those of random_laws() have too many forms for four goals.
constexpr const char* kCommutativity = "q(X,Y),q(Y,X), g(X,Y),g(Y,X)";

Goal without_equals(const TermStore& store, const Goal& goal) {
  Equality equality(store);
  std::set<uint32_t> seen;
  Goal kept;
  for (const TermId literal : goal) {
    if (seen.insert(equality.class_of(literal)).second) kept.push_back(literal);
  }
  return kept;
}

}  // namespace

ListTrial::ListTrial(Random& random, const ListRequest& wanted, size_t count,
                     const GoalShape& shape, bool has_laws)
    : request(wanted) {
  const bool has_any_laws = has_laws && count < 4 && random.below(2) == 0;
  if (has_laws) set_laws(terms, laws = has_any_laws ? random_laws(random) : kCommutativity);
  const auto draw = [&](uint32_t literals) {
    const GoalShape own{literals, shape.variables, shape.depth};
    return terms.goal(has_any_laws ? random_lawful_goal(random, own) : random_goal(random, own));
  };
  const Goal common = draw(shape.literals);
  const auto draw_common = [&] {
    return common[random.below(static_cast<uint32_t>(common.size()))];
  };
  while (goals.size() < count) {
    Goal body = draw(random.below(8) == 0 ? random.below(shape.literals) : shape.literals);
    for (TermId& literal : body) {
      if (random.below(3) == 0) literal = draw_common();
    }
    body = reworded(terms.store, body, random);
    Goal& goal =
        goals.emplace_back(request.criteria.ordered ? body : without_equals(terms.store, body));
    if (!request.has_heads) continue;
    // A head may equal a literal of its body.
    TermId head = draw_common();
    for (int i = 0; i < 6 && !terms.store.same_functor(head, common[0]); ++i) head = draw(1)[0];
    goal.insert(goal.begin(), head);
  }
}

std::string ListTrial::text() const {
  std::string text = describe(request.criteria) + (request.has_heads ? " with heads" : "");
  if (request.min_support) text += ", min_support " + std::to_string(*request.min_support);
  for (const Goal& goal : goals) text += " [" + terms.text(goal) + "]";
  return laws.empty() ? text : text + ", laws " + laws;
}

ListTrial small_list_trial(Random& random, const Criteria& criteria) {
  ListRequest request{criteria};
  const uint32_t kind = random.below(5);
  request.criteria.ordered = kind == 0 && !criteria.injective;
  request.criteria.connected = kind > 2;
  request.has_heads = random.below(4) == 0;
  const uint32_t count = std::array{1, 2, 3, 3, 3, 3, 4, 4}[random.below(8)];
  if (random.below(3) == 0) request.min_support = 1 + random.below(count);
  const bool has_laws = random.below(3) == 0;
  const uint32_t depth = random.below(3);
  const uint32_t literals =
      (count < 4 ? 4 : 3) + (depth == 0 ? 1 : 0) - (has_laws || request.has_heads ? 1 : 0);
  return {random, request, count, {literals, 2 + random.below(3), depth}, has_laws};
}

std::string list_answer_fault(const TermStore& store, const Array<Goal>& goals,
                              const ListRequest& request, const std::optional<ManyAnswer>& answer,
                              const std::optional<Optimum>& truth) {
  if (!answer || !truth) return answer || truth ? "wrong about whether there is an answer" : "";
  if (std::string fault = find_fault(store, goals, request, *answer); !fault.empty()) return fault;
  const Generalization& general = answer->general;
  if (general.bound < truth->value) return "the bound is below " + std::to_string(truth->value);
  if (general.status != Status::kOptimal) return "";
  if (general.bound > truth->value) return "better than " + std::to_string(truth->value);
  if (!request.criteria.min_vars || general.variables.size() == truth->variables) return "";
  return std::to_string(general.variables.size()) + " variables, not " +
         std::to_string(truth->variables);
}

ListRun run_list(const ListTrial& trial, const std::optional<Optimum>& truth,
                 const Limits& limits) {
  TermStore store = trial.terms.store;
  Unleased<Goal> goals = trial.goals;
  Budget budget(limits);
  std::string fault;
  try {
    const std::optional<ManyAnswer> answer = generalize_all(store, goals, trial.request, budget);
    fault = list_answer_fault(store, trial.goals, trial.request, answer, truth);
    if (goals != trial.goals) fault = "the partners count in other literals";
    if (fault.empty() && answer && answer->general.status != Status::kOptimal && !budget.stopped())
      fault = "not proved";
  } catch (const LimitReached&) {
    if (!trial.request.has_heads) fault = "no answer at the limit";
  }
  return {fault.empty() ? fault : fault + ": " + trial.text(), budget.stopped()};
}

}  // namespace generalize::testing
