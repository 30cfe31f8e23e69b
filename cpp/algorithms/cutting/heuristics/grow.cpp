// Colour refinement gives each literal a colour for each of several radii, which sums up the goal
// that far around it. From the widest radius down, literals of one colour are paired, the rarest
// colours first. Before the next such pair is chosen, each one spreads: the literals that hold the
// two terms of one of its variables are paired with each other.
#include "algorithms/cutting/heuristics/grow.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "base/techniques.h"
#include "solvers/symmetry/refinement.h"

namespace generalize::cutting {
namespace {

using Colours = Unleased<uint32_t>;

// Higher limits find a copy in more regular goals, and cost time around hubs.
constexpr uint32_t kWidestRadius = 16;
constexpr size_t kMostLooks = 256;
constexpr size_t kMostTries = 16;

// Makes one graph of both goals, so that their colours can be compared. Its vertices are all the
// literals, and then the terms of each goal.
ColouredGraph graph_of_both(const SubtermIndexes& goals, Budget& budget) {
  ColouredGraph graph(budget);
  for (const SubtermIndex& goal : goals) {
    polled_loop(goal.size(), budget, [&](size_t i) { graph.add_vertex(goal.outline(i) >> 1 | 1); });
  }
  uint32_t literal = 0;
  for (const SubtermIndex& goal : goals) {
    const uint32_t first_term = graph.size();
    polled_loop(goal.term_count(), budget, [&](size_t) { graph.add_vertex(0); });
    for (uint32_t i = 0; i < goal.size(); ++i, ++literal) {
      uint32_t position = 0;
      for (const uint32_t term : goal.terms_of(i))
        graph.add_arc(literal, position++, first_term + term);
    }
  }
  graph.close();
  return graph;
}

// Gives the colours of each goal's literals at several levels: by block alone, by outline, and at
// the radii 1, 2, 4... for as long as these tell more literals apart.
std::array<Unleased<Colours>, 2> colour_by_radius(const SubtermIndexes& goals, Budget& budget) {
  std::array<Unleased<Colours>, 2> levels;
  for (size_t side = 0; side < 2; ++side) {
    Colours& blocks = levels[side].emplace_back(goals[side].size());
    for (uint32_t i = 0; i < blocks.size(); ++i) blocks[i] = goals[side].block(i);
  }
  const ColouredGraph graph = graph_of_both(goals, budget);
  Refinement refinement(graph, budget);
  uint32_t radius = 0;
  for (bool has_split = true; has_split;) {
    const uint32_t* rights = refinement.cells().begin() + goals[0].size();
    levels[0].emplace_back(refinement.cells().begin(), rights);
    levels[1].emplace_back(rights, rights + goals[1].size());
    has_split = false;
    for (const uint32_t wider = std::clamp(2 * radius, 1U, kWidestRadius); radius < wider;
         ++radius) {
      // One round goes from the literals to the terms, and another goes back.
      has_split |= refinement.round();
      has_split |= refinement.round();
    }
  }
  return levels;
}

class Grower {
 public:
  Grower(Draft& draft, const SubtermIndexes& goals, Budget& budget)
      : draft_(draft), goals_(goals), budget_(budget), levels_(colour_by_radius(goals, budget)) {}

  void run() {
    for (level_ = levels_[0].size(); level_-- > 0 && !budget_.stopped();) {
      spread_from_.clear();
      for (uint32_t left = 0; left < goals_[0].size(); ++left) {
        if (!draft_.is_single(0, left)) spread(left);
      }
      pair_by_colour();
      draft_.commit();
    }
  }

 private:
  bool is_free(size_t side, uint32_t literal) const {
    return draft_.is_single(side, literal) && goals_[side].block(literal) != SubtermIndex::kNoBlock;
  }

  bool are_alike(Match match) const {
    return goals_[0].block(match.left) == goals_[1].block(match.right) &&
           levels_[0][level_][match.left] == levels_[1][level_][match.right];
  }

  void pair_by_colour() {
    // The free right literals of one colour, as a list that is linked through `next`.
    struct Peers {
      uint32_t first;
      uint32_t count;
    };
    FlatMap<Peers> peers;
    Unleased<uint32_t> next(goals_[1].size());
    for (uint32_t right = goals_[1].size(); right-- > 0;) {
      budget_.poll();
      if (!is_free(1, right)) continue;
      Peers& same = *peers.insert(levels_[1][level_][right], {kNoLiteral, 0}).first;
      next[right] = std::exchange(same.first, right);
      ++same.count;
    }
    Unleased<uint64_t> order;
    for (uint32_t left = 0; left < goals_[0].size(); ++left) {
      budget_.poll();
      const Peers* same = is_free(0, left) ? peers.find(levels_[0][level_][left]) : nullptr;
      if (same != nullptr) order.push_back(pair_key(same->count, left));
    }
    polled_sort(order, budget_, [](uint64_t key) { return key; });

    for (const uint64_t key : order) {
      const uint32_t left = second_of(key);
      if (!is_free(0, left)) continue;
      if (!budget_.step()) return;
      uint32_t* link = &peers[levels_[0][level_][left]].first;
      for (size_t tries = 0; *link != kNoLiteral && tries < kMostTries;) {
        if (!is_free(1, *link)) {
          *link = next[*link];
        } else if (are_alike({left, *link}) && draft_.add({left, *link})) {
          spread(left);
          break;
        } else {
          link = &next[*link];
          ++tries;
        }
      }
    }
  }

  void spread(uint32_t start) {
    queue_.assign(1, start);
    for (size_t at = 0; at < queue_.size(); ++at) {
      for (const TermPair variable : draft_.variables_of(queue_[at])) {
        budget_.poll();
        if (!spread_from_.insert(variable.left, true).second) continue;
        const Span<uint32_t> lefts = goals_[0].literals_with(variable.left);
        for (size_t rank = 0; rank < lefts.size(); ++rank) {
          if (!is_free(0, lefts[rank])) continue;
          if (!budget_.step()) return;
          if (place(lefts[rank], goals_[1].literals_with(variable.right), rank)) {
            queue_.push_back(lefts[rank]);
          }
        }
      }
    }
  }

  // Pairs the literal with the best of `rights` that has its colour. It looks from the literal's
  // own rank on, which is where a copy in the same order has its twin.
  bool place(uint32_t left, Span<uint32_t> rights, size_t rank) {
    std::optional<Optimum> best;
    uint32_t partner = kNoLiteral;
    size_t tries = 0;
    for (size_t k = 0; k < std::min(rights.size(), kMostLooks) && tries < kMostTries; ++k) {
      budget_.poll(4);
      const uint32_t right = rights[(rank + k) % rights.size()];
      if (!is_free(1, right) || !are_alike({left, right})) continue;
      const std::optional<Optimum> gain = draft_.try_out({left, right}, draft_.usual_style());
      if (!gain) continue;
      ++tries;
      if (best && !is_better_gain(*gain, *best)) continue;
      best = gain;
      partner = right;
    }
    return best && draft_.add({left, partner});
  }

  Draft& draft_;
  const SubtermIndexes& goals_;
  Budget& budget_;
  std::array<Unleased<Colours>, 2> levels_;
  size_t level_ = 0;
  FlatMap<bool> spread_from_;
  Unleased<uint32_t> queue_;
};

}  // namespace

void grow(Draft& draft, const SubtermIndexes& goals, Budget& budget) {
  if (budget.stopped() || !budget.uses(Technique::kCutGrowth)) return;
  Grower(draft, goals, budget).run();
  uint32_t pairs = 0;
  for (uint32_t left = 0; left < goals[0].size(); ++left) pairs += draft.is_single(0, left) ? 0 : 1;
  budget.count(Technique::kCutGrowth, pairs);
}

}  // namespace generalize::cutting
