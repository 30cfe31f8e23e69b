// Each edge shares its weight among its ends. A vertex mapped to another collects at most the
// shares that both have, by label and position; so the best assignment of vertices bounds the
// weight. A mapping falls short of that by at least the reduced costs of its links.
#include "solvers/subgraph/degree_bound.h"

#include <algorithm>

namespace generalize {
namespace {

size_t matrix_bytes(const SubgraphProblem& problem) {
  return bytes_for(problem.left.vertex_count,
                   bytes_for(problem.right.vertex_count, sizeof(uint64_t)));
}

// Calls visit(an incidence, how many have its label and position) for each run at a vertex.
template <class Visit>
void for_each_run(const Hypergraph& graph, uint32_t vertex, Visit&& visit) {
  const Span<Incidence> around = graph.incidences[vertex];
  for (size_t first = 0, end = 0; first < around.size(); first = end) {
    while (end < around.size() && around[end].position == around[first].position &&
           graph.labels[around[end].edge] == graph.labels[around[first].edge]) {
      ++end;
    }
    visit(around[first], static_cast<uint32_t>(end - first));
  }
}

}  // namespace

std::optional<DegreeBound> DegreeBound::compute(const SubgraphProblem& problem, Budget& budget) {
  if (matrix_bytes(problem) > kMostCells * sizeof(uint64_t) ||
      !budget.fits(2 * matrix_bytes(problem)) || problem.label_bound() > INT64_MAX / 4 / kShares) {
    return std::nullopt;
  }
  DegreeBound bound(problem, budget);
  if (!bound.fill(budget)) return std::nullopt;
  bound.prices_ = solve_assignment(bound.matrix_, budget);
  if (!bound.prices_.complete) return std::nullopt;
  for (const uint64_t price : bound.prices_.row_price) bound.total_ += static_cast<int64_t>(price);
  for (const uint64_t price : bound.prices_.column_price)
    bound.total_ += static_cast<int64_t>(price);
  return bound;
}

DegreeBound::DegreeBound(const SubgraphProblem& problem, Budget& budget)
    : problem_(problem),
      flipped_(problem.left.vertex_count > problem.right.vertex_count),
      rows_(flipped_ ? problem.right : problem.left),
      columns_(flipped_ ? problem.left : problem.right),
      lease_(budget, matrix_bytes(problem)),
      matrix_(rows_.vertex_count, columns_.vertex_count) {}

bool DegreeBound::fill(Budget& budget) {
  std::vector<uint32_t> first_place{0};
  for (uint32_t label = 0; label < problem_.weights.size(); ++label) {
    size_t arity = 0;
    for (const Hypergraph* graph : {&rows_, &columns_}) {
      if (!graph->edges_of_label[label].empty())
        arity = graph->ends[graph->edges_of_label[label][0]].size();
    }
    first_place.push_back(first_place.back() + arity);
  }
  using Holder = std::pair<uint32_t, uint32_t>;  // a column, and its count
  const auto holders = Lists<Holder>::gather(first_place.back(), budget, [&](auto&& add) {
    for (uint32_t column = 0; column < columns_.vertex_count; ++column) {
      budget.poll(4 * columns_.incidences[column].size());
      for_each_run(columns_, column, [&](Incidence at, uint32_t count) {
        add(first_place[columns_.labels[at.edge]] + at.position, Holder{column, count});
      });
    }
  });
  for (uint32_t row = 0; row < rows_.vertex_count; ++row) {
    if (!budget.step(columns_.vertex_count)) return false;
    uint64_t* cells = matrix_.add_row();
    for_each_run(rows_, row, [&](Incidence at, uint32_t count) {
      const uint32_t label = rows_.labels[at.edge];
      const uint64_t whole = kShares * problem_.weights[label];
      const size_t arity = rows_.ends[at.edge].size();
      const uint64_t share = whole / arity + (at.position < whole % arity ? 1 : 0);
      const Span<Holder> others = holders[first_place[label] + at.position];
      budget.poll(16 + others.size());
      for (const auto& [column, other_count] : others)
        cells[column] += share * std::min(count, other_count);
    });
  }
  return true;
}

int64_t DegreeBound::with(EdgePair pair) const {
  const Span<uint32_t> rows = rows_.ends[flipped_ ? pair.right : pair.left];
  const Span<uint32_t> columns = columns_.ends[flipped_ ? pair.left : pair.right];
  int64_t total = total_;
  for (size_t k = 0; k < rows.size(); ++k) {
    total -= static_cast<int64_t>(prices_.row_price[rows[k]] + prices_.column_price[columns[k]] -
                                  matrix_.row(rows[k])[columns[k]]);
  }
  return total / kShares;
}

}  // namespace generalize
