// A lower bound on the variables of a best chain, by Lagrangian relaxation.
//
// Let y[v] say that variable v is used, and x[s] that slot s is. Then x[s] ≤ y[v] for each slot s
// of v. With a multiplier m[s] ≥ 0 on each of these constraints, no chain has fewer variables than
//
//   min over the best chains and their cuts of Σ m[s]·x[s]  +  Σ over v of min(0, 1 − Σ m[s])
//
// In words, the literals share the cost of a variable. The minimum is a sweep over the choice graph
// and one over the links, and the chain that attains it is an answer.
#pragma once

#include "algorithms/ordered/choice_graph.h"
#include "solvers/subgradient.h"

namespace generalize::ordered {

// What a branch has settled about a variable.
enum class Use : uint8_t { kFree, kUsed, kBanned };

class ChainRelaxation {
 public:
  // The cost of a variable, in fixed point. Up to 16 literals can share it evenly.
  static constexpr Value kUnit = 720720;

  ChainRelaxation(const BestChains& best, const ChoiceGraph& graph, size_t width, Budget& budget);

  // The bound in kUnit, counting all that is kUsed. Gives nullopt if each chain needs a banned one.
  std::optional<Value> solve(const Array<Use>& uses);
  // Moves the multipliers after solve(), to raise the bound by `gap`. False if they can't move.
  bool step(const Array<Use>& uses, float gap);

  // The chain that solve() found, and its variables.
  const Array<uint32_t>& links() const { return chain_; }
  const Array<uint32_t>& variables() const { return variables_; }
  // The part of a variable's cost that the chain's literals did not pay.
  Value unpaid(uint32_t variable) const { return kUnit - paid_[variable]; }

 private:
  static constexpr Value kImpossible = kMaxValue;
  static constexpr Value kUnused = -1;

  // This is 1 − Σ m[s]. The relaxation takes a free variable if it is negative.
  Value reduced_cost(uint32_t variable) const { return kUnit - offered_[variable]; }
  void share_evenly();
  void price_sites(const Array<Use>& uses);
  void collect_variables(uint32_t root);

  const BestChains& best_;
  const ChoiceGraph& graph_;
  Budget& budget_;
  Chains chains_;
  Subgradient<int32_t> subgradient_;
  Array<Link> priced_;
  Array<int32_t> multipliers_;  // by slot
  Array<uint8_t> slot_is_used_;
  Array<Value> costs_;       // by site
  Array<uint32_t> choices_;  // by site: an expansion, or kNone to cut
  Array<Value> offered_;     // by variable: by all its slots
  Array<Value> paid_;        // by variable: by its slots in the chain, or kUnused
  Array<uint32_t> chain_;
  Array<uint32_t> variables_;
  Array<uint32_t> pending_;
};

}  // namespace generalize::ordered
