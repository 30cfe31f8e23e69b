// How the threads of a search share its tree.
#include "solvers/tree_search.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <chrono>
#include <thread>

namespace generalize::testing {
namespace {

constexpr uint32_t kLeaves = 1 << 12;

struct Visits {
  std::vector<std::atomic<int>> of_leaf = std::vector<std::atomic<int>>(kLeaves);
  std::atomic<uint32_t> first_of_turn{kLeaves};
};

// A node is a range of leaves, and its branch is the first half.
class RangeSpace {
 public:
  struct Node {
    uint32_t first = 0;
    uint32_t end = 0;
  };

  explicit RangeSpace(Visits& visits) : visits_(visits) {}

  Branch branch(Node& parent, Node& child) {
    uint32_t none = kLeaves;
    visits_.first_of_turn.compare_exchange_strong(none, parent.first);
    // So that both threads get their share, on any number of cores.
    std::this_thread::sleep_for(std::chrono::microseconds(20));
    if (parent.end - parent.first == 1) {
      ++visits_.of_leaf[parent.first];
      return Branch::kExhausted;
    }
    child = {parent.first, (parent.first + parent.end) / 2};
    parent.first = child.end;
    return Branch::kOpen;
  }

  static int64_t bound(const Node& node) { return kLeaves - node.first; }

 private:
  Visits& visits_;
};

TEST(TreeSearch, ThreadsResumeAtTheFirstOpenNodeAndVisitEachLeafOnce) {
  Limits limits;
  limits.threads = 2;
  Budget budget(limits);
  Visits visits;
  TreeSearch<RangeSpace> search({0, kLeaves}, budget);
  // A young search keeps to one thread.
  std::this_thread::sleep_for(std::chrono::milliseconds(10));
  const auto wait_for_the_other_thread = [&] {
    while (visits.first_of_turn == kLeaves && budget.seconds_used() < 60) std::this_thread::yield();
    EXPECT_NE(visits.first_of_turn, kLeaves);
  };
  for (std::optional<int64_t> bound = kLeaves; bound;) {
    const auto unvisited = std::find(visits.of_leaf.begin(), visits.of_leaf.end(), 0);
    ASSERT_EQ(*bound, visits.of_leaf.end() - unvisited);
    visits.first_of_turn = kLeaves;
    bound = search.take_turn([&](Budget&) { return RangeSpace(visits); }, 800,
                             wait_for_the_other_thread);
    ASSERT_EQ(visits.first_of_turn, unvisited - visits.of_leaf.begin());
  }
  EXPECT_EQ(std::count(visits.of_leaf.begin(), visits.of_leaf.end(), 1), kLeaves);
}

}  // namespace
}  // namespace generalize::testing
