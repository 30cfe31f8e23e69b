// A common subgraph is a packing of connected pieces, no two of which share a vertex. Give each
// vertex of both graphs a price p >= 0, such that
//
//   weight(piece) <= the sum of p over its vertices on both sides, for every piece.
//
// Then the sum of all prices is a bound. The best prices solve the dual of the set packing
// relaxation (a Dantzig-Wolfe reformulation). They can be equal within an orbit, so the program has
// a row for each orbit, and needs only one of each set of symmetric pieces. It knows, for one, that
// a long path cut into paths of four edges spends five vertices on each.
//
// Prices on the vertices of one graph alone bound each of its components, and can be rounded down
// for each (Chvatal-Gomory rounding). So a ring of six holds 4 edges of such paths, and not 4.8.
//
// The program is solved in floating point, but the prices are then checked in integers.
#include "solvers/subgraph/mapping/piece_bound.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "base/containers/union_find.h"
#include "solvers/packing.h"
#include "solvers/subgraph/mapping/fragments.h"

namespace generalize {
namespace {

// The simplex method keeps a square matrix of this side.
constexpr uint32_t kMostOrbits = 512;
// So that sums of prices fit.
constexpr int64_t kMostWeight = int64_t{1} << 24;
// Of the simplex method's arithmetic, so much takes as long as a step of the search.
constexpr uint64_t kOperationsPerStep = 256;

// Each piece as a column: the orbits of its vertices, sorted.
class PieceLister {
 public:
  PieceLister(const GraphPair& graphs, uint64_t effort, Budget& budget)
      : graphs_(graphs),
        effort_(effort),
        budget_(budget),
        match_(graphs, budget),
        program_(budget),
        columns_(budget),
        stack_(budget) {
    Fragments(graphs, budget).survey(match_, survey_, budget);
    Numbering rows(budget);
    for (uint32_t vertex = 0; vertex < graphs.vertex_count(); ++vertex) {
      const uint32_t side = vertex < graphs.first_vertices ? 0 : 1;
      row_of_vertex.push_back(rows(pair_key(side, survey_.vertex_orbits[vertex])));
      program_.capacities.resize(rows.size());
      ++program_.capacities[row_of_vertex.back()];
    }
  }

  // Null if the effort ran out.
  const PackingProgram* run() {
    if (program_.capacities.size() > kMostOrbits) return nullptr;
    const Array<uint32_t>& orbits = survey_.edge_orbits;
    for (uint32_t seed = match_.first_live(); seed != kNone; seed = match_.first_live()) {
      FlatMap<uint32_t> first_of_orbit;
      for (PartialMatch::Cursor cursor; const auto partner = match_.next_partner(seed, cursor);) {
        if (*first_of_orbit.insert(orbits[partner->edge], partner->edge).first != partner->edge)
          continue;
        const PartialMatch::Mark mark = match_.mark();
        match_.match(seed, *partner);
        if (!list_extensions()) return nullptr;
        match_.undo(mark);
      }
      Array<uint32_t> orbit;
      for (uint32_t edge = seed; edge < graphs_.first_edges; ++edge) {
        if (orbits[edge] == orbits[seed]) orbit.push_back(edge);
      }
      match_.give_up(orbit);
    }
    return &program_;
  }

  Array<uint32_t> row_of_vertex;

 private:
  struct Level {
    PartialMatch::Mark mark;
    uint32_t edge;
    PartialMatch::Cursor cursor;
  };

  bool list_extensions() {
    for (;;) {
      const uint64_t cost = 1 + graphs_.first_vertices / 16;
      if (effort_ < cost || !budget_.step()) return false;
      effort_ -= cost;
      if (const uint32_t edge = match_.first_attached(); edge != kNone) {
        stack_.push_back({match_.mark(), edge, {}});
      } else {
        add_piece();
        if (stack_.empty()) return true;
        match_.undo(stack_.back().mark);
      }
      const uint32_t edge = stack_.back().edge;
      if (const auto partner = match_.next_partner(edge, stack_.back().cursor)) {
        match_.match(edge, *partner);
      } else {
        stack_.pop_back();
        match_.give_up({&edge, 1});
      }
    }
  }

  void add_piece() {
    rows_.clear();
    for (uint32_t vertex = 0; vertex < graphs_.first_vertices; ++vertex) {
      const uint32_t mate = match_.mates()[vertex];
      if (mate != kNone) rows_.append({row_of_vertex[vertex], row_of_vertex[mate]});
    }
    polled_sort(rows_, budget_, [](uint32_t row) { return row; });
    const uint32_t column = columns_(rows_);
    if (column == program_.columns.size()) {
      for (const uint32_t row : rows_) program_.columns.add(row);
      program_.columns.close();
      program_.weights.push_back(0);
    }
    program_.weights[column] = std::max(program_.weights[column], match_.weight());
  }

  const GraphPair& graphs_;
  uint64_t effort_;
  Budget& budget_;
  PartialMatch match_;
  Survey survey_;
  PackingProgram program_;
  SequenceNumbering columns_;
  Array<Level> stack_;
  Array<uint32_t> rows_;
};

// The program without the rows of the other side.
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

// Weights are whole numbers, so each group's prices are rounded down by themselves.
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

Array<uint32_t> components_of_vertices(const GraphPair& graphs, Budget& budget) {
  UnionFind components(graphs.vertex_count(), budget);
  for (uint32_t edge = 0; edge < graphs.edge_count(); ++edge) {
    budget.poll(4 * graphs.ends[edge].size());
    for (const GraphPair::End end : graphs.ends[edge])
      components.unite(graphs.ends[edge][0].vertex, end.vertex);
  }
  Array<uint32_t> result(budget);
  for (uint32_t vertex = 0; vertex < graphs.vertex_count(); ++vertex)
    result.push_back(components.find(vertex));
  return result;
}

}  // namespace

std::optional<PieceBound> PieceBound::compute(const GraphPair& graphs, uint64_t effort,
                                              Budget& budget) {
  if (graphs.problem.label_bound() > kMostWeight || graphs.edge_count() > Fragments::kMostEdges)
    return std::nullopt;
  try {
    PieceLister lister(graphs, effort, budget);
    const PackingProgram* both_sides = lister.run();
    if (both_sides == nullptr) return std::nullopt;
    PieceBound bound;
    const auto price = [&](const PackingProgram& program, Span<uint32_t> group_of_vertex) {
      const std::optional<Array<int64_t>> of_rows =
          packing_prices(program, kPriceScale, effort * kOperationsPerStep, budget);
      if (!of_rows) return false;
      Array<int64_t> of_vertices(budget);
      for (const uint32_t row : lister.row_of_vertex) of_vertices.push_back((*of_rows)[row]);
      bound.add(group_of_vertex, of_vertices, budget);
      return true;
    };
    if (!price(*both_sides, Array<uint32_t>(budget, graphs.vertex_count()))) return std::nullopt;

    const Array<uint32_t> components = components_of_vertices(graphs, budget);
    for (const auto& [first, end] : {std::pair(0U, graphs.first_vertices),
                                     std::pair(graphs.first_vertices, graphs.vertex_count())}) {
      if (std::equal(components.begin() + first + 1, components.begin() + end, &components[first]))
        continue;
      price(one_side_of(*both_sides, {&lister.row_of_vertex[first], end - first}, budget),
            components);
    }
    return bound;
  } catch (const OverMemoryLimit&) {
    return std::nullopt;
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

int64_t PieceBound::on_rest(const PartialMatch& match) const {
  const auto is_free = [&](uint32_t vertex) {
    return match.mates()[vertex] == kNone && match.live_degree(vertex) != 0;
  };
  int64_t rest = on_all_;
  for (const Cover& cover : covers_) rest = std::min(rest, rounded_total(cover, is_free));
  return match.weight() + rest;
}

}  // namespace generalize
