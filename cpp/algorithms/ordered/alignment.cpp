// The dynamic programming of the longest common subsequence, with a weight for each pair.
// Hirschberg's halving keeps memory linear, and each pass visits only the pairs of one block, with
// a Fenwick tree of prefix maxima: so goals with many predicates take far less than quadratic time.
#include "algorithms/ordered/alignment.h"

#include <algorithm>
#include <tuple>

#include "algorithms/ordered/fewest_variables.h"
#include "algorithms/problem/blocks.h"
#include "algorithms/problem/expansions.h"
#include "algorithms/problem/weights.h"
#include "base/techniques.h"
#include "base/within_memory.h"

namespace generalize {
namespace {

// Half-open ranges of positions in the two goals.
struct Window {
  uint32_t left;
  uint32_t left_end;
  uint32_t right;
  uint32_t right_end;

  bool empty() const { return left == left_end || right == right_end; }
};

class Aligner {
 public:
  Aligner(const Problem& problem, const Array<Block>& blocks, Budget& budget)
      : problem_(problem),
        budget_(budget),
        common_tau_(problem.store, budget),
        block_of_(problem.left.size()),
        pairing_(problem.forced) {
    for (const Block& block : blocks) {
      for (const uint32_t left : block.left) block_of_[left] = &block;
    }
  }

  // False if a limit made it pair some of the goals greedily.
  bool run() {
    const auto start = static_cast<uint32_t>(problem_.forced.size());
    Unleased<Window> open{{start, static_cast<uint32_t>(problem_.left.size()), start,
                           static_cast<uint32_t>(problem_.right.size())}};
    bool exact = true;
    while (!open.empty()) {
      Window window = open.back();
      open.pop_back();
      bool is_done = false;
      // Under laws, a weight can reach a limit.
      within_limits(budget_, [&] {
        trim(window);
        is_done = window.empty() ||
                  (window.left + 1 == window.left_end ? pair_one(window) : halve(window, open));
      });
      if (is_done) continue;
      exact = false;
      pair_greedily(window);
    }
    return exact;
  }
  Pairing& pairing() { return pairing_; }

  // A list that has every pair of every alignment worth `optimum`. It leaves out a pair if the
  // literals before and after it could not make up the rest.
  Array<ordered::Link> links_within_reach(Value optimum) {
    const auto start = static_cast<uint32_t>(problem_.forced.size());
    const Window open{start, static_cast<uint32_t>(problem_.left.size()), start,
                      static_cast<uint32_t>(problem_.right.size())};
    const Array<Value> left = most_before(problem_.left);
    const Array<Value> right = most_before(problem_.right);
    const auto is_within_reach = [&](Match at) {
      const Value rest = std::min(left.back() - left[at.left], right.back() - right[at.right]);
      return std::max(left.back(), right.back()) > kMaxValue ||
             add_values(std::min(left[at.left], right[at.right]), rest) >= optimum;
    };
    const bool filters = budget_.uses(Technique::kReachFilter);
    uint64_t left_out = 0;
    Array<ordered::Link> links(budget_);
    for (Match match{0, 0}; match.left < start; match = {match.left + 1, match.right + 1})
      links.push_back({match, {weight(match), 0}});
    for (uint32_t literal = start; literal < open.left_end; ++literal) {
      budget_.poll(32);
      for (auto [first, at] = partners(literal, open); at != first;) {
        budget_.step_or_throw(4);
        const Match match{literal, *--at};
        if (filters && !is_within_reach(match)) {
          ++left_out;
        } else {
          links.push_back({match, {weight(match), 0}});
        }
      }
    }
    if (filters) budget_.count(Technique::kReachFilter, left_out);
    return links;
  }

 private:
  using Position = Array<uint32_t>::const_iterator;

  std::pair<Position, Position> partners(uint32_t left, const Window& window) const {
    if (block_of_[left] == nullptr) return {};
    const Array<uint32_t>& all = block_of_[left]->right;
    const auto first = std::lower_bound(all.begin(), all.end(), window.right);
    return {first, std::lower_bound(first, all.end(), window.right_end)};
  }

  Value weight(Match match) {
    return problem_.criteria.measure == Measure::kSize ? 1 : common_tau_(problem_.literals(match));
  }

  // For each position, the most that the literals before it can be worth.
  Array<Value> most_before(const Goal& goal) const {
    const bool by_size = problem_.criteria.measure == Measure::kSize;
    Array<Value> sums(budget_, 1);
    for (const TermId literal : goal)
      sums.push_back(add_values(sums.back(), by_size ? 1 : problem_.store.tau(literal)));
    return sums;
  }

  // Neither literal can do better with another partner.
  bool is_perfect(Match match) {
    budget_.poll(32);
    const Block* block = block_of_[match.left];
    if (block == nullptr ||
        !std::binary_search(block->right.begin(), block->right.end(), match.right))
      return false;
    const auto [left, right] = problem_.literals(match);
    return problem_.criteria.measure == Measure::kSize ||
           weight(match) == std::max(problem_.store.tau(left), problem_.store.tau(right));
  }

  void trim(Window& window) {
    if (!budget_.uses(Technique::kTrimmedEnds)) return;
    const size_t before = pairing_.size();
    while (!window.empty() && is_perfect({window.left, window.right})) {
      pairing_.push_back({window.left++, window.right++});
    }
    while (!window.empty() && is_perfect({window.left_end - 1, window.right_end - 1})) {
      pairing_.push_back({--window.left_end, --window.right_end});
    }
    budget_.count(Technique::kTrimmedEnds, pairing_.size() - before);
  }

  bool pair_one(const Window& window) {
    Value best = 0;
    Match choice{};
    for (auto [at, end] = partners(window.left, window); at != end; ++at) {
      if (!budget_.step()) return false;
      const Value value = weight({window.left, *at});
      if (value > best) std::tie(best, choice) = std::pair(value, Match{window.left, *at});
    }
    if (best > 0) pairing_.push_back(choice);
    return true;
  }

  bool halve(const Window& window, Array<Window>& open) {
    assert(window.left_end - window.left >= 2);
    const uint32_t middle = window.left + (window.left_end - window.left) / 2;
    if (!score({window.left, middle, window.right, window.right_end}, false, before_) ||
        !score({middle, window.left_end, window.right, window.right_end}, true, after_)) {
      return false;
    }
    const uint32_t width = window.right_end - window.right;
    const auto total = [&](uint32_t cut) { return add_values(before_[cut], after_[width - cut]); };
    uint32_t best = width;
    for (uint32_t cut = width; cut-- > 0;) {
      if (total(cut) > total(best)) best = cut;
    }
    open.push_back({middle, window.left_end, window.right + best, window.right_end});
    open.push_back({window.left, middle, window.right, window.right + best});
    return true;
  }

  // best[k] becomes the optimum of the window with only its first, or last, k right literals.
  bool score(const Window& window, bool backwards, Array<Value>& best) {
    const size_t width = window.right_end - window.right;
    budget_.poll(4 * width);
    best.assign(width + 1, 0);
    for (uint32_t k = 0; k < window.left_end - window.left; ++k) {
      budget_.poll(32);
      const uint32_t left = backwards ? window.left_end - 1 - k : window.left + k;
      const auto [first, end] = partners(left, window);
      // From the far end, so that no pair builds on another of the same left literal.
      for (ptrdiff_t i = 0; i < end - first; ++i) {
        if (!budget_.step()) return false;
        const uint32_t right = backwards ? first[i] : end[-1 - i];
        const size_t rank = backwards ? window.right_end - right : right - window.right + 1;
        Value value = 0;
        for (size_t at = rank - 1; at > 0; at &= at - 1) value = std::max(value, best[at]);
        value = add_values(value, weight({left, right}));
        for (size_t at = rank; at <= width && best[at] < value; at += at & (~at + 1))
          best[at] = value;
      }
    }
    for (size_t at = 1; at <= width; ++at) best[at] = std::max(best[at], best[at - 1]);
    return true;
  }

  void pair_greedily(Window window) {
    for (; !window.empty(); ++window.left) {
      budget_.poll(32);
      const auto [first, end] = partners(window.left, window);
      if (first == end) continue;
      pairing_.push_back({window.left, *first});
      window.right = *first + 1;
    }
  }

  const Problem& problem_;
  Budget& budget_;
  CommonTau common_tau_;
  Unleased<const Block*> block_of_;
  Pairing pairing_;
  Unleased<Value> before_;
  Unleased<Value> after_;
};

}  // namespace

std::optional<Solution> solve_ordered(const Problem& problem, Budget& budget) {
  const std::optional<Array<Block>> blocks = split_into_blocks(problem, budget);
  if (!blocks) return std::nullopt;
  Aligner aligner(problem, *blocks, budget);
  Solution solution;
  const bool is_exact = aligner.run();
  solution.pairing = std::move(aligner.pairing());
  if (!is_exact || !within_limits(budget, [&] {
        solution.bound = uncut_value(problem, solution.pairing, budget);
      })) {
    solution.status = Status::kLimit;
    solution.bound = simple_bound(problem, *blocks);
  }
  expand_for_most_tau(problem, solution, budget);
  if (!problem.criteria.min_vars || solution.status != Status::kOptimal) return solution;

  if (problem.target && solution.bound < problem.target->value) return std::nullopt;
  const auto minimize = [&] {
    const ordered::BestChains best(aligner.links_within_reach(solution.bound), problem.right.size(),
                                   budget);
    ordered::minimize_variables(problem, best, solution, budget);
  };
  if (!within_limits(budget, minimize)) solution.status = Status::kLimit;
  return solution;
}

}  // namespace generalize
