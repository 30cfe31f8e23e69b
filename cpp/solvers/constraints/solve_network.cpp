// The schedule of the constraint solver.
//
// Each independent part first gets one probe: a short run of backtracking from the root, which
// solves an easy part. After that, a Scheduler shares out the work. More probes, with random
// values, find most solutions, and teach dom/wdeg where the difficulty lies. One complete search
// joins them later and then gets most of the time, since a refutation loses by restarts. The probes
// keep the rest, since a search for a solution can be stuck for long below one bad binding. The
// bounds and the stronger filters wait until the probes have spent about as much as they will cost.
#include "solvers/constraints/solve_network.h"

#include <algorithm>

#include "base/containers/flat_map.h"
#include "base/containers/polled.h"
#include "base/techniques.h"
#include "solvers/constraints/clique_bound.h"
#include "solvers/constraints/labelling.h"
#include "solvers/constraints/packing_bound.h"
#include "solvers/constraints/parallel_constraints.h"
#include "solvers/scheduler.h"

namespace generalize {
namespace {

// In failures. Probes are multiples of this, by the Luby sequence. Shorter ones leave a bad binding
// sooner, and spend more on the way down.
constexpr uint64_t kShortestProbe = 128;
// The probes have a share of 1. More for the complete search favours a no over a yes.
constexpr Work kShareOfCompleteSearch = 4;
// Packing gets less, since what it spends in vain on one try is of no use to the next.
constexpr double kShareOfPacking = 0.4;
// The complete search waits until the probes have had this many times the work of the first.
constexpr Work kProbesBeforeCompleteSearch = 32;
// A try at packing with less than this would list too few placements to be of use.
constexpr Work kLeastPackingWork = 1 << 16;
// Arc consistency at the root refutes a chain that is too long. If it costs no more than this, at
// so many revisions of each constraint, it is not put off.
constexpr Work kFreeWork = 1 << 16;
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

// Runs of backtracking from the root. The first takes the lowest values, and the others random
// ones.
class Probes {
 public:
  Probes(Domains& domains, const Strategy& strategy, OrbitPruning& orbits, Random& random,
         Budget& budget)
      : domains_(domains),
        random_(random),
        budget_(budget),
        search_(domains, strategy, &orbits, budget) {}

  // Runs one probe, and more until the turn is over. None is cut short, since only a long one can
  // settle a hard part. With kUndecided, the domains are back at their level.
  Verdict run(Work turn) {
    const uint64_t shortest = budget_.is_eager(Technique::kRestarts) ? 1 : kShortestProbe;
    const size_t level = domains_.level();
    const Work began = budget_.work();
    do {
      const Verdict verdict = search_.run(shortest * lengths_.next(),
                                          std::exchange(is_first_, false) ? nullptr : &random_);
      if (verdict != Verdict::kUndecided) return verdict;
      domains_.pop_to(level);
      search_.restart();
    } while (budget_.work() - began < turn);
    return Verdict::kUndecided;
  }

 private:
  Domains& domains_;
  Random& random_;
  Budget& budget_;
  Backtracking search_;
  Luby lengths_;
  bool is_first_ = true;
};

class NetworkSolver {
 public:
  NetworkSolver(const TableNetwork& network, std::optional<DifferenceGraphs>& graphs,
                bool may_add_tables, Budget& budget)
      : network_(network),
        graphs_(graphs),
        budget_(budget),
        domains_(network, budget),
        orbits_(domains_, budget) {
    if (may_add_tables) cost_of_tables_ = cost_of_common_neighbours(graphs.value());
  }

  // kUndecided asks for the tables of common neighbours, and a new solver.
  Verdict run() {
    if (network_.all_different && !prepare_all_different()) return Verdict::kRefuted;
    if (!domains_.start()) return Verdict::kRefuted;
    // Tests that make it eager want to see it run between two probes.
    if (cost_of_consistency_ && *cost_of_consistency_ <= kFreeWork + domains_.work() &&
        !budget_.is_eager(Technique::kRootConsistency)) {
      budget_.count(Technique::kRootConsistency, 0);
      if (!make_consistent()) return Verdict::kRefuted;
    }
    Agenda parts(domains_, all_variables(network_, budget_), budget_);
    if (budget_.uses(Technique::kNetworkParts)) parts.split(0);
    Verdict verdict = Verdict::kSolved;
    do {
      verdict = solve_part({{}, parts.variables()});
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

  // False if that refutes the network.
  bool prepare_all_different() {
    if (budget_.uses(Technique::kLazyPropagation)) {
      budget_.count(Technique::kLazyPropagation, 1);
      domains_.propagate_up_to(largest_worth_propagating());
      Work cost = 0;
      for (const Table& table : network_.tables)
        cost += pairs_of(table.scopes.size(), table.rows()) * kRevisionsAtRoot;
      if (budget_.uses(Technique::kRootConsistency)) cost_of_consistency_ = cost;
    }
    if (!budget_.uses(Technique::kValueDegrees)) return true;
    const uint64_t before = domains_.total_size();
    const bool holds = filter_by_degrees(graphs_.value(), domains_, budget_);
    budget_.count(Technique::kValueDegrees, before - (holds ? domains_.total_size() : 0));
    return holds;
  }

  // Propagates once from the large domains too. False if that refutes the network.
  bool make_consistent() {
    cost_of_consistency_.reset();
    const uint64_t before = domains_.total_size();
    domains_.propagate_up_to(UINT32_MAX);
    const bool holds = domains_.propagate_all();
    domains_.propagate_up_to(largest_worth_propagating());
    budget_.count_gains(Technique::kRootConsistency, before - (holds ? domains_.total_size() : 0));
    return holds;
  }

  Verdict solve_part(const Strategy& strategy) {
    if (cost_of_tables_ &&
        budget_.uses(Technique::kCommonNeighbours, *cost_of_tables_ < domains_.work())) {
      budget_.count(Technique::kCommonNeighbours, 0);
      return Verdict::kUndecided;
    }
    Probes probes(domains_, strategy, orbits_, random_, budget_);
    const Work began = budget_.work();
    if (budget_.uses(Technique::kRestarts)) {
      const Verdict verdict = probes.run(0);
      budget_.count(Technique::kRestarts, verdict != Verdict::kUndecided ? 1 : 0);
      if (verdict != Verdict::kUndecided) return verdict;
    }
    return take_turns(strategy, probes, budget_.work() - began + 1);
  }

  Verdict take_turns(const Strategy& strategy, Probes& probes, Work first_probe) {
    Scheduler scheduler(first_probe, budget_);
    // These run once, when the search has spent as much as they cost.
    const auto add_filter = [&](Technique technique, std::optional<Work> cost) {
      return scheduler.add(technique, cost ? 1 : 0,
                           cost ? *cost - std::min(*cost, domains_.work()) : 0);
    };
    const auto consistency = add_filter(Technique::kRootConsistency, cost_of_consistency_);
    const auto cliques = scheduler.add(Technique::kCliqueBound, 1);
    const auto packing =
        scheduler.add(Technique::kPackingBound, network_.all_different ? kShareOfPacking : 0);
    const auto more_tables = add_filter(Technique::kCommonNeighbours, cost_of_tables_);
    const auto probing = scheduler.add(Technique::kRestarts, 1);
    scheduler.add(Technique::kCompleteSearch, kShareOfCompleteSearch,
                  kShareOfCompleteSearch * kProbesBeforeCompleteSearch * first_probe);
    std::optional<ResumableSearch> complete;
    for (;;) {
      const auto [player, work] = scheduler.next().value();
      if (player == more_tables) return Verdict::kUndecided;
      Verdict verdict = Verdict::kUndecided;
      if (player == consistency) {
        if (!make_consistent()) return Verdict::kRefuted;
        scheduler.set_share(consistency, 0);
      } else if (player == cliques) {
        verdict = counted(Technique::kCliqueBound, try_cliques(strategy, work));
        if (!cliques_.value().is_open()) scheduler.set_share(cliques, 0);
      } else if (player == packing) {
        // It begins afresh each time, so it needs what it has had as well.
        verdict = counted(Technique::kPackingBound, try_packing(scheduler.work_of(packing) + work));
        if (!packing_.value().is_open()) scheduler.set_share(packing, 0);
      } else if (player == probing) {
        verdict = counted(Technique::kRestarts, probes.run(work));
      } else {
        if (!complete) complete.emplace(domains_, strategy, budget_);
        verdict = counted(Technique::kCompleteSearch, complete->run(work));
      }
      if (verdict != Verdict::kUndecided) return verdict;
    }
  }

  Verdict counted(Technique technique, Verdict verdict) {
    if (verdict != Verdict::kUndecided) budget_.count_gains(technique, 1);
    return verdict;
  }

  // A clique of values that is found is tried as the start of a solution.
  Verdict try_cliques(const Strategy& strategy, Work turn) {
    if (!graphs_) graphs_.emplace(network_, budget_);
    if (!cliques_) cliques_.emplace(*graphs_, domains_, budget_);
    const Verdict verdict = cliques_->run(turn);
    if (verdict != Verdict::kSolved) return verdict;
    const size_t level = domains_.level();
    const Span<uint32_t> part = strategy.variables;
    const bool fits = std::all_of(
        cliques_->placement().begin(), cliques_->placement().end(), [&](Binding binding) {
          budget_.poll(part.size());
          domains_.push();
          return std::find(part.begin(), part.end(), binding.variable) != part.end() &&
                 domains_.assign(binding.variable, binding.value);
        });
    if (fits && Backtracking(domains_, strategy, nullptr, budget_).run(kShortestProbe) ==
                    Verdict::kSolved) {
      return Verdict::kSolved;
    }
    domains_.pop_to(level);
    return Verdict::kUndecided;
  }

  Verdict try_packing(Work work) {
    if (!packing_) packing_.emplace(network_, budget_);
    const Verdict verdict = packing_->run(std::max(work, kLeastPackingWork));
    if (verdict == Verdict::kSolved) solution_ = &packing_->solution();
    return verdict;
  }

  const TableNetwork& network_;
  std::optional<DifferenceGraphs>& graphs_;
  Budget& budget_;
  Domains domains_;
  OrbitPruning orbits_;
  std::optional<CliqueBound> cliques_;
  std::optional<PackingBound> packing_;
  const Domains* solution_ = &domains_;
  Random random_;
  // Each is empty if its filter does not apply, or has been applied.
  std::optional<Work> cost_of_consistency_;
  std::optional<Work> cost_of_tables_;
};

}  // namespace

std::optional<Unleased<uint32_t>> solve_network(TableNetwork& network, Budget& budget) {
  assert(network.owners.empty());
  if (network.all_different && network.variable_count > network.value_count) return std::nullopt;
  Unleased<uint32_t> old_numbers;
  if (network.all_different && budget.uses(Technique::kValueOrder)) {
    old_numbers = sort_values_by_degree(network, budget);
    budget.count(Technique::kValueOrder, old_numbers.size());
  }
  merge_parallel_constraints(network, budget);
  std::optional<DifferenceGraphs> graphs;
  if (network.all_different) graphs.emplace(network, budget);
  // At most twice: without the tables of common neighbours, and then with them.
  for (bool may_add_tables = network.all_different;; may_add_tables = false) {
    NetworkSolver solver(network, graphs, may_add_tables, budget);
    const Verdict verdict = solver.run();
    if (verdict == Verdict::kRefuted) return std::nullopt;
    if (verdict == Verdict::kSolved) {
      Unleased<uint32_t> solution(network.variable_count);
      polled_loop(solution.size(), budget, [&](size_t variable) {
        const uint32_t value = solver.solution().lowest(variable);
        solution[variable] = old_numbers.empty() ? value : old_numbers[value];
      });
      return solution;
    }
    const size_t table_count = network.tables.size();
    add_common_neighbour_tables(graphs.value(), network, budget);
    budget.count_gains(Technique::kCommonNeighbours, network.tables.size() - table_count);
    merge_parallel_constraints(network, budget);
  }
}

}  // namespace generalize
