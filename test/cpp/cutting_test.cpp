// The search over variables, which serves injective substitution, min_vars and k-swap under
// substitution: its parts alone, and inputs too large for brute force.
#include <gtest/gtest.h>

#include <algorithm>

#include "algorithms/cutting/exact/probing.h"
#include "algorithms/cutting/exact/splitting.h"
#include "algorithms/cutting/kswap_substitution.h"
#include "algorithms/cutting/model/deepen.h"
#include "algorithms/cutting/optimizer.h"
#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"
#include "solvers/assignment.h"
#include "solvers/soft_matching.h"
#include "solvers/sparse_matching.h"
#include "support/law_trials.h"
#include "support/structured_goals.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

using namespace cutting;

constexpr Criteria kInjectiveLcg{Measure::kSize, Relation::kSubstitution, true};
constexpr Criteria kInjectiveMsg{Measure::kTau, Relation::kSubstitution, true};

Unleased<Criteria> searched_criteria() {
  Unleased<Criteria> searched;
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
  SparseMatching matching(budget);
  for (int trial = 0; trial < 2000; ++trial) {
    const uint32_t rows = random.below(9);
    const uint32_t columns = 1 + random.below(9);
    WeightMatrix<uint64_t> matrix(rows, std::max(rows, columns), budget);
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
    const Unleased<uint32_t> best = solve_assignment(matrix, budget).column_of_row;
    uint64_t total = 0;
    for (uint32_t row = 0; row < rows; ++row) total += matrix.row(row)[best[row]];
    ASSERT_EQ(matching.solve(), total);
  }
}

TEST(SoftMatching, BoundsTheHeaviestMatchingAndClosesInOnIt) {
  constexpr int64_t kUnit = 1 << 16;
  Random random;
  Budget budget;
  SoftMatching soft(budget);
  SparseMatching exact(budget);
  for (int trial = 0; trial < 50; ++trial) {
    soft.reset({8, 8});
    exact.reset(8);
    Unleased<int64_t> weights;
    for (uint32_t cell = 0; cell < 64; ++cell) {
      if (random.below(2) == 0) continue;
      const int weight = static_cast<int>(random.below(6)) - 1;
      soft.add_edge({cell / 8, cell % 8}, static_cast<float>(1 + trial % 2 * random.below(3)));
      soft.weights()[weights.size()] = static_cast<float>(weight);
      weights.push_back(kUnit * weight);
      exact.add_edge(cell / 8, cell % 8, weights.back());
    }
    const int64_t heaviest = exact.solve();
    int64_t bound = 0;
    for (int round = 0; round < 600; ++round) {
      soft.balance(8.0F / static_cast<float>(8 + round));
      bound = soft.bound(weights.data(), kUnit, 1e9F);
      ASSERT_GE(bound, heaviest);
    }
    EXPECT_LT(bound, heaviest + kUnit / 2);
  }
}

class Cutting : public ::testing::TestWithParam<Criteria> {};

// On small goals the heuristics find nearly every optimum, which would hide a bound that is false
// or a branch that is lost. So this runs the exact search alone, with the bounds of probing, and
// also tells it to find nothing but the optimum.
std::string exact_search_fault(const Terms& terms, const Problem& problem) {
  const std::optional<BruteForce> truth = brute_force(problem);
  Budget budget;
  const std::optional<Unleased<Block>> blocks = split_into_blocks(problem, budget);
  if (!blocks || (!truth && problem.criteria.min_vars)) return "";
  const PairTable table(problem, *blocks, budget);
  Aim aim = problem.criteria.min_vars ? Aim::fewest_variables(truth->optimum.value)
                                      : Aim::most_value(simple_bound(problem, *blocks));
  const ComponentBounds probed =
      probe_components(table, aim, 1000 * work_per_subproblem(table), budget);
  const std::string goals = ": " + terms.text(problem.left) + " and " + terms.text(problem.right);
  if (truth && probed.ceiling < aim.score(truth->optimum)) return "a false ceiling" + goals;
  for (int run = 0; run < (truth ? 2 : 1); ++run) {
    if (run == 1) aim.floor = aim.score(truth->optimum);
    Incumbent<Answer> best(kNoScore, {});
    TreeSearch<SplittingSpace>(Subproblem(table, aim.ceiling, budget), budget)
        .run([&](Budget& own) {
          return SplittingSpace(table, aim, best, true, &probed.quotas, own);
        });
    std::optional<Solution> solution;
    if (best.value() != kNoScore) {
      solution = deepen(problem, best.answer(), best.answer().value, true, budget);
    }
    const std::string fault = solution_fault(problem, solution, truth);
    if (!fault.empty()) return fault + goals;
  }
  return "";
}

TEST_P(Cutting, TheExactSearchNeedsNoHeuristic) {
  Random random;
  for (int trial = 0; trial < 400; ++trial) {
    Terms terms;
    const uint32_t depth = random.below(4);
    Problem problem = random_problem(
        terms, random, {depth == 0 ? 8 : 7 - depth, 1 + random.below(4), depth}, GetParam());
    if (trial % 3 == 0) constrain_at_random(problem, random);
    ASSERT_EQ(exact_search_fault(terms, problem), "");
  }
}

TEST_P(Cutting, NorOnSymmetricGoals) {
  Random random;
  for (int trial = 0; trial < 80; ++trial) {
    const bool nested = trial % 2 == 0;
    const auto [left, right] = structured_goals([&](uint32_t count) { return random.below(count); },
                                                nested ? 5 : 6, nested);
    Terms terms;
    Problem problem{terms.store, terms.goal(left), terms.goal(right), GetParam()};
    if (trial % 3 == 0) constrain_at_random(problem, random);
    ASSERT_EQ(exact_search_fault(terms, problem), "");
  }
}

TEST_P(Cutting, NorUnderLaws) {
  Random random;
  for (int trial = 0; trial < 150; ++trial) {
    Terms terms;
    Problem problem =
        random_lawful_problem(terms, random, GetParam(), {4, 1 + random.below(4), random.below(3)});
    if (trial % 3 == 0) constrain_at_random(problem, random);
    ASSERT_EQ(exact_search_fault(terms, problem), "");
  }
}

// Brute force ends before these goals need much branching. The plain search, which the tests above
// check too, is the judge here.
TEST_P(Cutting, SymmetryPartsAndProbingKeepTheOptimumOfLargerGoals) {
  Random random;
  for (int trial = 0; trial < 40; ++trial) {
    const auto [left, right] =
        structured_goals([&](uint32_t count) { return random.below(count); }, 12, trial % 2 == 0);
    Terms terms;
    Problem problem{terms.store, terms.goal(left), terms.goal(right), GetParam()};
    Budget budget;
    const Unleased<Block> blocks = split_into_blocks(problem, budget).value();
    const PairTable table(problem, blocks, budget);
    const Optimum optimum = solve_validly(problem, {}).score;
    Aim aim = GetParam().min_vars ? Aim::fewest_variables(optimum.value)
                                  : Aim::most_value(simple_bound(problem, blocks));
    Incumbent<Answer> plain(kNoScore, {});
    VariableSpace space(table, aim, plain, {}, budget);
    TreeSearch<VariableSpace>({table, aim.ceiling, budget}, budget)
        .take_turn_alone(space, 300 * work_per_subproblem(table));
    ASSERT_LE(plain.value(), aim.score(optimum)) << left << " and " << right;

    const ComponentBounds probed =
        probe_components(table, aim, 1000 * work_per_subproblem(table), budget);
    ASSERT_GE(probed.ceiling, aim.score(optimum)) << left << " and " << right;
    aim.floor = aim.score(optimum);
    Incumbent<Answer> best(kNoScore, {});
    TreeSearch<SplittingSpace>({table, aim.ceiling, budget}, budget).run([&](Budget& own) {
      return SplittingSpace(table, aim, best, true, &probed.quotas, own);
    });
    ASSERT_EQ(best.value(), aim.floor) << left << " and " << right;
  }
}

TEST_P(Cutting, TheRelaxationSurvivesWideLiterals) {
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
  Aim aim = GetParam().min_vars ? Aim::fewest_variables(value) : Aim::most_value(value);
  aim.ceiling = aim.floor;  // the first answer will do
  Budget budget({{}, 2000});
  Incumbent<Answer> best(kNoScore, {});
  Optimizer(problem, split_into_blocks(problem, budget).value(), budget)
      .search_near({}, 0, aim, best);
  ASSERT_NE(best.value(), kNoScore);
  EXPECT_EQ(validity_fault(problem, deepen(problem, best.answer(), value, false, budget)), "");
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
    ASSERT_TRUE(optimizer.search_near({}, 0, Aim::fewest_variables(found.value), best));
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
    ASSERT_TRUE(optimizer.search_near(start, k, Aim::most_value(bound), best));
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
