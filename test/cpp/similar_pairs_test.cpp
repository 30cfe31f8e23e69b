#include "algorithms/similarity/similar_pairs.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"
#include "support/goals.h"
#include "support/law_trials.h"

namespace generalize::testing {
namespace {

using Rows = Unleased<std::tuple<uint32_t, uint32_t, double>>;

Criteria tau_under(Relation relation, bool injective = false, bool ordered = false) {
  return {Measure::kTau, relation, injective, false, ordered};
}

Unleased<GoalGroup> random_groups(Terms& terms, Random& random, size_t count, uint32_t most) {
  Unleased<GoalGroup> groups(count);
  for (GoalGroup& group : groups) {
    group.resize(1 + random.below(most));
    for (Goal& goal : group) {
      if (random.below(12) == 0) continue;
      const GoalShape shape{1 + random.below(5), 2, random.below(3)};
      goal = without_repeats(terms.goal(random_goal(random, shape)));
    }
  }
  return groups;
}

// Tries every order of the goals, after padding both groups to one length.
Value common_tau(const TermStore& store, GoalGroup left, GoalGroup right, Criteria criteria) {
  const size_t count = std::max(left.size(), right.size());
  left.resize(count);
  right.resize(count);
  Unleased<size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  Value best = 0;
  do {
    Value sum = 0;
    for (size_t i = 0; i < count; ++i) {
      Budget budget;
      const Problem problem(store, left[i], right[order[i]], criteria);
      sum += evaluate(problem, solve(problem, budget).value(), budget).value;
    }
    best = std::max(best, sum);
  } while (std::next_permutation(order.begin(), order.end()));
  return best;
}

Rows plain_loop(const TermStore& store, const Array<GoalGroup>& groups, Criteria criteria) {
  Rows rows;
  for (uint32_t i = 0; i < groups.size(); ++i) {
    for (uint32_t j = i + 1; j < groups.size(); ++j) {
      const auto total =
          static_cast<double>(group_tau(store, groups[i]) + group_tau(store, groups[j]));
      const auto common = static_cast<double>(common_tau(store, groups[i], groups[j], criteria));
      rows.emplace_back(i, j, total == 0 ? 1 : 2 * common / total);
    }
  }
  return rows;
}

Rows search(const TermStore& store, const Array<GoalGroup>& groups, const PairQuery& query,
            const Limits& limits = {}) {
  Budget budget(limits);
  Rows rows;
  for (const SimilarPair& pair : find_similar_pairs(store, groups, query, budget)) {
    rows.emplace_back(pair.groups.left, pair.groups.right, pair.similarity);
  }
  return rows;
}

PairQuery query_for(Criteria criteria, double threshold) { return {criteria, threshold, 0, 1, {}}; }

void expect_plain_loop(const TermStore& store, const Array<GoalGroup>& groups, Criteria criteria,
                       unsigned threads = 1) {
  Limits limits;
  limits.threads = threads;
  Rows expected = plain_loop(store, groups, criteria);
  for (const double threshold : {0.0, 0.25, 0.5, 2.0 / 3, 0.8, 1.0}) {
    const auto is_below = [&](const auto& row) { return std::get<2>(row) < threshold; };
    expected.erase(std::remove_if(expected.begin(), expected.end(), is_below), expected.end());
    EXPECT_FALSE(expected.empty());
    EXPECT_EQ(search(store, groups, query_for(criteria, threshold), limits), expected)
        << describe(criteria) << " at " << threshold;
  }
}

TEST(SimilarPairs, AgreeWithAPlainLoop) {
  Random random;
  for (const Relation relation : {Relation::kSubstitution, Relation::kRenaming}) {
    for (const Criteria criteria :
         {tau_under(relation), tau_under(relation, true), tau_under(relation, false, true)}) {
      Terms terms;
      expect_plain_loop(terms.store, random_groups(terms, random, 70, 1), criteria);
      Unleased<GoalGroup> groups = random_groups(terms, random, 30, 3);
      groups.emplace_back(groups[0].rbegin(), groups[0].rend());
      expect_plain_loop(terms.store, groups, criteria);
    }
  }
}

TEST(SimilarPairs, AgreeWithAPlainLoopUnderLaws) {
  Random random;
  for (int trial = 0; trial < 12; ++trial) {
    const Relation relation = trial % 3 == 0 ? Relation::kRenaming : Relation::kSubstitution;
    const Criteria criteria = tau_under(relation, trial % 4 == 1, trial % 4 == 3);
    Terms terms;
    Budget budget;
    set_laws(terms, random_laws(random));
    Unleased<GoalGroup> groups;
    for (int i = 0; i < 20; ++i) {
      const Goal goal = terms.goal(random_lawful_goal(random, {1 + random.below(3), 2, 2}));
      groups.push_back({goal});
      groups.push_back({reworded(terms.store, goal, random)});
    }
    for (GoalGroup& group : groups) normalize_group(terms.store, group, criteria, budget);
    expect_plain_loop(terms.store, groups, criteria);
  }
}

TEST(SimilarPairs, CanBeScoredByContainmentAndKeptAcrossParts) {
  Random random;
  Terms terms;
  const Unleased<GoalGroup> groups = random_groups(terms, random, 60, 2);
  for (const double threshold : {0.0, 0.6, 1.0}) {
    PairQuery query = query_for(tau_under(Relation::kSubstitution), threshold);
    query.contained = true;
    for (size_t i = 0; i < groups.size(); ++i) query.parts.push_back(i % 3);
    Rows expected;
    for (uint32_t i = 0; i < groups.size(); ++i) {
      for (uint32_t j = i + 1; j < groups.size(); ++j) {
        if (i % 3 != 0 && i % 3 == j % 3) continue;
        const double score =
            containment(common_tau(terms.store, groups[i], groups[j], query.criteria),
                        group_tau(terms.store, groups[i]), group_tau(terms.store, groups[j]));
        if (score >= threshold) expected.emplace_back(i, j, score);
      }
    }
    EXPECT_FALSE(expected.empty());
    EXPECT_EQ(search(terms.store, groups, query), expected);
  }
}

TEST(SimilarPairs, HaveACommonPartThatAccountsForEveryLiteral) {
  Random random;
  Terms terms;
  const Unleased<GoalGroup> groups = random_groups(terms, random, 200, 3);
  for (size_t i = 1; i < groups.size(); ++i) {
    Budget budget;
    const CommonPart part = find_common_part(terms.store, groups[i - 1], groups[i], {}, budget);
    EXPECT_EQ(terms.store.tau(part.literals), common_tau(terms.store, groups[i - 1], groups[i],
                                                         tau_under(Relation::kSubstitution)));
    for (const size_t side : {0, 1}) {
      size_t literals = 0;
      for (const Goal& goal : groups[i - 1 + side]) literals += goal.size();
      EXPECT_EQ(part.literals.size() + part.unmatched[side].size(), literals);
      EXPECT_EQ(part.images[side].size(), part.variables.size());
    }
  }
}

TEST(SimilarPairs, AreTheSameOnManyThreads) {
  Random random;
  Terms terms;
  expect_plain_loop(terms.store, random_groups(terms, random, 150, 1),
                    tau_under(Relation::kSubstitution), 4);
}

TEST(SimilarPairs, IncludeGoalsThatShareTooMuchToUnfold) {
  Random random;
  Terms terms;
  Unleased<GoalGroup> groups = random_groups(terms, random, 10, 1);
  const Symbol node = terms.store.symbol(terms.term("n(a,a)"));
  for (const char* leaf : {"a", "b", "X", "Y"}) {
    TermId term = terms.term(leaf);
    for (int depth = 1; depth <= 50; ++depth) {
      term = terms.store.make(node, {term, term});
      if (depth == 11 || depth == 12 || depth >= 49) groups.push_back({{term}});
    }
  }
  expect_plain_loop(terms.store, groups, tau_under(Relation::kSubstitution));
  expect_plain_loop(terms.store, groups, tau_under(Relation::kRenaming));
}

TEST(SimilarPairs, AreSplitAmongShards) {
  Random random;
  Terms terms;
  const Unleased<GoalGroup> groups = random_groups(terms, random, 80, 1);
  PairQuery query = query_for({}, 0.5);
  const Rows whole = search(terms.store, groups, query);
  Rows merged;
  for (query.shards = 3; query.shard < query.shards; ++query.shard) {
    const Rows share = search(terms.store, groups, query);
    EXPECT_FALSE(share.empty());
    merged.append(share.begin(), share.end());
  }
  std::sort(merged.begin(), merged.end());
  EXPECT_EQ(merged, whole);
}

TEST(SimilarPairs, AreWholeOrRefusedAtEveryStepLimit) {
  Random random;
  Terms terms;
  const Unleased<GoalGroup> groups = random_groups(terms, random, 12, 2);
  const PairQuery query = query_for({}, 0.3);
  const Rows whole = search(terms.store, groups, query);
  Limits limits;
  for (limits.steps = 0;; ++*limits.steps) {
    try {
      EXPECT_EQ(search(terms.store, groups, query, limits), whole);
      break;
    } catch (const LimitReached& limit) {
      ASSERT_EQ(limit.cause, Stop::kSteps);
    }
  }
  EXPECT_GT(*limits.steps, groups.size());
}

TEST(SimilarPairs, NameTheLimitThatAnyThreadReached) {
  Terms terms;
  const Unleased<GoalGroup> groups(1000, GoalGroup{terms.goal("p(X), q(a)")});
  for (int trial = 0; trial < 10; ++trial) {
    Limits limits;
    limits.threads = 4;
    limits.memory = 300000;
    EXPECT_THROW(search(terms.store, groups, query_for({}, 1), limits), OverMemoryLimit);
    limits.memory = Limits().memory;
    limits.steps = 20000;
    try {
      search(terms.store, groups, query_for({}, 1), limits);
      ADD_FAILURE() << "no limit was reached";
    } catch (const LimitReached& limit) {
      EXPECT_EQ(limit.cause, Stop::kSteps);
    }
  }
}

}  // namespace
}  // namespace generalize::testing
