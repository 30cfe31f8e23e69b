// Give each vertex of both graphs a price p >= 0, such that
//
//   weight(piece) <= the sum of p over its vertices on both sides, for every piece.
//
// The pieces of an answer share no vertex, so the sum of all prices is a bound. The lowest such
// prices solve the dual of the linear relaxation of set packing. They can be equal within an orbit,
// so the program has a row for each orbit of vertices, and needs a column for only one of each set
// of symmetric pieces. For example, it finds that a long path that is cut into paths of four edges
// spends five vertices on each.
//
// Prices on the vertices of one graph alone bound each of its components separately. Weights are
// integers, so each of those bounds can be rounded down (Chvatal-Gomory rounding). A ring of six
// then holds 4 edges of such paths, and not 4.8.
//
// The program is solved in floating point, but packing_prices() checks the prices in integers.
#include "solvers/subgraph/mapping/piece_bound.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "base/containers/union_find.h"
#include "base/techniques.h"
#include "solvers/packing.h"
#include "solvers/subgraph/mapping/fragments.h"

namespace generalize {
namespace {

// The simplex method keeps a square matrix with a row for each orbit.
constexpr uint32_t kMostOrbits = 512;
// With heavier problems, sums of prices could overflow.
constexpr int64_t kMostWeight = int64_t{1} << 24;
// The simplex method does about this many arithmetic operations in a unit of Work.
constexpr uint64_t kOperationsPerWork = 2;

// Lists the pieces as the columns of a PackingProgram. A column has the row of each vertex of the
// piece, and the capacity of a row is the size of its orbit.
class PieceLister {
 public:
  PieceLister(const BothGraphs& graphs, Budget& budget)
      : graphs_(graphs),
        budget_(budget),
        mapping_(graphs, budget),
        program_(budget),
        columns_(budget),
        stack_(budget) {
    Fragments(graphs, budget).survey(mapping_, survey_, budget);
    Numbering rows(budget);
    for (uint32_t vertex = 0; vertex < graphs.vertex_count(); ++vertex) {
      const uint32_t side = vertex < graphs.decided_vertices ? 0 : 1;
      row_of_vertex.push_back(rows(pair_key(side, survey_.vertex_orbits[vertex])));
      program_.capacities.resize(rows.size());
      ++program_.capacities[row_of_vertex.back()];
    }
  }

  size_t row_count() const { return program_.capacities.size(); }

  // Gives null if that takes more than `work`. Every piece is symmetric to one that holds the first
  // edge of some orbit, its seed, and no edge of the orbits before.
  const PackingProgram* run(Work work) {
    deadline_ = budget_.work() + work;
    const Array<uint32_t>& orbits = survey_.edge_orbits;
    for (uint32_t seed = mapping_.first_live(); seed != kNone; seed = mapping_.first_live()) {
      FlatMap<uint32_t> first_of_orbit;
      for (PartialMapping::Cursor cursor;
           const auto partner = mapping_.next_partner(seed, cursor);) {
        if (*first_of_orbit.insert(orbits[partner->edge], partner->edge).first != partner->edge)
          continue;
        const PartialMapping::Mark mark = mapping_.mark();
        mapping_.match(seed, *partner);
        if (!list_extensions()) return nullptr;
        mapping_.undo(mark);
      }
      Unleased<uint32_t> orbit;
      for (uint32_t edge = seed; edge < graphs_.decided_edges; ++edge) {
        if (orbits[edge] == orbits[seed]) orbit.push_back(edge);
      }
      mapping_.give_up(orbit);
    }
    return &program_;
  }

  Unleased<uint32_t> row_of_vertex;

 private:
  struct Level {
    PartialMapping::Mark mark;
    uint32_t edge;
    PartialMapping::Cursor cursor;
  };

  // Lists every piece that extends the mapping, depth first: an attached edge is matched with each
  // partner and then given up, and a piece is complete when no edge is attached. Gives false if it
  // had to stop.
  bool list_extensions() {
    for (;;) {
      if (budget_.work() > deadline_ || !budget_.step()) return false;
      if (const uint32_t edge = mapping_.first_attached(); edge != kNone) {
        stack_.push_back({mapping_.mark(), edge, {}});
      } else {
        add_piece();
        if (stack_.empty()) return true;
        mapping_.undo(stack_.back().mark);
      }
      const uint32_t edge = stack_.back().edge;
      if (const auto partner = mapping_.next_partner(edge, stack_.back().cursor)) {
        mapping_.match(edge, *partner);
      } else {
        stack_.pop_back();
        mapping_.give_up({&edge, 1});
      }
    }
  }

  // Of the pieces with the same rows, only the heaviest matters.
  void add_piece() {
    rows_.clear();
    budget_.poll(2 * size_t{graphs_.decided_vertices});
    for (uint32_t vertex = 0; vertex < graphs_.decided_vertices; ++vertex) {
      const uint32_t mate = mapping_.mates()[vertex];
      if (mate != kNone) rows_.append({row_of_vertex[vertex], row_of_vertex[mate]});
    }
    polled_sort(rows_, budget_, [](uint32_t row) { return row; });
    const uint32_t column = columns_(rows_);
    if (column == program_.columns.size()) {
      for (const uint32_t row : rows_) program_.columns.add(row);
      program_.columns.close();
      program_.weights.push_back(0);
    }
    program_.weights[column] = std::max(program_.weights[column], mapping_.weight());
  }

  const BothGraphs& graphs_;
  Work deadline_ = 0;
  Budget& budget_;
  PartialMapping mapping_;
  Survey survey_;
  PackingProgram program_;
  SequenceNumbering columns_;
  Array<Level> stack_;
  Unleased<uint32_t> rows_;
};

// The same program, with columns that use only `own_rows`.
PackingProgram one_side_of(const PackingProgram& whole, Span<uint32_t> own_rows, Budget& budget) {
  Array<uint8_t> is_own(budget, whole.capacities.size());
  for (const uint32_t row : own_rows) is_own[row] = 1;
  PackingProgram program = whole;
  program.columns.clear();
  for (uint32_t column = 0; column < whole.columns.size(); ++column) {
    budget.poll(whole.columns[column].size());
    for (const uint32_t row : whole.columns[column]) {
      if (is_own[row] != 0) program.columns.add(row);
    }
    program.columns.close();
  }
  return program;
}

// The total price of the vertices for which counts(vertex) holds, as a weight. Each group is
// rounded down by itself.
template <class Cover, class Counts>
int64_t rounded_total(const Cover& cover, const Counts& counts) {
  int64_t total = 0;
  for (uint32_t group = 0; group < cover.size(); ++group) {
    int64_t sum = 0;
    for (const auto& [vertex, amount] : cover[group]) sum += counts(vertex) ? amount : 0;
    total += sum / PieceBound::kPriceScale;
  }
  return total;
}

Array<uint32_t> components_of_vertices(const BothGraphs& graphs, Budget& budget) {
  UnionFind components(graphs.vertex_count(), budget);
  for (uint32_t edge = 0; edge < graphs.edge_count(); ++edge) {
    budget.poll(4 * graphs.ends[edge].size());
    for (const BothGraphs::End end : graphs.ends[edge])
      components.unite(graphs.ends[edge][0].vertex, end.vertex);
  }
  Array<uint32_t> result(budget);
  for (uint32_t vertex = 0; vertex < graphs.vertex_count(); ++vertex)
    result.push_back(components.find(vertex));
  return result;
}

}  // namespace

PieceBound::Attempt PieceBound::compute(const BothGraphs& graphs, Work work, Budget& budget) {
  if (graphs.problem.label_bound() > kMostWeight || graphs.edge_count() > Fragments::kMostEdges)
    return {};
  try {
    PieceLister lister(graphs, budget);
    if (lister.row_count() > kMostOrbits) return {};
    const PackingProgram* both_sides = lister.run(work);
    if (both_sides == nullptr) return {std::nullopt, true};
    PieceBound bound;
    const auto price = [&](const PackingProgram& program, Span<uint32_t> group_of_vertex) {
      const std::optional<Array<int64_t>> of_rows =
          packing_prices(program, kPriceScale, work * kOperationsPerWork, budget);
      if (!of_rows) return false;
      Array<int64_t> of_vertices(budget);
      for (const uint32_t row : lister.row_of_vertex) of_vertices.push_back((*of_rows)[row]);
      bound.add(group_of_vertex, of_vertices, budget);
      return true;
    };
    if (!price(*both_sides, Array<uint32_t>(budget, graphs.vertex_count())))
      return {std::nullopt, true};
    if (!budget.uses(Technique::kPieceRounding)) return {std::move(bound)};

    const Array<uint32_t> components = components_of_vertices(graphs, budget);
    for (const auto& [first, end] : {std::pair(0U, graphs.decided_vertices),
                                     std::pair(graphs.decided_vertices, graphs.vertex_count())}) {
      // A connected graph has only one component to round.
      if (std::equal(components.begin() + first + 1, components.begin() + end, &components[first]))
        continue;
      const int64_t before = bound.on_all_;
      price(one_side_of(*both_sides, {&lister.row_of_vertex[first], end - first}, budget),
            components);
      budget.count(Technique::kPieceRounding, before - bound.on_all_);
    }
    return {std::move(bound)};
  } catch (const OverMemoryLimit&) {
    return {};
  }
}

// A cover that is weaker at the root than one before it is not worth its time at each node.
void PieceBound::add(Span<uint32_t> group_of_vertex, Span<int64_t> price_of_vertex,
                     Budget& budget) {
  Numbering groups(budget);
  for (const uint32_t group : group_of_vertex) groups(group);
  Cover cover = Cover::gather(groups.size(), budget, [&](auto&& add) {
    for (uint32_t vertex = 0; vertex < price_of_vertex.size(); ++vertex) {
      if (price_of_vertex[vertex] != 0)
        add(groups(group_of_vertex[vertex]), Price{vertex, price_of_vertex[vertex]});
    }
  });
  const int64_t bound = rounded_total(cover, [](uint32_t) { return true; });
  if (bound > on_all_) return;
  on_all_ = bound;
  covers_.push_back(std::move(cover));
}

int64_t PieceBound::on_rest(const PartialMapping& mapping) const {
  const auto is_free = [&](uint32_t vertex) {
    return mapping.mates()[vertex] == kNone && mapping.live_degree(vertex) != 0;
  };
  int64_t rest = on_all_;
  for (const Cover& cover : covers_) rest = std::min(rest, rounded_total(cover, is_free));
  return mapping.weight() + rest;
}

}  // namespace generalize
