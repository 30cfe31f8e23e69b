// Colour refinement against its definition, and orbits against all permutations.
#include "solvers/symmetry/symmetry.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

#include "base/random.h"

namespace generalize::testing {
namespace {

using Numbers = Unleased<uint32_t>;
using LabelledArc = std::tuple<uint32_t, uint32_t, uint32_t>;

struct PlainGraph {
  uint32_t size() const { return static_cast<uint32_t>(colours.size()); }
  void connect(uint32_t one, uint32_t other) {
    arcs.insert({one, 0, other});
    arcs.insert({other, 0, one});
  }
  void add_cycle(uint32_t length) {
    const uint32_t first = size();
    colours.resize(first + length);
    for (uint32_t i = 0; i < length; ++i) connect(first + i, first + (i + 1) % length);
  }
  ColouredGraph closed(Budget& budget) const {
    ColouredGraph graph(budget);
    for (const uint32_t colour : colours) graph.add_vertex(colour);
    for (const auto& [from, label, to] : arcs) graph.add_arc(from, label, to);
    graph.close();
    return graph;
  }
  bool is_kept_by(const Numbers& image) const {
    for (uint32_t vertex = 0; vertex < size(); ++vertex) {
      if (colours[vertex] != colours[image[vertex]]) return false;
    }
    return std::all_of(arcs.begin(), arcs.end(), [&](const LabelledArc& arc) {
      const auto [from, label, to] = arc;
      return arcs.count({image[from], label, image[to]}) == arcs.count(arc);
    });
  }

  Numbers colours;
  std::multiset<LabelledArc> arcs;
};

Numbers identity(uint32_t size) {
  Numbers numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

Numbers shuffled(uint32_t size, Random& random) {
  Numbers numbers = identity(size);
  for (uint32_t i = size; i > 1; --i) std::swap(numbers[i - 1], numbers[random.below(i)]);
  return numbers;
}

// Whole orbits of arcs under a random permutation, or the arcs of permutations, which are regular.
PlainGraph random_graph(uint32_t size, Random& random) {
  PlainGraph graph{Numbers(size), {}};
  const Numbers turn = shuffled(size, random);
  for (uint32_t layers = random.below(4); layers > 0; --layers) {
    const uint32_t label = random.below(2);
    const bool mirrored = random.below(2) == 0;
    const auto add = [&](uint32_t from, uint32_t to) {
      graph.arcs.insert({from, label, to});
      if (mirrored) graph.arcs.insert({to, label, from});
    };
    if (random.below(2) == 0) {
      const Numbers next = shuffled(size, random);
      for (uint32_t vertex = 0; vertex < size; ++vertex) add(vertex, next[vertex]);
      continue;
    }
    const std::pair first(random.below(size), random.below(size));
    std::pair arc = first;
    do {
      add(arc.first, arc.second);
      arc = {turn[arc.first], turn[arc.second]};
    } while (arc != first);
  }
  if (random.below(4) == 0) graph.colours[random.below(size)] = 7;
  return graph;
}

template <class Items>
Numbers least_of_equals(const Items& items) {
  Numbers least;
  for (const auto& item : items)
    least.push_back(std::find(items.begin(), items.end(), item) - items.begin());
  return least;
}

Numbers plain_orbits(const PlainGraph& graph) {
  Numbers least = identity(graph.size());
  Numbers image = least;
  while (std::next_permutation(image.begin(), image.end())) {
    if (!graph.is_kept_by(image)) continue;
    for (uint32_t i = 0; i < graph.size(); ++i) least[i] = std::min(least[i], image[i]);
  }
  return least;
}

void expect_automorphisms(const Symmetry& symmetry, const PlainGraph& graph) {
  for (uint32_t i = 0; i < symmetry.generators().size(); ++i) {
    Numbers image = identity(graph.size());
    for (const Symmetry::Move move : symmetry.generators()[i]) image[move.from] = move.to;
    EXPECT_EQ(std::set(image.begin(), image.end()).size(), graph.size());
    EXPECT_TRUE(graph.is_kept_by(image));
  }
}

void expect_orbits(Symmetry& symmetry, const PlainGraph& graph, Random& random) {
  const Numbers wanted = plain_orbits(graph);
  const Span<uint32_t> found = symmetry.orbits(UINT64_MAX);
  ASSERT_EQ(Numbers(found.begin(), found.end()), wanted);
  expect_automorphisms(symmetry, graph);

  const uint32_t vertex = random.below(graph.size());
  const Span<uint32_t> orbit = symmetry.orbit(vertex, UINT64_MAX);
  EXPECT_EQ(orbit[0], vertex);
  EXPECT_EQ(orbit.size(), std::count(wanted.begin(), wanted.end(), wanted[vertex]));
  for (const uint32_t other : orbit) EXPECT_EQ(wanted[other], wanted[vertex]);

  const Span<uint32_t> pieces = symmetry.orbits(random.below(200));
  for (uint32_t i = 0; i < graph.size(); ++i) EXPECT_EQ(wanted[pieces[i]], wanted[i]);
}

size_t count_orbits(const PlainGraph& plain) {
  Budget budget;
  const ColouredGraph graph = plain.closed(budget);
  Symmetry symmetry(graph, budget);
  const Span<uint32_t> least = symmetry.orbits(symmetry.ample_effort());
  return std::set(least.begin(), least.end()).size();
}

TEST(Refinement, EachRoundSplitsByTheCellsOfTheNeighbours) {
  Random random;
  Budget budget;
  for (int trial = 0; trial < 1000; ++trial) {
    const PlainGraph plain = random_graph(1 + random.below(30), random);
    const ColouredGraph graph = plain.closed(budget);
    Refinement refinement(graph, budget);
    for (Numbers cells = least_of_equals(plain.colours);;) {
      ASSERT_EQ(least_of_equals(refinement.cells()), cells);
      Unleased<std::multiset<LabelledArc>> views(plain.size());
      for (uint32_t vertex = 0; vertex < plain.size(); ++vertex)
        views[vertex].insert({0, 0, cells[vertex]});
      for (const auto& [from, label, to] : plain.arcs) {
        views[from].insert({1, label, cells[to]});
        views[to].insert({2, label, cells[from]});
      }
      const bool splits = least_of_equals(views) != cells;
      ASSERT_EQ(refinement.round(), splits);
      if (!splits) break;
      cells = least_of_equals(views);
    }
  }
}

TEST(Refinement, TransitionsTellApartOnlyTheirSources) {
  Budget budget;
  ColouredGraph graph(budget);
  for (const uint64_t colour : {0, 1, 2, 2, 3, 3}) graph.add_vertex(colour);
  graph.add_transition(0, 0, 2);
  graph.add_transition(4, 0, 0);
  graph.add_transition(5, 0, 1);
  graph.close();
  Refinement refinement(graph, budget);
  refinement.refine();
  EXPECT_EQ(least_of_equals(refinement.cells()), (Numbers{0, 1, 2, 2, 4, 5}));
}

TEST(Symmetry, OrbitsAreThoseOfAllPermutationsAfterEachChoice) {
  Random random;
  Budget budget;
  for (int trial = 0; trial < 600; ++trial) {
    const PlainGraph plain = random_graph(1 + random.below(trial % 40 == 0 ? 8 : 7), random);
    const ColouredGraph graph = plain.closed(budget);
    Symmetry symmetry(graph, budget);
    const uint32_t mark = symmetry.mark();
    PlainGraph narrowed = plain;
    for (uint32_t choice = 0; choice < 2; ++choice) {
      Numbers further(plain.size());
      const Numbers some{random.below(plain.size()), random.below(plain.size())};
      further[some[0]] = 1;
      const uint32_t way = random.below(3);
      if (way != 0) further[some[1]] = way;
      if (way == 0) symmetry.fix(some[0]);
      if (way == 1) symmetry.distinguish(some);
      if (way == 2) symmetry.recolour(further);
      for (uint32_t i = 0; i < plain.size(); ++i)
        narrowed.colours[i] = 3 * narrowed.colours[i] + further[i];
      expect_orbits(symmetry, narrowed, random);
    }
    symmetry.undo(mark);
    expect_orbits(symmetry, plain, random);
  }
}

// Both are strongly regular with the same parameters, so refinement alone can't part them.
TEST(Symmetry, TellsTheRookGraphFromTheShrikhandeGraph) {
  Random random;
  for (int trial = 0; trial < 10; ++trial) {
    const Numbers name = shuffled(64, random);
    PlainGraph plain{Numbers(64), {}};
    for (uint32_t a = 0; a < 64; ++a) {
      for (uint32_t b = a + 1; b < a / 16 * 16 + 16; ++b) {
        const uint32_t across = (b - a) % 4;
        const uint32_t down = (b / 4 - a / 4) % 4;
        const bool in_line = across == 0 || down == 0;
        if (a < 32 ? in_line : (in_line || across == down) && (across | down) % 2 == 1)
          plain.connect(name[a], name[b]);
      }
    }
    Budget budget;
    const ColouredGraph graph = plain.closed(budget);
    Symmetry symmetry(graph, budget);
    const Span<uint32_t> least = symmetry.orbits(UINT64_MAX);
    for (uint32_t a = 0; a < 64; ++a) EXPECT_EQ(least[name[a]] == least[name[0]], a < 32);
    EXPECT_EQ(least[name[32]], least[name[63]]);
    expect_automorphisms(symmetry, plain);
  }
}

TEST(Symmetry, ManyTwinsAndComponentsTakeLinearEffort) {
  PlainGraph stars;
  for (uint32_t star = 0; star < 100; ++star) {
    const uint32_t hub = stars.size();
    stars.colours.resize(hub + 101);
    for (uint32_t leaf = 1; leaf <= 100; ++leaf) stars.connect(hub, hub + leaf);
  }
  EXPECT_EQ(count_orbits(stars), 2);

  PlainGraph cycles;
  for (uint32_t i = 0; i < 3000; ++i) cycles.add_cycle(3 + i % 3);
  EXPECT_EQ(count_orbits(cycles), 3);

  PlainGraph ring;
  ring.add_cycle(10000);
  EXPECT_EQ(count_orbits(ring), 1);

  PlainGraph tree{Numbers((1 << 12) - 1), {}};
  for (uint32_t node = 1; node < tree.size(); ++node) tree.connect(node, (node - 1) / 2);
  EXPECT_EQ(count_orbits(tree), 12);
}

TEST(Symmetry, SpendsNothingWhenRefinementIsDiscrete) {
  Budget budget;
  ColouredGraph graph(budget);
  for (uint32_t vertex = 0; vertex < 100; ++vertex) graph.add_vertex(vertex == 0);
  for (uint32_t vertex = 1; vertex < 100; ++vertex) graph.add_edge(vertex - 1, 0, vertex);
  graph.close();
  Symmetry symmetry(graph, budget);
  EXPECT_TRUE(symmetry.is_trivial());
  const uint64_t before = symmetry.work();
  symmetry.fix(5);
  EXPECT_EQ(symmetry.orbit(7, UINT64_MAX).size(), 1);
  EXPECT_EQ(symmetry.work(), before);
}

}  // namespace
}  // namespace generalize::testing
