// Divide the weight of each edge evenly among its ends. When two vertices are linked, they collect
// in each role at most the portions of as many edges as both have in that role. That sum is their
// cell in a matrix, and no mapping weighs more than the best assignment of rows to columns.
//
// The dual solution gives each vertex a price, such that no cell exceeds the prices of its row and
// column. The difference is the reduced cost of that link. A mapping falls short of the bound by at
// least the reduced costs of its links, which gives a bound for each pair.
#include "solvers/subgraph/degree_bound.h"

#include <algorithm>

namespace generalize {
namespace {

size_t matrix_bytes(const SubgraphProblem& problem) {
  return bytes_for(problem.left.vertex_count,
                   bytes_for(problem.right.vertex_count, sizeof(uint64_t)));
}

// Calls visit(role, label, number of edges) for each role that the vertex has. `counts` is scratch
// space, all zeros before and after.
template <class Visit>
void for_each_role(const SubgraphProblem& problem, const Hypergraph& graph, uint32_t vertex,
                   Array<uint32_t>& counts, Visit&& visit) {
  const auto role_of = [&](Incidence at) {
    return problem.roles[graph.labels[at.edge]][at.position];
  };
  for (const Incidence at : graph.incidences[vertex])
    counts[role_of(at)] += graph.is_first_form(at.edge) ? 1 : 0;
  for (const Incidence at : graph.incidences[vertex]) {
    const uint32_t count = std::exchange(counts[role_of(at)], 0);
    if (count != 0) visit(role_of(at), graph.labels[at.edge], count);
  }
}

}  // namespace

std::optional<DegreeBound> DegreeBound::compute(const SubgraphProblem& problem, Budget& budget) {
  if (matrix_bytes(problem) > kMostCells * sizeof(uint64_t) ||
      !budget.fits(2 * matrix_bytes(problem)) || problem.label_bound() > INT64_MAX / 4 / kScale) {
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
      is_flipped_(problem.left.vertex_count > problem.right.vertex_count),
      rows_(is_flipped_ ? problem.right : problem.left),
      columns_(is_flipped_ ? problem.left : problem.right),
      matrix_(rows_.vertex_count, columns_.vertex_count, budget) {}

bool DegreeBound::fill(Budget& budget) {
  Array<uint32_t> counts(budget, problem_.roles.item_count());
  using Holder =
      std::pair<uint32_t, uint32_t>;  // a column with the role, and its number of edges in it
  const auto holders = Lists<Holder>::gather(counts.size(), budget, [&](auto&& add) {
    for (uint32_t column = 0; column < columns_.vertex_count; ++column) {
      budget.poll(4 * columns_.incidences[column].size());
      for_each_role(problem_, columns_, column, counts,
                    [&](uint32_t role, uint32_t, uint32_t count) {
                      add(role, Holder{column, count});
                    });
    }
  });
  for (uint32_t row = 0; row < rows_.vertex_count; ++row) {
    if (!budget.step(columns_.vertex_count)) return false;
    uint64_t* cells = matrix_.add_row();
    for_each_role(problem_, rows_, row, counts, [&](uint32_t role, uint32_t label, uint32_t count) {
      const size_t arity = problem_.roles[label].size();
      const uint64_t portion = (kScale * problem_.weights[label] + arity - 1) / arity;
      budget.poll(16 + holders[role].size());
      for (const auto& [column, other_count] : holders[role])
        cells[column] += portion * std::min(count, other_count);
    });
  }
  return true;
}

int64_t DegreeBound::with(EdgePair pair) const {
  const Span<uint32_t> rows = rows_.ends[is_flipped_ ? pair.right : pair.left];
  const Span<uint32_t> columns = columns_.ends[is_flipped_ ? pair.left : pair.right];
  int64_t total = total_;
  for (size_t k = 0; k < rows.size(); ++k) {
    total -= static_cast<int64_t>(prices_.row_price[rows[k]] + prices_.column_price[columns[k]] -
                                  matrix_.row(rows[k])[columns[k]]);
  }
  return total / kScale;
}

}  // namespace generalize
