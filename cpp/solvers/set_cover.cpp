// Branch and bound with the classic Lagrangian bound: each element has a price, and a set costs one
// less the prices of its elements. No cover is smaller than all prices plus all negative costs.
#include "solvers/set_cover.h"

#include <algorithm>

#include "solvers/subgradient.h"
#include "solvers/tree_search.h"

namespace generalize {
namespace {

using Cover = Unleased<uint32_t>;

// The cost of a set in fixed point: bounds are summed in integers, so they are exact.
constexpr int64_t kOne = 1 << 16;
constexpr int kRounds = 14;
constexpr float kMomentum = 0.7F;
constexpr float kOvershoot = 0.2F * kOne;

class CoverSpace {
 public:
  struct Node {
    Lease lease;
    Cover chosen;
    Unleased<uint32_t> open;
    Unleased<float> prices;  // kCovered for an element that a chosen set holds
  };
  static constexpr float kCovered = -1;

  CoverSpace(const Lists<uint32_t>& sets, int64_t floor, int64_t ceiling, Incumbent<Cover>& best,
             Budget& budget)
      : sets_(sets),
        floor_(floor),
        ceiling_(ceiling),
        best_(best),
        budget_(budget),
        subgradient_(kMomentum, budget) {}

  int64_t bound(const Node& node) const {
    return std::min(ceiling_, -static_cast<int64_t>(node.chosen.size()));
  }

  Branch branch(Node& parent, Node& child) {
    if (bound(parent) < wanted()) return Branch::kExhausted;
    compact(parent);
    if (elements_.empty()) best_.offer(-static_cast<int64_t>(parent.chosen.size()), parent.chosen);
    if (elements_.empty()) return Branch::kExhausted;
    const uint32_t rarest = std::min_element(holders_.begin(), holders_.end()) - holders_.begin();
    if (holders_[rarest] == 0) return Branch::kExhausted;
    if (holders_[rarest] == 1) {
      choose_lone_holders(parent);
      return Branch::kClosed;
    }
    if (!tighten(parent)) return Branch::kExhausted;

    const uint32_t pick = cheapest_holder(rarest);
    const uint32_t set = parent.open[pick];
    parent.open.erase(parent.open.begin() + pick);
    child.lease =
        Lease(budget_, sizeof(uint32_t) * sets_.size() + sizeof(float) * parent.prices.size());
    child.chosen = parent.chosen;
    child.open = parent.open;
    child.prices = parent.prices;
    choose(child, set);
    return Branch::kOpen;
  }

 private:
  int64_t wanted() const { return std::max(floor_, best_.value() + 1); }

  void choose(Node& node, uint32_t set) const {
    node.chosen.push_back(set);
    for (const uint32_t element : sets_[set]) node.prices[element] = kCovered;
  }

  // Numbers the uncovered elements anew, and drops the sets that hold none.
  void compact(Node& node) {
    budget_.poll(2 * node.prices.size());
    numbers_.resize(node.prices.size());
    elements_.clear();
    for (uint32_t element = 0; element < node.prices.size(); ++element) {
      numbers_[element] = elements_.size();
      if (node.prices[element] != kCovered) elements_.push_back(element);
    }
    holders_.assign(elements_.size(), 0);
    rest_.clear();
    for (const uint32_t set : node.open) {
      budget_.poll(4 * sets_[set].size());
      for (const uint32_t element : sets_[set]) {
        if (node.prices[element] == kCovered) continue;
        rest_.add(numbers_[element]);
        ++holders_[numbers_[element]];
      }
      if (rest_.item_count() == rest_.start(rest_.size())) continue;
      node.open[rest_.size()] = set;
      rest_.close();
    }
    node.open.resize(rest_.size());
  }

  void choose_lone_holders(Node& node) const {
    for (uint32_t k = 0; k < rest_.size(); ++k) {
      const auto is_lone = [&](uint32_t element) { return holders_[element] == 1; };
      if (std::any_of(rest_[k].begin(), rest_[k].end(), is_lone)) choose(node, node.open[k]);
    }
  }

  // Raises the bound by subgradient steps. Gives false once it passes the largest size that is
  // wanted.
  bool tighten(Node& node) {
    const size_t count = elements_.size();
    const int64_t allowed = kOne * (-wanted() - static_cast<int64_t>(node.chosen.size()));
    prices_.resize(count);
    lacks_.resize(count);
    subgradient_.reset(count);
    costs_.resize(rest_.size());
    for (size_t i = 0; i < count; ++i) prices_[i] = static_cast<int32_t>(node.prices[elements_[i]]);
    for (int round = 1;; ++round) {
      budget_.poll(2 * (rest_.item_count() + count));
      int64_t room = allowed;
      for (size_t i = 0; i < count; ++i) room -= prices_[i];
      std::fill(lacks_.begin(), lacks_.end(), 1);
      for (uint32_t k = 0; k < rest_.size(); ++k) {
        int64_t cost = kOne;
        for (const uint32_t element : rest_[k]) cost -= prices_[element];
        costs_[k] = cost;
        if (cost >= 0) continue;
        room -= cost;
        for (const uint32_t element : rest_[k]) --lacks_[element];
      }
      if (room < 0) return false;
      if (round == kRounds) {
        for (size_t i = 0; i < count; ++i)
          node.prices[elements_[i]] = static_cast<float>(prices_[i]);
        return true;
      }
      // A far aim would throw the prices about.
      const float gap = static_cast<float>(std::min(room, kOne + allowed / 32)) + kOvershoot;
      subgradient_.step(prices_.data(), gap, kOne, [&](size_t i) { return lacks_[i]; });
    }
  }

  // Gives the cheapest set that holds the element, as an index into the node's open sets.
  uint32_t cheapest_holder(uint32_t element) const {
    uint32_t pick = 0;
    int64_t cheapest = INT64_MAX;
    for (uint32_t k = 0; k < rest_.size(); ++k) {
      if (costs_[k] < cheapest &&
          std::find(rest_[k].begin(), rest_[k].end(), element) != rest_[k].end()) {
        cheapest = costs_[k];
        pick = k;
      }
    }
    return pick;
  }

  const Lists<uint32_t>& sets_;
  int64_t floor_;
  int64_t ceiling_;
  Incumbent<Cover>& best_;
  Budget& budget_;
  Subgradient<int32_t> subgradient_;
  Lists<uint32_t> rest_;
  Unleased<uint32_t> elements_;
  Unleased<uint32_t> numbers_;
  Unleased<uint32_t> holders_;
  Unleased<int32_t> prices_;
  Unleased<int32_t> lacks_;
  Unleased<int64_t> costs_;
};

}  // namespace

bool find_smallest_cover(const Lists<uint32_t>& sets, uint32_t elements, int64_t floor,
                         int64_t ceiling, Incumbent<Cover>& best, Budget& budget) {
  CoverSpace::Node root;
  root.prices.assign(elements, kOne);
  for (uint32_t set = 0; set < sets.size(); ++set) {
    budget.poll(4 + 4 * sets[set].size());
    root.open.push_back(set);
    for (const uint32_t element : sets[set]) {
      root.prices[element] =
          std::min(root.prices[element], kOne / static_cast<float>(sets[set].size()));
    }
  }
  return !TreeSearch<CoverSpace>(std::move(root), budget).run([&](Budget& own) {
    return CoverSpace(sets, floor, ceiling, best, own);
  });
}

}  // namespace generalize
