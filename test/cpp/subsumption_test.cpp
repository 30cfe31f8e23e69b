// Subsumption, reduction and the lgg against plain backtracking, on seeded random goals.
#include "algorithms/clauses/subsumption.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "algorithms/clauses/copy_match.h"
#include "algorithms/clauses/lgg.h"
#include "algorithms/many_goals/answers/lineage.h"
#include "support/eager_matching.h"
#include "support/goals.h"
#include "support/structured_goals.h"

namespace generalize::testing {
namespace {

using Bindings = std::map<TermId, TermId>;

bool bind(const TermStore& store, TermId pattern, TermId target, const Criteria& criteria,
          Bindings& bindings) {
  if (store.is_variable(pattern)) {
    if (bindings.count(pattern) != 0) return bindings[pattern] == target;
    if (criteria.relation == Relation::kRenaming && !store.is_variable(target)) return false;
    for (const auto& [variable, image] : bindings) {
      if (criteria.injective && image == target) return false;
    }
    bindings[pattern] = target;
    return true;
  }
  if (!store.same_functor(pattern, target)) return false;
  for (uint32_t i = 0; i < store.arity(pattern); ++i) {
    if (!bind(store, store.arg(pattern, i), store.arg(target, i), criteria, bindings)) return false;
  }
  return true;
}

bool plainly_subsumes(const TermStore& store, const Goal& general, const Goal& specific,
                      const Criteria& criteria = {}, const Bindings& given = {}, size_t next = 0) {
  return next == general.size() ||
         std::any_of(specific.begin(), specific.end(), [&](TermId target) {
           if (!store.same_functor(general[next], target)) return false;
           Bindings bindings = given;
           return bind(store, general[next], target, criteria, bindings) &&
                  plainly_subsumes(store, general, specific, criteria, bindings, next + 1);
         });
}

// Also checks the substitution of a yes.
bool checked_answer(const TermStore& store, const Goal& general, const Goal& specific,
                    const Criteria& criteria, const Limits& limits) {
  Budget budget(limits);
  Matcher matcher(store, criteria.matching(), budget);
  if (!subsume(general, specific, criteria, matcher, budget)) return false;
  Bindings bindings;
  for (const TermId variable : variables_of(store, general, budget)) {
    EXPECT_TRUE(bind(store, variable, matcher.image(variable), criteria, bindings));
  }
  EXPECT_TRUE(plainly_subsumes(store, general, specific, criteria, bindings));
  return true;
}

std::string random_graph(Random& random, uint32_t vertices, uint32_t edges, bool both_ways) {
  std::string text;
  for (uint32_t i = 0; i < edges; ++i) {
    const uint32_t from = random.below(vertices);
    const std::string a = "V" + std::to_string(from);
    const std::string b = "V" + std::to_string((from + 1 + random.below(vertices - 1)) % vertices);
    text.append("e(").append(a).append(",").append(b).append("),");
    if (both_ways) text.append("e(").append(b).append(",").append(a).append("),");
  }
  return text;
}

TEST(Subsumption, EqualsBacktracking) {
  Random random;
  int yes = 0;
  constexpr int kTrials = 6000;
  for (int trial = 0; trial < kTrials; ++trial) {
    Terms terms;
    const uint32_t depth = random.below(3);
    const Goal general = terms.goal(
        random_goal(random, {random.below(7), 2 + random.below(5), random.below(depth + 1)}));
    const Goal specific =
        terms.goal(random_goal(random, {random.below(60), 2 + random.below(6), depth}));
    const Criteria criteria{Measure::kSize, static_cast<Relation>(random.below(2)),
                            random.below(2) == 0};
    const bool truth = plainly_subsumes(terms.store, general, specific, criteria);
    yes += truth ? 1 : 0;
    for (const Limits& limits : {Limits{}, with_eager_tables()}) {
      ASSERT_EQ(checked_answer(terms.store, general, specific, criteria, limits), truth)
          << describe(criteria) << ": " << terms.text(general) << " and " << terms.text(specific);
    }
  }
  EXPECT_GT(yes, kTrials / 5);
  EXPECT_LT(yes, kTrials * 4 / 5);
}

TEST(Subsumption, EqualsBacktrackingOnDomainsOfSeveralWords) {
  Random random;
  std::set<bool> answers;
  for (int trial = 0; trial < 12; ++trial) {
    Terms terms;
    const uint32_t vertices = trial % 4 == 0 ? 330 : 90;
    const Goal general =
        terms.goal("e(V0,V1),e(V1,V2),e(V2,V3)," + random_graph(random, 4, 2, false));
    const Goal specific = terms.goal(random_graph(random, vertices, vertices + 40, false));
    const bool truth = plainly_subsumes(terms.store, general, specific);
    answers.insert(truth);
    ASSERT_EQ(checked_answer(terms.store, general, specific, {}, with_eager_tables()), truth);
  }
  EXPECT_EQ(answers.size(), 2U);
}

TEST(Subsumption, ThreadsAgreeWithOneOnHardColourings) {
  Random random;
  Limits threaded;
  threaded.threads = 3;
  std::set<bool> answers;
  for (int trial = 0; trial < 12; ++trial) {
    Terms terms;
    const Goal graph = terms.goal(random_graph(random, 90, 405, true));
    const Goal colours = terms.goal(complete_graph(4));
    const bool alone = checked_answer(terms.store, graph, colours, {}, with_eager_tables());
    answers.insert(alone);
    EXPECT_EQ(checked_answer(terms.store, graph, colours, {}, with_eager_tables(threaded)), alone);
  }
  EXPECT_EQ(answers.size(), 2U);
}

TEST(Subsumption, ACopyIsMatchedWithoutSearch) {
  Random random;
  for (int trial = 0; trial < 500; ++trial) {
    Terms terms;
    const auto draw = [&](uint32_t count) { return random.below(count); };
    const Goal general = terms.goal(trial % 2 == 0 ? random_goal(random, {30, 25, random.below(3)})
                                                   : structured_goals(draw, 40, true).first);
    const Goal reversed(general.rbegin(), general.rend());
    Budget budget;
    Matcher matcher(terms.store, {}, budget);
    ASSERT_TRUE(match_as_copy(general, reversed, matcher, budget)) << terms.text(general);
    for (const TermId literal : general) {
      ASSERT_EQ(std::count(general.begin(), general.end(), matcher.image(literal)), 1);
    }
  }
}

TEST(Subsumption, ALimitIsNeverANo) {
  Terms terms;
  Random random;
  const Goal general = terms.goal(random_graph(random, 300, 4800, true));
  const Goal specific = terms.goal(complete_graph(8));
  for (const unsigned threads : {1, 3}) {
    for (const uint64_t steps : {0, 1, 200, 50000}) {
      Limits limits{std::nullopt, steps};
      limits.threads = threads;
      try {
        checked_answer(terms.store, general, specific, {}, limits);
        ADD_FAILURE() << "an answer after " << steps << " steps";
      } catch (const LimitReached& limit) {
        EXPECT_EQ(limit.cause, Stop::kSteps);
      }
    }
  }
}

bool clause_subsumes(const TermStore& store, const Clause& general, const Clause& specific) {
  return plainly_subsumes(store, with_head(general), with_head(specific));
}

void expect_reduction(const Terms& terms, const Clause& given, const Limits& limits,
                      bool& stopped) {
  Budget budget(limits);
  Clause reduced = given;
  stopped = reduce(terms.store, reduced, budget) == Status::kLimit;
  const std::string text = terms.text(with_head(given)) + " gave " + terms.text(reduced.body);
  ASSERT_TRUE(clause_subsumes(terms.store, given, reduced)) << text;
  for (size_t i = 0; i < reduced.body.size(); ++i) {
    ASSERT_EQ(std::count(given.body.begin(), given.body.end(), reduced.body[i]), 1) << text;
    Clause smaller = reduced;
    smaller.body.erase(smaller.body.begin() + static_cast<ptrdiff_t>(i));
    ASSERT_TRUE(stopped || !clause_subsumes(terms.store, reduced, smaller)) << text;
  }
}

Clause random_clause(Terms& terms, Random& random) {
  const TermId head = terms.term(random.below(2) == 0 ? "h" : "h(V0)");
  if (random.below(3) == 0)
    return {head, terms.goal(random_graph(random, 7, 3 + random.below(7), random.below(2) == 0))};
  return {head, terms.goal(random_goal(random,
                                       {random.below(10), 2 + random.below(12), random.below(3)}))};
}

TEST(Reduction, IsEquivalentAndSmallest) {
  Random random;
  for (int trial = 0; trial < 2000 && !HasFailure(); ++trial) {
    Terms terms;
    bool stopped = true;
    expect_reduction(terms, random_clause(terms, random), {}, stopped);
    EXPECT_FALSE(stopped);
  }
}

TEST(Reduction, AStopAtEveryStepLeavesAnEquivalentClause) {
  Random random;
  for (int trial = 0; trial < 40 && !HasFailure(); ++trial) {
    Terms terms;
    const Clause clause = random_clause(terms, random);
    bool stopped = true;
    for (uint64_t steps = 0; stopped; ++steps)
      expect_reduction(terms, clause, {std::nullopt, steps}, stopped);
  }
}

TEST(Lgg, GeneralizesAndIsEquivalentToTheWholeProduct) {
  Random random;
  for (int trial = 0; trial < 300; ++trial) {
    Terms terms;
    TermStore& store = terms.store;
    Unleased<Clause> clauses(1 + random.below(3));
    Unleased<Goal> goals;
    for (Clause& clause : clauses) {
      clause = {terms.term("h(V0)"), terms.goal(random_goal(random, {3, 3, 1}))};
      goals.push_back(with_head(clause));
    }
    Budget budget;
    const KindOf predicate = [&](TermId literal) { return store.symbol(literal); };
    Generalization reduced = lgg(store, clauses, predicate, true, budget).value();
    const Goal whole = lgg(store, clauses, predicate, false, budget).value().literals;
    ASSERT_TRUE(plainly_subsumes(store, reduced.literals, whole));
    ASSERT_TRUE(checked_answer(store, whole, reduced.literals, {}, with_eager_tables()));
    find_images(store, goals, reduced, budget);
    for (size_t k = 0; k < goals.size(); ++k) {
      Bindings bindings;
      for (size_t i = 0; i < reduced.variables.size(); ++i)
        bindings[reduced.variables[i]] = reduced.images[k][i];
      ASSERT_TRUE(plainly_subsumes(store, reduced.literals, goals[k], {}, bindings));
    }
  }
}

TEST(Reduction, ThreadsAgreeWithOneOnHardCores) {
  Random random;
  Limits threaded;
  threaded.threads = 3;
  for (int trial = 0; trial < 3; ++trial) {
    Terms terms;
    Clause alone{
        terms.term("h"),
        terms.goal(
            random_graph(random, 60, 260, true) +
            "e(A,B),e(B,A),e(A,C),e(C,A),e(A,D),e(D,A),e(B,C),e(C,B),e(B,D),e(D,B),e(C,D),e(D,C)")};
    Clause together = alone;
    Budget one;
    Budget several(threaded);
    ASSERT_EQ(reduce(terms.store, alone, one), Status::kOptimal);
    ASSERT_EQ(reduce(terms.store, together, several), Status::kOptimal);
    EXPECT_EQ(alone.body.size(), together.body.size());
  }
}

}  // namespace
}  // namespace generalize::testing
