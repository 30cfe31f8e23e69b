#include "support/brute_force.h"

#include <algorithm>

#include "support/equality.h"
#include "support/list_brute_force.h"
#include "support/verify.h"

namespace generalize::testing {
namespace {

using Variables = std::set<std::pair<TermId, TermId>>;
// The generalizations of something, by their variables, each with its highest τ.
using Ways = std::map<Variables, Value>;

bool is_injective(const Variables& variables) {
  std::set<TermId> left;
  std::set<TermId> right;
  return std::all_of(variables.begin(), variables.end(), [&](const auto& pair) {
    return left.insert(pair.first).second && right.insert(pair.second).second;
  });
}

Ways product(const Criteria& criteria, const Ways& first, const Ways& second) {
  Ways ways;
  for (const auto& [first_variables, first_tau] : first) {
    for (const auto& [second_variables, second_tau] : second) {
      Variables both = first_variables;
      both.insert(second_variables.begin(), second_variables.end());
      if (criteria.injective && !is_injective(both)) continue;
      Value& best = ways[both];
      best = std::max(best, first_tau + second_tau);
    }
  }
  return ways;
}

Ways ways_of_pair(const Problem& problem, Equality& equality, TermId left, TermId right,
                  bool is_literal) {
  const TermStore& store = problem.store;
  Ways ways;
  for (const auto& [symbol, args] : rewritings(store, root_of(store, right))) {
    if (store.is_variable(left) || symbol != store.symbol(left)) continue;
    Ways of_form{{{}, 1}};
    for (uint32_t i = 0; i < store.arity(left); ++i) {
      of_form = product(problem.criteria, of_form,
                        ways_of_pair(problem, equality, store.arg(left, i), args[i], false));
    }
    for (const auto& [variables, tau] : of_form) ways[variables] = std::max(ways[variables], tau);
  }
  const bool may_cut = problem.criteria.relation == Relation::kSubstitution ||
                       (store.is_variable(left) && store.is_variable(right));
  if (may_cut && !is_literal) ways[{{equality.class_of(left), equality.class_of(right)}}] = 0;
  return ways;
}

bool is_better(const Criteria& criteria, Optimum a, Optimum b) {
  if (a.value != b.value) return a.value > b.value;
  return criteria.min_vars && a.variables < b.variables;
}

bool holds(const Pairing& pairing, Match match) {
  return std::find(pairing.begin(), pairing.end(), match) != pairing.end();
}

bool holds_forced(const Problem& problem, const Pairing& pairing) {
  return std::all_of(problem.forced.begin(), problem.forced.end(),
                     [&](Match match) { return holds(pairing, match); });
}

void extend(const Problem& problem, Equality& equality, uint32_t left, Pairing& pairing,
            const Ways& ways, std::map<Pairing, Optimum>& scores) {
  if (left == problem.left.size()) {
    if (!holds_forced(problem, pairing)) return;
    for (const auto& [variables, tau] : ways) {
      const bool by_size = problem.criteria.measure == Measure::kSize;
      const Optimum score{by_size ? static_cast<Value>(pairing.size()) : tau, variables.size()};
      Optimum& best = scores.emplace(pairing, score).first->second;
      if (is_better(problem.criteria, score, best)) best = score;
    }
    return;
  }
  extend(problem, equality, left + 1, pairing, ways, scores);
  for (uint32_t right = 0; right < problem.right.size(); ++right) {
    const bool blocked = std::any_of(pairing.begin(), pairing.end(), [&](Match match) {
      return problem.criteria.ordered ? match.right >= right : match.right == right;
    });
    if (blocked || holds(problem.forbidden, {left, right})) continue;
    const Ways more = product(
        problem.criteria, ways,
        ways_of_pair(problem, equality, problem.written(0)[left], problem.written(1)[right], true));
    if (more.empty()) continue;
    pairing.push_back({left, right});
    extend(problem, equality, left + 1, pairing, more, scores);
    pairing.pop_back();
  }
}

// Only the brute force for lists knows of components.
std::map<Pairing, Optimum> score_connected_pairings(const Problem& problem) {
  std::map<Pairing, Optimum> scores;
  for (const auto& [tuples, score] :
       score_all_tuples(problem.store, Unleased<Goal>{problem.written(0), problem.written(1)},
                        problem.criteria)) {
    Pairing pairing;
    for (const Array<uint32_t>& tuple : tuples) pairing.push_back({tuple[0], tuple[1]});
    const auto is_forbidden = [&](Match match) { return holds(problem.forbidden, match); };
    if (holds_forced(problem, pairing) &&
        std::none_of(pairing.begin(), pairing.end(), is_forbidden))
      scores[pairing] = score;
  }
  return scores;
}

bool can_be_deepened(const Problem& problem, const Solution& solution, size_t variables) {
  for (size_t i = 0; i < solution.cuts.size(); ++i) {
    TermStore store = problem.store;
    Budget budget;
    const Generalization before = build_generalization(store, problem, solution, false, budget);
    // One level deeper: the cut moves down to any choice of its arguments.
    const TermPair cut = solution.cuts[i];
    for (uint32_t choice = 0; choice < 1U << std::min(store.arity(cut.left), 6U); ++choice) {
      Solution deeper = solution;
      deeper.cuts.erase(deeper.cuts.begin() + static_cast<ptrdiff_t>(i));
      for (uint32_t k = 0; (choice >> k) != 0; ++k) {
        if ((choice >> k & 1) != 0)
          deeper.cuts.push_back({store.arg(cut.left, k), store.arg(cut.right, k)});
      }
      deeper.status = Status::kLimit;
      deeper.bound = kMaxValue;
      const Generalization after = build_generalization(store, problem, deeper, false, budget);
      if (store.tau(after.literals) > store.tau(before.literals) &&
          (!problem.criteria.min_vars || after.variables.size() <= variables) &&
          validity_fault(problem, deeper).empty()) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

std::map<Pairing, Optimum> score_all_pairings(const Problem& problem) {
  if (problem.criteria.connected) return score_connected_pairings(problem);
  std::map<Pairing, Optimum> scores;
  Pairing pairing;
  Equality equality(problem.store);
  extend(problem, equality, 0, pairing, {{{}, 0}}, scores);
  return scores;
}

std::optional<BruteForce> brute_force(const Problem& problem) {
  std::optional<BruteForce> best;
  for (const auto& [pairing, score] : score_all_pairings(problem)) {
    if (!best || is_better(problem.criteria, score, best->optimum)) best = {score, {}};
    if (!is_better(problem.criteria, best->optimum, score)) best->optimal_pairings.insert(pairing);
  }
  return best;
}

std::string validity_fault(const Problem& problem, const Solution& solution) {
  if (!holds_forced(problem, solution.pairing)) return "a forced pair is missing";
  for (const Match match : solution.pairing) {
    if (holds(problem.forbidden, match)) return "a forbidden pair is used";
    if (!problem.store.same_functor(problem.left[match.left], problem.right[match.right])) {
      return "two predicates are paired";
    }
  }
  TermStore store = problem.store;
  Budget budget;
  const Generalization result = build_generalization(store, problem, solution, false, budget);
  if (result.literals.size() != solution.pairing.size()) return "a literal is paired twice";
  return find_fault(store, Unleased<Goal>{problem.written(0), problem.written(1)}, problem.criteria,
                    result);
}

std::string solution_fault(const Problem& problem, const std::optional<Solution>& solution,
                           const std::optional<BruteForce>& truth) {
  if (!solution || !truth) return solution || truth ? "wrong about whether there is an answer" : "";
  if (std::string fault = validity_fault(problem, *solution); !fault.empty()) return fault;
  if (solution->bound < truth->optimum.value) return "the bound is below the optimum";
  if (solution->status != Status::kOptimal) return "";
  TermStore store = problem.store;
  Budget budget;
  const size_t variables =
      build_generalization(store, problem, *solution, false, budget).variables.size();
  if (problem.criteria.min_vars && variables != truth->optimum.variables) {
    return std::to_string(variables) + " variables, not " +
           std::to_string(truth->optimum.variables);
  }
  return can_be_deepened(problem, *solution, variables) ? "a variable could be expanded" : "";
}

}  // namespace generalize::testing
