// Colour refinement gives each literal a colour for each of several radii, which sums up the goal
// that far around it. From the widest radius down, literals of one colour are paired, the rarest
// colours first; and each pair spreads along its variables before the next is guessed.
#include "algorithms/cutting/heuristics/grow.h"

#include <algorithm>

#include "base/polled.h"

namespace generalize::cutting {
namespace {

using Colours = std::vector<uint32_t>;

constexpr uint32_t kWidestRadius = 16;
constexpr size_t kMostLooks = 256;
constexpr size_t kMostTries = 16;

uint32_t blend(uint32_t a, uint32_t b) { return static_cast<uint32_t>(mix(pair_key(a, b) + 1)); }

// By block alone, by outline, and after 1, 2, 4... rounds of refinement.
std::vector<Colours> colour(const SubtermIndex& goal, Budget& budget) {
  Colours colours(goal.size());
  for (uint32_t i = 0; i < goal.size(); ++i) colours[i] = goal.block(i);
  std::vector<Colours> levels{colours};
  for (uint32_t i = 0; i < goal.size(); ++i) {
    colours[i] = static_cast<uint32_t>(goal.outline(i));
  }
  levels.push_back(colours);
  Colours of_terms;
  for (uint32_t radius = 1; radius <= kWidestRadius; ++radius) {
    of_terms.assign(goal.term_count(), 0);
    for (uint32_t i = 0; i < goal.size(); ++i) {
      uint32_t position = 0;
      for (const uint32_t term : goal.terms_of(i)) of_terms[term] += blend(colours[i], ++position);
      budget.poll(8 + 8 * size_t{position});
    }
    for (uint32_t i = 0; i < goal.size(); ++i) {
      for (const uint32_t term : goal.terms_of(i)) colours[i] = blend(colours[i], of_terms[term]);
    }
    if ((radius & (radius - 1)) == 0) levels.push_back(colours);
  }
  return levels;
}

class Grower {
 public:
  Grower(Draft& draft, const SubtermIndexes& goals, Budget& budget)
      : draft_(draft),
        goals_(goals),
        budget_(budget),
        levels_{colour(goals[0], budget), colour(goals[1], budget)} {}

  void run() {
    for (level_ = levels_[0].size(); level_-- > 0 && !budget_.stopped();) {
      spread_from_.clear();
      for (uint32_t left = 0; left < goals_[0].size(); ++left) {
        if (!draft_.is_single(0, left)) spread(left);
      }
      guess();
      draft_.commit();
    }
  }

 private:
  bool is_open(size_t side, uint32_t literal) const {
    return draft_.is_single(side, literal) && goals_[side].block(literal) != SubtermIndex::kNoBlock;
  }

  bool are_alike(Match match) const {
    return goals_[0].block(match.left) == goals_[1].block(match.right) &&
           levels_[0][level_][match.left] == levels_[1][level_][match.right];
  }

  void guess() {
    struct Peers {
      uint32_t first;
      uint32_t count;
    };
    FlatMap<Peers> peers;
    std::vector<uint32_t> next(goals_[1].size());
    for (uint32_t right = goals_[1].size(); right-- > 0;) {
      budget_.poll();
      if (!is_open(1, right)) continue;
      Peers& same = *peers.insert(levels_[1][level_][right], {kNoLiteral, 0}).first;
      next[right] = std::exchange(same.first, right);
      ++same.count;
    }
    std::vector<uint64_t> order;
    for (uint32_t left = 0; left < goals_[0].size(); ++left) {
      budget_.poll();
      const Peers* same = is_open(0, left) ? peers.find(levels_[0][level_][left]) : nullptr;
      if (same != nullptr) order.push_back(pair_key(same->count, left));
    }
    polled_sort(order, budget_, [](uint64_t key) { return key; });

    for (const uint64_t key : order) {
      const uint32_t left = second_of(key);
      if (!is_open(0, left)) continue;
      if (!budget_.step()) return;
      uint32_t* link = &peers[levels_[0][level_][left]].first;
      for (size_t tries = 0; *link != kNoLiteral && tries < kMostTries;) {
        if (!is_open(1, *link)) {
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
          if (!is_open(0, lefts[rank])) continue;
          if (!budget_.step()) return;
          if (place(lefts[rank], goals_[1].literals_with(variable.right), rank)) {
            queue_.push_back(lefts[rank]);
          }
        }
      }
    }
  }

  // Looks from the literal's own rank on, which is where a copy in the same order has its twin.
  bool place(uint32_t left, Span<uint32_t> rights, size_t rank) {
    std::optional<Optimum> best;
    uint32_t partner = kNoLiteral;
    size_t tries = 0;
    for (size_t k = 0; k < std::min(rights.size(), kMostLooks) && tries < kMostTries; ++k) {
      budget_.poll(4);
      const uint32_t right = rights[(rank + k) % rights.size()];
      if (!is_open(1, right) || !are_alike({left, right})) continue;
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
  std::array<std::vector<Colours>, 2> levels_;
  size_t level_ = 0;
  FlatMap<bool> spread_from_;
  std::vector<uint32_t> queue_;
};

}  // namespace

void grow(Draft& draft, const SubtermIndexes& goals, Budget& budget) {
  if (!budget.stopped()) Grower(draft, goals, budget).run();
}

}  // namespace generalize::cutting
