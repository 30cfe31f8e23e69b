#include "solvers/subgraph/pair_graph.h"

#include <algorithm>
#include <numeric>

namespace generalize {
namespace {

using bits::Word;

// A left and a right vertex that some pair maps to each other.
struct Link {
  uint32_t left;
  uint32_t right;
};

struct Candidates {
  Candidates(const SubgraphProblem& problem, Span<EdgePair> chosen, Budget& budget);

  Span<EdgePair> pairs;
  Array<Link> links;
  Lists<uint32_t> pairs_of_link;
};

// Links are numbered by their left vertex, so that one table over the right vertices can tell them
// apart.
Candidates::Candidates(const SubgraphProblem& problem, Span<EdgePair> chosen, Budget& budget)
    : pairs(chosen), links(budget) {
  const Hypergraph& left = problem.left;
  const Hypergraph& right = problem.right;
  std::vector<uint32_t> first_pair(left.edge_count() + 1);
  for (const EdgePair pair : pairs) ++first_pair[pair.left + 1];
  std::partial_sum(first_pair.begin(), first_pair.end(), first_pair.begin());

  std::vector<uint32_t> link_to(right.vertex_count);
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

class GraphBuilder {
 public:
  GraphBuilder(const SubgraphProblem& problem, const Candidates& candidates, Budget& budget)
      : problem_(problem),
        candidates_(candidates),
        budget_(budget),
        graph_(candidates.pairs.size(), budget) {}

  BitGraph build() {
    for (uint32_t vertex = 0; vertex < graph_.size; ++vertex) {
      budget_.poll_or_throw(graph_.words);
      bits::fill(graph_.row(vertex), graph_.size);
      bits::reset(graph_.row(vertex), vertex);
      graph_.names.push_back(vertex);
      graph_.weights.push_back(problem_.weight(candidates_.pairs[vertex].left));
    }
    if (std::all_of(graph_.weights.begin(), graph_.weights.end(),
                    [](int64_t w) { return w == 1; })) {
      graph_.weights.clear();
    }
    separate_rivals(problem_.left, &Link::left);
    separate_rivals(problem_.right, &Link::right);
    return std::move(graph_);
  }

 private:
  using Side = uint32_t Link::*;

  // Two links conflict when they share a vertex.
  void separate_rivals(const Hypergraph& graph, Side side) {
    const Array<Link>& links = candidates_.links;
    const auto links_at = Lists<uint32_t>::gather(graph.vertex_count, budget_, [&](auto&& add) {
      for (uint32_t link = 0; link < links.size(); ++link) add(links[link].*side, link);
    });
    std::vector<Word> rivals(graph_.words);
    for (uint32_t vertex = 0; vertex < graph.vertex_count; ++vertex) {
      // A pair has the vertex at most once, so it has at most one of these links.
      std::fill(rivals.begin(), rivals.end(), 0);
      for (const uint32_t link : links_at[vertex]) toggle(link, rivals);
      for (const uint32_t link : links_at[vertex]) {
        toggle(link, rivals);
        for (const uint32_t pair : candidates_.pairs_of_link[link]) {
          budget_.poll_or_throw(graph_.words);
          Word* row = graph_.row(pair);
          for (size_t i = 0; i < graph_.words; ++i) row[i] &= ~rivals[i];
        }
        toggle(link, rivals);
      }
    }
  }

  void toggle(uint32_t link, std::vector<Word>& pairs) {
    budget_.poll_or_throw(candidates_.pairs_of_link[link].size());
    for (const uint32_t pair : candidates_.pairs_of_link[link])
      pairs[pair / bits::kWordBits] ^= Word{1} << pair % bits::kWordBits;
  }

  const SubgraphProblem& problem_;
  const Candidates& candidates_;
  Budget& budget_;
  BitGraph graph_;
};

}  // namespace

BitGraph compatibility_graph(const SubgraphProblem& problem, Span<EdgePair> pairs, Budget& budget) {
  return GraphBuilder(problem, Candidates(problem, pairs, budget), budget).build();
}

}  // namespace generalize
