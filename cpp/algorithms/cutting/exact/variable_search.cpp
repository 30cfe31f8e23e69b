#include "algorithms/cutting/exact/variable_search.h"

#include <algorithm>

#include "base/containers/polled.h"

namespace generalize::cutting {
namespace {

// A round is some iterations of the smoothing, and then the bound, which costs about two.
constexpr int kIterationsPerRound = 6;
constexpr int kMostRounds = 40;
// Rounds go on while so many more, at the last one's gain, would close the node.
constexpr float kRoundsOfHope = 4.0F;
// It is time to cool once the heat costs the bound this much of its slack.
constexpr float kCoolFrom = 0.5F;
// Building the residual again pays once this share of the options is dropped.
constexpr float kRebuildFrom = 0.4F;
// How much less a whole use of a node counts for branching. At 1, only doubt counts: that is best
// without injectivity, where a variable rules out no other.
constexpr float kWholeDiscount = 0.75F;
// A usage nearer than this to 0 or 1 counts as whole.
constexpr float kNearlyWhole = 0.1F;

const Quotas kNoQuotas;

void keep_pair(const PairTable& table, Match kept, Decisions& decisions) {
  decisions.required[0][kept.left] = decisions.required[1][kept.right] = 1;
  for (size_t index = 0; index < table.candidates.size(); ++index) {
    const Match match = table.candidates[index].match;
    if ((match.left == kept.left) != (match.right == kept.right)) decisions.is_dropped[index] = 1;
  }
}

void drop_pair(const PairTable& table, Match dropped, Decisions& decisions) {
  for (size_t index = 0; index < table.candidates.size(); ++index) {
    if (table.candidates[index].match == dropped) decisions.is_dropped[index] = 1;
  }
}

// Strikes the pairs of the vicinity that are lost already. False if they are too many.
bool settle_vicinity(const PairTable& table, Subproblem& node, Budget& budget) {
  Pairing& pairing = node.vicinity.pairing;
  uint64_t& drops = node.vicinity.drops;
  if (pairing.empty()) return true;
  Array<uint32_t> partners(budget, table.required[0].size(), PairTable::kNone);
  for (const Match match : pairing) partners[match.left] = match.right;
  const size_t before = pairing.size();
  pairing.clear();
  polled_loop(table.candidates.size(), budget, [&](size_t index) {
    const Match match = table.candidates[index].match;
    if (node.decisions.is_dropped[index] != 0 || partners[match.left] != match.right) return;
    pairing.push_back(match);
    partners[match.left] = PairTable::kNone;
  });
  if (before - pairing.size() > drops) return false;
  drops -= before - pairing.size();
  for (size_t i = 0; drops == 0 && i < pairing.size(); ++i) {
    budget.poll(table.candidates.size());
    keep_pair(table, pairing[i], node.decisions);
  }
  if (drops == 0 || drops >= pairing.size()) pairing.clear();
  return true;
}

}  // namespace

Subproblem::Subproblem(const PairTable& table, int64_t highest, Budget& budget)
    : lease(budget,
            sizeof(State) * table.nodes.size() + table.candidates.size() +
                sizeof(float) * (table.link_count() + table.term_counts[0] + table.term_counts[1])),
      decisions(Decisions::none(table)),
      multipliers(Multipliers::none(table)),
      bound(highest) {}

VariableSpace::VariableSpace(const PairTable& table, const Aim& aim, Incumbent<Answer>& best,
                             Aids aids, Budget& budget)
    : table_(table),
      aim_(aim),
      best_(best),
      aids_(aids),
      budget_(budget),
      residual_(table, aim.counts_variables(), budget),
      counting_(table, residual_, budget),
      smoothing_(table, residual_, aim.counts_variables(), budget),
      relaxation_(table, residual_, budget),
      rounding_(table, residual_, aim, best, budget),
      node_usage_(budget) {
  assert(table.injective || aim.counts_variables());
}

Branch VariableSpace::branch(Node& parent, Node& child) {
  const std::optional<Branch> settled = tighten(parent);
  return settled ? *settled : divide(parent, child);
}

std::optional<int64_t> VariableSpace::exhaust(Node root, uint64_t& steps) {
  Array<Node> stack(1);
  stack[0] = std::move(root);
  size_t depth = 1;
  for (; depth > 0 && steps > 0 && budget_.step(); --steps) {
    if (depth == stack.size()) stack.emplace_back();
    const Branch taken = branch(stack[depth - 1], stack[depth]);
    if (taken == Branch::kExhausted) --depth;
    if (taken == Branch::kOpen) ++depth;
  }
  std::optional<int64_t> open;
  while (depth > 0) open = std::max(open.value_or(INT64_MIN), bound(stack[--depth]));
  return open;
}

std::optional<Branch> VariableSpace::tighten(Node& node) {
  if (!propagate(node)) return Branch::kExhausted;
  if (!residual_.open.empty()) return relax(node);
  round(node);
  return Branch::kExhausted;
}

// False if the node is hopeless.
bool VariableSpace::propagate(Node& node) {
  for (bool changed = true; changed;) {
    if (bound(node) < aim_.wanted(best_) || !settle_vicinity(table_, node, budget_) ||
        !residual_.build(node.decisions)) {
      return false;
    }
    changed = false;
    for (size_t side = 0; side < 2 && aim_.counts_variables() && !changed; ++side) {
      const Quotas& quotas = aids_.quotas != nullptr ? (*aids_.quotas)[side] : kNoQuotas;
      const int64_t wanted = aim_.wanted(best_);
      const int64_t highest = -counting_.least(side, node.decisions, quotas);
      node.bound = std::min(node.bound, highest);
      if (highest < wanted) return false;
      changed =
          highest == wanted && counting_.fix(side, node.decisions, quotas) && !budget_.stopped();
    }
  }
  return true;
}

std::optional<Branch> VariableSpace::relax(Node& node) {
  const Demand wanted = residual_.demand(aim_, best_);
  if (wanted.value > table_.most_value) return Branch::kExhausted;
  const int64_t unit = relaxation_.unit();
  smoothing_.load(node.multipliers, node.decisions);
  std::optional<Branch> outcome;
  int64_t least_slack = INT64_MAX;
  for (int round = 0; round < kMostRounds; ++round) {
    for (int k = 0; k < kIterationsPerRound && (k == 0 || !budget_.stopped()); ++k)
      smoothing_.iterate(wanted);
    const int64_t slack = relaxation_.slack(smoothing_, wanted);
    const float points = static_cast<float>(slack) / static_cast<float>(unit);
    const float surplus = smoothing_.surplus(wanted);
    if (slack < 0) return Branch::kExhausted;
    const float gain = static_cast<float>(least_slack - slack) / static_cast<float>(unit);
    if (slack < least_slack) {
      least_slack = slack;
      const int64_t least_score =
          table_.injective ? wanted.value
                           : -wanted.more_variables - static_cast<int64_t>(residual_.in.size());
      if (!table_.injective || !aim_.counts_variables()) {
        const Value step = table_.value_step;
        node.bound = std::min(node.bound, least_score + slack / unit / step * step);
      }
      const auto dropped = static_cast<float>(relaxation_.fix(smoothing_, slack, node.decisions));
      if (dropped > kRebuildFrom * static_cast<float>(residual_.options.size()))
        outcome = Branch::kClosed;
    }
    if (budget_.stopped()) outcome = Branch::kClosed;
    if (outcome || (kRoundsOfHope * gain < points && (surplus > 0 || smoothing_.is_cold()))) break;
    if (points - surplus > kCoolFrom * points) smoothing_.cool();
  }
  smoothing_.store(node.multipliers);
  const int64_t before = aim_.wanted(best_);
  round(node);
  // A better incumbent may close the node as it is.
  if (aim_.wanted(best_) > before) outcome = Branch::kClosed;
  return outcome;
}

void VariableSpace::round(const Node& node) {
  const Span<float> usage = smoothing_.usage();
  node_usage_.assign(residual_.open.size(), 0);
  polled_loop(node_usage_.size(), budget_, [&](size_t i) {
    for (uint32_t link = residual_.open[i].first_link; link < residual_.open[i].end_link; ++link) {
      node_usage_[i] += std::min(1.0F, usage[link]);
    }
  });
  rounding_.offer(node_usage_, node.decisions);
}

bool VariableSpace::is_fractional(const Residual::Open& open) const {
  const float* usage = smoothing_.usage().begin();
  return std::any_of(usage + open.first_link, usage + open.end_link,
                     [](float share) { return share > kNearlyWhole && share < 1 - kNearlyWhole; });
}

// The one that most literals use, with a preference for those that use it in part.
uint32_t VariableSpace::choose_node(const Decisions& decisions) const {
  const Span<float> usage = smoothing_.usage();
  uint32_t best = PairTable::kNone;
  float highest = -1;
  const float discount = table_.injective ? kWholeDiscount : 1;
  for (const Residual::Open& open : residual_.open) {
    budget_.poll(4);
    float score = 0;
    for (uint32_t link = open.first_link; link < open.end_link; ++link) {
      const float share = std::min(usage[link], 1.0F);
      score += share * (1 - discount * share);
    }
    if (score <= highest || decisions.nodes[open.node] != State::kOpen) continue;
    highest = score;
    best = open.node;
  }
  return best;
}

// The child takes the likelier branch, and the parent becomes the other.
Branch VariableSpace::divide(Node& parent, Node& child) {
  budget_.poll(table_.link_count() + table_.candidates.size());
  if (!parent.vicinity.pairing.empty()) {
    const Match match = parent.vicinity.pairing.back();
    child = parent;
    drop_pair(table_, match, child.decisions);
    keep_pair(table_, match, parent.decisions);
    parent.vicinity.pairing.pop_back();
    return Branch::kOpen;
  }
  const uint32_t node = choose_node(parent.decisions);
  if (node == PairTable::kNone) return Branch::kClosed;
  child = parent;
  child.decisions.nodes[node] = State::kIn;
  parent.decisions.nodes[node] = State::kOut;
  if (aids_.orbits != nullptr) aids_.orbits->rule_out(node, residual_, parent.decisions);
  return Branch::kOpen;
}

}  // namespace generalize::cutting
