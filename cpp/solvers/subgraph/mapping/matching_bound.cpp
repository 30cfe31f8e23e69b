// If no vertex of one graph has more than c edges in some role, then the matched edges of the other
// graph have no more at any vertex either. So the edges of a label, seen as arcs from the end at
// one position to the end at the next, form a bipartite b-matching, and the largest one bounds
// their number. For a path against any graph, this is the usual bound on a cover by paths.
//
// Where the two positions have one role, each edge is an arc both ways and counts twice (the
// bipartite double cover).
#include "solvers/subgraph/mapping/matching_bound.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize {
namespace {

// By augmenting paths. A star is two nodes: the tail of some arcs, and the head of others.
class ArcMatcher {
 public:
  ArcMatcher(const GraphPair& graphs, Budget& budget)
      : graphs_(graphs),
        budget_(budget),
        arcs_(budget),
        room_(budget),
        reached_by_(budget),
        queue_(budget),
        nodes_(budget) {}

  uint32_t most_edges(Span<uint32_t> edges, size_t position, Span<uint32_t> capacity_of_role) {
    arcs_.clear();
    room_.clear();
    nodes_.clear();
    const auto node = [&](uint32_t star, uint32_t end) {
      const uint32_t number = nodes_(pair_key(star, end));
      room_.resize(nodes_.size(), capacity_of_role[graphs_.star_roles[star]]);
      return number;
    };
    for (const uint32_t edge : edges) {
      const uint32_t one = graphs_.ends[edge][position].star;
      const uint32_t other = graphs_.ends[edge][position + 1].star;
      arcs_.push_back({node(one, 0), node(other, 1), false});
      if (graphs_.star_roles[one] == graphs_.star_roles[other])
        arcs_.push_back({node(other, 0), node(one, 1), false});
    }
    arcs_at_ = Lists<uint32_t>::gather(nodes_.size(), budget_, [&](auto&& add) {
      polled_loop(arcs_.size(), budget_, [&](uint32_t arc) {
        add(arcs_[arc].tail, arc);
        add(arcs_[arc].head, arc);
      });
    });
    reached_by_.assign(nodes_.size(), kNone);
    size_t matched = 0;
    for (const Arc& arc : arcs_) {
      if (room_[arc.tail] > 0 && reached_by_[arc.tail] == kNone && augment(arc.tail)) ++matched;
    }
    return matched / (arcs_.size() / edges.size());
  }

 private:
  struct Arc {
    uint32_t tail;
    uint32_t head;
    bool is_used;

    uint32_t other_end(uint32_t node) const { return node == tail ? head : tail; }
  };

  // What a failed search has reached leads nowhere for good, and stays marked.
  bool augment(uint32_t start) {
    queue_.assign(1, start);
    reached_by_[start] = arcs_.size();
    for (size_t next = 0; next < queue_.size(); ++next) {
      const uint32_t node = queue_[next];
      for (const uint32_t number : arcs_at_[node]) {
        budget_.poll_or_throw(4);
        const Arc& arc = arcs_[number];
        const uint32_t other = arc.other_end(node);
        if (arc.is_used == (node == arc.tail) || reached_by_[other] != kNone) continue;
        reached_by_[other] = number;
        queue_.push_back(other);
        if (other != arc.head || room_[other] == 0) continue;
        flip_path(start, other);
        return true;
      }
    }
    return false;
  }

  void flip_path(uint32_t start, uint32_t end) {
    --room_[start];
    --room_[end];
    for (uint32_t node = end; node != start;) {
      Arc& arc = arcs_[reached_by_[node]];
      arc.is_used = !arc.is_used;
      node = arc.other_end(node);
    }
    for (const uint32_t node : queue_) reached_by_[node] = kNone;
  }

  const GraphPair& graphs_;
  Budget& budget_;
  Array<Arc> arcs_;
  Array<uint32_t> room_;
  Array<uint32_t> reached_by_;
  Array<uint32_t> queue_;
  Numbering nodes_;
  Lists<uint32_t> arcs_at_;
};

}  // namespace

int64_t matching_bound(const GraphPair& graphs, Budget& budget) {
  const SubgraphProblem& problem = graphs.problem;
  const Array<uint32_t> none(budget, problem.roles.item_count());
  std::array<Array<uint32_t>, 2> highest_degrees{none, none};
  polled_loop(graphs.star_edges.size(), budget, [&](size_t star) {
    const Span<uint32_t> edges = graphs.star_edges[star];
    uint32_t& highest = highest_degrees[graphs.side_of(edges[0])][graphs.star_roles[star]];
    highest = std::max<uint32_t>(highest, edges.size());
  });
  ArcMatcher matcher(graphs, budget);
  int64_t bound = 0;
  for (uint32_t label = 0; label < problem.label_count(); ++label) {
    uint32_t pairs = problem.most_pairs(label);
    const Span<uint32_t> roles = problem.roles[label];
    for (size_t side = 0; side < 2; ++side) {
      const Array<uint32_t>& capacities = highest_degrees[1 - side];
      const auto is_limited = [&](size_t k) {
        return capacities[roles[k]] < highest_degrees[side][roles[k]];
      };
      for (size_t k = 0; k + 1 < roles.size(); ++k) {
        if (!is_limited(k) && !is_limited(k + 1)) continue;
        pairs =
            std::min(pairs, matcher.most_edges(graphs.edges_of_label[side][label], k, capacities));
      }
    }
    bound += problem.weights[label] * pairs;
  }
  return bound;
}

}  // namespace generalize
