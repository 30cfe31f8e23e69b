// The searches and bounds for common subgraphs, each by itself. The portfolio would settle graphs
// of this size before most of them come into play.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "base/random.h"
#include "base/techniques.h"
#include "solvers/subgraph/clique_search.h"
#include "solvers/subgraph/common_subgraph.h"
#include "solvers/subgraph/mapping/cycle_bound.h"
#include "solvers/subgraph/mapping/mapping_search.h"
#include "solvers/subgraph/mapping/matching_bound.h"
#include "solvers/subgraph/model/bundles.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

using Tuple = Unleased<uint32_t>;

// The forms of each kind of edge: unary, directed, undirected, ternary, cyclic, and half symmetric.
const Array<Unleased<Tuple>>& edge_kinds() {
  static const Unleased<Unleased<Tuple>> kinds = {{{0}},
                                                  {{0, 1}},
                                                  {{0, 1}, {1, 0}},
                                                  {{0, 1, 2}},
                                                  {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}},
                                                  {{0, 1, 2}, {1, 0, 2}}};
  return kinds;
}

// Graphs made of copies of small blocks, which may share a hub or be chained, with a few stray
// edges.
class GraphMaker {
 public:
  GraphMaker(Random& random, uint32_t vertices) : random_(random), vertices_(vertices) {
    for (uint32_t count = 1 + random.below(3); count > 0; --count) {
      labels_.push_back({random.below(2) == 0 ? 1 + random.below(2) : random.below(6),
                         random.below(3) == 0, random.below(3) == 0 ? 1 + random.below(4) : 1});
    }
  }

  SubgraphProblem make(Budget& budget) {
    SubgraphProblem problem(budget);
    for (const Label& label : labels_) problem.weights.push_back(label.weight);
    Edges block = random_block();
    write(random_graph(block), false, problem.left);
    if (random_.below(3) != 0) block = random_block();
    write(random_graph(block), true, problem.right);
    for (uint32_t count = random_.below(3) == 0 ? 1 + random_.below(3) : 0; count > 0; --count) {
      const EdgePair pair{random_.below(problem.left.edge_count()),
                          random_.below(problem.right.edge_count())};
      if (problem.left.labels[pair.left] == problem.right.labels[pair.right]) problem.forbid(pair);
    }
    problem.index(budget);
    return problem;
  }

 private:
  struct Label {
    uint32_t kind;
    bool is_spelled_out;  // each form is an edge of its own, for bundles to find
    int64_t weight;
  };
  using Edges = std::set<std::pair<uint32_t, Tuple>>;

  Unleased<Tuple> forms_of(uint32_t label, const Tuple& ends) const {
    Unleased<Tuple> forms = edge_kinds()[labels_[label].kind];
    for (Tuple& form : forms) {
      for (uint32_t& end : form) end = ends[end];
    }
    return forms;
  }

  Tuple shuffled(uint32_t count) {
    Tuple order(count);
    std::iota(order.begin(), order.end(), 0);
    for (; count > 1; --count) std::swap(order[count - 1], order[random_.below(count)]);
    return order;
  }

  void add(Edges& edges, uint32_t label, const Tuple& ends) const {
    const Unleased<Tuple> forms = forms_of(label, ends);
    edges.insert({label, *std::min_element(forms.begin(), forms.end())});
  }

  Edges random_block() {
    block_size_ = 3 + random_.below(2);
    Edges block;
    for (uint32_t label = 0; label < labels_.size(); ++label)
      add(block, label, shuffled(block_size_));
    for (uint32_t count = random_.below(4); count > 0; --count)
      add(block, random_.below(labels_.size()), shuffled(block_size_));
    return block;
  }

  Edges random_graph(const Edges& block) {
    enum Joint : uint8_t { kApart, kHub, kChain };
    const uint32_t joint = random_.below(3);
    const uint32_t stride = block_size_ - (joint == kApart ? 0 : 1);
    const Tuple names = shuffled(vertices_);
    Edges edges;
    for (uint32_t first = 0; first + block_size_ <= vertices_; first += stride) {
      for (auto [label, ends] : block) {
        for (uint32_t& end : ends) end = names[joint == kHub && end == 0 ? 0 : first + end];
        add(edges, label, ends);
      }
    }
    for (uint32_t count = random_.below(2) * random_.below(4); count > 0; --count)
      add(edges, random_.below(labels_.size()), shuffled(vertices_));
    return edges;
  }

  void write(const Edges& edges, bool with_all_forms, Hypergraph& graph) {
    Numbering vertices;
    for (const auto& [label, ends] : edges) {
      const Unleased<Tuple> forms = forms_of(label, ends);
      const bool is_spelled_out = labels_[label].is_spelled_out;
      const Tuple order = shuffled(forms.size());
      for (size_t i = 0; i < (with_all_forms || is_spelled_out ? forms.size() : 1); ++i) {
        for (const uint32_t end : forms[order[i]]) graph.ends.add(vertices(end));
        graph.close_edge(label, i > 0 && !is_spelled_out);
      }
    }
    graph.vertex_count = vertices.size();
  }

  Random& random_;
  uint32_t vertices_;
  uint32_t block_size_ = 0;
  Unleased<Label> labels_;
};

// Every one-to-one mapping of the vertices.
int64_t heaviest_by_permutations(const SubgraphProblem& problem) {
  Unleased<uint32_t> image(std::max(problem.left.vertex_count, problem.right.vertex_count));
  std::iota(image.begin(), image.end(), 0);
  int64_t best = 0;
  do {
    int64_t weight = 0;
    for (uint32_t edge = 0; edge < problem.left.edge_count(); ++edge) {
      const Span<uint32_t> ends = problem.left.ends[edge];
      for (const uint32_t partner : problem.right.edges_of_label[problem.left.labels[edge]]) {
        if (std::equal(ends.begin(), ends.end(), problem.right.ends[partner].begin(),
                       [&](uint32_t end, uint32_t other) { return image[end] == other; }) &&
            !problem.is_forbidden({edge, partner}))
          weight += problem.weight(edge);
      }
    }
    best = std::max(best, weight);
  } while (std::next_permutation(image.begin(), image.end()));
  return best;
}

int64_t checked_weight(const SubgraphProblem& problem, const CommonSubgraph& subgraph) {
  Mapping mapping(problem);
  std::set<uint32_t> left;
  std::set<uint32_t> right;
  int64_t weight = 0;
  for (const EdgePair pair : subgraph.pairs) {
    EXPECT_EQ(problem.left.labels[pair.left], problem.right.labels[pair.right]);
    EXPECT_TRUE(mapping.allows(problem, pair) && !problem.is_forbidden(pair));
    EXPECT_TRUE(left.insert(pair.left).second);
    EXPECT_TRUE(right.insert(problem.right.first_forms[pair.right]).second);
    mapping.link(problem, pair);
    weight += problem.weight(pair.left);
  }
  EXPECT_EQ(weight, subgraph.weight);
  return weight;
}

// Short, so that the searches pause and go on often.
constexpr Work kTurn = 2000;

int64_t heaviest_by_cliques(const SubgraphProblem& problem, Budget& budget) {
  Incumbent<CommonSubgraph> best(0, {});
  const auto search = CliqueSearch::make(problem, std::nullopt, best, budget);
  for (int64_t bound = problem.label_bound(); bound > best.value();)
    bound = search->take_turn(bound, kTurn);
  return checked_weight(problem, best.answer());
}

// The mapping search with a Budget of its own, for its switches.
struct MappingSetUp {
  Setting surveys = Setting::kOn;
  Setting passes = Setting::kOn;
  bool has_pieces = false;
  Decided decided = Decided::kLighter;
  unsigned threads = 1;
};

int64_t heaviest_by_mappings(const SubgraphProblem& problem, const MappingSetUp& set_up = {}) {
  Limits limits;
  limits.threads = set_up.threads;
  limits.switches.set(Technique::kSurveys, set_up.surveys).set(Technique::kPasses, set_up.passes);
  Budget budget(limits);
  Incumbent<CommonSubgraph> best(0, {});
  MappingSearch search(problem, best, budget, set_up.decided);
  if (set_up.has_pieces) {
    PieceBound::Attempt attempt = PieceBound::compute(search.graphs(), 500'000, budget);
    if (attempt.bound) search.use_piece_bound(std::move(*attempt.bound));
  }
  int64_t bound = problem.label_bound();
  for (Work turn = kTurn; bound > best.value(); turn += turn / 2)
    bound = search.take_turn(bound, turn);
  EXPECT_EQ(bound, best.value());
  return checked_weight(problem, best.answer());
}

template <class Check>
void for_random_graphs(int count, uint32_t vertices, Check&& check) {
  count = trial_count(count);
  for (int trial = 0; trial < count && !::testing::Test::HasFailure(); ++trial) {
    SCOPED_TRACE("trial " + std::to_string(trial));
    Random random(trial * 100 + vertices);
    Budget budget;
    check(GraphMaker(random, vertices).make(budget), budget);
  }
}

TEST(Subgraph, EachSearchEqualsBruteForce) {
  for_random_graphs(100, 7, [](const SubgraphProblem& problem, Budget& budget) {
    const int64_t optimum = heaviest_by_permutations(problem);
    EXPECT_EQ(heaviest_by_cliques(problem, budget), optimum);
    EXPECT_EQ(heaviest_by_mappings(problem, {Setting::kOff, Setting::kOff}), optimum);
    EXPECT_EQ(heaviest_by_mappings(problem, {Setting::kEager, Setting::kOff}), optimum);
    EXPECT_EQ(heaviest_by_mappings(problem, {Setting::kEager, Setting::kOff, true}), optimum);
    EXPECT_EQ(heaviest_by_mappings(problem), optimum);
    EXPECT_EQ(
        heaviest_by_mappings(problem, {Setting::kEager, Setting::kOn, true, Decided::kHeavier}),
        optimum);
  });
}

TEST(Subgraph, TheSearchesAgreeOnLargerGraphs) {
  for_random_graphs(150, 12, [](const SubgraphProblem& problem, Budget& budget) {
    const int64_t optimum = heaviest_by_cliques(problem, budget);
    EXPECT_EQ(heaviest_by_mappings(problem, {Setting::kEager, Setting::kOff, true}), optimum);
    EXPECT_EQ(heaviest_by_mappings(problem), optimum);
    const BoundedSubgraph whole =
        maximum_common_subgraph(problem, {{}, 0, problem.label_bound(), {}}, budget);
    EXPECT_EQ(checked_weight(problem, whole.best), optimum);
    EXPECT_EQ(whole.bound, optimum);
  });
}

TEST(Subgraph, ThreadsShareTheTranspositions) {
  for_random_graphs(20, 15, [](const SubgraphProblem& problem, Budget&) {
    EXPECT_EQ(heaviest_by_mappings(problem,
                                   {Setting::kEager, Setting::kOff, false, Decided::kLighter, 3}),
              heaviest_by_mappings(problem));
  });
}

// Everything else is eager, so that it takes part even on graphs this small.
TEST(Subgraph, ThePortfolioEqualsBruteForceWithAnyOneTechniqueOff) {
  const auto is_ours = [](const TechniqueRow& row) {
    return row.technique >= Technique::kLabelParts && row.technique <= Technique::kPieceRounding;
  };
  for_random_graphs(40, 7, [&](const SubgraphProblem& problem, Budget&) {
    const int64_t optimum = heaviest_by_permutations(problem);
    for (const TechniqueRow& off : kTechniques) {
      if (!is_ours(off)) continue;
      Limits limits;
      for (const TechniqueRow& row : kTechniques)
        limits.switches.set(row.technique, Setting::kEager);
      // The annealer would find these optima, and so hide a search that prunes too much.
      limits.switches.set(Technique::kMappingAnnealing, Setting::kOff)
          .set(off.technique, Setting::kOff);
      Budget budget(limits);
      const BoundedSubgraph result =
          maximum_common_subgraph(problem, {{}, 0, problem.label_bound(), {}}, budget);
      EXPECT_EQ(checked_weight(problem, result.best), optimum) << off.name;
      EXPECT_EQ(result.bound, optimum) << off.name;
    }
  });
}

TEST(Subgraph, TheBoundsHoldAndOftenBeatTheLabels) {
  std::array<int, 4> better{};
  for_random_graphs(400, 9, [&](const SubgraphProblem& problem, Budget& budget) {
    const int64_t optimum = heaviest_by_cliques(problem, budget);
    const BothGraphs graphs(problem, budget);
    const std::optional<PieceBound> pieces = PieceBound::compute(graphs, 1'500'000, budget).bound;
    const std::array<int64_t, 4> bounds{DegreeBound::compute(problem, budget)->on_all(),
                                        matching_bound(graphs, budget), cycle_bound(graphs, budget),
                                        pieces ? pieces->on_all() : problem.label_bound()};
    for (size_t i = 0; i < bounds.size(); ++i) {
      EXPECT_GE(bounds[i], optimum) << "bound " << i;
      better[i] += bounds[i] < problem.label_bound() ? 1 : 0;
    }
  });
  for (const int count : better) EXPECT_GT(count, 20);
}

TEST(Subgraph, BundlesKeepTheWeightOfEveryMapping) {
  int bundled_count = 0;
  Random random;
  for_random_graphs(400, 6, [&](const SubgraphProblem& problem, Budget& budget) {
    const std::optional<SubgraphProblem> bundled = bundle_edges(problem, budget);
    if (!bundled) return;
    ++bundled_count;
    EXPECT_LT(bundled->left.edge_count(), problem.left.edge_count());
    EXPECT_EQ(bundled->label_bound(), problem.label_bound());
    Unleased<uint32_t> image(6);
    std::iota(image.begin(), image.end(), 0);
    for (int trial = 0; trial < 40; ++trial) {
      std::swap(image[random.below(6)], image[random.below(6)]);
      ASSERT_EQ(subgraph_under(*bundled, image, budget).weight,
                subgraph_under(problem, image, budget).weight);
    }
  });
  EXPECT_GT(bundled_count, 40);
}

}  // namespace
}  // namespace generalize::testing
