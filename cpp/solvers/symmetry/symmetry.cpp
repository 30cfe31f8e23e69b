// Automorphisms by individualization and refinement, on a pair of partitions as in saucy.
//
// Is there one that sends u to v? Give u a cell of its own on the left, and v on the right, and
// refine both. If they split differently, there is none. Otherwise the cells correspond, and those
// of one vertex say where it goes. While a larger cell differs between the sides, choose an image
// for one of its vertices and refine again, with backtracking. Once all larger cells agree, their
// vertices can stay in place. So the cost follows what moves, and not the graph: swapping two twins
// or two of many components is cheap.
//
// Each permutation is checked against the arcs before it joins any orbits, so soundness rests on
// that check alone.
#include "solvers/symmetry/symmetry.h"

#include <algorithm>
#include <cassert>

#include "base/containers/polled.h"

namespace generalize {
namespace {

// More finds the last symmetries of regular graphs; less wastes less where they have none.
constexpr uint64_t kAmplePasses = 64;
constexpr uint64_t kAmpleForSmallGraphs = 1 << 14;

Refinement equitable_partition(const ColouredGraph& graph, Budget& budget) {
  Refinement partition(graph, budget);
  partition.refine();
  partition.take_trace();
  return partition;
}

void append_vertices(Array<uint32_t>& list, Span<uint32_t> vertices) {
  for (const uint32_t vertex : vertices) list.push_back(vertex);
}

}  // namespace

Symmetry::Symmetry(const ColouredGraph& graph, Budget& budget)
    : graph_(graph),
      budget_(budget),
      left_(equitable_partition(graph, budget)),
      right_(left_),
      generators_(budget),
      orbits_(graph.size(), budget),
      image_(budget, graph.size()),
      result_(budget),
      members_(budget),
      changed_(budget),
      branchings_(budget),
      untried_(budget),
      moves_(budget),
      mapped_arcs_(budget),
      wanted_arcs_(budget) {
  assert(!graph.has_transitions());
  polled_loop(graph.size(), budget,
              [&](size_t vertex) { image_[vertex] = static_cast<uint32_t>(vertex); });
}

uint64_t Symmetry::ample_effort() const {
  return kAmpleForSmallGraphs + kAmplePasses * graph_.extent();
}

void Symmetry::distinguish(Span<uint32_t> vertices) {
  if (is_trivial()) return;
  for (Refinement* side : {&right_, &left_}) {
    side->separate(vertices);
    side->refine();
    side->take_trace();
  }
}

void Symmetry::recolour(Span<uint32_t> colours) {
  assert(colours.size() <= graph_.size());
  Array<uint32_t> coloured(budget_);
  polled_loop(colours.size(), budget_, [&](size_t vertex) {
    if (colours[vertex] != 0 && lookalikes(vertex).size() > 1) coloured.push_back(vertex);
  });
  work_ += colours.size();
  polled_sort(coloured, budget_, [&](uint32_t vertex) { return colours[vertex]; });
  for (size_t first = 0, last = 0; first < coloured.size(); first = last) {
    while (last < coloured.size() && colours[coloured[last]] == colours[coloured[first]]) ++last;
    distinguish({&coloured[first], last - first});
  }
}

void Symmetry::undo(uint32_t mark) {
  left_.undo(mark);
  right_.undo(mark);
}

Span<uint32_t> Symmetry::orbit(uint32_t vertex, uint64_t effort) {
  start(effort);
  result_.assign(1, vertex);
  if (lookalikes(vertex).size() == 1) return result_;
  members_.clear();
  append_vertices(members_, lookalikes(vertex));
  const uint32_t base = mark();
  const uint64_t trace = individualize(left_, vertex);
  for (const uint32_t other : members_) {
    if (least_in_orbit(other) != least_in_orbit(vertex) && !is_spent()) map_onto(other, trace);
  }
  left_.undo(base);
  for (const uint32_t other : members_) {
    if (other != vertex && least_in_orbit(other) == least_in_orbit(vertex))
      result_.push_back(other);
  }
  return result_;
}

Span<uint32_t> Symmetry::orbits(uint64_t effort) {
  start(effort);
  for (uint32_t cell = 0; cell < mark() && !is_trivial() && !is_spent(); ++cell) {
    budget_.poll(2);
    if (left_.members(cell).size() > 1) find_orbits_in(cell);
  }
  result_.resize(graph_.size());
  for (uint32_t vertex = 0; vertex < graph_.size(); ++vertex)
    result_[vertex] = least_in_orbit(vertex);
  return result_;
}

// Only the vertices that a generator moves are in an orbit with others, so forgetting the last call
// costs no more than it found.
void Symmetry::start(uint64_t effort) {
  limit_ = work() + std::min(effort, UINT64_MAX - work());
  for (uint32_t i = 0; i < generators_.size(); ++i) {
    budget_.poll(generators_[i].size());
    for (const Move move : generators_[i]) orbits_.isolate(move.from);
  }
  generators_.clear();
}

uint32_t Symmetry::least_in_orbit(uint32_t vertex) {
  ++work_;
  budget_.poll(4);
  return orbits_.find(vertex);
}

// Each vertex is tried against one of each orbit so far, if that has left the same trace.
void Symmetry::find_orbits_in(uint32_t cell) {
  members_.clear();
  append_vertices(members_, left_.members(cell));
  if (std::all_of(members_.begin(), members_.end(), [&](uint32_t vertex) {
        return least_in_orbit(vertex) == least_in_orbit(members_[0]);
      })) {
    return;
  }
  polled_sort(members_, budget_, [](uint32_t vertex) { return vertex; });
  const uint32_t base = mark();
  Array<std::pair<uint64_t, uint32_t>> leaders(budget_);
  for (const uint32_t vertex : members_) {
    if (is_spent()) return;
    if (least_in_orbit(vertex) != vertex) continue;
    const uint64_t trace = individualize(left_, vertex);
    work_ += leaders.size();
    budget_.poll(leaders.size());
    if (std::none_of(leaders.begin(), leaders.end(), [&](const auto& leader) {
          return leader.first == trace && !is_spent() && map_onto(leader.second, trace);
        })) {
      leaders.push_back({trace, vertex});
    }
    left_.undo(base);
  }
}

uint64_t Symmetry::individualize(Refinement& side, uint32_t vertex) {
  side.separate({&vertex, 1});
  side.refine();
  return side.take_trace();
}

// Looks for an automorphism that sends the vertex just individualized on the left to `image`.
bool Symmetry::map_onto(uint32_t image, uint64_t trace) {
  const uint32_t left_cells = left_.cell_count();
  const uint32_t right_cells = right_.cell_count();
  changed_.clear();
  branchings_.clear();
  untried_.clear();
  bool found = false;
  uint32_t cursor = 0;
  for (bool alive = follow(image, trace); alive && !found;) {
    found = !choose(cursor) && keep_if_automorphism();
    alive = found || try_next(cursor);
  }
  left_.undo(left_cells);
  right_.undo(right_cells);
  return found;
}

// Makes on the right the step that the left is ahead by. False if they come out differently.
bool Symmetry::follow(uint32_t image, uint64_t trace) {
  const uint32_t first = right_.cell_count();
  if (individualize(right_, image) != trace || right_.cell_count() != left_.cell_count())
    return false;
  // Traces may collide, and the rest relies on cells of equal size.
  for (uint32_t cell = first; cell < left_.cell_count(); ++cell) {
    if (!left_.was_split_like(right_, cell)) return false;
  }
  for (const Refinement* side : {&left_, &right_}) {
    for (uint32_t cell = first; cell < side->cell_count(); ++cell)
      append_vertices(changed_, side->members(cell));
  }
  return true;
}

// Individualizes on the left a vertex that has to move and has no image yet, if there is one.
bool Symmetry::choose(uint32_t& cursor) {
  for (; cursor < changed_.size(); ++cursor, budget_.poll(4)) {
    const uint32_t vertex = changed_[cursor];
    const uint32_t cell = left_.cell_of(vertex);
    if (cell == right_.cell_of(vertex) || left_.members(cell).size() == 1) continue;
    Branching branching{};
    branching.cell = cell;
    branching.cells_before = left_.cell_count();
    branching.cursor = cursor;
    branching.changed = static_cast<uint32_t>(changed_.size());
    branching.first_untried = static_cast<uint32_t>(untried_.size());
    branching.guess = guess_image(vertex);
    branching.trace = individualize(left_, vertex);
    branching.cells_after = left_.cell_count();
    untried_.push_back(branching.guess);
    branchings_.push_back(branching);
    return true;
  }
  return false;
}

// The image that moves the fewest others: the one that closes a cycle, or one that must move
// anyway.
uint32_t Symmetry::guess_image(uint32_t vertex) {
  const uint32_t cell = left_.cell_of(vertex);
  uint32_t origin = vertex;
  for (; right_.members(right_.cell_of(origin)).size() == 1; ++work_)
    origin = left_.members(right_.cell_of(origin))[0];
  if (right_.cell_of(origin) == cell) return origin;
  const Span<uint32_t> images = right_.members(cell);
  return *std::find_if(images.begin(), images.end(), [&](uint32_t image) {
    ++work_;
    budget_.poll(2);
    return left_.cell_of(image) != cell;
  });
}

// Takes the next image that fits, of the latest branching that has one.
bool Symmetry::try_next(uint32_t& cursor) {
  while (!branchings_.empty() && !is_spent()) {
    Branching& branching = branchings_.back();
    left_.undo(branching.cells_after);
    right_.undo(branching.cells_before);
    changed_.resize(branching.changed);
    cursor = branching.cursor;
    if (untried_.size() > branching.first_untried) {
      const uint32_t image = untried_.back();
      untried_.pop_back();
      if (follow(image, branching.trace)) return true;
    } else if (!std::exchange(branching.is_listed, true)) {
      for (const uint32_t image : right_.members(branching.cell)) {
        if (image != branching.guess) untried_.push_back(image);
      }
      work_ += right_.members(branching.cell).size();
    } else {
      branchings_.pop_back();
    }
  }
  return false;
}

bool Symmetry::keep_if_automorphism() {
  moves_.clear();
  for (const uint32_t vertex : changed_) {
    budget_.poll(4);
    const uint32_t cell = left_.cell_of(vertex);
    if (cell == right_.cell_of(vertex) || image_[vertex] != vertex) continue;
    assert(right_.members(cell).size() == 1);
    image_[vertex] = right_.members(cell)[0];
    moves_.push_back({vertex, image_[vertex]});
  }
  const bool holds =
      std::all_of(moves_.begin(), moves_.end(), [&](Move move) { return keeps_arcs(move); });
  for (const Move move : moves_) {
    image_[move.from] = move.from;
    if (!holds) continue;
    generators_.add(move);
    orbits_.unite(least_in_orbit(move.from), least_in_orbit(move.to));
  }
  if (holds) generators_.close();
  return holds;
}

// Each arc is listed at both ends, so those of the vertices that move are all that can change.
bool Symmetry::keeps_arcs(Move move) {
  assert(graph_.colour(move.from) == graph_.colour(move.to));
  mapped_arcs_.clear();
  wanted_arcs_.clear();
  for (const auto [kind, vertex] : graph_.neighbours(move.from))
    mapped_arcs_.push_back(pair_key(kind, image_[vertex]));
  for (const auto [kind, vertex] : graph_.neighbours(move.to))
    wanted_arcs_.push_back(pair_key(kind, vertex));
  work_ += 1 + mapped_arcs_.size() + wanted_arcs_.size();
  for (Array<uint64_t>* arcs : {&mapped_arcs_, &wanted_arcs_})
    polled_sort(*arcs, budget_, [](uint64_t arc) { return arc; });
  return std::equal(mapped_arcs_.begin(), mapped_arcs_.end(), wanted_arcs_.begin(),
                    wanted_arcs_.end());
}

}  // namespace generalize
