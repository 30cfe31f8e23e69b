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
// The program is solved in floating point, but the prices are then checked in integers.
#include "solvers/subgraph/mapping/piece_bound.h"

#include <algorithm>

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
    const std::vector<uint32_t>& orbits = survey_.edge_orbits;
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
      std::vector<uint32_t> orbit;
      for (uint32_t edge = seed; edge < graphs_.first_edges; ++edge) {
        if (orbits[edge] == orbits[seed]) orbit.push_back(edge);
      }
      match_.give_up(orbit);
    }
    return &program_;
  }

  std::vector<uint32_t> row_of_vertex;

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
      if (mate != kNone) rows_.insert(rows_.end(), {row_of_vertex[vertex], row_of_vertex[mate]});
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
  std::vector<uint32_t> rows_;
};

}  // namespace

std::optional<PieceBound> PieceBound::compute(const GraphPair& graphs, uint64_t effort,
                                              Budget& budget) {
  if (graphs.problem.label_bound() > kMostWeight || graphs.edge_count() > Fragments::kMostEdges)
    return std::nullopt;
  try {
    PieceLister lister(graphs, effort, budget);
    const PackingProgram* program = lister.run();
    if (program == nullptr) return std::nullopt;
    const std::optional<std::vector<int64_t>> prices =
        packing_prices(*program, kPriceScale, effort * kOperationsPerStep, budget);
    if (!prices) return std::nullopt;
    PieceBound bound;
    for (const uint32_t row : lister.row_of_vertex) {
      bound.prices_.push_back((*prices)[row]);
      bound.total_ += (*prices)[row];
    }
    return bound;
  } catch (const OverMemoryLimit&) {
    return std::nullopt;
  }
}

int64_t PieceBound::on_rest(const PartialMatch& match) const {
  int64_t total = 0;
  for (uint32_t vertex = 0; vertex < prices_.size(); ++vertex) {
    if (prices_[vertex] != 0 && match.mates()[vertex] == kNone && match.live_degree(vertex) != 0)
      total += prices_[vertex];
  }
  return match.weight() + total / kPriceScale;
}

}  // namespace generalize
