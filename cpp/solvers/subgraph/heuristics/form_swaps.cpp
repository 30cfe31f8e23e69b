// The pairs of the subgraph are its members, each named by its left edge. An exchange builds a new
// mapping, starting with a pair that it adds. A member that disagrees with that mapping is turned
// or dropped, and turning it extends the mapping, so that others may disagree. Once none does, the
// exchange is repaired, and the untouched members keep their forms.
//
// If the added pairs fall into groups that drop no member in common, one group gains weight alone.
// So a pair joins an exchange only if, on its own, it can drop a member that is dropped already.
#include "solvers/subgraph/heuristics/form_swaps.h"

#include <algorithm>

namespace generalize {
namespace {

class FormSwapper {
 public:
  FormSwapper(const SubgraphProblem& problem, CommonSubgraph& subgraph, uint32_t k, Budget& budget)
      : problem_(problem),
        subgraph_(subgraph),
        k_(k),
        budget_(budget),
        at_left_(members_by_vertex(problem.left, &EdgePair::left)),
        at_right_(members_by_vertex(problem.right, &EdgePair::right)),
        partner_(problem.left.edge_count(), kNone),
        is_settled_(partner_.size()),
        is_added_(partner_.size()),
        old_(problem),
        new_(problem) {}

  // The pairs become members one by one, each by an exchange that drops nothing.
  bool choose_forms() {
    for (const EdgePair pair : subgraph_.pairs) {
      open_level(true, 0);
      offer_forms(pair);
      if (!explore([] { return true; })) return false;
      for (const uint32_t vertex : linked_) {
        old_.unlink(vertex);
        if (const uint32_t other = old_.source[new_.image[vertex]]; other != kNone)
          old_.unlink(other);
        old_.link(vertex, new_.image[vertex]);
      }
      make_exchange();
    }
    list_members();
    return true;
  }

  bool exchange_once() {
    for (const EdgePair pair : subgraph_.pairs) {
      partner_[pair.left] = pair.right;
      old_.link(problem_, pair);
    }
    if (!list_entries() && !combine_entries()) return false;
    subgraph_.weight += gain_;
    make_exchange();
    list_members();
    return true;
  }

 private:
  // One decision: which pair to add, or what becomes of one member. Its moves are those from
  // moves_[begin] to the end. A move with no right edge drops the member.
  struct Level {
    bool adds;
    size_t begin;
    size_t next;  // the move before this one is in force, if there is one
    size_t linked_before;
    size_t checked;  // no member disagrees with the links before this one
  };

  Lists<uint32_t> members_by_vertex(const Hypergraph& graph, uint32_t EdgePair::*side) const {
    return Lists<uint32_t>::gather(graph.vertex_count, budget_, [&](auto&& add) {
      for (const EdgePair pair : subgraph_.pairs) {
        budget_.poll();
        for (const uint32_t end : graph.ends[pair.*side]) add(end, pair.left);
      }
    });
  }

  void open_level(bool adds, size_t checked) {
    levels_.push_back({adds, moves_.size(), moves_.size(), linked_.size(), checked});
  }

  void offer_forms(EdgePair pair) {
    const Array<uint32_t>& first_forms = problem_.right.first_forms;
    const uint32_t first = first_forms[pair.right];
    for (uint32_t form = first; form < first_forms.size() && first_forms[form] == first; ++form)
      moves_.push_back({pair.left, form});
  }

  bool apply(const Level& level, EdgePair move) {
    budget_.poll(8 * problem_.left.ends[move.left].size());
    if (move.right == kNone) {
      dropped_.push_back(move.left);
      gain_ -= problem_.weight(move.left);
    } else {
      if ((level.adds && is_added_[move.left]) || !new_.allows(problem_, move)) return false;
      for (const uint32_t end : problem_.left.ends[move.left]) {
        if (new_.image[end] == kNone) linked_.push_back(end);
      }
      new_.link(problem_, move);
    }
    (level.adds ? is_added_ : is_settled_)[move.left] = true;
    if (level.adds) {
      ++additions_;
      gain_ += problem_.weight(move.left);
    }
    return true;
  }

  void take_back(const Level& level) {
    const EdgePair move = moves_[level.next - 1];
    for (; linked_.size() > level.linked_before; linked_.pop_back()) new_.unlink(linked_.back());
    (level.adds ? is_added_ : is_settled_)[move.left] = false;
    if (move.right == kNone) {
      dropped_.pop_back();
      gain_ += problem_.weight(move.left);
    } else if (level.adds) {
      --additions_;
      gain_ -= problem_.weight(move.left);
    }
  }

  // Puts the next move of the last level in force, or closes the level and gives false.
  bool advance() {
    Level& level = levels_.back();
    if (level.next > level.begin) take_back(level);
    while (level.next < moves_.size()) {
      if (apply(level, moves_[level.next++])) return true;
    }
    moves_.resize(level.begin);
    levels_.pop_back();
    return false;
  }

  // A member that disagrees with a link from `checked` on, which is moved up to it; or kNone.
  uint32_t find_disagreement(size_t& checked) {
    for (; checked < linked_.size(); ++checked) {
      const uint32_t vertex = linked_[checked];
      if (old_.image[vertex] == new_.image[vertex]) continue;
      for (const Span<uint32_t> members : {at_left_[vertex], at_right_[new_.image[vertex]]}) {
        budget_.poll(4 * members.size());
        for (const uint32_t member : members) {
          if (partner_[member] != kNone && !is_settled_[member]) return member;
        }
      }
    }
    return kNone;
  }

  // Calls `on_repaired`, which may open a level, for each way to repair the exchange. Stops when it
  // gives true, and leaves that exchange in force.
  template <class OnRepaired>
  bool explore(const OnRepaired& on_repaired) {
    while (!levels_.empty()) {
      if (!advance()) continue;
      budget_.step_or_throw();
      size_t checked = levels_.back().checked;
      const uint32_t member = find_disagreement(checked);
      if (member == kNone) {
        if (on_repaired()) return true;
        continue;
      }
      open_level(false, checked);
      offer_forms({member, partner_[member]});
      if (dropped_.size() < k_) moves_.push_back({member, kNone});
    }
    return false;
  }

  // Of k + 1 members at one end of the edge, one stays. So that end goes to an end of its partner.
  Span<uint32_t> partners_of(uint32_t edge) {
    const uint32_t label = problem_.left.labels[edge];
    const Span<uint32_t> all = problem_.right.edges_of_label[label];
    const Span<uint32_t> ends = problem_.left.ends[edge];
    Span<uint32_t> fewest = all;
    for (uint32_t position = 0; position < ends.size(); ++position) {
      const Span<uint32_t> members = at_left_[ends[position]];
      if (members.size() <= k_) continue;
      images_.clear();
      for (size_t i = 0; i <= k_; ++i) list_images(ends[position], members[i]);
      size_t around = 0;
      for (const uint32_t image : images_) around += problem_.right.incidences[image].size();
      if (around >= fewest.size()) continue;
      budget_.poll(around);
      nearby_.clear();
      for (const uint32_t image : images_) {
        for (const Incidence at : problem_.right.incidences[image]) {
          if (at.position == position && problem_.right.labels[at.edge] == label)
            nearby_.push_back(at.edge);
        }
      }
      fewest = nearby_;
    }
    return fewest;
  }

  // Adds to images_ where the forms of the member send the vertex.
  void list_images(uint32_t vertex, uint32_t member) {
    const Span<uint32_t> ends = problem_.left.ends[member];
    const size_t position = std::find(ends.begin(), ends.end(), vertex) - ends.begin();
    const Array<uint32_t>& first_forms = problem_.right.first_forms;
    const uint32_t first = first_forms[partner_[member]];
    for (uint32_t form = first; form < first_forms.size() && first_forms[form] == first; ++form) {
      budget_.poll(8 + images_.size());
      const uint32_t image = problem_.right.ends[form][position];
      if (std::find(images_.begin(), images_.end(), image) == images_.end())
        images_.push_back(image);
    }
  }

  // An entry is a pair, in one form, that can be added on its own. True if one gains weight so.
  bool list_entries() {
    const Array<uint32_t>& first_forms = problem_.right.first_forms;
    Unleased<uint32_t> droppable;
    for (uint32_t edge = 0; edge < partner_.size(); ++edge) {
      for (const uint32_t partner : partners_of(edge)) {
        budget_.poll();
        if (problem_.is_forbidden({edge, partner}) ||
            (partner_[edge] != kNone && first_forms[partner] == first_forms[partner_[edge]])) {
          continue;
        }
        droppable.clear();
        open_level(true, 0);
        moves_.push_back({edge, partner});
        const bool gains = explore([&] {
          for (const uint32_t member : dropped_) {
            if (std::find(droppable.begin(), droppable.end(), member) == droppable.end())
              droppable.push_back(member);
          }
          return gain_ > 0;
        });
        if (gains) return true;
        if (droppable.empty()) continue;
        entries_.push_back({edge, partner});
        for (const uint32_t member : droppable) droppable_.add(member);
        droppable_.close();
      }
    }
    return false;
  }

  // Grows each exchange from the first of its entries. True if one gains weight.
  bool combine_entries() {
    const auto against = Lists<uint32_t>::gather(partner_.size(), budget_, [&](auto&& add) {
      for (uint32_t entry = 0; entry < entries_.size(); ++entry) {
        budget_.poll();
        for (const uint32_t member : droppable_[entry]) add(member, entry);
      }
    });
    const int64_t heaviest = *std::max_element(problem_.weights.begin(), problem_.weights.end());
    for (uint32_t first = 0; first < entries_.size(); ++first) {
      open_level(true, 0);
      moves_.push_back(entries_[first]);
      const bool gains = explore([&] {
        if (gain_ > 0) return true;
        if (k_ + uint64_t{1} - additions_ <= static_cast<uint64_t>(-gain_ / heaviest)) return false;
        open_level(true, linked_.size());
        for (const uint32_t member : dropped_) {
          budget_.poll(against[member].size());
          for (const uint32_t entry : against[member]) {
            if (entry > first) moves_.push_back(entries_[entry]);
          }
        }
        return false;
      });
      if (gains) return true;
    }
    return false;
  }

  // A member may be dropped after its left edge is added with another partner.
  void make_exchange() {
    for (const uint32_t member : dropped_) partner_[member] = kNone;
    for (; !levels_.empty(); levels_.pop_back()) {
      const EdgePair move = moves_[levels_.back().next - 1];
      if (move.right != kNone) partner_[move.left] = move.right;
      take_back(levels_.back());
    }
    moves_.clear();
  }

  void list_members() {
    subgraph_.pairs.clear();
    for (uint32_t edge = 0; edge < partner_.size(); ++edge) {
      if (partner_[edge] != kNone) subgraph_.pairs.push_back({edge, partner_[edge]});
    }
  }

  const SubgraphProblem& problem_;
  CommonSubgraph& subgraph_;
  const uint32_t k_;
  Budget& budget_;
  const Lists<uint32_t> at_left_;  // the members at each vertex
  const Lists<uint32_t> at_right_;
  Unleased<uint32_t> partner_;  // of each left edge, or kNone
  Unleased<bool> is_settled_;   // it is a member that the exchange has turned or dropped
  Unleased<bool> is_added_;
  Mapping old_;

  // The exchange.
  Mapping new_;
  Unleased<uint32_t> linked_;  // the left vertices of new_, in order
  Array<Level> levels_{budget_};
  Array<EdgePair> moves_{budget_};
  Unleased<uint32_t> dropped_;
  uint32_t additions_ = 0;
  int64_t gain_ = 0;

  Array<EdgePair> entries_{budget_};
  Lists<uint32_t> droppable_{budget_};  // for each entry, the members that some repair of it drops
  Unleased<uint32_t> images_;
  Unleased<uint32_t> nearby_;
};

}  // namespace

bool choose_forms(const SubgraphProblem& problem, CommonSubgraph& subgraph, Budget& budget) {
  return FormSwapper(problem, subgraph, 0, budget).choose_forms();
}

bool swap_and_turn(const SubgraphProblem& problem, uint32_t k, CommonSubgraph& subgraph,
                   Budget& budget) {
  return subgraph.weight < problem.label_bound() &&
         FormSwapper(problem, subgraph, k, budget).exchange_once();
}

}  // namespace generalize
