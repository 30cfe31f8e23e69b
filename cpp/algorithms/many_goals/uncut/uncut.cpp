// The literals fall into classes that can't pair with each other. Where all tuples of a class are
// worth the same, counting is exact. Elsewhere a chain gives the answer that a search starts from.
#include "algorithms/many_goals/uncut/uncut.h"

#include <algorithm>
#include <numeric>

#include "algorithms/many_goals/answers/chain.h"
#include "algorithms/many_goals/answers/deepening.h"
#include "algorithms/many_goals/uncut/tuples.h"
#include "algorithms/problem/blocks.h"
#include "base/containers/polled.h"

namespace generalize {
namespace {

class UncutSolver {
 public:
  UncutSolver(TermStore& store, const Criteria& criteria, Method solve_pair, Budget& budget)
      : store_(store), criteria_(criteria), solve_pair_(solve_pair), budget_(budget) {
    criteria_.min_vars = false;
  }

  Tuples run(const Array<Goal>& goals) {
    if (criteria_.ordered) {
      Generalization start = in_chain(goals);
      Tuples best{std::move(start.partners), worth(start.literals),
                  std::min(start.bound, overall_bound(goals))};
      if (best.value < best.bound)
        within_memory(budget_, [&] { align_tuples(store_, goals, criteria_, best, budget_); });
      return best;
    }
    // Every class gets its start before a search may use up the limit.
    const Array<Members> classes = common_classes(goals);
    Unleased<Tuples> tuples;
    Progress total{0, 0};
    for (const Members& of_class : classes) {
      tuples.push_back(first_tuples(goals, of_class));
      total = {add_values(total.best, tuples.back().value),
               checked(add_values(total.bound, tuples.back().bound))};
    }
    Members members(goals.size());
    for (size_t c = 0; c < classes.size(); ++c) {
      Tuples& best = tuples[c];
      const Progress others{total.best - best.value, total.bound - best.bound};
      if (best.value < best.bound && !budget_.stopped()) {
        const size_t first = shortest(classes[c]);
        std::swap(best.members[0], best.members[first]);
        within_memory(budget_, [&] {
          assign_tuples(store_, shortest_first(goals, classes[c]), best, others, budget_);
        });
        std::swap(best.members[0], best.members[first]);
      }
      total = {others.best + best.value, others.bound + best.bound};
      for (size_t k = 0; k < goals.size(); ++k) {
        for (const uint32_t member : best.members[k]) members[k].push_back(classes[c][k][member]);
      }
    }
    return {std::move(members), total.best, total.bound};
  }

 private:
  Value worth(const Goal& literals) const {
    return criteria_.measure == Measure::kSize ? static_cast<Value>(literals.size())
                                               : checked(store_.tau(literals));
  }

  Generalization in_chain(const Array<Goal>& goals) {
    Unleased<uint32_t> order(goals.size());
    std::iota(order.begin(), order.end(), 0);
    return generalize_in_chain({store_, goals, criteria_}, order, false, solve_pair_, {}, budget_)
        .value()
        .general;
  }

  // The classes that every goal has, each with its positions in every goal.
  Unleased<Members> common_classes(const Array<Goal>& goals) {
    Classifier classifier(store_, likeness_for(criteria_), budget_);
    Unleased<Members> classes;
    for (size_t k = 0; k < goals.size(); ++k) {
      for (uint32_t i = 0; i < goals[k].size(); ++i) {
        const uint32_t number = classifier.classify(goals[k][i]);
        if (k == 0) classes.resize(classifier.class_count());
        if (number >= classes.size() || classes[number].size() < k) continue;
        classes[number].resize(k + 1);
        classes[number][k].push_back(i);
      }
    }
    classes.erase(
        std::remove_if(classes.begin(), classes.end(),
                       [&](const Members& members) { return members.size() < goals.size(); }),
        classes.end());
    return classes;
  }

  // No tuple is worth more than any of its literals.
  Value class_bound(const Array<Goal>& goals, const Members& members) const {
    const size_t count = members[shortest(members)].size();
    if (criteria_.measure == Measure::kSize) return static_cast<Value>(count);
    Unleased<Value> least(count, kValueOverflow);
    for (size_t k = 0; k < goals.size(); ++k) {
      budget_.poll(32 * members[k].size());
      Unleased<Value> taus;
      for (const uint32_t member : members[k]) taus.push_back(store_.tau(goals[k][member]));
      polled_sort(taus, budget_, [](Value tau) { return -tau; });
      for (size_t i = 0; i < count; ++i) least[i] = std::min(least[i], taus[i]);
    }
    return std::accumulate(least.begin(), least.end(), Value{0}, add_values);
  }

  Value overall_bound(const Array<Goal>& goals) {
    Value bound = 0;
    for (const Members& members : common_classes(goals))
      bound = add_values(bound, class_bound(goals, members));
    return bound;
  }

  static Unleased<Goal> literals_at(const Array<Goal>& goals, const Members& members) {
    Unleased<Goal> parts(goals.size());
    for (size_t k = 0; k < goals.size(); ++k) {
      for (const uint32_t member : members[k]) parts[k].push_back(goals[k][member]);
    }
    return parts;
  }

  // The literals of one class in each goal. A shortest list has changed places with the first.
  static Array<Goal> shortest_first(const Array<Goal>& goals, const Members& members) {
    Array<Goal> parts = literals_at(goals, members);
    std::swap(parts[0], parts[shortest(members)]);
    return parts;
  }

  // Of one class, as places in `members`. Only a stop leaves them without a value.
  Tuples first_tuples(const Array<Goal>& goals, const Members& members) {
    const size_t first = shortest(members);
    Unleased<uint32_t> places(members[first].size());
    std::iota(places.begin(), places.end(), 0);
    Tuples best{Members(goals.size(), places), 0, class_bound(goals, members)};
    if (criteria_.measure == Measure::kSize || criteria_.relation == Relation::kRenaming) {
      best.value = best.bound;
      return best;
    }
    Generalization start = in_chain(shortest_first(goals, members));
    best.bound = std::min(best.bound, start.bound);
    if (start.literals.size() < places.size()) return best;
    best.members = std::move(start.partners);
    best.value = worth(start.literals);
    std::swap(best.members[0], best.members[first]);
    return best;
  }

  TermStore& store_;
  Criteria criteria_;
  Method solve_pair_;
  Budget& budget_;
};

}  // namespace

bool has_uncut_method(const ManyProblem& problem) {
  const Criteria& criteria = problem.criteria;
  // The weights of tuples come from the meets of shapes, which know no laws.
  const bool counts = !criteria.ordered && criteria.relation == Relation::kRenaming;
  return !criteria.injective && !criteria.connected && problem.needs_all_goals() &&
         (problem.store.laws() == nullptr || criteria.measure == Measure::kSize || counts);
}

std::optional<Generalization> generalize_uncut(const ManyProblem& problem, Method solve_pair,
                                               Budget& budget) {
  const auto heads = static_cast<uint32_t>(problem.forced[0].size());
  assert(has_uncut_method(problem) && heads <= 1);
  Unleased<Goal> bodies;
  Unleased<const Goal*> goals;
  Classifier classifier(problem.store, likeness_for(problem.criteria), budget);
  for (const Goal& goal : problem.goals) {
    if (heads > 0 && classifier.classify(goal[0]) > 0) return std::nullopt;
    bodies.emplace_back(goal.begin() + heads, goal.end());
    goals.push_back(&goal);
  }
  Tuples best = UncutSolver(problem.store, problem.criteria, solve_pair, budget).run(bodies);
  for (Array<uint32_t>& members : best.members) {
    for (uint32_t& member : members) member += heads;
    if (heads > 0) members.insert(members.begin(), 0);
  }
  Generalization general = generalize_tuples(problem.store, goals, std::move(best.members), budget);
  general.bound =
      checked(add_values(best.bound, heads > 0 ? problem.worth({general.literals[0]}) : 0));
  if (problem.worth(general.literals) < general.bound) general.status = Status::kLimit;
  return general;
}

}  // namespace generalize
