// Multi-dimensional assignment by branch and bound. The bound is Lagrangian: put a price on every
// literal outside the first goal, and let each row take its best tuple regardless of the others.
// That tuple is a longest path through the shapes that the row can shrink to, one goal at a time.
#include <algorithm>

#include "algorithms/many_goals/uncut/shape_graph.h"
#include "algorithms/many_goals/uncut/tuples.h"
#include "solvers/incumbent.h"
#include "solvers/subgradient.h"
#include "solvers/tree_search.h"

namespace generalize {
namespace {

// Subgradient steps buy a stronger bound with time. Below the root, they start from good prices.
constexpr int kRootRounds = 400;
constexpr int kNodeRounds = 12;
// The step size shrinks by these after a round that did not lower the bound.
constexpr double kRootDecay = 0.97;
constexpr double kNodeDecay = 0.8;
// Plain subgradient steps, with no share of the last direction.
constexpr double kPriceMomentum = 0;
// At the root, local search follows some of the rounds, which finds the optimum sooner.
constexpr int kImproveEvery = 40;
constexpr int kImprovePatience = 50;

using Layer = ShapeGraph::Layer;
using Picks = ShapeGraph::Picks;

class AssignmentSpace {
 public:
  struct Node {
    Picks picks;
    Unleased<Value> prices;
    Unleased<uint32_t> untried;  // the best last
    Value bound = 0;
    bool priced = false;
    Lease lease;
  };

  AssignmentSpace(const ShapeGraph& graph, Incumbent<Picks>& best, Budget& budget)
      : graph_(graph),
        best_(best),
        budget_(budget),
        subgradient_(kPriceMomentum, budget),
        future_(budget) {
    for (const Value worth : graph.worth) future_.push_back(worth);
  }

  Branch branch(Node& parent, Node& child) {
    if (!parent.priced && !price(parent)) return Branch::kClosed;
    if (parent.bound <= best_.value() || parent.untried.empty()) return Branch::kExhausted;
    child.lease = Lease(budget_, bytes_for(parent.prices.size(), 2 * sizeof(Value)));
    child.picks = parent.picks;
    child.picks.push_back(parent.untried.back());
    parent.untried.pop_back();
    child.prices = parent.prices;
    child.bound = parent.bound;
    child.priced = false;
    return Branch::kOpen;
  }
  static int64_t bound(const Node& node) { return node.bound; }

 private:
  static constexpr Value kTaken = kMaxValue;

  // Subgradient descent on the prices. False if the budget ran out.
  bool price(Node& node) {
    Array<Value> prices = node.prices;
    for (const uint32_t column : node.picks) prices[column] = kTaken;
    const int rounds = node.picks.empty() ? kRootRounds : kNodeRounds;
    Value lowest = kValueOverflow;
    double pace = 1;
    subgradient_.reset(prices.size());
    for (int round = 0; round < rounds && node.bound > best_.value(); ++round) {
      if (!look_ahead(prices)) return false;
      Value total = walk(node.picks, prices, false);
      for (const Value price : prices) total = add_values(total, price == kTaken ? 0 : price);
      if (total < lowest || round == 0) {
        lowest = total;
        node.prices = prices;
        node.bound = std::min(node.bound, total / graph_.scale);
        list_branches(node);
      } else {
        pace *= node.picks.empty() ? kRootDecay : kNodeDecay;
      }
      const auto gap = static_cast<double>(total - best_.value() * graph_.scale);
      Array<uint32_t> demand = demand_;
      Array<Value> spent = prices;
      Value found = walk(node.picks, spent, true);
      if (round % kImproveEvery == kImproveEvery - 1)
        found = graph_.improve(picks_, kImprovePatience, budget_);
      best_.offer(found / graph_.scale, picks_);
      if (!move_prices(node.picks, demand, pace * gap, prices)) break;
    }
    node.priced = true;
    return true;
  }

  // A column may be demanded once.
  bool move_prices(const Picks& taken, Array<uint32_t>& demand, double gap, Array<Value>& prices) {
    for (const uint32_t column : taken) demand[column] = 1;
    const bool moved = subgradient_.step(prices.data(), gap, static_cast<double>(kTaken) / 2,
                                         [&](size_t column) { return demand[column] - 1.0; });
    for (const uint32_t column : taken) prices[column] = kTaken;
    return moved;
  }

  // future_[state]: the most that a row can still gain from there, less the prices, or 0.
  bool look_ahead(const Array<Value>& prices) {
    for (auto layer = graph_.layers.rbegin(); layer != graph_.layers.rend(); ++layer) {
      const Value* price = &prices[layer->first_column];
      for (uint32_t state = layer->first_state; state < layer->first_state + layer->state_count;
           ++state) {
        if (!budget_.step(layer->width)) return false;
        const uint32_t* moves = graph_.moves(*layer, state);
        Value most = 0;
        for (uint32_t j = 0; j < layer->width; ++j)
          most = std::max(most, future_[moves[j]] - price[j]);
        future_[state] = most;
      }
    }
    return true;
  }

  // Finishes every row by its best columns. If they are `exclusive`, that is an answer, and this
  // gives its worth. If not, it gives the rows' gains, and counts the demand for each column.
  Value walk(const Picks& given, Array<Value>& prices, bool exclusive) {
    picks_.clear();
    demand_.assign(prices.size(), 0);
    Value total = 0;
    for (uint32_t state : graph_.row_states) {
      std::optional<Value> gain;
      for (const Layer& layer : graph_.layers) {
        budget_.poll(layer.width);
        const uint32_t* moves = graph_.moves(layer, state);
        if (picks_.size() < given.size()) {
          picks_.push_back(given[picks_.size()]);
        } else {
          if (!gain) gain = future_[state];
          picks_.push_back(best_column(layer, moves, prices));
          if (*gain > 0) ++demand_[picks_.back()];
          if (exclusive) prices[picks_.back()] = kTaken;
        }
        state = moves[picks_.back() - layer.first_column];
      }
      total = add_values(total, exclusive ? future_[state] : gain.value_or(future_[state]));
    }
    return total;
  }

  uint32_t best_column(const Layer& layer, const uint32_t* moves,
                       const Array<Value>& prices) const {
    Value most = INT64_MIN;
    uint32_t best = 0;
    for (uint32_t j = 0; j < layer.width; ++j) {
      const Value price = prices[layer.first_column + j];
      if (price == kTaken || future_[moves[j]] - price <= most) continue;
      most = future_[moves[j]] - price;
      best = j;
    }
    return layer.first_column + best;
  }

  // One free column of each shape, for the next pick.
  void list_branches(Node& node) {
    node.untried.clear();
    const size_t depth = node.picks.size() % graph_.layers.size();
    const size_t row = node.picks.size() / graph_.layers.size();
    if (row == graph_.row_states.size()) return;
    uint32_t state = graph_.row_states[row];
    for (size_t k = 0; k < depth; ++k) {
      const Layer& layer = graph_.layers[k];
      state = graph_.moves(layer,
                           state)[node.picks[node.picks.size() - depth + k] - layer.first_column];
    }
    const Layer& layer = graph_.layers[depth];
    seen_.clear();
    for (uint32_t column = layer.first_column; column < layer.first_column + layer.width;
         ++column) {
      if (node.prices[column] != kTaken &&
          seen_.insert(graph_.column_shapes[column], true).second) {
        node.untried.push_back(column);
      }
    }
    const auto gain = [&](uint32_t column) {
      return future_[graph_.moves(layer, state)[column - layer.first_column]] - node.prices[column];
    };
    std::stable_sort(node.untried.begin(), node.untried.end(),
                     [&](uint32_t a, uint32_t b) { return gain(a) < gain(b); });
  }

  const ShapeGraph& graph_;
  Incumbent<Picks>& best_;
  Budget& budget_;
  Subgradient<Value> subgradient_;
  Array<Value> future_;
  Unleased<uint32_t> demand_;
  Picks picks_;
  FlatMap<bool> seen_;
};

}  // namespace

void assign_tuples(const TermStore& store, const Array<Goal>& goals, Tuples& best, Progress others,
                   Budget& budget) {
  const auto report = [&](Value value) {
    budget.report({add_values(others.best, value), add_values(others.bound, best.bound)});
  };
  assert(best.members[0].size() == goals[0].size() && best.value <= best.bound);
  report(best.value);
  ShapeGraph graph(budget);
  if (!graph.build(store, goals, best.bound, budget)) return;
  Incumbent<Picks> found(best.value, {}, report);
  AssignmentSpace::Node root;
  root.prices.resize(graph.column_shapes.size());
  root.bound = best.bound;
  within_memory(budget, [&] {
    best.bound = TreeSearch<AssignmentSpace>(std::move(root), budget)
                     .run([&](Budget& own) { return AssignmentSpace(graph, found, own); })
                     .value_or(0);
  });
  best.value = found.value();
  best.bound = std::max(best.value, best.bound);
  for (size_t i = 0; i < found.answer().size(); ++i) {
    const size_t layer = i % graph.layers.size();
    best.members[layer + 1][i / graph.layers.size()] =
        found.answer()[i] - graph.layers[layer].first_column;
  }
}

}  // namespace generalize
