// Symmetry breaking during search, by orbital branching.
//
// A permutation of the variables that keeps the scopes of each table turns solutions into
// solutions, and so does a permutation of the values that keeps the rows of each table. Take two
// such that fix the bindings made so far. If no solution extends those bindings by x = a, then none
// extends them by the images of x and a. So each variable in the orbit of x loses the orbit of a.
// Values that were ruled out before need not be fixed, since they follow from the same bindings.
#include "solvers/constraints/orbit_pruning.h"

#include "solvers/symmetry/symmetry.h"

namespace generalize {
namespace {

// A unit of Symmetry's effort, as Work.
constexpr uint64_t kWorkPerEffort = 8;
// After a look that found nothing, the next waits for a refutation that costs so many times more.
// Higher wastes less on problems without symmetry, and repeats larger subtrees on those with it.
constexpr uint64_t kPatienceAfterMiss = 16;
constexpr uint64_t kLeastWorkForOrbits = 512;

// The first vertices are the variables or the values. A tuple of more than two gets a vertex.
ColouredGraph graph_of_tuples(const TableNetwork& network, uint32_t count,
                              Array<uint32_t> Table::*tuples, Budget& budget) {
  ColouredGraph graph(budget);
  for (uint32_t i = 0; i < count; ++i) graph.add_vertex(kNobody);
  for (uint32_t label = 0; label < network.tables.size(); ++label) {
    const Table& table = network.tables[label];
    for (size_t at = 0; at < (table.*tuples).size(); at += table.arity) {
      const uint32_t* tuple = &(table.*tuples)[at];
      if (table.is_symmetric) {
        if (tuples == &Table::scopes || tuple[0] <= tuple[1])
          graph.add_edge(tuple[0], label, tuple[1]);
      } else if (table.arity <= 2) {
        graph.add_arc(tuple[0], label, tuple[table.arity - 1]);
      } else {
        const uint32_t vertex = graph.add_vertex(label);
        for (uint32_t i = 0; i < table.arity; ++i) graph.add_arc(vertex, i, tuple[i]);
      }
    }
  }
  graph.close();
  return graph;
}

}  // namespace

ColouredGraph graph_of_scopes(const TableNetwork& network, Budget& budget) {
  return graph_of_tuples(network, network.variable_count, &Table::scopes, budget);
}

class OrbitPruning::Side {
 public:
  Side(ColouredGraph graph, uint32_t Binding::*field, Budget& budget)
      : graph_(std::move(graph)), symmetry_(graph_, budget), field_(field), fixed_(budget) {}

  Span<uint32_t> orbit(Span<Binding> taken, const Binding& refuted, uint64_t effort) {
    size_t same = 0;
    while (same < std::min(fixed_.size(), taken.size()) &&
           fixed_[same].vertex == taken[same].*field_)
      ++same;
    if (same < fixed_.size()) symmetry_.undo(fixed_[same].mark);
    fixed_.resize(same);
    for (; same < taken.size() && symmetry_.lookalikes(refuted.*field_).size() > 1; ++same) {
      fixed_.push_back({taken[same].*field_, symmetry_.mark()});
      symmetry_.fix(taken[same].*field_);
    }
    return symmetry_.orbit(refuted.*field_, effort);
  }
  const Symmetry& symmetry() const { return symmetry_; }

 private:
  struct Fixed {
    uint32_t vertex;
    uint32_t mark;
  };

  ColouredGraph graph_;
  Symmetry symmetry_;
  uint32_t Binding::*field_;
  Array<Fixed> fixed_;
};

OrbitPruning::OrbitPruning(Domains& domains, Budget& budget)
    : domains_(domains),

      budget_(budget),
      least_work_(kPatienceAfterMiss * kWorkPerEffort * domains.network().extent()) {}

OrbitPruning::~OrbitPruning() = default;

bool OrbitPruning::remove(Span<Binding> taken, Binding refuted, Work work) {
  const TableNetwork& network = domains_.network();
  assert(network.owners.empty());
  if (!values_) {
    variables_ =
        std::make_unique<Side>(graph_of_scopes(network, budget_), &Binding::variable, budget_);
    values_ = std::make_unique<Side>(
        graph_of_tuples(network, network.value_count, &Table::cells, budget_), &Binding::value,
        budget_);
    if (variables_->symmetry().is_trivial() && values_->symmetry().is_trivial()) {
      least_work_ = UINT64_MAX;
      return domains_.remove(refuted.variable, refuted.value);
    }
  }
  const auto spent = [&] { return variables_->symmetry().work() + values_->symmetry().work(); };
  const uint64_t before = spent();
  const uint64_t effort =
      budget_.is_eager(Technique::kOrbitPruning) ? UINT64_MAX : work / kWorkPerEffort;
  const Span<uint32_t> variables = variables_->orbit(taken, refuted, effort);
  const Span<uint32_t> values = values_->orbit(taken, refuted, effort);
  const uint64_t cost = kWorkPerEffort * (spent() - before + taken.size());
  const uint64_t pairs = pairs_of(variables.size(), values.size());
  least_work_ = kLeastWorkForOrbits + (pairs > 1 ? cost / pairs : kPatienceAfterMiss * cost);
  budget_.count(Technique::kOrbitPruning, pairs - 1);
  return domains_.remove(variables, values);
}

}  // namespace generalize
