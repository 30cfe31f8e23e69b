// Matching a pair takes one link for each of its ends, and two pairs are incompatible just if two
// of their links conflict. So the graph starts complete, and each link removes, a word at a time,
// the edges between its own pairs and those of its rivals.
#include "solvers/subgraph/compatibility_graph.h"

#include <algorithm>
#include <numeric>

#include "base/techniques.h"

namespace generalize {
namespace {

using bits::Word;

// Two vertices are twins if swapping them leaves their graph as it is, as with two hydrogens on one
// carbon. Gives each vertex the lowest of its twins, or itself. Missing a twin only costs time.
Array<uint32_t> find_twins(const Hypergraph& graph, Budget& budget) {
  const EdgeIndex index(graph, budget);
  Unleased<uint32_t> rename(graph.vertex_count);
  std::iota(rename.begin(), rename.end(), 0);
  Array<uint32_t> first = rename;
  const auto survives_swap = [&](uint32_t vertex) {
    const Span<Incidence> incidences = graph.incidences[vertex];
    return std::all_of(incidences.begin(), incidences.end(), [&](Incidence at) {
      budget.poll_or_throw(graph.ends[at.edge].size());
      return index.find(graph, at.edge, rename) != kNone;
    });
  };
  constexpr size_t kMaxTries = 64;
  for (uint32_t vertex = 0; vertex < graph.vertex_count; ++vertex) {
    const Span<Incidence> own = graph.incidences[vertex];
    if (own.empty()) continue;
    // A twin stands at the same position of an edge with the same label.
    const Span<uint32_t> edges = graph.edges_of_label[graph.labels[own[0].edge]];
    for (size_t k = 0; k < std::min(edges.size(), kMaxTries) && first[vertex] == vertex; ++k) {
      const uint32_t other = graph.ends[edges[k]][own[0].position];
      if (other >= vertex || graph.incidences[other].size() != own.size()) continue;
      std::swap(rename[vertex], rename[other]);
      if (survives_swap(vertex) && survives_swap(other)) first[vertex] = first[other];
      std::swap(rename[vertex], rename[other]);
    }
  }
  size_t twins = 0;
  for (uint32_t vertex = 0; vertex < graph.vertex_count; ++vertex)
    twins += first[vertex] != vertex ? 1 : 0;
  budget.count(Technique::kTwins, twins);
  return first;
}

// A left vertex and its image.
struct Link {
  uint32_t left;
  uint32_t right;
};

// The links that the pairs need, and which pairs need each.
struct PairLinks {
  PairLinks(const SubgraphProblem& problem, Span<EdgePair> chosen, Budget& budget);

  Span<EdgePair> pairs;
  Array<Link> links;
  Lists<uint32_t> pairs_of_link;
};

// It goes through the left vertices in order. So one table over the right vertices, `link_to`, is
// enough to tell whether a link has been seen.
PairLinks::PairLinks(const SubgraphProblem& problem, Span<EdgePair> chosen, Budget& budget)
    : pairs(chosen), links(budget) {
  const Hypergraph& left = problem.left;
  const Hypergraph& right = problem.right;
  Unleased<uint32_t> first_pair(left.edge_count() + 1);
  for (const EdgePair pair : pairs) ++first_pair[pair.left + 1];
  std::partial_sum(first_pair.begin(), first_pair.end(), first_pair.begin());

  Unleased<uint32_t> link_to(right.vertex_count);
  const auto links_of_pair = Lists<uint32_t>::gather(pairs.size(), budget, [&](auto&& add) {
    links.clear();
    std::fill(link_to.begin(), link_to.end(), kNone);
    for (uint32_t vertex = 0; vertex < left.vertex_count; ++vertex) {
      for (const Incidence at : left.incidences[vertex]) {
        for (uint32_t pair = first_pair[at.edge]; pair < first_pair[at.edge + 1]; ++pair) {
          budget.poll_or_throw(4);
          const uint32_t image = right.ends[pairs[pair].right][at.position];
          if (link_to[image] == kNone || links[link_to[image]].left != vertex) {
            link_to[image] = links.size();
            links.push_back({vertex, image});
          }
          add(pair, link_to[image]);
        }
      }
    }
  });
  pairs_of_link = Lists<uint32_t>::gather(links.size(), budget, [&](auto&& add) {
    for (uint32_t pair = 0; pair < pairs.size(); ++pair) {
      budget.poll_or_throw();
      for (const uint32_t link : links_of_pair[pair]) add(link, pair);
    }
  });
}

class CompatibilityBuilder {
 public:
  CompatibilityBuilder(const SubgraphProblem& problem, const PairLinks& pair_links, Budget& budget)
      : problem_(problem),
        pair_links_(pair_links),
        budget_(budget),
        graph_(pair_links.pairs.size(), budget) {}

  BitGraph build() {
    for (uint32_t vertex = 0; vertex < graph_.size; ++vertex) {
      budget_.poll_or_throw(graph_.words);
      bits::fill(graph_.row(vertex), graph_.size);
      bits::reset(graph_.row(vertex), vertex);
      graph_.names.push_back(vertex);
      graph_.weights.push_back(problem_.weight(pair_links_.pairs[vertex].left));
    }
    if (std::all_of(graph_.weights.begin(), graph_.weights.end(),
                    [](int64_t w) { return w == 1; })) {
      graph_.weights.clear();
    }
    separate_rivals(problem_.left, &Link::left, &Link::right);
    separate_rivals(problem_.right, &Link::right, &Link::left);
    return std::move(graph_);
  }

 private:
  using Side = uint32_t Link::*;

  // Two links are rivals if they have the same vertex of `graph`, which is their `own` side. They
  // are also rivals if those vertices are twins and the links cross, the lower twin going to the
  // higher vertex. That breaks the symmetry and loses no weight: swapping twins can remove all
  // crossings, on both sides at once. A swap could make a forbidden pair, so twins are not used if
  // there are any.
  void separate_rivals(const Hypergraph& graph, Side own, Side other) {
    const Array<Link>& links = pair_links_.links;
    Unleased<uint32_t> group(graph.vertex_count);
    std::iota(group.begin(), group.end(), 0);
    if (problem_.forbidden_pairs.empty() &&
        budget_.uses(Technique::kTwins, graph_.size > bits::kWordBits))
      group = find_twins(graph, budget_);
    const auto links_of_group =
        Lists<uint32_t>::gather(graph.vertex_count, budget_, [&](auto&& add) {
          for (uint32_t link = 0; link < links.size(); ++link) add(group[links[link].*own], link);
        });
    Unleased<Word> rivals(graph_.words);
    for (uint32_t first = 0; first < graph.vertex_count; ++first) {
      for (const uint32_t link : links_of_group[first]) {
        std::fill(rivals.begin(), rivals.end(), 0);
        for (const uint32_t rival : links_of_group[first]) {
          const Link a = links[link];
          const Link b = links[rival];
          const bool crossing = a.*own == b.*own || (a.*own < b.*own) != (a.*other < b.*other);
          if (rival == link || !crossing) continue;
          budget_.poll_or_throw(pair_links_.pairs_of_link[rival].size());
          for (const uint32_t pair : pair_links_.pairs_of_link[rival])
            bits::set(rivals.data(), pair);
        }
        for (const uint32_t pair : pair_links_.pairs_of_link[link]) {
          budget_.poll_or_throw(graph_.words);
          Word* row = graph_.row(pair);
          for (size_t i = 0; i < graph_.words; ++i) row[i] &= ~rivals[i];
        }
      }
    }
  }

  const SubgraphProblem& problem_;
  const PairLinks& pair_links_;
  Budget& budget_;
  BitGraph graph_;
};

}  // namespace

BitGraph compatibility_graph(const SubgraphProblem& problem, Span<EdgePair> pairs, Budget& budget) {
  return CompatibilityBuilder(problem, PairLinks(problem, pairs, budget), budget).build();
}

}  // namespace generalize
