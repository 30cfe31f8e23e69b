#include "algorithms/ordered/chain_relaxation.h"

#include "base/containers/polled.h"

namespace generalize::ordered {
namespace {

// Successive chains differ in few links, so the direction is worth keeping.
constexpr float kChainMomentum = 0.7F;

}  // namespace

ChainRelaxation::ChainRelaxation(const BestChains& best, const ChoiceGraph& graph, size_t width,
                                 Budget& budget)
    : best_(best),
      graph_(graph),
      budget_(budget),
      chains_(width, budget),
      subgradient_(kChainMomentum, budget),
      priced_(budget),
      multipliers_(budget, graph.slots.size()),
      slot_is_used_(budget),
      costs_(budget, graph.sites.size()),
      choices_(budget, graph.sites.size()),
      offered_(budget),
      paid_(budget),
      chain_(budget),
      variables_(budget),
      pending_(budget) {
  for (const Link& link : best.links) priced_.push_back(link);
  subgradient_.reset(graph.slots.size());
  share_evenly();
}

// Among the literals of the goal in which fewer could use the variable.
void ChainRelaxation::share_evenly() {
  Array<std::array<uint32_t, 2>> counts(budget_, graph_.variables.size());
  const Array<ChoiceGraph::Slot>& slots = graph_.slots;
  polled_loop(slots.size(), budget_, [&](size_t s) { ++counts[slots[s].variable][slots[s].side]; });
  polled_loop(slots.size(), budget_, [&](size_t s) {
    const auto [left, right] = counts[slots[s].variable];
    if (slots[s].side == (right < left ? 1 : 0))
      multipliers_[s] = static_cast<int32_t>(kUnit / std::min(left, right));
  });
}

void ChainRelaxation::price_sites(const Array<Use>& uses) {
  for (size_t n = 0; n < graph_.sites.size(); ++n) {
    const ChoiceGraph::Site& site = graph_.sites[n];
    Value least = kImpossible;
    choices_[n] = ChoiceGraph::kNone;
    if (site.variable != ChoiceGraph::kNone && uses[site.variable] != Use::kBanned) {
      const bool is_free = uses[site.variable] == Use::kFree;
      least = is_free ? multipliers_[site.slots[0]] + multipliers_[site.slots[1]] : 0;
    }
    budget_.poll(4);
    for (uint32_t e = site.first_expansion; e < site.end_expansion; ++e) {
      budget_.poll(2 * graph_.expansions[e].size());
      Value sum = 0;
      for (const auto [child, is_counted] : graph_.expansions[e]) {
        if (is_counted || costs_[child] == kImpossible) sum = add_values(sum, costs_[child]);
      }
      if (sum >= least) continue;
      least = sum;
      choices_[n] = e;
    }
    costs_[n] = least;
  }
}

void ChainRelaxation::collect_variables(uint32_t root) {
  for (pending_.assign(1, root); !pending_.empty();) {
    budget_.poll();
    const uint32_t n = pending_.back();
    pending_.pop_back();
    // The costs have served, and now mark the sites that were visited.
    if (std::exchange(costs_[n], kImpossible) == kImpossible) continue;
    if (choices_[n] != ChoiceGraph::kNone) {
      for (const ChoiceGraph::Arc arc : graph_.expansions[choices_[n]])
        pending_.push_back(arc.site);
      continue;
    }
    const ChoiceGraph::Site& site = graph_.sites[n];
    assert(site.variable != ChoiceGraph::kNone);
    if (paid_[site.variable] == kUnused) {
      paid_[site.variable] = 0;
      variables_.push_back(site.variable);
    }
    for (const uint32_t slot : site.slots) {
      slot_is_used_[slot] = 1;
      paid_[site.variable] += multipliers_[slot];
    }
  }
}

std::optional<Value> ChainRelaxation::solve(const Array<Use>& uses) {
  price_sites(uses);
  polled_loop(priced_.size(), budget_, [&](size_t link) {
    const Value cost = costs_[graph_.roots[link]];
    priced_[link].gain = cost == kImpossible ? Gain{} : Gain{best_.links[link].gain.first, -cost};
  });
  const uint32_t last = chains_.sweep(priced_);
  if (chains_.total(last).first < best_.last_stage) return std::nullopt;

  chain_.clear();
  variables_.clear();
  slot_is_used_.assign(graph_.slots.size(), 0);
  paid_.assign(uses.size(), kUnused);
  for (uint32_t link = last; link != Chains::kNone; link = chains_.previous(link)) {
    chain_.push_back(link);
    collect_variables(graph_.roots[link]);
  }

  offered_.assign(uses.size(), 0);
  polled_loop(graph_.slots.size(), budget_,
              [&](size_t slot) { offered_[graph_.slots[slot].variable] += multipliers_[slot]; });
  Value bound = -chains_.total(last).second;
  polled_loop(uses.size(), budget_, [&](size_t variable) {
    if (uses[variable] == Use::kUsed) bound += kUnit;
    if (uses[variable] == Use::kFree) bound += std::min<Value>(0, reduced_cost(variable));
  });
  return bound;
}

bool ChainRelaxation::step(const Array<Use>& uses, float gap) {
  return subgradient_.step(multipliers_.data(), gap, kUnit, [&](size_t slot) {
    const uint32_t variable = graph_.slots[slot].variable;
    if (uses[variable] != Use::kFree) return 0;
    // At a reduced cost of 0, either value of y is a minimum.
    const bool y = reduced_cost(variable) < (paid_[variable] == kUnused ? 0 : 1);
    return slot_is_used_[slot] - (y ? 1 : 0);
  });
}

}  // namespace generalize::ordered
