#include "algorithms/cutting/exact/variable_search.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "base/techniques.h"

namespace generalize::cutting {
namespace {

// A round is some iterations of the smoothing, and then the bound, which costs about two more.
constexpr int kIterationsPerRound = 6;
constexpr int kMostRounds = 40;
// Rounds go on while so many more, at the last one's gain, would close the subproblem.
constexpr float kRoundsOfHope = 4.0F;
// The smoothing is cooled once its softness accounts for this much of the slack.
constexpr float kCoolFrom = 0.5F;
// Building the residual again pays once this share of the candidates is dropped.
constexpr float kRebuildFrom = 0.4F;
// For branching, a link with usage u scores u · (1 − discount · u). Without injectivity the
// discount is 1, so that only doubt counts. With it, a much used site is also worth deciding, since
// it rules out those that it clashes with.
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

// Takes out of the vicinity the pairs whose candidates are all dropped, at one drop each, and gives
// false if they are too many. Once no drop is left, the other pairs must all be kept.
bool settle_vicinity(const PairTable& table, Subproblem& subproblem, Budget& budget) {
  Pairing& pairing = subproblem.vicinity.pairing;
  uint64_t& drops = subproblem.vicinity.drops;
  if (pairing.empty()) return true;
  Array<uint32_t> partners(budget, table.required[0].size(), PairTable::kNone);
  for (const Match match : pairing) partners[match.left] = match.right;
  const size_t before = pairing.size();
  pairing.clear();
  polled_loop(table.candidates.size(), budget, [&](size_t index) {
    const Match match = table.candidates[index].match;
    if (subproblem.decisions.is_dropped[index] != 0 || partners[match.left] != match.right) return;
    pairing.push_back(match);
    partners[match.left] = PairTable::kNone;
  });
  if (before - pairing.size() > drops) return false;
  drops -= before - pairing.size();
  for (size_t i = 0; drops == 0 && i < pairing.size(); ++i) {
    budget.poll(table.candidates.size());
    keep_pair(table, pairing[i], subproblem.decisions);
  }
  if (drops == 0 || drops >= pairing.size()) pairing.clear();
  return true;
}

}  // namespace

Subproblem::Subproblem(const PairTable& table, int64_t highest, Budget& budget)
    : lease(budget,
            sizeof(State) * table.sites.size() + table.candidates.size() +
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
      residual_(table, budget),
      counting_(table, residual_, budget),
      smoothing_(table, residual_, aim.counts_variables(), budget),
      relaxation_(table, residual_, budget),
      rounding_(table, residual_, aim, best, budget),
      site_usage_(budget) {
  assert(table.injective || aim.counts_variables());
}

Branch VariableSpace::branch(Subproblem& parent, Subproblem& child) {
  const std::optional<Branch> settled = tighten(parent);
  return settled ? *settled : divide(parent, child);
}

std::optional<Branch> VariableSpace::tighten(Subproblem& subproblem) {
  if (!propagate(subproblem)) return Branch::kExhausted;
  if (!residual_.open.empty()) return relax(subproblem);
  offer_rounded(subproblem);
  return Branch::kExhausted;
}

// Builds the residual and applies the counting bound, until neither decides more. Gives false if
// the subproblem has no answer that is wanted.
bool VariableSpace::propagate(Subproblem& subproblem) {
  for (bool changed = true; changed;) {
    if (bound(subproblem) < aim_.wanted(best_) || !settle_vicinity(table_, subproblem, budget_) ||
        !residual_.build(subproblem.decisions)) {
      return false;
    }
    changed = false;
    if (!aim_.counts_variables() || !budget_.uses(Technique::kCutCounting)) break;
    for (size_t side = 0; side < 2 && !changed; ++side) {
      const Quotas& quotas = aids_.quotas != nullptr ? (*aids_.quotas)[side] : kNoQuotas;
      const int64_t wanted = aim_.wanted(best_);
      const int64_t highest = -counting_.least(side, subproblem.decisions, quotas);
      subproblem.bound = std::min(subproblem.bound, highest);
      budget_.count(Technique::kCutCounting, highest < wanted ? 1 : 0);
      if (highest < wanted) return false;
      changed = highest == wanted && counting_.fix(side, subproblem.decisions, quotas) &&
                !budget_.stopped();
    }
  }
  return true;
}

// Improves the multipliers for as long as that may close the subproblem, and then rounds the
// fractional answer. Its result means the same as that of tighten().
std::optional<Branch> VariableSpace::relax(Subproblem& subproblem) {
  const Demand wanted = residual_.demand(aim_, best_);
  if (wanted.value > table_.most_value) return Branch::kExhausted;
  const int64_t unit = relaxation_.unit();
  smoothing_.load(subproblem.multipliers, subproblem.decisions);
  std::optional<Branch> outcome;
  int64_t least_slack = INT64_MAX;

  for (int round = 0; round < kMostRounds; ++round) {
    for (int k = 0; k < kIterationsPerRound && (k == 0 || !budget_.stopped()); ++k)
      smoothing_.iterate(wanted);
    // Without the bound, one round is still needed to show where to branch.
    if (!budget_.uses(Technique::kCutRelaxation)) break;
    const int64_t slack = relaxation_.slack(smoothing_, wanted);
    const float points = static_cast<float>(slack) / static_cast<float>(unit);
    const float surplus = smoothing_.surplus(wanted);
    budget_.count(Technique::kCutRelaxation, slack < 0 ? 1 : 0);
    if (slack < 0) return Branch::kExhausted;
    const float gain = static_cast<float>(least_slack - slack) / static_cast<float>(unit);
    if (slack < least_slack) {
      least_slack = slack;
      const int64_t least_score =
          table_.injective ? wanted.value
                           : -wanted.more_variables - static_cast<int64_t>(residual_.in.size());
      // Otherwise the slack is in value while the score is in variables, so it gives no bound on
      // the score.
      if (!table_.injective || !aim_.counts_variables()) {
        const Value step = table_.value_step;
        subproblem.bound = std::min(subproblem.bound, least_score + slack / unit / step * step);
      }
      const auto dropped =
          static_cast<float>(relaxation_.fix(smoothing_, slack, subproblem.decisions));
      if (dropped > kRebuildFrom * static_cast<float>(residual_.candidates.size()))
        outcome = Branch::kClosed;
    }
    if (budget_.stopped()) outcome = Branch::kClosed;
    if (outcome || (kRoundsOfHope * gain < points && (surplus > 0 || smoothing_.is_cold()))) break;
    if (points - surplus > kCoolFrom * points) smoothing_.cool();
  }
  smoothing_.store(subproblem.multipliers);
  const int64_t before = aim_.wanted(best_);
  if (budget_.uses(Technique::kCutRounding))
    budget_.count(Technique::kCutRounding, offer_rounded(subproblem) ? 1 : 0);
  // A better incumbent may close the subproblem as it is.
  if (aim_.wanted(best_) > before) outcome = Branch::kClosed;
  return outcome;
}

bool VariableSpace::offer_rounded(const Subproblem& subproblem) {
  const Span<float> usage = smoothing_.usage();
  site_usage_.assign(residual_.open.size(), 0);
  polled_loop(site_usage_.size(), budget_, [&](size_t i) {
    for (uint32_t link = residual_.open[i].first_link; link < residual_.open[i].end_link; ++link) {
      site_usage_[i] += std::min(1.0F, usage[link]);
    }
  });
  return rounding_.offer(site_usage_, subproblem.decisions);
}

bool VariableSpace::is_fractional(const Residual::OpenSite& open) const {
  const float* usage = smoothing_.usage().begin();
  return std::any_of(usage + open.first_link, usage + open.end_link,
                     [](float share) { return share > kNearlyWhole && share < 1 - kNearlyWhole; });
}

// Chooses the open site that the fractional answer uses most, with a preference for partial uses.
// Gives kNone if fixing has decided them all.
uint32_t VariableSpace::choose_site(const Decisions& decisions) const {
  const Span<float> usage = smoothing_.usage();
  uint32_t best = PairTable::kNone;
  float highest = -1;
  const float discount = table_.injective ? kWholeDiscount : 1;
  for (const Residual::OpenSite& open : residual_.open) {
    budget_.poll(4);
    float score = 0;
    for (uint32_t link = open.first_link; link < open.end_link; ++link) {
      const float share = std::min(usage[link], 1.0F);
      score += share * (1 - discount * share);
    }
    if (score <= highest || decisions.sites[open.site] != State::kOpen) continue;
    highest = score;
    best = open.site;
  }
  return best;
}

// The child takes the likelier branch, and the parent becomes the other.
Branch VariableSpace::divide(Subproblem& parent, Subproblem& child) {
  budget_.poll(table_.link_count() + table_.candidates.size());
  if (!parent.vicinity.pairing.empty()) {
    const Match match = parent.vicinity.pairing.back();
    child = parent;
    drop_pair(table_, match, child.decisions);
    keep_pair(table_, match, parent.decisions);
    parent.vicinity.pairing.pop_back();
    return Branch::kOpen;
  }
  const uint32_t site = choose_site(parent.decisions);
  if (site == PairTable::kNone) return Branch::kClosed;
  child = parent;
  child.decisions.sites[site] = State::kIn;
  parent.decisions.sites[site] = State::kOut;
  if (aids_.orbits != nullptr && budget_.uses(Technique::kCutOrbits))
    budget_.count(Technique::kCutOrbits,
                  aids_.orbits->rule_out_twins(site, residual_, parent.decisions));
  return Branch::kOpen;
}

}  // namespace generalize::cutting
