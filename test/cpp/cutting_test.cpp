// The search over variables, which serves injective substitution, min_vars and k-swap under
// substitution: its parts alone, and inputs too large for brute force.
#include <gtest/gtest.h>

#include <algorithm>

#include "algorithms/cutting/exact/variable_search.h"
#include "algorithms/cutting/kswap_substitution.h"
#include "algorithms/cutting/model/deepen.h"
#include "algorithms/cutting/optimizer.h"
#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"
#include "solvers/assignment.h"
#include "solvers/soft_matching.h"
#include "solvers/sparse_matching.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

using namespace cutting;

constexpr Criteria kInjectiveLcg{Measure::kSize, Relation::kSubstitution, true};
constexpr Criteria kInjectiveMsg{Measure::kTau, Relation::kSubstitution, true};

std::vector<Criteria> searched_criteria() {
  std::vector<Criteria> searched;
  for (const Criteria& criteria : all_criteria()) {
    if (criteria.min_vars || (criteria.injective && chooses_cuts(criteria))) {
      searched.push_back(criteria);
    }
  }
  return searched;
}

Problem random_problem(Terms& terms, Random& random, GoalShape shape, Criteria criteria) {
  return {terms.store, terms.goal(random_goal(random, shape)),
          terms.goal(random_goal(random, shape)), criteria};
}

struct Result {
  Solution solution;
  Optimum score;
  uint64_t steps;
};

Result solve_validly(const Problem& problem, const Limits& limits) {
  Budget budget(limits);
  const Solution solution = solve(problem, budget).value();
  EXPECT_EQ(validity_fault(problem, solution), "") << describe(problem.criteria);
  return {solution, evaluate(problem, solution, budget), budget.usage().steps};
}

TEST(SparseMatching, AgreesWithTheAssignmentSolver) {
  Random random;
  Budget budget;
  SparseMatching matching;
  for (int trial = 0; trial < 2000; ++trial) {
    const uint32_t rows = random.below(9);
    const uint32_t columns = 1 + random.below(9);
    WeightMatrix<uint64_t> matrix(rows, std::max(rows, columns));
    matching.reset(columns);
    for (uint32_t row = 0; row < rows; ++row) {
      uint64_t* weights = matrix.add_row();
      for (uint32_t column = 0; column < columns; ++column) {
        if (random.below(3) == 0) continue;
        const int64_t weight = int64_t{random.below(12)} - 2;
        matching.add_edge(row, column, weight);
        weights[column] = std::max<int64_t>(weight, 0);
      }
    }
    const std::vector<uint32_t> best = solve_assignment(matrix, budget).column_of_row;
    uint64_t total = 0;
    for (uint32_t row = 0; row < rows; ++row) total += matrix.row(row)[best[row]];
    ASSERT_EQ(matching.solve(budget), total);
  }
}

TEST(SoftMatching, IsExactOnATree) {
  constexpr uint32_t kEdges = 8;
  Random random;
  Budget budget;
  SoftMatching matching;
  for (int trial = 0; trial < 50; ++trial) {
    matching.reset({kEdges + 1, kEdges + 1}, kEdges);
    std::vector<SoftMatching::Ends> edges;
    std::vector<double> odds;
    for (uint32_t edge = 0; edge < kEdges; ++edge) {
      edges.push_back(edge == 0 ? SoftMatching::Ends{0, 0} : edges[random.below(edge)]);
      edges[edge][random.below(2)] = edge + 1;
      odds.push_back((1 + random.below(40)) / 8.0);
      matching.add_edge(edges[edge]);
      matching.set_odds(edge, odds[edge]);
    }
    for (uint32_t round = 0; round < kEdges; ++round) matching.update(budget);

    double total = 0;
    std::vector<double> with_edge(kEdges);
    for (uint32_t set = 0; set < 1U << kEdges; ++set) {
      double weight = 1;
      for (uint32_t a = 0; a < kEdges; ++a) {
        if ((set >> a & 1) == 0) continue;
        weight *= odds[a];
        for (uint32_t b = 0; b < a; ++b) {
          const bool meet = edges[a][0] == edges[b][0] || edges[a][1] == edges[b][1];
          if (meet && (set >> b & 1) != 0) weight = 0;
        }
      }
      total += weight;
      for (uint32_t a = 0; a < kEdges; ++a) with_edge[a] += (set >> a & 1) * weight;
    }
    for (uint32_t a = 0; a < kEdges; ++a) {
      ASSERT_NEAR(matching.chance(a), with_edge[a] / total, 1e-9);
    }
  }
}

class Cutting : public ::testing::TestWithParam<Criteria> {};

// On small goals the heuristics find nearly every optimum, which would hide a bound that is false.
TEST_P(Cutting, TheExactSearchNeedsNoHeuristic) {
  Random random;
  for (int trial = 0; trial < 600; ++trial) {
    Terms terms;
    const uint32_t depth = random.below(4);
    Problem problem = random_problem(
        terms, random, {depth == 0 ? 8 : 7 - depth, 1 + random.below(4), depth}, GetParam());
    if (trial % 3 == 0) constrain_at_random(problem, random);
    const std::optional<BruteForce> truth = brute_force(problem);
    Budget budget;
    const std::optional<std::vector<Block>> blocks = split_into_blocks(problem, budget);
    if (!blocks || (!truth && GetParam().min_vars)) continue;
    const Value relaxed = simple_bound(problem, *blocks);
    const Aim aim = GetParam().min_vars ? Aim{truth->optimum.value, -1000, 0} : Aim{{}, 0, relaxed};
    Incumbent<Answer> best(kNoScore, {});
    ASSERT_TRUE(Optimizer(problem, *blocks, budget).search_near({}, aim, relaxed, best));
    std::optional<Solution> solution;
    if (best.value() != kNoScore) {
      solution = deepen(problem, best.answer(), best.answer().value, true, budget);
    }
    ASSERT_EQ(solution_fault(problem, solution, truth), "")
        << terms.text(problem.left) << " and " << terms.text(problem.right);
  }
}

// The score of one run of belief propagation, with no other method. Its answer must be valid.
int64_t guess_validly(const Problem& problem, const Aim& aim) {
  Budget budget;
  const std::vector<Block> blocks = split_into_blocks(problem, budget).value();
  const Value relaxed = simple_bound(problem, blocks);
  const PairTable table(problem, blocks, budget);
  VariableSpace::Node root = VariableSpace::root(table, relaxed, budget);
  Incumbent<Answer> best(kNoScore, {});
  Random random;
  VariableSpace(table, aim, relaxed, best, budget).guess(root, 1, Beliefs::kDirect, random);
  if (best.value() != kNoScore) {
    EXPECT_EQ(validity_fault(problem, deepen(problem, best.answer(), relaxed, false, budget)), "");
  }
  return best.value();
}

TEST_P(Cutting, BeliefsAloneMostlyFindTheOptimum) {
  Random random;
  int optimal = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Terms terms;
    const Problem problem = random_problem(terms, random, {14, 6, random.below(3)}, GetParam());
    const Optimum optimum = solve_validly(problem, {}).score;
    const Aim aim = GetParam().min_vars ? Aim{optimum.value, -1000, 1} : Aim{{}, 0, kMaxValue};
    const int64_t score = guess_validly(problem, aim);
    ASSERT_LE(score, aim.score(optimum));
    optimal += score == aim.score(optimum) ? 1 : 0;
  }
  // With both options, a guess has to hit two optima at once.
  EXPECT_GE(optimal, GetParam().injective && GetParam().min_vars ? 40 : 75);
}

TEST_P(Cutting, BeliefsSurviveWideLiterals) {
  const auto wide_goal = [](const std::string& leaf) {
    std::string goal;
    for (int literal = 0; literal < 3; ++literal) {
      goal += literal == 0 ? "p(" : ", p(";
      for (int i = 0; i < 2000; ++i) goal += "f(" + leaf + std::to_string(i * (literal + 1)) + "),";
      goal += "a)";
    }
    return goal;
  };
  Terms terms;
  const Problem problem{terms.store, terms.goal(wide_goal("X")), terms.goal(wide_goal("Y")),
                        GetParam()};
  const Value value = GetParam().measure == Measure::kSize ? 3 : 3 * 2002;
  const Aim aim = GetParam().min_vars ? Aim{value, -100000, 1} : Aim{{}, 0, kMaxValue};
  EXPECT_NE(guess_validly(problem, aim), kNoScore);
}

TEST_P(Cutting, AShuffledCopyTakesNoSearch) {
  for (const uint32_t depth : {0, 2}) {
    Random random(depth);
    Terms terms;
    const Goal goal = terms.goal(random_goal(random, {600, 250, depth}));
    Goal copy = goal;
    for (size_t i = copy.size(); i > 1; --i) std::swap(copy[i - 1], copy[random.below(i)]);
    const Result result = solve_validly({terms.store, goal, copy, GetParam()}, {{}, 20000});
    EXPECT_EQ(result.solution.status, Status::kOptimal);
    EXPECT_EQ(result.solution.pairing.size(), goal.size());
  }
}

TEST_P(Cutting, DeepAndSharedTermsAreNeverUnfolded) {
  for (const auto& [wrapper, levels] : {std::pair("f(X)", 50000), std::pair("n(X,X)", 50)}) {
    Terms terms;
    const TermId pattern = terms.term(wrapper);
    const auto goal = [&, levels = levels](const std::string& inner, const std::string& others) {
      TermId term = terms.term(inner);
      for (int level = 0; level < levels; ++level) {
        term =
            terms.store.make(terms.store.symbol(pattern), Goal(terms.store.arity(pattern), term));
      }
      Goal literals = terms.goal(others);
      literals.push_back(terms.store.make(terms.store.symbol(terms.term("p(X)")), {term}));
      return literals;
    };
    // Injectivity keeps all three literals only by a cut just above the deepest variable.
    const Problem problem{terms.store, goal("X", "q(X),r(X)"), goal("Y", "q(Z),r(Z)"), GetParam()};
    const Result result = solve_validly(problem, {});
    EXPECT_EQ(result.solution.status, Status::kOptimal);
    if (!chooses_cuts(GetParam()) || !GetParam().injective) continue;
    if (GetParam().measure == Measure::kSize) {
      EXPECT_EQ(result.score.value, 3);
      EXPECT_EQ(result.solution.cuts.size(), 1U);
    } else {
      const Value whole = terms.store.tau(problem.left.back());
      EXPECT_EQ(result.score.value, levels == 50 ? whole : whole + 1);
    }
  }
}

TEST_P(Cutting, GoalsTooLargeForTheTableStillGetAnAnswer) {
  Random random;
  Terms terms;
  const Problem problem = random_problem(terms, random, {700, 300, 1}, GetParam());
  const Result brief = solve_validly(problem, {{}, 0, 4 << 20});
  const Result result = solve_validly(problem, {{}, 20000, 4 << 20});
  EXPECT_EQ(result.solution.status, Status::kLimit);
  EXPECT_GT(result.score.value, brief.score.value);
  if (GetParam().injective && !chooses_cuts(GetParam())) return;
  Budget unlimited({{}, {}, 1 << 17});
  EXPECT_THROW(solve(random_problem(terms, random, {90, 40, 1}, GetParam()), unlimited),
               OverMemoryLimit);
}

INSTANTIATE_TEST_SUITE_P(, Cutting, ::testing::ValuesIn(searched_criteria()),
                         [](const auto& test) { return describe(test.param); });

TEST(Annealer, ProvesEasyGoalsWhoseTableDoesNotFit) {
  Random random;
  int proved = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Terms terms;
    const Problem problem{terms.store, terms.goal(random_goal(random, {24, 6, 1})),
                          terms.goal(random_goal(random, {120, 30, 1})), kInjectiveLcg};
    try {
      proved += solve_validly(problem, {{}, {}, 40000}).solution.status == Status::kOptimal ? 1 : 0;
    } catch (const OverMemoryLimit&) {
      // The cheap bound was out of reach.
    }
  }
  EXPECT_GE(proved, 20);
}

TEST(CuttingThreads, AgreeWithOneThread) {
  const std::pair<Criteria, GoalShape> kinds[] = {
      {{Measure::kSize, Relation::kRenaming, false, true}, {24, 10, 0}},
      {{Measure::kSize, Relation::kSubstitution, true, true}, {40, 14, 1}},
      {kInjectiveMsg, {45, 16, 2}}};
  for (const auto& [criteria, shape] : kinds) {
    for (uint64_t seed = 1; seed <= 3; ++seed) {
      Random random(seed);
      Terms terms;
      const Problem problem = random_problem(terms, random, shape, criteria);
      const Result one = solve_validly(problem, {});
      const Result many = solve_validly(problem, {{}, {}, size_t{1} << 30, 3});
      EXPECT_EQ(many.solution.status, Status::kOptimal);
      EXPECT_EQ(many.score.value, one.score.value);
      EXPECT_TRUE(!criteria.min_vars || many.score.variables == one.score.variables);
      const Result stopped = solve_validly(problem, {{}, one.steps / 2, size_t{1} << 30, 3});
      EXPECT_GE(stopped.solution.bound, one.score.value);
    }
  }
}

TEST(CuttingThreads, TheSetCoverSolverAgreesWithTheGeneralSearch) {
  Random random;
  for (int trial = 0; trial < 20; ++trial) {
    std::string elements;
    std::string members;
    for (int k = 0; k < 60 * 6; ++k) {
      const std::string name = "e" + std::to_string(random.below(60));
      elements += name + "(V),";
      members += name + "(W" + std::to_string(k / 6) + "),";
    }
    Terms terms;
    const Problem problem{terms.store,
                          terms.goal(elements),
                          terms.goal(members),
                          {Measure::kSize, Relation::kRenaming, false, true}};
    const Optimum found =
        solve_validly(problem, {{}, {}, size_t{1} << 30, 1 + random.below(3)}).score;
    Budget budget;
    Incumbent<Answer> best(kNoScore, {});
    Optimizer optimizer(problem, split_into_blocks(problem, budget).value(), budget);
    ASSERT_TRUE(optimizer.search_near({}, {found.value, -1000, 0}, found.value, best));
    EXPECT_EQ(found.variables, best.answer().variables.size());
  }
}

size_t count_missing(const Pairing& pairs, const Pairing& from) {
  return std::count_if(pairs.begin(), pairs.end(), [&](Match match) {
    return std::find(from.begin(), from.end(), match) == from.end();
  });
}

TEST(KSwapSubstitution, TheVicinityIsSearchedWhole) {
  Random random;
  for (int trial = 0; trial < 600; ++trial) {
    Terms terms;
    const Problem problem = random_problem(terms, random, {6, 3, 1 + random.below(2)},
                                           trial % 2 ? kInjectiveLcg : kInjectiveMsg);
    const std::map<Pairing, Optimum> scores = score_all_pairings(problem);
    const Pairing start = std::next(scores.begin(), random.below(scores.size()))->first;
    const uint64_t k = random.below(3);
    Value expected = 0;
    for (const auto& [pairing, score] : scores) {
      if (count_missing(start, pairing) <= k) expected = std::max(expected, score.value);
    }
    Budget budget;
    Optimizer optimizer(problem, split_into_blocks(problem, budget).value(), budget);
    const Value bound = simple_bound(problem, optimizer.blocks());
    Incumbent<Answer> best(kNoScore, {});
    ASSERT_TRUE(optimizer.search_near({start, k}, {{}, 0, bound}, bound, best));
    ASSERT_GE(best.value(), expected);
  }
}

TEST(KSwapSubstitution, IsStableAndValidAtEveryStop) {
  Random random;
  int only_stable = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Terms terms;
    const Problem problem = random_problem(terms, random, {6, 3, random.below(3)},
                                           trial % 2 ? kInjectiveLcg : kInjectiveMsg);
    const std::optional<BruteForce> truth = brute_force(problem);
    const uint64_t k = trial % 5 == 4 ? UINT64_MAX : random.below(3);
    Solution solution;
    for (Limits limits{{}, 0};; ++*limits.steps) {
      Budget budget(limits);
      solution = kswap_substitution(problem, k, budget);
      ASSERT_EQ(solution_fault(problem, solution, truth), "");
      if (solution.status != Status::kLimit) break;
      ASSERT_TRUE(budget.stopped());
    }
    ASSERT_TRUE(k != UINT64_MAX || solution.status == Status::kOptimal);
    only_stable += solution.status == Status::kStable ? 1 : 0;
    Budget budget;
    const Value value = evaluate(problem, solution, budget).value;
    for (const auto& [pairing, score] : score_all_pairings(problem)) {
      ASSERT_TRUE(count_missing(solution.pairing, pairing) > k || score.value <= value);
    }
  }
  EXPECT_GT(only_stable, 20);
}

}  // namespace
}  // namespace generalize::testing
