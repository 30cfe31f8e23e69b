// Literals are connected if they may pair, may cut at one open site, or under injectivity at open
// sites that share a term. The connected components are called parts. Scores add up over them, so
// each has a best answer of its own, and a search of them together would multiply their trees
// (AND/OR search). ../optimizer.h defines the words.
//
// The largest part that needs branching stays in the tree, where threads share it and it can split
// again. Each other is solved on the spot, and its variables become decisions.
#include "algorithms/cutting/exact/splitting.h"

#include <algorithm>

#include "base/techniques.h"

namespace generalize::cutting {
namespace {

// While a part is solved the heuristics get no turn, so a hard one is given up. The search then
// branches for as long as the attempt took, and the next attempt may take twice as long.
constexpr Work kFirstSubproblemsForAPart = 128;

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
      allowance_(kFirstSubproblemsForAPart * work_per_subproblem(table)) {}

Branch SplittingSpace::branch(Subproblem& parent, Subproblem& child) {
  std::optional<Branch> settled = space_.tighten(parent);

  // In a Vicinity, k-swap limits how many pairs all parts together may drop, so the parts are not
  // independent.
  if (!settled && parent.vicinity.pairing.empty() && budget_.work() >= next_attempt_ &&
      budget_.uses(Technique::kCutSplitting))
    settled = solve_minor_parts(parent);
  return settled ? *settled : space_.divide(parent, child);
}

// Joins the literals that a candidate, an open site or a clash makes depend on each other.
void SplittingSpace::connect(const Decisions& decisions) {
  parts_.reset(table_.required[0].size() + table_.required[1].size());
  owners_.assign(table_.sites.size(), PairTable::kNone);
  const auto claim = [&](uint32_t& owner, uint32_t literal) {
    if (owner != PairTable::kNone) parts_.unite(owner, literal);
    owner = literal;
  };
  for (const Residual::Candidate& candidate : space_.residual().candidates) {
    if (decisions.is_dropped[candidate.index] != 0) continue;
    parts_.unite(candidate.match.left, vertex_of(1, candidate.match.right));
    // The table's entries list every site of the candidate. The residual's cuts would not do: they
    // can miss the sites below one that occurs twice (see PairTable::Entry::repeat).
    const Span<PairTable::Entry> entries = table_.entries_of(table_.candidates[candidate.index]);
    budget_.poll(8 + 8 * entries.size());
    for (const PairTable::Entry& entry : entries) {
      if (decisions.sites[entry.site] == State::kOpen)
        claim(owners_[entry.site], candidate.match.left);
    }
  }
  for (size_t side = 0; side < 2 && table_.injective; ++side) {
    // `sizes_` is not in use yet, and is borrowed to save an allocation.
    Array<uint32_t>& term_owners = sizes_;
    term_owners.assign(table_.term_counts[side], PairTable::kNone);
    for (const Residual::OpenSite& open : space_.residual().open) {
      budget_.poll(8);
      if (owners_[open.site] == PairTable::kNone) continue;
      claim(term_owners[table_.sites[open.site].term_numbers[side]], owners_[open.site]);
    }
  }
}

// Solves each part but the largest, where the size of a part is its number of sites that the
// relaxation leaves fractional. One with none needs no branching, and is left alone. Gives kClosed
// if it has decided sites, so that the subproblem is tightened again, and nullopt if it decides
// nothing.
std::optional<Branch> SplittingSpace::solve_minor_parts(Subproblem& subproblem) {
  connect(subproblem.decisions);
  // A part is named by its lowest item. If it has a site, that is a left literal.
  sizes_.assign(table_.required[0].size(), 0);
  for (const Residual::OpenSite& open : space_.residual().open) {
    budget_.poll(8);
    if (owners_[open.site] == PairTable::kNone || !space_.is_fractional(open)) continue;
    ++sizes_[parts_.find(owners_[open.site])];
  }
  *std::max_element(sizes_.begin(), sizes_.end()) = 0;
  std::optional<Branch> outcome;
  for (uint32_t part = 0; part < sizes_.size(); ++part) {
    if (sizes_[part] == 0) continue;
    const Solved solved = solve_part(part, subproblem);
    budget_.count(Technique::kCutSplitting, solved == Solved::kTooHard ? 0 : 1);
    if (solved == Solved::kInfeasible) return Branch::kExhausted;
    if (solved == Solved::kTooHard) {
      next_attempt_ = budget_.work() + allowance_;
      allowance_ *= 2;
      break;
    }
    outcome = Branch::kClosed;
  }
  return outcome;
}

// Finds the highest value of the part and then, if they are counted, the fewest variables at that
// value. That order is right even if the aim fixes the value: no answer has more than the fixed
// value, so one that reaches it gets the most from each part. Without injectivity the table has no
// values, so only the variables are searched.
SplittingSpace::Solved SplittingSpace::solve_part(uint32_t part, Subproblem& subproblem) {
  const auto is_inside = [&](size_t side, uint32_t literal) {
    return parts_.find(vertex_of(side, literal)) == part;
  };
  Subproblem root = subproblem.restricted(
      table_, [&](Match match) { return is_inside(0, match.left); }, is_inside);

  std::optional<Answer> answer;
  // Gives false if the allowance ran out before the search ended. The quotas are left out, since
  // they count the variables of whole goals.
  const auto improve = [&](const Aim& aim) {
    Incumbent<Answer> best(answer ? aim.score(*answer) : kNoScore, {});
    root.bound = aim.ceiling;
    VariableSpace space(table_, aim, best, {used_orbits_, nullptr}, budget_);
    const int64_t before = best.value();
    if (TreeSearch<VariableSpace>(root, budget_).take_turn_alone(space, allowance_)) return false;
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
  for (const Residual::OpenSite& open : space_.residual().open) {
    budget_.poll(8);
    const uint32_t owner = owners_[open.site];
    if (owner == PairTable::kNone || parts_.find(owner) != part) continue;
    subproblem.decisions.sites[open.site] =
        variables.contains(table_.sites[open.site].terms) ? State::kIn : State::kOut;
  }
  return Solved::kYes;
}

}  // namespace generalize::cutting
