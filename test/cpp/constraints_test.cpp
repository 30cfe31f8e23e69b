// The constraint solver against plain backtracking, on networks full of symmetry and of parts.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "algorithms/clauses/subsumption.h"
#include "algorithms/matching/tabulation.h"
#include "solvers/constraints/packing_bound.h"
#include "solvers/constraints/solve_network.h"
#include "support/eager_matching.h"
#include "support/goals.h"
#include "support/structured_goals.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

using Tuple = Unleased<uint32_t>;
using Tuples = Unleased<Tuple>;

struct PlainNetwork {
  struct Relation {
    std::set<Tuple> rows;
    Tuples scopes;
  };

  // Of the constraints whose last variable has just been given its value.
  bool allows_last(const Tuple& values) const {
    if (all_different && std::count(values.begin(), values.end(), values.back()) > 1) return false;
    for (const Relation& relation : relations) {
      for (const Tuple& scope : relation.scopes) {
        if (*std::max_element(scope.begin(), scope.end()) != values.size() - 1) continue;
        Tuple row = scope;
        for (uint32_t& cell : row) cell = values[cell];
        if (relation.rows.count(row) == 0) return false;
      }
    }
    return true;
  }

  // Gives nullopt if it takes too long.
  std::optional<bool> plain_answer() const {
    Tuple values{0};
    for (int tries = 0; tries < 10000; ++tries) {
      if (values.back() == value_count) {
        values.pop_back();
        if (values.empty()) return false;
        ++values.back();
      } else if (!allows_last(values)) {
        ++values.back();
      } else if (values.size() == variable_count) {
        return true;
      } else {
        values.push_back(0);
      }
    }
    return std::nullopt;
  }

  TableNetwork tables(Budget& budget) const {
    TableNetwork network(budget);
    network.variable_count = variable_count;
    network.value_count = value_count;
    network.all_different = all_different;
    const auto append = [](const auto& tuples, Array<uint32_t>& cells) {
      for (const Tuple& tuple : tuples) {
        for (const uint32_t cell : tuple) cells.push_back(cell);
      }
    };
    for (const Relation& relation : relations) {
      if (relation.scopes.empty()) continue;
      Table table(relation.scopes[0].size(), budget);
      append(relation.rows, table.cells);
      append(relation.scopes, table.scopes);
      network.tables.push_back(std::move(table));
    }
    return network;
  }

  // Also checks the solution of a yes.
  bool answer(const Limits& limits = {}) const {
    Budget budget(limits);
    TableNetwork network = tables(budget);
    const std::optional<Tuple> solution = solve_network(network, budget);
    if (!solution) return false;
    EXPECT_EQ(solution->size(), variable_count);
    for (auto end = solution->begin(); end++ != solution->end();)
      EXPECT_TRUE(allows_last({solution->begin(), end}));
    return true;
  }

  uint32_t variable_count = 0;
  uint32_t value_count = 0;
  bool all_different = false;
  Unleased<Relation> relations;
};

// Tuples of the arities 2, 2, 3 and 1.
struct Structure {
  void add(size_t relation, Tuple tuple, bool mirrored) {
    for (const uint32_t member : tuple) size = std::max(size, member + 1);
    if (std::set(tuple.begin(), tuple.end()).size() < tuple.size()) return;
    tuples[relation].push_back(tuple);
    if (!mirrored || tuple.size() == 1) return;
    std::swap(tuple[0], tuple[1]);
    tuples[relation].push_back(tuple);
  }
  void add_clique(uint32_t first, uint32_t count) {
    for (uint32_t a = first; a < first + count; ++a) {
      for (uint32_t b = first; b < a; ++b) add(0, {a, b}, true);
    }
  }
  void add_cycle(uint32_t length) {
    for (uint32_t first = size, i = 0; i < length; ++i)
      add(0, {first + i, first + (i + 1) % length}, true);
  }
  void add_random_graph(uint32_t count, uint32_t percent, Random& random) {
    for (uint32_t first = size, a = first; a < first + count; ++a) {
      for (uint32_t b = first; b < a; ++b) {
        if (random.below(100) < percent) add(0, {a, b}, true);
      }
    }
  }

  uint32_t size = 0;
  std::array<Tuples, 4> tuples;
};

PlainNetwork homomorphisms(const Structure& pattern, const Structure& target, bool injective) {
  PlainNetwork network{pattern.size, target.size, injective, {}};
  for (size_t i = 0; i < 4; ++i)
    network.relations.push_back(
        {{target.tuples[i].begin(), target.tuples[i].end()}, pattern.tuples[i]});
  return network;
}

// Copies of random blocks, whose tuples may reach shared hubs and the next copy.
Structure copies_of_blocks(uint32_t size, uint32_t density, size_t relations, bool mirrored,
                           Random& random) {
  Structure structure;
  const uint32_t hubs = structure.size = random.below(3);
  while (structure.size < size) {
    const uint32_t first = structure.size;
    const uint32_t width = 1 + random.below(std::min(5U, size - first));
    const uint32_t copies = 1 + random.below((size - first) / width);
    const uint32_t reach = random.below(2) == 0 ? width : 2 * width;
    for (uint32_t count = 1 + random.below(density * width); count > 0; --count) {
      const size_t relation = random.below(2) == 0 ? 0 : random.below(relations);
      Tuple model(relation < 2 ? 2 : relation == 2 ? 3 : 1);
      for (uint32_t& member : model) member = random.below(hubs + reach);
      for (uint32_t copy = 0; copy < copies; ++copy) {
        Tuple tuple = model;
        for (uint32_t& member : tuple) {
          if (member >= hubs) member = first + (member - hubs + copy * width) % (copies * width);
        }
        structure.add(relation, tuple, mirrored);
      }
    }
    structure.size = first + copies * width;
  }
  return structure;
}

Limits on_threads(unsigned threads) {
  Limits limits;
  limits.threads = threads;
  return limits;
}

Limits within_steps(uint64_t steps) { return {std::nullopt, steps}; }

TEST(Constraints, EqualsBacktrackingOnCopiesOfBlocks) {
  Random random;
  int answers[2] = {};
  for (int trial = 0; trial < trial_count(800); ++trial) {
    const size_t relations = 1 + random.below(4);
    const bool mirrored = random.below(3) != 0;
    const bool injective = random.below(2) == 0;
    const uint32_t size = 3 + random.below(8);
    const Structure pattern = copies_of_blocks(size, 3, relations, mirrored, random);
    const Structure target =
        copies_of_blocks(injective ? size + random.below(4) : 3 + random.below(7),
                         3 + 4 * relations, relations, mirrored, random);
    const PlainNetwork network = homomorphisms(pattern, target, injective);
    const std::optional<bool> truth = network.plain_answer();
    if (!truth) continue;
    ++answers[*truth];
    ASSERT_EQ(network.answer(with_eager_solver()), *truth) << trial;
    ASSERT_EQ(network.answer(), *truth) << trial;
    if (trial % 8 != 0) continue;
    ASSERT_EQ(network.answer(with_eager_solver(on_threads(3))), *truth) << trial;
  }
  EXPECT_GT(std::min(answers[0], answers[1]), 120);
}

TEST(Constraints, EqualsBacktrackingOnDenseGraphs) {
  Random random;
  int answers[2] = {};
  for (int trial = 0; trial < trial_count(100); ++trial) {
    Structure pattern;
    Structure target;
    pattern.add_random_graph(5 + random.below(3), 70 + random.below(40), random);
    target.add_random_graph(9 + random.below(4), 50 + random.below(30), random);
    const PlainNetwork network = homomorphisms(pattern, target, trial % 2 == 0);
    const std::optional<bool> truth = network.plain_answer();
    if (!truth) continue;
    ++answers[*truth];
    ASSERT_EQ(network.answer(with_eager_solver()), *truth) << trial;
  }
  EXPECT_GT(std::min(answers[0], answers[1]), 10);
}

// These are too large for backtracking. A wrong yes fails its check, so a wrong no is what is left:
// the target is made to hold an image of the pattern, and little else.
TEST(Constraints, FindsWhatWasPlanted) {
  Random random;
  for (int trial = 0; trial < trial_count(200); ++trial) {
    const size_t relations = 1 + random.below(3);
    const bool injective = trial % 2 == 0;
    const uint32_t size = 10 + random.below(20);
    Structure pattern = copies_of_blocks(size, 3, relations, true, random);
    Structure target;
    Tuple image(size);
    if (injective) {
      target = copies_of_blocks(size + random.below(20), 4, relations, true, random);
      for (uint32_t i = 0; i < size; ++i) image[i] = target.size + i;
    } else {
      target.add_clique(0, 3 + random.below(2));
      for (uint32_t& value : image) value = random.below(target.size);
      for (int i = 0; i < 40; ++i) pattern.add(0, {random.below(size), random.below(size)}, true);
    }
    PlainNetwork network = homomorphisms(pattern, target, injective);
    network.value_count += injective ? size : 0;
    for (PlainNetwork::Relation& relation : network.relations) {
      for (const Tuple& scope : std::exchange(relation.scopes, {})) {
        Tuple row = scope;
        for (uint32_t& cell : row) cell = image[cell];
        if (row.size() > 1 && row[0] == row[1]) continue;
        relation.scopes.push_back(scope);
        relation.rows.insert(row);
      }
    }
    ASSERT_TRUE(network.answer(with_eager_solver(on_threads(trial % 10 < 2 ? 3 : 1)))) << trial;
  }
}

TEST(Constraints, EagernessAndThreadsAgreeOnColouringsOfBlocksAroundAHub) {
  Random random;
  int answers[2] = {};
  for (int trial = 0; trial < trial_count(40); ++trial) {
    Structure pattern;
    Structure colours;
    colours.add_clique(0, 4);
    pattern.size = 2;
    for (int block = 0; block < 3; ++block) {
      const uint32_t first = pattern.size;
      pattern.add_random_graph(22, 29, random);
      for (uint32_t i = 0; i < 6; ++i) pattern.add(0, {i % 2, first + i}, true);
    }
    const PlainNetwork network = homomorphisms(pattern, colours, false);
    const bool answer = network.answer();
    ++answers[answer];
    ASSERT_EQ(network.answer(with_eager_solver()), answer) << trial;
    ASSERT_EQ(network.answer(with_eager_solver(on_threads(3))), answer) << trial;
  }
  EXPECT_GT(std::min(answers[0], answers[1]), 5);
}

bool backtracks_to_a_match(const Goal& patterns, size_t next, const Goal& targets,
                           Matcher& matcher) {
  return next == patterns.size() || std::any_of(targets.begin(), targets.end(), [&](TermId target) {
           const size_t mark = matcher.mark();
           const bool holds = matcher.match(patterns[next], target) &&
                              backtracks_to_a_match(patterns, next + 1, targets, matcher);
           matcher.undo(mark);
           return holds;
         });
}

bool solves_eagerly(const TermStore& store, const Goal& general, const Goal& specific,
                    Matching matching) {
  Budget budget(with_eager_solver());
  GoalWorld world(store, specific, budget);
  const Query query = lookups(store, {}, general, variables_of(store, general, budget), *world);
  std::optional<Tables> tables =
      Tabulation(query, {matching}, written_order(query), *world).whole_tables(Goal());
  return tables && (tables->variables.empty() || solve_network(tables->network, budget));
}

TEST(Constraints, EqualsBacktrackingOnStructuredGoals) {
  Random random;
  int answers[2] = {};
  for (int trial = 0; trial < trial_count(400); ++trial) {
    Terms terms;
    const auto texts =
        structured_goals([&](uint32_t count) { return random.below(count); }, 14, trial % 2 == 0);
    Goal general = terms.goal(texts.first);
    general.resize(std::min<size_t>(general.size(), 3 + random.below(4)));
    const Goal specific = terms.goal(texts.second);
    const Matching matching{static_cast<Relation>(random.below(2)), random.below(2) == 0};
    Budget budget(with_eager_tables());
    Matcher matcher(terms.store, matching, budget);
    const bool truth = backtracks_to_a_match(general, 0, specific, matcher);
    ++answers[truth];
    ASSERT_EQ(solves_eagerly(terms.store, general, specific, matching), truth)
        << texts.first << " and " << texts.second;
    ASSERT_EQ(subsume(general, specific, {Measure::kSize, matching.relation, matching.injective},
                      matcher, budget),
              truth)
        << texts.first << " and " << texts.second;
  }
  EXPECT_GT(std::min(answers[0], answers[1]), 40);
}

// Copies of two small blocks, which may hang on one hub.
Structure blocks_to_pack(uint32_t size, bool mirrored, bool has_hub, Random& random) {
  Structure structure;
  structure.add(3, {0}, false);
  Tuples blocks[2];
  for (Tuples& block : blocks) {
    block = {{0, 1}};
    for (uint32_t extra = random.below(3); extra > 0; --extra)
      block.push_back({random.below(3), random.below(3)});
  }
  while (structure.size < size) {
    const uint32_t first = structure.size;
    for (const Tuple& edge : blocks[random.below(2)])
      structure.add(0, {first + edge[0], first + edge[1]}, mirrored);
    if (has_hub) structure.add(1, {0, first}, false);
  }
  return structure;
}

TEST(Constraints, PackingEqualsBacktracking) {
  Random random;
  int verdicts[3] = {};
  for (int trial = 0; trial < trial_count(500); ++trial) {
    const bool mirrored = random.below(2) == 0;
    const Structure pattern = blocks_to_pack(7, mirrored, random.below(2) == 0, random);
    Structure target;
    target.add(3, {0}, false);
    const uint32_t size = pattern.size + random.below(2);
    for (uint32_t vertex = 1; vertex < size; ++vertex) {
      if (random.below(4) != 0) target.add(1, {0, vertex}, false);
      for (uint32_t count = 1 + random.below(2); count > 0; --count)
        target.add(0, {vertex, 1 + random.below(1 + random.below(size - 1))}, mirrored);
    }
    const PlainNetwork plain = homomorphisms(pattern, target, true);
    const std::optional<bool> truth = plain.plain_answer();
    if (!truth) continue;
    Budget budget;
    TableNetwork network = plain.tables(budget);
    network.finish(budget);
    const Verdict verdict = PackingBound(network, budget).run(UINT64_MAX);
    ++verdicts[static_cast<int>(verdict)];
    ASSERT_NE(verdict, *truth ? Verdict::kRefuted : Verdict::kSolved) << trial;
    ASSERT_EQ(plain.answer(with_eager_solver()), *truth) << trial;
  }
  EXPECT_GT(verdicts[static_cast<int>(Verdict::kSolved)], 20);
  EXPECT_GT(verdicts[static_cast<int>(Verdict::kRefuted)], 20);
}

// In a tree, taking edges from the leaves up gives a largest matching.
TEST(Constraints, PackingFindsTheLargestMatchingOfATree) {
  Random random;
  for (int trial = 0; trial < trial_count(4); ++trial) {
    const bool mirrored = trial % 2 == 0;
    Structure tree;
    Structure edges;
    Unleased<bool> is_matched(80);
    for (uint32_t child = is_matched.size() - 1; child > 0; --child) {
      const uint32_t parent = random.below(child);
      tree.add(0, {parent, child}, mirrored);
      if (is_matched[child] || is_matched[parent]) continue;
      is_matched[parent] = true;
      edges.add(0, {edges.size, edges.size + 1}, mirrored);
    }
    EXPECT_TRUE(homomorphisms(edges, tree, true).answer(within_steps(100000)));
    edges.add(0, {edges.size, edges.size + 1}, mirrored);
    EXPECT_FALSE(homomorphisms(edges, tree, true).answer(within_steps(100000)));
  }
}

TEST(Constraints, SymmetryRefutesOneCycleTooMany) {
  Structure pattern;
  Structure target;
  for (int i = 0; i < 12; ++i) pattern.add_cycle(4);
  for (int i = 0; i < 11; ++i) target.add_clique(target.size, 7);
  EXPECT_FALSE(homomorphisms(pattern, target, true).answer(within_steps(3000000)));
}

// Each edge of a clique is a gadget that makes its ends differ, so that no clique is in sight.
TEST(Constraints, SymmetryRefutesHiddenPigeonholes) {
  constexpr uint32_t kHoles = 12;
  PlainNetwork network{kHoles + 1, kHoles, false, {{}, {}}};
  for (uint32_t a = 0; a <= kHoles; ++a) {
    for (uint32_t b = 0; b <= kHoles; ++b) {
      if (a < kHoles && b < kHoles) network.relations[a == b].rows.insert({a, b});
      if (a == b) continue;
      network.relations[0].scopes.push_back({a, network.variable_count});
      network.relations[1].scopes.push_back({b, network.variable_count++});
    }
  }
  EXPECT_FALSE(network.answer(within_steps(3000000)));
}

TEST(Constraints, TheCliqueSolverRefutesALargeClique) {
  Random random;
  Structure pattern;
  Structure target;
  pattern.add_clique(0, 13);
  target.add_random_graph(150, 50, random);
  for (const bool injective : {false, true}) {
    EXPECT_FALSE(homomorphisms(pattern, target, injective).answer(within_steps(60000)));
  }
  target.add_clique(137, 13);
  EXPECT_TRUE(homomorphisms(pattern, target, true).answer(within_steps(60000)));
}

TEST(Constraints, AStopAtAnyStepIsNeverAnAnswer) {
  Random random;
  for (int trial = 0; trial < 8; ++trial) {
    Structure pattern;
    Structure target;
    pattern.add_random_graph(7, 90, random);
    target.add_random_graph(14, 65, random);
    const PlainNetwork network = homomorphisms(pattern, target, trial % 2 == 0);
    const bool truth = network.answer();
    for (uint64_t steps = 0;; steps += 1 + steps / 16) {
      Limits limits = within_steps(steps);
      limits.threads = 1 + trial / 4;
      try {
        ASSERT_EQ(network.answer(with_eager_solver(limits)), truth);
        break;
      } catch (const LimitReached& limit) {
        ASSERT_EQ(limit.cause, Stop::kSteps);
      }
    }
  }
}

}  // namespace
}  // namespace generalize::testing
