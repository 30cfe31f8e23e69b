// An automorphism of either goal maps answers to answers of the same score. If it also keeps each
// variable that has been chosen, and maps site m to site n, then every answer with m has a twin
// with n in the same subproblem. So once the branch with n is searched, the other may rule out all
// of n's orbit: orbital branching. The orbit of a pair of terms is the product of their orbits.
//
// What has been ruled out before need not be symmetric. Take the first branch that holds a best
// answer: if the twin broke an earlier exclusion, an earlier branch would hold one too.
#include "algorithms/cutting/exact/orbits.h"

#include <algorithm>

#include "solvers/symmetry/symmetry.h"
#include "terms/laws.h"

namespace generalize::cutting {
namespace {

// A symmetry maps a literal only to one of the same colour. Each block has a colour, and each
// literal of a forced or forbidden pair has one of its own. A literal that can't be paired gets 0.
Array<uint64_t> colour_literals(const PairTable& table, size_t side, Budget& budget) {
  Array<uint64_t> colours(budget, goal_of(table.problem, side).size(), 0);
  for (uint32_t block = 0; block < table.blocks.size(); ++block) {
    for (const uint32_t literal : members(table.blocks[block], side))
      colours[literal] = pair_key(1, block);
  }
  for (const Pairing* pairs : {&table.problem.forced, &table.problem.forbidden}) {
    for (const Match match : *pairs)
      colours[literal_of(match, side)] = pair_key(2, literal_of(match, side));
  }
  return colours;
}

FlatMap<bool> symbols_in(const TermStore& store, const Goal& goal, Budget& budget) {
  FlatMap<bool> symbols(budget);
  FlatMap<bool> seen(budget);
  Array<TermId> pending(budget);
  for (const TermId literal : goal) pending.push_back(literal);
  while (!pending.empty()) {
    const TermId term = pending.back();
    pending.pop_back();
    budget.poll();
    if (store.is_variable(term) || !seen.insert(term, true).second) continue;
    symbols[store.symbol(term)] = true;
    for (uint32_t i = 0; i < store.arity(term); ++i) pending.push_back(store.arg(term, i));
  }
  return symbols;
}

// Arguments that the laws let swap freely have one label.
uint32_t label_of(const TermStore& store, TermId term, uint32_t position) {
  const PermutationGroup* group = store.laws() ? store.laws()->group(store.symbol(term)) : nullptr;
  if (group == nullptr) return position;
  for (const Positions& cell : group->cells()) {
    if (std::binary_search(cell.begin(), cell.end(), position)) return cell[0];
  }
  return position;
}

}  // namespace

// The vertices are the literals, and then their subterms. A term whose symbol the other goal lacks
// can only be cut, so it counts as a variable: that gives ground facts their symmetry.
struct Orbits::GoalSymmetry {
  GoalSymmetry(const PairTable& table, size_t side, Budget& budget)
      : graph(budget), vertex_of(budget), marks(budget) {
    const TermStore& store = table.problem.store;
    const FlatMap<bool> shared = symbols_in(store, goal_of(table.problem, 1 - side), budget);
    const Array<uint64_t> colours = colour_literals(table, side, budget);
    // It holds the term of each vertex, or kNoTerm if its arguments do not matter.
    Array<TermId> opened(budget);
    for (uint32_t literal = 0; literal < colours.size(); ++literal) {
      graph.add_vertex(colours[literal] != 0 ? colours[literal] : pair_key(2, literal));
      opened.push_back(colours[literal] != 0 ? goal_of(table.problem, side)[literal] : kNoTerm);
    }
    for (uint32_t vertex = 0; vertex < opened.size(); ++vertex) {
      const TermId term = opened[vertex];
      for (uint32_t i = 0; term != kNoTerm && i < store.arity(term); ++i) {
        const TermId arg = store.arg(term, i);
        const auto [number, is_new] = vertex_of.insert(arg, graph.size());
        if (is_new) {
          const bool is_shared = !store.is_variable(arg) && shared.contains(store.symbol(arg));
          graph.add_vertex(is_shared ? pair_key(3, store.symbol(arg)) : 0);
          opened.push_back(is_shared ? arg : kNoTerm);
        }
        graph.add_arc(vertex, label_of(store, term, i), *number);
      }
    }
    graph.close();
    symmetry.emplace(graph, budget);
    whole = confined = symmetry->mark();
    marks.resize(graph.size());
  }

  uint32_t vertex(TermId term) const {
    assert(vertex_of.contains(term));
    return *vertex_of.find(term);
  }

  ColouredGraph graph;
  FlatMap<uint32_t> vertex_of;
  Array<uint8_t> marks;
  std::optional<Symmetry> symmetry;
  // These are states to undo to: with nothing fixed, and with only what confine() asked for.
  uint32_t whole = 0;
  uint32_t confined = 0;
};

Orbits::Orbits(const PairTable& table, Budget& budget) : table_(table), budget_(budget) {}
Orbits::Orbits(Orbits&&) noexcept = default;
Orbits::~Orbits() = default;

Orbits::GoalSymmetry& Orbits::goal(size_t side) {
  if (!goals_[side]) goals_[side] = std::make_unique<GoalSymmetry>(table_, side, budget_);
  return *goals_[side];
}

// Narrows the symmetries of one goal to those that keep the term of each variable in place.
Orbits::GoalSymmetry& Orbits::stabilizer(size_t side, const Decisions& decisions) {
  GoalSymmetry& own = goal(side);
  own.symmetry->undo(own.confined);
  budget_.poll(decisions.sites.size());
  for (size_t n = 0; n < decisions.sites.size() && !own.symmetry->is_trivial(); ++n) {
    if (!is_variable(decisions.sites[n])) continue;
    own.symmetry->fix(own.vertex(image(table_.sites[n].terms, side)));
  }
  return own;
}

size_t Orbits::rule_out_twins(uint32_t site, const Residual& residual, Decisions& decisions) {
  uint64_t size = 1;
  for (size_t side = 0; side < 2; ++side) {
    GoalSymmetry& own = goal(side);
    const uint32_t vertex = own.vertex(image(table_.sites[site].terms, side));
    std::fill(own.marks.begin(), own.marks.end(), 0);
    own.marks[vertex] = 1;
    own.symmetry->undo(own.confined);
    if (own.symmetry->lookalikes(vertex).size() == 1) continue;
    Symmetry& symmetry = *stabilizer(side, decisions).symmetry;
    const Span<uint32_t> orbit = symmetry.orbit(vertex, symmetry.ample_effort());
    for (const uint32_t member : orbit) own.marks[member] = 1;
    size *= orbit.size();
  }
  if (size == 1) return 0;
  size_t twins = 0;
  for (const Residual::OpenSite& open : residual.open) {
    budget_.poll();
    const auto is_marked = [&](size_t side) {
      const GoalSymmetry& own = *goals_[side];
      return own.marks[own.vertex(image(table_.sites[open.site].terms, side))] != 0;
    };
    if (open.site == site || !is_marked(0) || !is_marked(1)) continue;
    decisions.sites[open.site] = State::kOut;
    ++twins;
  }
  return twins;
}

void Orbits::confine(size_t side, Span<uint32_t> literals) {
  GoalSymmetry& own = goal(side);
  own.symmetry->undo(own.whole);
  if (!literals.empty()) own.symmetry->distinguish(literals);
  own.confined = own.symmetry->mark();
}

void Orbits::join_images(size_t side, const Lists<uint32_t>& parts, const Decisions& decisions,
                         UnionFind& joined) {
  constexpr uint32_t kNoPart = UINT32_MAX;
  Symmetry& symmetry = *stabilizer(side, decisions).symmetry;
  if (symmetry.is_trivial()) return;
  Array<uint32_t> part_of(budget_, goal(side).graph.size(), kNoPart);
  for (uint32_t part = 0; part < parts.size(); ++part) {
    for (const uint32_t literal : parts[part]) part_of[literal] = part;
  }
  symmetry.orbits(symmetry.ample_effort());
  FlatMap<uint32_t> moved(budget_);
  // Two parts are joined only if one generator moves all literals of the one into the other.
  for (uint32_t k = 0; k < symmetry.generators().size(); ++k) {
    moved.clear();
    for (const Symmetry::Move move : symmetry.generators()[k]) {
      budget_.poll();
      const uint32_t from = part_of[move.from];
      const uint32_t to = part_of[move.to];
      if (from == kNoPart || to == kNoPart || parts[from].size() != parts[to].size()) continue;
      if (++moved[pair_key(from, to)] == parts[from].size()) joined.unite(from, to);
    }
  }
}

}  // namespace generalize::cutting
