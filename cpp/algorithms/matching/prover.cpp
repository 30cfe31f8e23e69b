// Most questions are easy, and a first try at backtracking answers them before tables could be
// made. On the others, backtracking and tabulation get equal shares of the work, so that neither
// wastes much more than the other needs. Once the tables are complete, the constraint solver runs
// to its end within that turn.
//
// A solution of the tables does not always settle the question: all solutions may be wanted, or a
// condition may have no table. Then pruning takes the place of tabulation. It asks the solver
// whether the values that backtracking has bound so far can be part of any solution.
#include "algorithms/matching/prover.h"

#include <numeric>

#include "algorithms/matching/tabulation.h"
#include "base/techniques.h"
#include "solvers/scheduler.h"

namespace generalize {
namespace {

// The first try at backtracking gets this much. With less, questions that are merely not trivial
// would pay for tables.
constexpr Work kLeastFirstTry = 2048;
constexpr Work kFirstTryPerCondition = 128;
// Where the facts were read for this call alone, tables of their size add little to its cost.
constexpr Work kTableWorkPerFact = 8;
// Unfinished tables are lost, so an attempt may take this many times as much as all before it.
constexpr Work kTableGrowth = 2;

Work usual_first_try(const Query& query) {
  return kLeastFirstTry + kFirstTryPerCondition * query.conditions.size();
}

}  // namespace

Prover::Prover(const Query& query, Demands demands, World& world, bool is_tentative)
    : query_(query),
      world_(world),
      order_(demands.ordered ? written_order(query) : order_conditions(query, world)),
      given_(query.given_count),
      plan_(query, demands, world),
      search_(plan_, world, is_tentative),
      solution_(&search_.values()),
      first_try_(world.budget.is_eager(Technique::kTabulation) ? Search::kWorkPerTry
                                                               : usual_first_try(query)),
      table_work_(usual_first_try(query) + (world.facts.use() == FactIndex::Use::kOnce
                                                ? kTableWorkPerFact * world.facts.size()
                                                : 0)) {
  std::iota(given_.begin(), given_.end(), 0);
  plan_.add_routine(order_, given_);
}

Prover::~Prover() = default;

void Prover::start(const TermId* given) {
  for (size_t i = 0; i < given_.size(); ++i) search_.values()[i] = given[i];
  solution_ = &search_.values();
  search_.start(0);
}

Outcome Prover::prove_briefly() {
  const Outcome outcome = try_first();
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
  // When order counts and there are laws, one substitution can be found again with earlier rows.
  const bool may_repeat = plan_.demands.ordered && !world_.terms.spellings().empty();
  while (search(false) == Outcome::kYes) {
    if (!may_repeat) return true;
    if (!solutions_) solutions_.emplace(world_.budget);
    Goal solution;
    for (const SlotId slot : query_.wanted) solution.push_back(value(slot));
    const uint32_t known = solutions_->size();
    if ((*solutions_)(solution) == known) return true;
  }
  return false;
}

Outcome Prover::search(bool takes_any) {
  const Outcome outcome = try_first();
  return outcome != Outcome::kUnfinished ? outcome : take_turns(takes_any);
}

Outcome Prover::try_first() {
  if (!world_.budget.uses(Technique::kBacktracking)) return Outcome::kUnfinished;
  const Outcome outcome = backtrack(first_try_);
  world_.budget.count(Technique::kBacktracking, outcome != Outcome::kUnfinished ? 1 : 0);
  return outcome;
}

Outcome Prover::backtrack(Work work) {
  auto allowance = static_cast<int64_t>(std::min<Work>(work, INT64_MAX));
  return search_.run(allowance);
}

Outcome Prover::take_turns(bool takes_any) {
  using Result = Tabulation::Result;
  Budget& budget = world_.budget;
  Scheduler scheduler(first_try_, budget);
  const auto tabulating = scheduler.add(Technique::kTabulation, 1);
  const auto pruning = scheduler.add(Technique::kTablePruning, 0);
  const auto backtracking = scheduler.add(Technique::kBacktracking, 1);
  bool has_tables = false;  // They were made, and have not settled the question.
  bool has_pruned = false;  // The last turn of pruning succeeded.
  while (const std::optional<Scheduler::Turn> turn = scheduler.next()) {
    if (turn->player == backtracking) {
      // While pruning succeeds, a long turn would be spent below one hopeless match.
      const Outcome outcome = backtrack(has_pruned ? first_try_ : std::max(first_try_, turn->work));
      if (outcome != Outcome::kUnfinished) {
        budget.count_gains(Technique::kBacktracking, 1);
        return outcome;
      }
      if (has_tables) scheduler.set_share(pruning, 1);
    } else if (turn->player == tabulating) {
      if (!tabulation_)
        tabulation_ = std::make_unique<Tabulation>(query_, plan_.demands, order_, world_);
      const Work work = std::max(table_work_, kTableGrowth * scheduler.work_of(tabulating));
      const Result result = tabulation_->solve(search_.values(), given_, work);
      if (result == Result::kTooCostly) continue;
      if (result == Result::kRefuted || (result == Result::kSolved && takes_any)) {
        budget.count_gains(Technique::kTabulation, 1);
        if (result == Result::kRefuted) return Outcome::kNo;
        solution_ = &tabulation_->solution();
        return Outcome::kYes;
      }
      has_tables = true;
      table_work_ = work;
      scheduler.set_share(tabulating, 0);
      if (budget.uses(Technique::kBacktracking)) scheduler.set_share(pruning, 1);
    } else {
      has_pruned = prune();
      budget.count_gains(Technique::kTablePruning, has_pruned ? 1 : 0);
      // It has nothing new to look at until the search has moved.
      scheduler.set_share(pruning, 0);
    }
  }
  // Backtracking is switched off, but nothing else can answer.
  return backtrack(INT64_MAX);
}

// Finds by bisection the first instruction whose match, with those before it, leaves the tables no
// solution, and makes the search give that match up. Gives false if there is none.
bool Prover::prune() {
  const auto is_hopeless = [&](uint32_t instruction) {
    Array<SlotId> fixed = given_;
    fixed.append(plan_.bound.begin(),
                 plan_.bound.begin() + plan_.instructions[instruction].last_bound);
    return tabulation_->solve(search_.values(), fixed, table_work_) == Tabulation::Result::kRefuted;
  };
  uint32_t low = 0;
  uint32_t high = search_.next_instruction();
  if (high-- == 0 || !is_hopeless(high)) return false;
  while (low < high) {
    const uint32_t middle = low + (high - low) / 2;
    if (is_hopeless(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  // What is bound inside a negation is no part of a solution, so the tables say nothing about it.
  if (plan_.instructions[high].is_negated) return false;
  search_.go_back_to(high);
  return true;
}

}  // namespace generalize
