// Most questions are easy, and backtracking answers them before a constraint problem could be
// built. So the two take turns, with allowances that grow, and neither wastes much more than the
// other needs. Where the solver's answer is not enough, because more solutions are wanted or a
// condition has no table, it still tells the search which of its choices is hopeless.
#include "algorithms/matching/prover.h"

#include <numeric>

#include "algorithms/matching/tabulation.h"

namespace generalize {
namespace {

// In rows and steps. Less patience pays for the solver on questions that are merely not trivial.
constexpr int64_t kLeastPatience = 512;
constexpr int64_t kPatiencePerCondition = 32;
constexpr int64_t kPatienceGrowth = 4;
constexpr int64_t kMostPatience = int64_t{1} << 56;
// Where the facts were read for this call alone, tables of their size add little to its cost.
constexpr int64_t kTableWorkPerFact = 2;

int64_t grown(int64_t amount) { return std::min(amount * kPatienceGrowth, kMostPatience); }

}  // namespace

Prover::Prover(const Query& query, Demands demands, World& world, bool is_tentative)
    : query_(query),
      world_(world),
      turns_(demands.ordered ? written_order(query) : order_conditions(query, world)),
      given_(query.given_count),
      plan_(query, demands, world),
      search_(plan_, world, is_tentative),
      solution_(&search_.values()),
      patience_(kLeastPatience +
                kPatiencePerCondition * static_cast<int64_t>(query.conditions.size())),
      table_work_(patience_ + (world.facts.use() == FactIndex::Use::kOnce
                                   ? kTableWorkPerFact * static_cast<int64_t>(world.facts.size())
                                   : 0)),
      solutions_(world.budget) {
  std::iota(given_.begin(), given_.end(), 0);
  plan_.add_routine(turns_, given_);
}

Prover::~Prover() = default;

void Prover::start(const TermId* given) {
  for (size_t i = 0; i < given_.size(); ++i) search_.values()[i] = given[i];
  solution_ = &search_.values();
  search_.start(0);
}

Outcome Prover::prove_briefly() {
  int64_t allowance = patience_;
  const Outcome outcome = search_.run(allowance);
  if (outcome != Outcome::kUnfinished) search_.stop();
  return outcome;
}

Outcome Prover::prove() {
  const Outcome outcome = search(true);
  search_.stop();
  return outcome;
}

bool Prover::may_have_more() {
  return query_.has_calls || solution_ != &search_.values() || prove_briefly() != Outcome::kNo;
}

bool Prover::next() {
  // In order and under laws, one substitution can reach an earlier literal on a later try.
  const bool may_repeat = plan_.demands.ordered && !world_.terms.spellings().empty();
  while (search(false) == Outcome::kYes) {
    if (!may_repeat) return true;
    const uint32_t known = solutions_.size();
    uint32_t path = solutions_(pair_key(kNowhere, kNowhere));
    for (const SlotId slot : query_.wanted) path = solutions_(pair_key(path, value(slot)));
    if (solutions_.size() > known) return true;
  }
  return false;
}

Outcome Prover::search(bool takes_any) {
  using Verdict = Tabulation::Verdict;
  bool is_possible = false;
  for (int64_t patience = patience_;;) {
    int64_t allowance = patience;
    const Outcome outcome = search_.run(allowance);
    if (outcome != Outcome::kUnfinished) return outcome;
    if (!tabulation_)
      tabulation_ = std::make_unique<Tabulation>(query_, plan_.demands, turns_, world_);
    if (is_possible) {
      prune();
      patience = std::min(patience + patience / 4 + 1, kMostPatience);
      continue;
    }
    const int64_t work = std::max(patience, table_work_);
    const Verdict verdict = tabulation_->solve(search_.values(), given_, work);
    if (verdict == Verdict::kRefuted) return Outcome::kNo;
    if (verdict == Verdict::kSolved && takes_any) {
      solution_ = &tabulation_->solution();
      return Outcome::kYes;
    }
    is_possible = verdict != Verdict::kTooCostly;
    if (is_possible) {
      table_work_ = work;
      prune();
    } else {
      patience = grown(work);
    }
  }
}

// Finds by bisection the first step whose choice, with those before it, leaves no solution.
void Prover::prune() {
  const auto is_hopeless = [&](uint32_t step) {
    Array<SlotId> fixed = given_;
    fixed.append(plan_.bound.begin(), plan_.bound.begin() + plan_.steps[step].last_bound);
    return tabulation_->solve(search_.values(), fixed, table_work_) ==
           Tabulation::Verdict::kRefuted;
  };
  uint32_t low = 0;
  uint32_t high = search_.position();
  if (high-- == 0 || !is_hopeless(high)) return;
  while (low < high) {
    const uint32_t middle = low + (high - low) / 2;
    if (is_hopeless(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  // Inside a negation, a choice has no bearing on the rest.
  if (!plan_.steps[high].is_negated) search_.go_back_to(high);
}

}  // namespace generalize
