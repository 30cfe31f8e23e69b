// If no vertex of one graph has more than c edges in some role, then no vertex of the other graph
// has more than c matched edges in it. Take two neighbouring positions of a label, and see each
// edge as an arc from its end at the first to its end at the second. The matched edges are then a
// set of arcs with a limited number at each tail and at each head: a bipartite b-matching. The
// largest such set bounds their number.
//
// If the two positions have the same role, each edge gives an arc in both directions, and the
// result is halved (the bipartite double cover).
#include "solvers/subgraph/mapping/matching_bound.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize {
namespace {

// Finds a largest b-matching by augmenting paths. The bipartite graph has two ports for each star:
// one for the arcs that leave it, and one for those that enter.
class ArcMatcher {
 public:
  ArcMatcher(const BothGraphs& graphs, Budget& budget)
      : graphs_(graphs),
        budget_(budget),
        arcs_(budget),
        room_(budget),
        reached_by_(budget),
        queue_(budget),
        ports_(budget) {}

  // How many of `edges` can be kept, judged by their ends at `position` and at the next.
  uint32_t most_edges(Span<uint32_t> edges, size_t position, Span<uint32_t> capacity_of_role) {
    arcs_.clear();
    room_.clear();
    ports_.clear();
    const auto port = [&](uint32_t star, uint32_t end) {
      const uint32_t number = ports_(pair_key(star, end));
      room_.resize(ports_.size(), capacity_of_role[graphs_.star_roles[star]]);
      return number;
    };
    for (const uint32_t edge : edges) {
      const uint32_t one = graphs_.ends[edge][position].star;
      const uint32_t other = graphs_.ends[edge][position + 1].star;
      arcs_.push_back({port(one, 0), port(other, 1), false});
      if (graphs_.star_roles[one] == graphs_.star_roles[other])
        arcs_.push_back({port(other, 0), port(one, 1), false});
    }
    arcs_at_ = Lists<uint32_t>::gather(ports_.size(), budget_, [&](auto&& add) {
      polled_loop(arcs_.size(), budget_, [&](uint32_t arc) {
        add(arcs_[arc].tail, arc);
        add(arcs_[arc].head, arc);
      });
    });
    reached_by_.assign(ports_.size(), kNone);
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

    uint32_t other_end(uint32_t port) const { return port == tail ? head : tail; }
  };

  // Searches breadth first for an alternating path to a head that has room, and flips it. The ports
  // that a failed search has reached can never be on such a path again, so they stay marked.
  bool augment(uint32_t start) {
    queue_.assign(1, start);
    reached_by_[start] = arcs_.size();
    for (size_t next = 0; next < queue_.size(); ++next) {
      const uint32_t port = queue_[next];
      for (const uint32_t number : arcs_at_[port]) {
        budget_.poll_or_throw(4);
        const Arc& arc = arcs_[number];
        const uint32_t other = arc.other_end(port);
        if (arc.is_used == (port == arc.tail) || reached_by_[other] != kNone) continue;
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
    for (uint32_t port = end; port != start;) {
      Arc& arc = arcs_[reached_by_[port]];
      arc.is_used = !arc.is_used;
      port = arc.other_end(port);
    }
    for (const uint32_t port : queue_) reached_by_[port] = kNone;
  }

  const BothGraphs& graphs_;
  Budget& budget_;
  Array<Arc> arcs_;
  Array<uint32_t> room_;        // for each port, how many more of its arcs may be used
  Array<uint32_t> reached_by_;  // for each port, the arc by which the search came, or kNone
  Array<uint32_t> queue_;
  Numbering ports_;
  Lists<uint32_t> arcs_at_;
};

}  // namespace

int64_t matching_bound(const BothGraphs& graphs, Budget& budget) {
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
