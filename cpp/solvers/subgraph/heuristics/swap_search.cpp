// A member is a pair of the answer, and is named by its left edge. A candidate is a pair outside
// the answer that conflicts with at most K members; no other pair can be added by an exchange.
//
// An exchange is fixed by the candidates that it adds, since it drops just the members in conflict
// with them. If those candidates fall into groups with no dropped member in common, and the whole
// gains weight, then one group gains weight alone. So it is enough to search connected exchanges.
// Each is grown depth first from its lowest candidate, by adding candidates that conflict with a
// member that is already dropped.
#include "solvers/subgraph/heuristics/swap_search.h"

#include <algorithm>

namespace generalize {
namespace {

class SwapSearch {
 public:
  SwapSearch(const SubgraphProblem& problem, CommonSubgraph& subgraph, Budget& budget)
      : problem_(problem),
        subgraph_(subgraph),
        budget_(budget),
        partner_(problem.left.edge_count(), kNone),
        drop_count_(problem.left.edge_count()),
        added_(problem),
        heaviest_(*std::max_element(problem.weights.begin(), problem.weights.end())) {
    for (const EdgePair pair : subgraph.pairs) partner_[pair.left] = pair.right;
  }

  // Tries each candidate as the lowest of an exchange, and makes those that gain. Gives whether
  // there was one.
  bool sweep(uint32_t k) {
    k_ = k;
    if (!list_candidates()) return false;
    left_changed_.assign(problem_.left.vertex_count, false);
    right_changed_.assign(problem_.right.vertex_count, false);
    const int64_t before = subgraph_.weight;
    for (uint32_t first = 0; first < candidates_.size() && search_from(first);) ++first;
    subgraph_.pairs.clear();
    for (uint32_t edge = 0; edge < partner_.size(); ++edge) {
      if (partner_[edge] != kNone) subgraph_.pairs.push_back({edge, partner_[edge]});
    }
    return subgraph_.weight > before;
  }

 private:
  // One candidate that the exchange adds. The candidates that may be added after it start at
  // pending_[begin], and `next` is the first of them that is untried.
  struct Level {
    uint32_t candidate;
    size_t links_before;
    size_t begin;
    size_t next;
  };

  // For each vertex of one graph, the members that have it as an end.
  Lists<uint32_t> members_by_vertex(const Hypergraph& graph, uint32_t EdgePair::*side) const {
    return Lists<uint32_t>::gather(graph.vertex_count, budget_, [&](auto&& add) {
      for (const EdgePair pair : subgraph_.pairs) {
        budget_.poll();
        for (const uint32_t end : graph.ends[pair.*side]) add(end, pair.left);
      }
    });
  }

  // The right edges that may form a candidate with `edge`. An end with more than K members must
  // keep its image, and then only the edges at that image qualify.
  Span<uint32_t> partners_of(uint32_t edge, const Mapping& mapping,
                             const Lists<uint32_t>& members) {
    const uint32_t label = problem_.left.labels[edge];
    const Span<uint32_t> ends = problem_.left.ends[edge];
    for (uint32_t position = 0; position < ends.size(); ++position) {
      if (members[ends[position]].size() <= k_) continue;
      const Span<Incidence> around = problem_.right.incidences[mapping.image[ends[position]]];
      budget_.poll(around.size());
      nearby_.clear();
      for (const Incidence at : around) {
        if (at.position == position && problem_.right.labels[at.edge] == label)
          nearby_.push_back(at.edge);
      }
      return nearby_;
    }
    return problem_.right.edges_of_label[label];
  }

  // Lists the candidates and their conflicts. Gives false if the budget ran out.
  bool list_candidates() {
    const Mapping mapping(problem_, subgraph_);
    const Lists<uint32_t> at_left = members_by_vertex(problem_.left, &EdgePair::left);
    const Lists<uint32_t> at_right = members_by_vertex(problem_.right, &EdgePair::right);
    Unleased<uint32_t> found;
    const auto collect = [&](Span<uint32_t> members) {
      if (members.size() > k_) return false;
      budget_.poll(members.size() * found.size());
      for (const uint32_t member : members) {
        if (std::find(found.begin(), found.end(), member) == found.end()) found.push_back(member);
      }
      return found.size() <= k_;
    };

    candidates_.clear();
    conflicts_.clear();
    for (uint32_t edge = 0; edge < partner_.size(); ++edge) {
      const Span<uint32_t> ends = problem_.left.ends[edge];
      if (!budget_.step()) return false;
      for (const uint32_t partner : partners_of(edge, mapping, at_left)) {
        budget_.poll(8 * ends.size());
        bool is_eligible = partner != partner_[edge] && !problem_.is_forbidden({edge, partner});
        found.clear();
        for (size_t i = 0; i < ends.size() && is_eligible; ++i) {
          const uint32_t image = problem_.right.ends[partner][i];
          is_eligible = mapping.image[ends[i]] == image ||
                        (collect(at_left[ends[i]]) && collect(at_right[image]));
        }
        if (is_eligible) add_candidate({edge, partner}, found);
      }
    }
    candidates_against_ = Lists<uint32_t>::gather(partner_.size(), budget_, [&](auto&& add) {
      for (uint32_t candidate = 0; candidate < candidates_.size(); ++candidate) {
        budget_.poll();
        for (const uint32_t member : conflicts_[candidate]) add(member, candidate);
      }
    });
    return true;
  }

  void add_candidate(EdgePair pair, const Array<uint32_t>& conflicts) {
    candidates_.push_back(pair);
    for (const uint32_t member : conflicts) conflicts_.add(member);
    conflicts_.close();
  }

  // Once an exchange has touched one of its vertices, the listed conflicts of a candidate may be
  // wrong. It then waits for the next sweep.
  bool is_stale(uint32_t candidate) const {
    const Span<uint32_t> left = problem_.left.ends[candidates_[candidate].left];
    const Span<uint32_t> right = problem_.right.ends[candidates_[candidate].right];
    for (size_t i = 0; i < left.size(); ++i) {
      if (left_changed_[left[i]] || right_changed_[right[i]]) return true;
    }
    return false;
  }

  bool can_join(uint32_t candidate) {
    budget_.poll(16 + conflicts_[candidate].size());
    size_t dropped = dropped_.size();
    for (const uint32_t member : conflicts_[candidate]) dropped += drop_count_[member] == 0 ? 1 : 0;
    return dropped <= k_ && added_.allows(problem_, candidates_[candidate]) && !is_stale(candidate);
  }

  // Makes the first exchange that gains and has `first` as its lowest candidate, if there is one.
  // Gives false if the budget ran out.
  bool search_from(uint32_t first) {
    budget_.poll();
    if (is_stale(first)) return true;
    push(first, first);
    while (!levels_.empty()) {
      Level& top = levels_.back();
      const bool within_budget = budget_.step();
      if (gain_ > 0) make_exchange();
      if (gain_ > 0 || !within_budget) {
        while (!levels_.empty()) pop();
        return within_budget;
      }
      if (can_still_gain(pending_.size() - top.next)) {
        push(pending_[top.next++], first);
      } else {
        pop();
      }
    }
    return true;
  }

  // Whether the exchange could gain if all further additions were of the heaviest label. Once K
  // members are dropped, only the `pending` candidates can be added.
  bool can_still_gain(size_t pending) const {
    size_t additions = k_ + size_t{1} - levels_.size();
    if (dropped_.size() == k_) additions = std::min(additions, pending);
    return pending > 0 && additions > static_cast<uint64_t>(-gain_ / heaviest_);
  }

  // Adds a candidate to the exchange, and lists those that may follow it: the untried ones of the
  // level before, and those that conflict with a member that it has just dropped.
  void push(uint32_t candidate, uint32_t first) {
    const size_t inherited = levels_.empty() ? 0 : levels_.back().next;
    const size_t begin = pending_.size();
    const size_t dropped_before = dropped_.size();
    levels_.push_back({candidate, links_.size(), begin, begin});
    const EdgePair pair = candidates_[candidate];
    for (const uint32_t end : problem_.left.ends[pair.left]) {
      if (added_.image[end] == kNone) links_.push_back(end);
    }
    added_.link(problem_, pair);
    gain_ += problem_.weight(pair.left);
    for (const uint32_t member : conflicts_[candidate]) {
      if (drop_count_[member]++ != 0) continue;
      dropped_.push_back(member);
      drop_rank_[member] = dropped_.size();
      gain_ -= problem_.weight(member);
    }
    if (gain_ > 0 || !can_still_gain(SIZE_MAX)) return;

    for (size_t i = inherited; i < begin; ++i) {
      if (can_join(pending_[i])) pending_.push_back(pending_[i]);
    }
    for (size_t rank = dropped_before + 1; rank <= dropped_.size(); ++rank) {
      const Span<uint32_t> against = candidates_against_[dropped_[rank - 1]];
      for (const auto* other = std::upper_bound(against.begin(), against.end(), first);
           other != against.end(); ++other) {
        if (can_join(*other) && !is_reached_before(*other, rank)) pending_.push_back(*other);
      }
    }
  }

  // A candidate is listed only for the first dropped member that it conflicts with, so that no
  // exchange is tried twice.
  bool is_reached_before(uint32_t candidate, size_t rank) const {
    const Span<uint32_t> members = conflicts_[candidate];
    return std::any_of(members.begin(), members.end(), [&](uint32_t member) {
      return drop_count_[member] != 0 && drop_rank_[member] < rank;
    });
  }

  void pop() {
    const Level level = levels_.back();
    levels_.pop_back();
    pending_.resize(level.begin);
    for (; links_.size() > level.links_before; links_.pop_back()) added_.unlink(links_.back());
    gain_ -= problem_.weight(candidates_[level.candidate].left);
    for (const uint32_t member : conflicts_[level.candidate]) {
      if (--drop_count_[member] != 0) continue;
      dropped_.pop_back();
      gain_ += problem_.weight(member);
    }
  }

  void make_exchange() {
    const auto change = [&](EdgePair pair, uint32_t partner) {
      for (const uint32_t end : problem_.left.ends[pair.left]) left_changed_[end] = true;
      for (const uint32_t end : problem_.right.ends[pair.right]) right_changed_[end] = true;
      partner_[pair.left] = partner;
    };
    for (const uint32_t member : dropped_) change({member, partner_[member]}, kNone);
    for (const Level& level : levels_)
      change(candidates_[level.candidate], candidates_[level.candidate].right);
    subgraph_.weight += gain_;
  }

  const SubgraphProblem& problem_;
  CommonSubgraph& subgraph_;
  Budget& budget_;
  Unleased<uint32_t> nearby_;
  uint32_t k_ = 0;
  Unleased<uint32_t> partner_;  // of each left edge in the answer, or kNone

  // Each sweep fills these anew.
  Array<EdgePair> candidates_{budget_};
  Lists<uint32_t> conflicts_{budget_};  // the members that each candidate conflicts with
  Lists<uint32_t> candidates_against_;  // the inverse, for each member
  Unleased<bool> left_changed_;
  Unleased<bool> right_changed_;

  // These describe the exchange that is being grown.
  Unleased<Level> levels_;
  Array<uint32_t> pending_{budget_};
  Unleased<uint32_t> dropped_;
  Unleased<uint32_t> drop_count_;  // for each member, how many added candidates conflict with it
  // For each dropped member, its place in dropped_, counted from 1.
  Unleased<uint32_t> drop_rank_ = Unleased<uint32_t>(drop_count_.size());
  Unleased<uint32_t> links_;  // the left vertices that added_ maps, in the order of their linking
  Mapping added_;             // the links that the added candidates need
  int64_t gain_ = 0;
  int64_t heaviest_;
};

}  // namespace

bool swap_until_stable(const SubgraphProblem& problem, uint32_t k, CommonSubgraph& subgraph,
                       Budget& budget) {
  SwapSearch search(problem, subgraph, budget);
  const int64_t bound = problem.label_bound();
  // Small exchanges are much cheaper to find, so a size is tried only when no smaller one gains.
  for (uint32_t size = std::min(k, 1U); size <= k && subgraph.weight < bound;) {
    const bool improved = search.sweep(size);
    if (budget.stopped()) return false;
    size = improved ? std::min(k, 1U) : size + 1;
  }
  return true;
}

bool is_swap_stable(const SubgraphProblem& problem, uint32_t k, CommonSubgraph subgraph,
                    Budget& budget) {
  if (subgraph.weight == problem.label_bound()) return true;
  SwapSearch search(problem, subgraph, budget);
  for (uint32_t size = std::min(k, 1U); size <= k; ++size) {
    if (search.sweep(size) || budget.stopped()) return false;
  }
  return true;
}

}  // namespace generalize
