// Literals are connected if they may pair, may cut at one open node, or under injectivity at open
// nodes that share a term. Scores add up over the connected components, so each has a best answer
// of its own, and a search of them together would multiply their trees (AND/OR search).
//
// The largest component that needs branching stays in the tree, where threads share it and it can
// split again. Each other is solved on the spot, and its variables become decisions.
#include "algorithms/cutting/exact/splitting.h"

#include <algorithm>

namespace generalize::cutting {
namespace {

// While a part is solved the heuristics get no turn, so a hard one is put off. The allowance
// doubles each time.
constexpr uint64_t kFirstStepsForAPart = 256;

}  // namespace

SplittingSpace::SplittingSpace(const PairTable& table, const Aim& aim, Incumbent<Answer>& best,
                               bool uses_symmetry, const std::array<Quotas, 2>* quotas,
                               Budget& budget)
    : table_(table),
      aim_(aim),
      budget_(budget),
      orbits_(table, budget),
      used_orbits_(uses_symmetry ? &orbits_ : nullptr),
      space_(table, aim, best, {used_orbits_, quotas}, budget),
      parts_(0, budget),
      owners_(budget),
      sizes_(budget),
      steps_for_a_part_(kFirstStepsForAPart) {}

Branch SplittingSpace::branch(Node& parent, Node& child) {
  std::optional<Branch> settled = space_.tighten(parent);
  if (debt_ > 0) --debt_;
  // The pairs of a vicinity share their drops.
  if (!settled && debt_ == 0 && parent.vicinity.pairing.empty())
    settled = solve_minor_parts(parent);
  return settled ? *settled : space_.divide(parent, child);
}

void SplittingSpace::connect(const Decisions& decisions) {
  parts_.reset(table_.required[0].size() + table_.required[1].size());
  owners_.assign(table_.nodes.size(), PairTable::kNone);
  const auto claim = [&](uint32_t& owner, uint32_t literal) {
    if (owner != PairTable::kNone) parts_.unite(owner, literal);
    owner = literal;
  };
  for (const Residual::Option& option : space_.residual().options) {
    if (decisions.is_dropped[option.candidate] != 0) continue;
    parts_.unite(option.match.left, vertex_of(1, option.match.right));
    // Its entries, and not its cuts, which leave out what lies below a repeat.
    const Span<PairTable::Entry> entries = table_.entries_of(table_.candidates[option.candidate]);
    budget_.poll(8 + 8 * entries.size());
    for (const PairTable::Entry& entry : entries) {
      if (decisions.nodes[entry.node] == State::kOpen)
        claim(owners_[entry.node], option.match.left);
    }
  }
  for (size_t side = 0; side < 2 && table_.injective; ++side) {
    Array<uint32_t>& term_owners = sizes_;
    term_owners.assign(table_.term_counts[side], PairTable::kNone);
    for (const Residual::Open& open : space_.residual().open) {
      budget_.poll(8);
      if (owners_[open.node] == PairTable::kNone) continue;
      claim(term_owners[table_.nodes[open.node].sides[side]], owners_[open.node]);
    }
  }
}

// Gives nullopt if it decides nothing.
std::optional<Branch> SplittingSpace::solve_minor_parts(Node& node) {
  connect(node.decisions);
  sizes_.assign(table_.required[0].size(), 0);
  for (const Residual::Open& open : space_.residual().open) {
    budget_.poll(8);
    if (owners_[open.node] == PairTable::kNone || !space_.is_fractional(open)) continue;
    ++sizes_[parts_.find(owners_[open.node])];
  }
  *std::max_element(sizes_.begin(), sizes_.end()) = 0;
  std::optional<Branch> outcome;
  for (uint32_t part = 0; part < sizes_.size(); ++part) {
    if (sizes_[part] == 0) continue;
    const Solved solved = solve_part(part, node);
    if (solved == Solved::kInfeasible) return Branch::kExhausted;
    if (solved == Solved::kTooHard) {
      debt_ = steps_for_a_part_;
      steps_for_a_part_ *= 2;
      break;
    }
    outcome = Branch::kClosed;
  }
  return outcome;
}

// No answer has more than the fixed value, so one that has it gets the most from each part.
SplittingSpace::Solved SplittingSpace::solve_part(uint32_t part, Node& node) {
  const auto is_inside = [&](size_t side, uint32_t literal) {
    return parts_.find(vertex_of(side, literal)) == part;
  };
  Subproblem root = node.restricted(
      table_, [&](Match match) { return is_inside(0, match.left); }, is_inside);
  uint64_t steps = steps_for_a_part_;
  std::optional<Answer> answer;
  const auto improve = [&](const Aim& aim) {
    Incumbent<Answer> best(answer ? aim.score(*answer) : kNoScore, {});
    root.bound = aim.ceiling;
    VariableSpace space(table_, aim, best, {used_orbits_, nullptr}, budget_);
    const int64_t before = best.value();
    if (space.exhaust(root, steps)) return false;
    if (best.value() > before) answer = best.answer();
    return true;
  };
  if (table_.injective && !improve(Aim::most_value(table_.most_value))) return Solved::kTooHard;
  if (aim_.counts_variables() && (answer || !table_.injective) &&
      !improve(Aim::fewest_variables(answer ? answer->value : 0))) {
    return Solved::kTooHard;
  }
  if (!answer) return Solved::kInfeasible;

  VariableSet variables(false);
  for (const TermPair pair : answer->variables) variables.add(pair);
  for (const Residual::Open& open : space_.residual().open) {
    budget_.poll(8);
    const uint32_t owner = owners_[open.node];
    if (owner == PairTable::kNone || parts_.find(owner) != part) continue;
    node.decisions.nodes[open.node] =
        variables.contains(table_.nodes[open.node].terms) ? State::kIn : State::kOut;
  }
  return Solved::kYes;
}

}  // namespace generalize::cutting
