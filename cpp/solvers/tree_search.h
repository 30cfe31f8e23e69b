// The skeleton of every exact search: depth-first branch and bound, on one thread or several.
//
// A search supplies a Space, of which each thread gets its own:
//
//   using Node = ...;                          // a value: a subproblem and its untried branches
//   Branch branch(Node& parent, Node& child);  // takes the next branch off `parent`
//   int64_t bound(const Node& node);           // no untried branch of `node` can score higher
//
// The Space offers what it finds to an Incumbent, and prunes against it. `child` is a used Node to
// overwrite, so its vectors seldom allocate. A Node must mean the same to every thread's Space,
// because threads share work by handing over their shallowest open Node.
//
// Open nodes wait in the order in which one thread would reach them, and a thread takes the first.
// A Space tries its best branch first, so any other order can find the optimum much later.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <utility>

#include "base/budget.h"
#include "base/containers/array.h"
#include "base/workers.h"

namespace generalize {

enum class Branch : uint8_t {
  kExhausted,  // the parent has no branch left that matters
  kClosed,     // the branch was settled on the spot
  kOpen,       // the child must be searched
};

template <class Space>
class TreeSearch {
 public:
  using Node = typename Space::Node;

  TreeSearch(Node root, Budget& budget) : budget_(budget), started_(budget.seconds_used()) {
    open_.emplace_back(std::move(root));
  }

  // `make_space(Budget&)` returns a Space. It goes on until a limit of the budget. Returns nullopt
  // once the tree is exhausted, and otherwise a bound on all that is unsearched.
  template <class MakeSpace>
  std::optional<int64_t> run(const MakeSpace& make_space) {
    return take_turn(make_space, kEndless);
  }

  // As run(), but it also pauses once the calling thread has taken a step and searched for `turn`.
  // The next turn goes on from there. The calling thread does `first` before it searches; other
  // threads don't wait for that.
  template <class MakeSpace>
  std::optional<int64_t> take_turn(
      const MakeSpace& make_space, Work turn, const std::function<void()>& first = [] {}) {
    paused_ = false;
    wanted_ = 0;
    // Small searches end before threads would pay.
    const bool is_young =
        budget_.threads() > 1 && budget_.seconds_used() - started_ < kSecondsAlone;
    const uint64_t alone = budget_.threads() == 1 ? kEndless : is_young ? kStepsAlone : 0;
    if (alone > 0) first();
    Space space = make_space(budget_);
    const Work began = budget_.work();
    work(space, budget_, alone, turn);
    const Work turn_left = turn - std::min(turn, budget_.work() - began);
    if (budget_.threads() > 1 && turn_left > 0 && !open_.empty() && !budget_.stopped()) {
      paused_ = false;
      wanted_ = budget_.threads() - 1;
      Workers workers(budget_);
      workers.start(budget_.threads() - 1, [&](Budget& budget) {
        Space own = make_space(budget);
        work(own, budget, kEndless, kEndless);
      });
      if (alone == 0) first();
      work(space, budget_, kEndless, turn_left);
      workers.join();
    }
    return bound_of_open(space);
  }

  // A turn on the calling thread alone, for a search that runs within a step of another.
  std::optional<int64_t> take_turn_alone(Space& space, Work turn) {
    paused_ = false;
    wanted_ = 0;
    work(space, budget_, kEndless, turn);
    return bound_of_open(space);
  }

 private:
  // An empty entry keeps the place of what a thread is working on.
  using Queue = std::list<std::optional<Node>>;
  using Place = typename Queue::iterator;

  static constexpr uint64_t kEndless = UINT64_MAX;
  static constexpr uint64_t kStepsAlone = 64;
  static constexpr double kSecondsAlone = 0.002;

  void work(Space& space, Budget& budget, uint64_t steps, Work turn) {
    const Work began = budget.work();
    Unleased<Node> stack(1);
    while (const std::optional<Place> place = take(stack[0], budget)) {
      // The open nodes are stack[base, depth).
      size_t base = 0;
      size_t depth = 1;
      while (depth > base) {
        if (steps-- == 0 || budget.work() - began >= turn ||
            paused_.load(std::memory_order_relaxed) || !budget.step()) {
          paused_ = true;
          break;
        }
        if (depth == stack.size()) stack.emplace_back();
        const Branch branch = space.branch(stack[depth - 1], stack[depth]);
        if (branch == Branch::kExhausted) --depth;
        if (branch == Branch::kOpen) ++depth;
        if (depth > base + 1 && waiting_.load(std::memory_order_relaxed) < wanted_) {
          give(*place, stack, base, base + 1, false);
          ++base;
        }
      }
      give(*place, stack, base, depth, true);
    }
  }

  std::optional<int64_t> bound_of_open(const Space& space) const {
    std::optional<int64_t> bound;
    for (const std::optional<Node>& node : open_) {
      if (node) bound = std::max(bound.value_or(INT64_MIN), space.bound(*node));
    }
    return bound;
  }

  std::optional<Place> take(Node& node, Budget& budget) {
    std::unique_lock<std::mutex> lock(mutex_);
    while (waiting_ == 0 && !open_.empty() && !paused_ && !budget.stopped()) {
      wait_briefly(changed_, lock, budget);
    }
    if (paused_ || budget.stopped()) return std::nullopt;
    for (auto place = open_.begin(); place != open_.end(); ++place) {
      std::optional<Node>& entry = *place;
      if (!entry) continue;
      node = std::move(*entry);
      entry.reset();
      --waiting_;
      return place;
    }
    return std::nullopt;
  }

  void give(Place place, Array<Node>& stack, size_t from, size_t to, bool done) {
    const std::lock_guard<std::mutex> lock(mutex_);
    for (size_t i = from; i < to; ++i, ++waiting_)
      open_.emplace(std::next(place), std::move(stack[i]));
    if (done) open_.erase(place);
    changed_.notify_all();
  }

  Budget& budget_;
  double started_;
  std::mutex mutex_;
  std::condition_variable changed_;
  Queue open_;
  size_t wanted_ = 0;
  std::atomic<size_t> waiting_{1};  // the entries that are not empty
  std::atomic<bool> paused_{false};
};

}  // namespace generalize
