// The parts of the injective-renaming search that goals small enough for brute force never reach.
#include <gtest/gtest.h>

#include <algorithm>

#include "algorithms/renaming/injective_renaming.h"
#include "algorithms/renaming/opaque_terms.h"
#include "algorithms/renaming/renaming_answer.h"
#include "algorithms/solve.h"
#include "solvers/clique/clique.h"
#include "solvers/incumbent.h"
#include "solvers/subgraph/degree_bound.h"
#include "solvers/subgraph/heuristics/subgraph_annealer.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

constexpr Criteria kLcg{Measure::kSize, Relation::kRenaming, true};
constexpr Criteria kMsg{Measure::kTau, Relation::kRenaming, true};

int64_t heaviest_clique(const BitGraph& graph, Unleased<uint32_t> candidates) {
  int64_t best = 0;
  while (!candidates.empty()) {
    const uint32_t vertex = candidates.back();
    candidates.pop_back();
    Unleased<uint32_t> neighbours;
    for (const uint32_t other : candidates) {
      if (bits::test(graph.row(vertex), other)) neighbours.push_back(other);
    }
    best = std::max(best, graph.weight(vertex) + heaviest_clique(graph, neighbours));
  }
  return best;
}

BitGraph random_graph(Random& random, uint32_t size, uint32_t percent, bool weighted,
                      Budget& budget) {
  BitGraph graph(size, budget);
  for (uint32_t a = 0; a < size; ++a) {
    graph.names.push_back(a);
    if (weighted) graph.weights.push_back(1 + random.below(9));
    for (uint32_t b = 0; b < a; ++b) {
      if (random.below(100) >= percent) continue;
      bits::set(graph.row(a), b);
      bits::set(graph.row(b), a);
    }
  }
  return graph;
}

TEST(Clique, EqualsEnumerationAtEveryWidthOnBothCodePaths) {
  Random random;
  const std::pair<uint32_t, uint32_t> shapes[] = {{24, 85},  {40, 70},  {100, 40}, {150, 30},
                                                  {250, 22}, {380, 15}, {500, 12}, {700, 9},
                                                  {1000, 6}, {1100, 6}};
  for (const auto& [size, percent] : shapes) {
    for (const bool weighted : {false, true}) {
      Budget unlimited;
      const BitGraph graph = random_graph(random, size, percent, weighted, unlimited);
      const int64_t expected = heaviest_clique(graph, graph.names);
      for (const Isa isa : {Isa::kPortable, best_isa()}) {
        Limits limits;
        limits.isa = isa;
        Budget budget(limits);
        Incumbent<Unleased<uint32_t>> best(0, {});
        const CliqueGoal goal{[&] { return best.value(); },
                              [&](int64_t weight, const auto& clique) {
                                best.offer(weight, Unleased<uint32_t>(clique));
                              }};
        const auto make_space = [&](Budget& own) { return CliqueSpace(goal, own); };
        TreeSearch<CliqueSpace>(make_space(budget).root(graph), budget).run(make_space);
        ASSERT_EQ(best.value(), expected) << size << " vertices";
        ASSERT_EQ(heaviest_clique(graph, best.answer()), expected);
      }
    }
  }
}

TEST(InjectiveRenaming, TheDegreeBoundHoldsForEveryPairing) {
  Random random;
  size_t tight = 0;
  for (int trial = 0; trial < 200; ++trial) {
    Terms terms;
    const auto goal = [&] {
      return terms.goal(random_goal(random, {7, 3 + random.below(4), 0}) + ", s(V0,a), s(V1,a)");
    };
    const Problem problem{terms.store, goal(), goal(), trial % 2 == 0 ? kLcg : kMsg};
    Budget budget;
    const RenamingModel model = model_renaming(problem, budget).value();
    if (model.parts.size() != 1) continue;
    const RenamingPart& part = model.parts[0];
    const DegreeBound bound = DegreeBound::compute(part.graphs, budget).value();
    tight += bound.on_all() < part.graphs.label_bound() ? 1 : 0;
    for (const auto& [pairing, score] : score_all_pairings(problem)) {
      for (const Match match : pairing) {
        const EdgePair pair{part.edge_of(0, match.left), part.edge_of(1, match.right)};
        if (pair.left == kNone) continue;
        ASSERT_LE(score.value, model.certain_value + part.unit * bound.with(pair));
      }
    }
  }
  EXPECT_GT(tight, 50U);
}

// Mostly of terms that the other goal lacks, with a column that is mostly constant.
std::string nearly_opaque_goal(Random& random, const std::string& own) {
  const std::string terms[] = {own + "0", own + "1", own + "(V0)", own + "(k)", "V0", "V1", "k"};
  const auto term = [&] { return terms[random.below(random.below(6) == 0 ? 7 : 6)]; };
  std::set<std::string> literals;
  while (literals.size() < 5) {
    const std::string first = term();
    const std::string second = term();
    const std::string third = random.below(12) == 0 ? term() : "k";
    literals.insert(random.below(2) == 0 ? "e(" + first + "," + second + ")"
                                         : "b(" + first + "," + second + "," + third + ")");
  }
  std::string text;
  for (const std::string& literal : literals) text += (text.empty() ? "" : ", ") + literal;
  return text;
}

TEST(InjectiveRenaming, OpaqueTermsActAsVariables) {
  Random random;
  int turned = 0;
  constexpr int kTrials = 400;
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::string left = nearly_opaque_goal(random, "a");
    const std::string right = nearly_opaque_goal(random, trial % 8 == 0 ? "a" : "c");
    Terms terms;
    const Measure measure = random.below(2) == 0 ? Measure::kSize : Measure::kTau;
    Problem problem{
        terms.store, terms.goal(left), terms.goal(right), {measure, Relation::kSubstitution, true}};
    if (trial % 3 == 0) constrain_at_random(problem, random);
    Budget budget;
    TermStore store;
    const std::optional<Problem> renaming = as_renaming(problem, store, budget);
    if (!renaming) continue;
    ++turned;
    ASSERT_EQ(
        solution_fault(problem, solve_injective_renaming(*renaming, budget), brute_force(problem)),
        "")
        << left << " and " << right;
  }
  EXPECT_GT(turned, kTrials / 4);
  EXPECT_LT(turned, kTrials);
}

TEST(InjectiveRenaming, GroundGraphsGetTheSearchForGraphs) {
  const auto rings = [](const std::string& name, int count, int length) {
    std::string text;
    for (int node = 0; node < count * length; ++node) {
      const int next = node - node % length + (node + 1) % length;
      text += (node == 0 ? "e(" : ", e(") + name + std::to_string(node) + "," + name +
              std::to_string(next) + ",solid)";
    }
    return text;
  };
  Terms terms;
  const Problem problem{terms.store, terms.goal(rings("a", 12, 5)), terms.goal(rings("b", 10, 6)),
                        Criteria{Measure::kSize, Relation::kSubstitution, true}};
  Budget budget({std::nullopt, 50000});
  const Solution solution = solve(problem, budget).value();
  EXPECT_EQ(validity_fault(problem, solution), "");
  EXPECT_EQ(solution.status, Status::kOptimal);
  // A ring of six holds four edges of rings of five.
  EXPECT_EQ(solution.pairing.size(), 40U);
}

TEST(InjectiveRenaming, AnnealingKeepsItsAnswerValid) {
  Random random;
  for (int trial = 0; trial < 50; ++trial) {
    Terms terms;
    Problem problem{terms.store, terms.goal(random_goal(random, {25, 6 + random.below(12), 0})),
                    terms.goal(random_goal(random, {25, 10, 0})), kLcg};
    if (trial % 2 == 0) constrain_at_random(problem, random);
    problem.forced.clear();
    Budget budget;
    const RenamingModel model = model_renaming(problem, budget).value();
    RenamingAnswer answer(problem, model, budget);
    for (size_t part = 0; part < model.parts.size(); ++part) {
      CommonSubgraph annealed;
      SubgraphAnnealer(model.parts[part].graphs, budget).improve(annealed, 100'000, INT64_MAX);
      ASSERT_GT(annealed.weight, 0);
      ASSERT_EQ(annealed.weight, annealed.pairs.size());
      answer.replace(part, annealed);
    }
    ASSERT_EQ(validity_fault(problem, answer.solution(Status::kLimit)), "");
  }
}

TEST(InjectiveRenaming, ThreadsAndStopsKeepAHardSearchRight) {
  Random random;
  Terms terms;
  const Problem problem{terms.store, terms.goal(random_goal(random, {48, 20, 0})),
                        terms.goal(random_goal(random, {48, 20, 0})), kLcg};
  Budget unlimited;
  const Value optimum = solve(problem, unlimited).value().bound;
  for (const unsigned threads : {1, 2, 4}) {
    for (uint64_t steps = 1;; steps = 3 * steps + 1) {
      Limits limits{std::nullopt, steps};
      limits.threads = threads;
      Budget budget(limits);
      const Solution solution = solve(problem, budget).value();
      ASSERT_EQ(validity_fault(problem, solution), "");
      ASSERT_GE(solution.bound, optimum);
      if (solution.status != Status::kOptimal) continue;
      ASSERT_EQ(solution.bound, optimum);
      break;
    }
  }
}

TEST(InjectiveRenaming, GoalsWithoutRoomForAGraphGetAGoodAnswer) {
  Random random;
  Terms terms;
  const Problem problem{terms.store, terms.goal(random_goal(random, {2000, 900, 0})),
                        terms.goal(random_goal(random, {2000, 900, 0})), kLcg};
  Budget budget({std::nullopt, 20000, size_t{4} << 20});
  const Solution solution = solve(problem, budget).value();
  EXPECT_EQ(validity_fault(problem, solution), "");
  EXPECT_EQ(solution.status, Status::kLimit);
  EXPECT_GT(solution.pairing.size(), 700U);
}

}  // namespace
}  // namespace generalize::testing
