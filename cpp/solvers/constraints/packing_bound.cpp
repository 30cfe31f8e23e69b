// Set packing. Copies of a small block that must not overlap are a puzzle on which backtracking
// fails only at the last copy, however it has placed the others. The linear relaxation counts:
//
//   maximize Σ x[p]   such that   Σ x[p] ≤ 1       over the placements p that hold one value
//                                 Σ x[p] ≤ copies  over the placements p of one kind
//
// A solution of the network places every component, so a lower maximum refutes it. For single edges
// in a bipartite graph that is exact, by König's theorem. Otherwise the placements with the largest
// x are fixed, and the rest is solved again, which is called diving. A dive that fails proves
// nothing. Leaving the large components out only weakens the bound.
#include "solvers/constraints/packing_bound.h"

#include <algorithm>

#include "base/containers/flat_map.h"
#include "base/containers/polled.h"
#include "base/containers/sequence_numbering.h"
#include "solvers/symmetry/symmetry.h"

namespace generalize {
namespace {

// Larger components have too many placements to list, and are few enough to backtrack over.
constexpr size_t kLargestPacked = 12;
constexpr size_t kFewestPacked = 3;
// The last try gets this much. More would reach larger programs, and hold more memory.
constexpr uint64_t kMostPackingWork = uint64_t{1} << 28;
// The price of one placement. Rounding costs the bound at most one unit for each row and column.
constexpr int64_t kPlacementPrice = int64_t{1} << 30;
// No two placements that overlap can both have this amount.
constexpr double kSureAmount = 0.6;
// For the components that were left out. More would repeat the work of the main search.
constexpr uint64_t kFailuresAfterDive = 128;

}  // namespace

struct PackingBound::Placements {
  explicit Placements(Budget& budget)
      : program(budget), values(budget), rows(budget), listed(budget) {}

  void add(uint32_t kind, Array<uint32_t> taken) {
    std::sort(taken.begin(), taken.end());
    const uint32_t known = listed.size();
    taken.push_back(kind);
    if (listed(taken) < known) return;
    taken.pop_back();
    for (const uint32_t value : taken) {
      const auto [row, is_new] = rows.insert(value, values.size());
      program.columns.add(*row);
      if (!is_new) continue;
      values.push_back(value);
      program.capacities.push_back(1);
    }
    program.columns.add(kind);
    program.columns.close();
    program.weights.push_back(1);
  }

  bool fits(Span<uint32_t> column) const {
    return std::all_of(column.begin(), column.end(),
                       [&](uint32_t row) { return program.capacities[row] > 0; });
  }

  void drop_those_that_overlap(Budget& budget) {
    Lists<uint32_t> kept(budget);
    polled_loop(program.columns.size(), budget, [&](size_t i) {
      if (!fits(program.columns[i])) return;
      for (const uint32_t row : program.columns[i]) kept.add(row);
      kept.close();
    });
    program.weights.resize(kept.size());
    program.columns = std::move(kept);
  }

  PackingProgram program;    // a column ends in the row of its kind
  Array<uint32_t> values;    // by row
  FlatMap<uint32_t> rows;    // by value
  SequenceNumbering listed;  // each placement, sorted and with its kind
};

PackingBound::PackingBound(const TableNetwork& network, Budget& budget)
    : network_(network), budget_(budget), domains_(std::in_place, network, budget) {
  assert(network.all_different);
  domains_->propagate_up_to(1);
  if (domains_->start() && find_components() >= kFewestPacked) sort_into_kinds();
  if (kinds_.item_count() < kFewestPacked) domains_.reset();
}

// Gives their number. Each is listed under one of its variables.
size_t PackingBound::find_components() {
  const auto is_open = [&](uint32_t variable) { return domains_->size(variable) > 1; };
  UnionFind linked(network_.variable_count, budget_);
  for (const auto [table, scope] : network_.constraints()) {
    budget_.poll(4 * size_t{table->arity});
    const uint32_t* end = scope + table->arity;
    const uint32_t* first = std::find_if(scope, end, is_open);
    for (const uint32_t* other = first; other != end; ++other) {
      if (is_open(*other)) linked.unite(*first, *other);
    }
  }
  components_ = Lists<uint32_t>::gather(network_.variable_count, budget_, [&](auto&& add) {
    polled_loop(network_.variable_count, budget_, [&](uint32_t variable) {
      if (is_open(variable)) add(linked.find(variable), variable);
    });
  });
  return linked.set_count() - (network_.variable_count - components_.item_count());
}

// A symmetry that keeps the open variables maps components onto components. So two that meet one
// orbit meet the same ones, and in the solutions of the network they have the same placements.
void PackingBound::sort_into_kinds() {
  const ColouredGraph graph = graph_of_scopes(network_, budget_);
  Symmetry symmetry(graph, budget_);
  Array<uint32_t> closed(budget_);
  polled_loop(network_.variable_count, budget_, [&](uint32_t variable) {
    if (domains_->size(variable) == 1) closed.push_back(variable);
  });
  symmetry.distinguish(closed);
  const Span<uint32_t> orbits = symmetry.orbits(symmetry.ample_effort());
  Numbering numbers(budget_);
  Array<std::pair<uint32_t, uint32_t>> packed(budget_);
  polled_loop(components_.size(), budget_, [&](uint32_t i) {
    if (components_[i].empty() || components_[i].size() > kLargestPacked) return;
    uint32_t least = kNobody;
    for (const uint32_t variable : components_[i]) least = std::min(least, orbits[variable]);
    packed.push_back({numbers(least), i});
  });
  kinds_ = Lists<uint32_t>::gather(numbers.size(), budget_, [&](auto&& add) {
    polled_loop(packed.size(), budget_, [&](size_t i) { add(packed[i].first, packed[i].second); });
  });
}

Verdict PackingBound::run(Work work) {
  if (!domains_) return Verdict::kUndecided;
  work = std::min(work, kMostPackingWork);
  Placements placements(budget_);
  placements.values.resize(kinds_.size(), kNobody);
  for (uint32_t kind = 0; kind < kinds_.size(); ++kind)
    placements.program.capacities.push_back(kinds_[kind].size());
  const Work until = budget_.work() + work;
  bool is_listed = true;
  for (uint32_t kind = 0; is_listed && kind < kinds_.size(); ++kind)
    is_listed = list_placements(kind, placements, until);
  const Verdict verdict = is_listed ? dive(placements, work) : Verdict::kUndecided;
  if (verdict == Verdict::kUndecided && work == kMostPackingWork) domains_.reset();
  return verdict;
}

// False if the work or the memory runs out.
bool PackingBound::list_placements(uint32_t kind, Placements& placements, Work until) {
  Domains& domains = *domains_;
  assert(domains.level() == 0);
  const Span<uint32_t> component = components_[kinds_[kind][0]];
  Unleased<Binding> path;
  bool holds = true;
  domains.push();
  while (holds && budget_.work() <= until && budget_.fits(2 * budget_.memory_used())) {
    uint32_t best = kNobody;
    for (const uint32_t variable : component) {
      if (domains.size(variable) > 1 && (best == kNobody || domains.is_tighter(variable, best)))
        best = variable;
    }
    if (best == kNobody) {
      Unleased<uint32_t> taken;
      for (const uint32_t variable : component) taken.push_back(domains.lowest(variable));
      placements.add(kind, std::move(taken));
      holds = false;
    } else {
      path.push_back({best, domains.lowest(best)});
      domains.push();
      holds = domains.assign(best, path.back().value);
    }
    for (; !holds && !path.empty(); path.pop_back()) {
      domains.pop();
      holds = domains.remove(path.back().variable, path.back().value);
    }
  }
  domains.pop_to(0);
  return !holds;
}

Verdict PackingBound::dive(Placements& placements, Work work) {
  const PackingProgram& program = placements.program;
  const size_t rows = program.capacities.size();
  const uint64_t cells = pairs_of(rows, rows);
  if (cells > work / sizeof(double) || !budget_.fits(bytes_for(cells, 2 * sizeof(double))))
    return Verdict::kUndecided;
  Array<double> amounts(budget_);
  bool holds = true;
  domains_->push();
  for (size_t left = kinds_.item_count(); holds && left > 0;) {
    const bool is_first = left == kinds_.item_count();
    const auto prices = packing_prices(program, kPlacementPrice, work, budget_, &amounts);
    budget_.poll_or_throw();
    if (!prices && is_first) {
      domains_->pop();
      return Verdict::kUndecided;
    }
    int64_t bound = 0;
    for (size_t row = 0; prices && row < rows; ++row)
      bound += (*prices)[row] * program.capacities[row];
    holds = bound >= kPlacementPrice * static_cast<int64_t>(left);
    if (!holds && is_first) return Verdict::kRefuted;
    if (!holds) break;
    const size_t largest = std::max_element(amounts.begin(), amounts.end()) - amounts.begin();
    assert(largest < amounts.size());
    polled_loop(amounts.size(), budget_, [&](size_t i) {
      if ((i != largest && amounts[i] < kSureAmount) || !placements.fits(program.columns[i]))
        return;
      holds = holds && place(program.columns[i], placements);
      --left;
    });
    placements.drop_those_that_overlap(budget_);
  }
  const Array<uint32_t> all = all_variables(network_, budget_);
  if (holds && domains_->propagate_all() &&
      Backtracking(*domains_, {{}, all}, nullptr, budget_).run(kFailuresAfterDive + all.size()) ==
          Verdict::kSolved) {
    return Verdict::kSolved;
  }
  domains_.reset();
  return Verdict::kUndecided;
}

// Narrows the next copy of the column's kind to its values. Search then finds which takes which.
bool PackingBound::place(Span<uint32_t> column, Placements& placements) {
  Array<bits::Word> values(budget_, network_.words());
  for (const uint32_t row : column) {
    --placements.program.capacities[row];
    if (row >= kinds_.size()) bits::set(values.data(), placements.values[row]);
  }
  const uint32_t kind = column[column.size() - 1];
  const Span<uint32_t> copy = components_[kinds_[kind][placements.program.capacities[kind]]];
  return std::all_of(copy.begin(), copy.end(), [&](uint32_t variable) {
    return domains_->restrict_to(variable, values.data());
  });
}

}  // namespace generalize
