// Generalizing one goal at a time is always valid, and is exact where all tuples of a class are
// worth the same. Elsewhere it gives the answer that a search starts from: an early pair can
// drop a literal, or cut a term, that the later goals would have kept.
#include "algorithms/many_goals/many_goals.h"

#include <algorithm>
#include <numeric>

#include "algorithms/many_goals/lineage.h"
#include "algorithms/many_goals/tuple_search.h"
#include "algorithms/problem/blocks.h"
#include "algorithms/solve.h"
#include "base/containers/polled.h"
#include "terms/matcher.h"

namespace generalize {
namespace {

Pairing diagonal(size_t count) {
  Pairing pairing;
  for (uint32_t i = 0; i < count; ++i) pairing.push_back({i, i});
  return pairing;
}

class ManyGoals {
 public:
  ManyGoals(TermStore& store, const Criteria& criteria, bool keep_shared, Budget& budget)
      : store_(store), criteria_(criteria), keep_shared_(keep_shared), budget_(budget) {}

  Generalization of_one(const Goal& goal) {
    Problem problem(store_, goal, goal, criteria_);
    problem.forced = diagonal(goal.size());
    Solution solution{problem.forced, {}, Status::kOptimal, worth(goal)};
    try {
      if (criteria_.min_vars) solution = solve(problem, budget_).value();
    } catch (const LimitReached&) {
      solution.status = Status::kLimit;
    }
    Generalization result = build_generalization(store_, problem, solution, keep_shared_, budget_);
    result.images.pop_back();
    result.partners.pop_back();
    return result;
  }

  Generalization of_two(const Goal& left, const Goal& right, const Criteria& criteria) {
    const Problem problem(store_, left, right, criteria);
    return build_generalization(store_, problem, solve(problem, budget_).value(), keep_shared_,
                                budget_);
  }

  Generalization of_many(const Array<Goal>& goals) {
    if (!criteria_.injective && !criteria_.min_vars) {
      Generalization result = uncut(goals);
      find_images(store_, goals, result, budget_);
      if (worth(result.literals) < checked(result.bound)) result.status = Status::kLimit;
      return result;
    }
    // A literal that some goal has no partner for must not sway the first pairs.
    Members places(goals.size());
    for (const Members& members : common_classes(goals)) {
      for (size_t k = 0; k < goals.size(); ++k)
        places[k].append(members[k].begin(), members[k].end());
    }
    for (Array<uint32_t>& list : places)
      polled_sort(list, budget_, [](uint32_t place) { return place; });
    Generalization result = with_cuts(literals_at(goals, places));
    for (size_t k = 0; k < goals.size(); ++k) {
      for (uint32_t& partner : result.partners[k]) partner = places[k][partner];
    }
    return result;
  }

 private:
  Value worth(const Goal& literals) const {
    return criteria_.measure == Measure::kSize ? static_cast<Value>(literals.size())
                                               : checked(store_.tau(literals));
  }

  Generalization with_cuts(const Array<Goal>& goals) {
    std::optional<Generalization> best_uncut;
    if (!criteria_.injective) best_uncut = uncut(goals);
    Optimum first_pair{};
    Generalization result = one_by_one(goals, criteria_, first_pair);
    if (criteria_.injective) result = without_clashes(goals, result);
    find_images(store_, goals, result, budget_);
    if (best_uncut) {
      find_images(store_, goals, *best_uncut, budget_);
      best_uncut->bound = result.bound = std::min(result.bound, best_uncut->bound);
      if (std::pair(worth(best_uncut->literals), result.variables.size()) >=
          std::pair(worth(result.literals), best_uncut->variables.size())) {
        result = std::move(*best_uncut);
      }
    }
    // What generalizes all goals generalizes the first two.
    const size_t fewest = first_pair.value == checked(result.bound) ? first_pair.variables : 0;
    bool proved = false;
    const bool had_room = within_memory(budget_, [&] {
      proved = search_tuples(store_, goals, common_classes(goals), criteria_, keep_shared_, fewest,
                             result, budget_);
    });
    find_images(store_, goals, result, budget_);
    assert(worth(result.literals) <= result.bound);
    if (proved) result.bound = worth(result.literals);
    result.status = proved                           ? Status::kOptimal
                    : budget_.stopped() || !had_room ? Status::kLimit
                                                     : Status::kApproximate;
    return result;
  }

  // The bound is that of the first two goals. If their optimum is proved, it goes in `first_pair`.
  Generalization one_by_one(const Array<Goal>& goals, const Criteria& criteria,
                            Optimum& first_pair) {
    Lineage lineage(budget_);
    lineage.add(diagonal(goals[0].size()));
    Generalization result;
    result.literals = goals[0];
    for (size_t k = 1; k < goals.size(); ++k) {
      Generalization step = of_two(result.literals, goals[k], criteria);
      Pairing pairing;
      for (size_t i = 0; i < step.literals.size(); ++i)
        pairing.push_back({step.partners[0][i], step.partners[1][i]});
      lineage.add(pairing);
      result.literals = std::move(step.literals);
      if (k > 1) continue;
      result.bound = step.bound;
      if (step.status == Status::kOptimal) first_pair = {step.bound, step.variables.size()};
    }
    result.partners = lineage.partners();
    return result;
  }

  Generalization one_by_one_uncut(const Array<Goal>& goals) {
    Criteria plain = criteria_;
    plain.min_vars = false;
    Optimum first_pair{};
    return one_by_one(goals, plain, first_pair);
  }

  // The classes that every goal has, each with its positions in every goal.
  Array<Members> common_classes(const Array<Goal>& goals) {
    Classifier classifier(store_, likeness_for(criteria_), budget_);
    Array<Members> classes;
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
    Array<Value> least(count, kValueOverflow);
    for (size_t k = 0; k < goals.size(); ++k) {
      budget_.poll(32 * members[k].size());
      Array<Value> taus;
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

  // The deepest generalization of some tuples, in the order of the first goal.
  Generalization build(const Array<Goal>& goals, const Members& members, Value bound) {
    Array<uint32_t> order(members[0].size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](uint32_t a, uint32_t b) { return members[0][a] < members[0][b]; });
    Generalization result;
    result.bound = bound;
    result.partners.resize(goals.size());
    for (size_t k = 0; k < goals.size(); ++k) {
      assert(members[k].size() == order.size());
      AntiUnifier unifier(store_, keep_shared_, budget_);
      for (size_t i = 0; i < order.size(); ++i) {
        result.partners[k].push_back(members[k][order[i]]);
        const TermId literal = goals[k][result.partners[k][i]];
        if (k == 0) result.literals.push_back(literal);
        if (k > 0) result.literals[i] = unifier.literal({result.literals[i], literal});
      }
    }
    return result;
  }

  // The highest size or τ without injectivity, whatever the variables.
  Generalization uncut(const Array<Goal>& goals) {
    if (criteria_.ordered) {
      Generalization start = one_by_one_uncut(goals);
      Tuples best{std::move(start.partners), worth(start.literals),
                  std::min(start.bound, overall_bound(goals))};
      if (best.value < best.bound)
        within_memory(budget_, [&] { align_tuples(store_, goals, criteria_, best, budget_); });
      return build(goals, best.members, best.bound);
    }
    // Every class gets its start before a search may use up the limit.
    const Array<Members> classes = common_classes(goals);
    Array<Tuples> tuples;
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
    return build(goals, members, total.bound);
  }

  static Array<Goal> literals_at(const Array<Goal>& goals, const Members& members) {
    Array<Goal> parts(goals.size());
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
    Array<uint32_t> places(members[first].size());
    std::iota(places.begin(), places.end(), 0);
    Tuples best{Members(goals.size(), places), 0, class_bound(goals, members)};
    if (criteria_.measure == Measure::kSize || criteria_.relation == Relation::kRenaming) {
      best.value = best.bound;
      return best;
    }
    Generalization start = one_by_one_uncut(shortest_first(goals, members));
    best.bound = std::min(best.bound, start.bound);
    if (start.literals.size() < places.size()) return best;
    best.members = std::move(start.partners);
    best.value = worth(start.literals);
    std::swap(best.members[0], best.members[first]);
    return best;
  }

  // Injective substitutions need not compose to one: V to f(A) and W to B, then A to a and B to
  // f(a). So a literal stays only if its variables clash with none of those before it.
  Generalization without_clashes(const Array<Goal>& goals, const Generalization& all) {
    Array<bool> dropped(all.literals.size());
    Matcher matcher(store_, criteria_.matching(), budget_);
    for (size_t k = 0; k < goals.size(); ++k) {
      for (size_t i = 0; i < dropped.size(); ++i) {
        dropped[i] = dropped[i] || !matcher.match(all.literals[i], goals[k][all.partners[k][i]]);
      }
      matcher.undo(0);
    }
    Generalization result;
    result.bound = std::min(all.bound, overall_bound(goals));
    result.partners.resize(goals.size());
    for (size_t i = 0; i < dropped.size(); ++i) {
      budget_.poll(4 * goals.size());
      if (dropped[i]) continue;
      result.literals.push_back(all.literals[i]);
      for (size_t k = 0; k < goals.size(); ++k) result.partners[k].push_back(all.partners[k][i]);
    }
    return result;
  }

  TermStore& store_;
  Criteria criteria_;
  bool keep_shared_;
  Budget& budget_;
};

}  // namespace

Generalization generalize_all(TermStore& store, const Array<Goal>& goals, const Criteria& criteria,
                              bool keep_shared, Budget& budget) {
  assert(!goals.empty());
  ManyGoals many(store, criteria, keep_shared, budget);
  if (goals.size() == 1) return many.of_one(goals[0]);
  if (goals.size() == 2) return many.of_two(goals[0], goals[1], criteria);
  return many.of_many(goals);
}

}  // namespace generalize
