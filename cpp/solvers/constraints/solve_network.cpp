// The schedule of the constraint solver. Each technique starts only once the search has spent about
// as much as it will cost, so an easy problem pays for none.
//
// Each independent part first gets short runs from the root, or probes, which find most solutions
// and teach dom/wdeg where the difficulty lies. Then one search that never restarts gets most of
// the time, since a refutation loses by restarts. Probes with random values keep the rest, since a
// search for a solution can be stuck for long below one bad choice.
#include "solvers/constraints/solve_network.h"

#include <algorithm>

#include "base/containers/flat_map.h"
#include "base/containers/polled.h"
#include "solvers/constraints/clique_bound.h"
#include "solvers/constraints/labelling.h"
#include "solvers/constraints/packing_bound.h"
#include "solvers/constraints/parallel_constraints.h"

namespace generalize {
namespace {

// In failures. Probes are multiples of the first, by the Luby sequence. Shorter ones leave a bad
// choice sooner, and spend more on the way down.
constexpr uint64_t kShortestProbe = 128;
constexpr uint64_t kOnlyProbesUntil = 4096;
// What the other searches get for each failure of a probe. More favours a no over a yes.
constexpr uint64_t kFailuresOfCompleteSearch = 4;
constexpr uint64_t kStepsOfCliqueSearch = 8;
// Each try at packing gets one in so many units of all work so far.
constexpr uint64_t kShareOfPacking = 4;
// Arc consistency at the root refutes a chain that is too long. If it costs no more than this, at
// so many revisions of each constraint, it is not put off.
constexpr uint64_t kFreeWork = 1 << 16;
constexpr uint64_t kRevisionsAtRoot = 4;
// Where all must differ, domains are large, and only the small ones repay their propagation.
constexpr uint64_t kLargestPropagated = 16;

// 1, 1, 2, 1, 1, 2, 4, 1...
class Luby {
 public:
  uint64_t next() {
    if ((group_ & -group_) != term_) return std::exchange(term_, 2 * term_);
    ++group_;
    return std::exchange(term_, 1);
  }

 private:
  uint64_t group_ = 1;
  uint64_t term_ = 1;
};

// Renumbers the values so that the lowest are in the most rows, and gives their old numbers. The
// search tries them first, since they leave their neighbours the most room.
Array<uint32_t> sort_values_by_degree(TableNetwork& network, Budget& budget) {
  Array<uint32_t> counts(budget, network.value_count);
  for (const Table& table : network.tables)
    polled_loop(table.cells.size(), budget, [&](size_t i) { ++counts[table.cells[i]]; });
  Array<uint32_t> old(budget, network.value_count);
  std::iota(old.begin(), old.end(), 0U);
  polled_sort(old, budget, [&](uint32_t value) { return pair_key(~counts[value], value); });
  Array<uint32_t>& renumbered = counts;
  polled_loop(old.size(), budget, [&](size_t i) { renumbered[old[i]] = i; });
  for (Table& table : network.tables) {
    polled_loop(table.cells.size(), budget,
                [&](size_t i) { table.cells[i] = renumbered[table.cells[i]]; });
    table.neighbours.clear();
    table.row_offsets.clear();
  }
  return old;
}

class NetworkSolver {
 public:
  NetworkSolver(const TableNetwork& network, std::optional<DifferenceGraphs>& graphs, Pace pace,
                Budget& budget)
      : network_(network),
        graphs_(graphs),
        pace_(pace),
        budget_(budget),
        domains_(network, budget),
        orbits_(domains_, pace, budget) {}

  // Gives up soon after `most_work`.
  Verdict run(uint64_t most_work) {
    if (network_.all_different) {
      domains_.propagate_up_to(largest_worth_propagating());
      for (const Table& table : network_.tables)
        cost_of_consistency_ += pairs_of(table.scopes.size(), table.rows()) * kRevisionsAtRoot;
      if (!filter_by_degrees(*graphs_, domains_, budget_)) return Verdict::kRefuted;
    }
    if (!domains_.start() || !make_consistent_if_due()) return Verdict::kRefuted;
    Agenda parts(domains_, all_variables(network_, budget_), budget_);
    parts.split(0);
    Verdict verdict = Verdict::kSolved;
    do {
      verdict = solve_part({{}, parts.variables(), pace_}, most_work);
    } while (verdict == Verdict::kSolved && solution_ == &domains_ && parts.next_part());
    return verdict;
  }

  const Domains& solution() const { return *solution_; }

 private:
  // A domain narrows its neighbours only while its values have few neighbours between them.
  uint32_t largest_worth_propagating() const {
    const uint64_t values = network_.value_count;
    const uint64_t covering = values * values / 2 / (graphs_->values.item_count() + 1);
    return std::clamp<uint64_t>(covering, 1, kLargestPropagated);
  }

  bool make_consistent_if_due() {
    if (cost_of_consistency_ == 0 ||
        cost_of_consistency_ > (pace_ == Pace::kHasty ? 0 : kFreeWork) + work())
      return true;
    cost_of_consistency_ = 0;
    domains_.propagate_up_to(UINT32_MAX);
    const bool holds = domains_.propagate_all();
    domains_.propagate_up_to(largest_worth_propagating());
    return holds;
  }

  uint64_t work() const { return work_of_others_ + domains_.work(); }

  Verdict solve_part(const Strategy& strategy, uint64_t most_work) {
    Backtracking probe(domains_, strategy, &orbits_, budget_);
    std::optional<ResumableSearch> complete;
    Luby lengths;
    const size_t level = domains_.level();
    for (uint64_t probed = 0, served = 0; work() <= most_work;) {
      const uint64_t patience = (pace_ == Pace::kHasty ? 1 : kShortestProbe) * lengths.next();
      const uint64_t before = domains_.work();
      Verdict verdict = probe.run(patience, probed > 0 ? &random_ : nullptr);
      if (verdict != Verdict::kUndecided) return verdict;
      domains_.pop_to(level);
      probe.restart();
      probed += patience;
      if (probed < served + served / 2) continue;
      const uint64_t share = probed - std::exchange(served, probed);
      const uint64_t work_per_failure = (domains_.work() - before) / patience;

      if (!make_consistent_if_due()) return Verdict::kRefuted;
      verdict = try_cliques(strategy, kStepsOfCliqueSearch * share);
      if (verdict == Verdict::kUndecided) verdict = try_packing();
      if (verdict == Verdict::kUndecided &&
          probed >= (pace_ == Pace::kHasty ? 0 : kOnlyProbesUntil)) {
        if (!complete) complete.emplace(domains_, strategy, budget_);
        verdict = complete->run(kFailuresOfCompleteSearch * share);
        work_of_others_ += kFailuresOfCompleteSearch * share * work_per_failure;
      }
      if (verdict != Verdict::kUndecided) return verdict;
    }
    return Verdict::kUndecided;
  }

  // A clique of values that is found is tried as the start of a solution.
  Verdict try_cliques(const Strategy& strategy, uint64_t steps) {
    if (!graphs_) graphs_.emplace(network_, budget_);
    if (!cliques_) cliques_.emplace(*graphs_, domains_, budget_);
    const Verdict verdict = cliques_->run(steps);
    if (verdict != Verdict::kSolved) return verdict;
    const size_t level = domains_.level();
    const Span<uint32_t> part = strategy.variables;
    const bool fits =
        std::all_of(cliques_->placement().begin(), cliques_->placement().end(), [&](Choice choice) {
          budget_.poll(part.size());
          domains_.push();
          return std::find(part.begin(), part.end(), choice.variable) != part.end() &&
                 domains_.assign(choice.variable, choice.value);
        });
    if (fits && Backtracking(domains_, strategy, nullptr, budget_).run(kShortestProbe) ==
                    Verdict::kSolved) {
      return Verdict::kSolved;
    }
    domains_.pop_to(level);
    return Verdict::kUndecided;
  }

  Verdict try_packing() {
    if (!network_.all_different) return Verdict::kUndecided;
    if (!packing_) packing_.emplace(network_, budget_);
    const Verdict verdict =
        packing_->run(pace_ == Pace::kHasty ? kFreeWork : work() / kShareOfPacking);
    if (verdict == Verdict::kSolved) solution_ = &packing_->solution();
    return verdict;
  }

  const TableNetwork& network_;
  std::optional<DifferenceGraphs>& graphs_;
  Pace pace_;
  Budget& budget_;
  Domains domains_;
  OrbitPruning orbits_;
  std::optional<CliqueBound> cliques_;
  std::optional<PackingBound> packing_;
  const Domains* solution_ = &domains_;
  Random random_;
  uint64_t cost_of_consistency_ = 0;  // 0 once the root is arc consistent
  uint64_t work_of_others_ = 0;
};

}  // namespace

std::optional<Array<uint32_t>> solve_network(TableNetwork& network, Budget& budget, Pace pace) {
  assert(network.owners.empty());
  if (network.all_different && network.variable_count > network.value_count) return std::nullopt;
  Array<uint32_t> old_numbers;
  if (network.all_different) old_numbers = sort_values_by_degree(network, budget);
  merge_parallel_constraints(network, budget);
  std::optional<DifferenceGraphs> graphs;
  uint64_t most_work = UINT64_MAX;
  if (network.all_different) {
    graphs.emplace(network, budget);
    most_work = pace == Pace::kHasty ? 0 : cost_of_common_neighbours(*graphs);
  }
  // At most twice: without the tables of common neighbours, and then with them.
  for (;; most_work = UINT64_MAX) {
    NetworkSolver solver(network, graphs, pace, budget);
    const Verdict verdict = solver.run(most_work);
    if (verdict == Verdict::kRefuted) return std::nullopt;
    if (verdict == Verdict::kSolved) {
      Array<uint32_t> solution(network.variable_count);
      polled_loop(solution.size(), budget, [&](size_t variable) {
        const uint32_t value = solver.solution().lowest(variable);
        solution[variable] = network.all_different ? old_numbers[value] : value;
      });
      return solution;
    }
    add_common_neighbour_tables(*graphs, network, budget);
    merge_parallel_constraints(network, budget);
  }
}

}  // namespace generalize
