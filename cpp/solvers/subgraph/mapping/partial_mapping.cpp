// The bound counts, for each label, the most pairs that the live edges can still give. Two
// arguments limit that number, and both are kept up to date in time proportional to the degrees of
// the vertices that are linked.
//
// Classes (partition refinement, as in McSplit, but on edges). An edge can only be matched within
// its class. So a class gives at most as many pairs as its smaller side has edges, and if one side
// is empty, the edges of the other are no longer live.
//
// Degree sequences. If two unmapped vertices become mates, they match at most the smaller of their
// degrees in each role. The best case links the vertices in order of degree. Its total is the sum,
// over all d, of the number of vertices with a degree above d, on the side that has fewer. Add the
// ends at mapped vertices, of which the classes allow one for each pair, and that is the capacity
// of the role. Each pair uses one unit of it for each position that has the role.
#include "solvers/subgraph/mapping/partial_mapping.h"

#include <algorithm>
#include <cassert>

#include "base/containers/polled.h"
#include "base/techniques.h"

namespace generalize {
namespace {

constexpr uint32_t kAttachedBits = 32;
constexpr size_t kFirstChanges = 512;

uint32_t smaller(std::array<uint32_t, 2> counts) { return std::min(counts[0], counts[1]); }

}  // namespace

PartialMapping::PartialMapping(const BothGraphs& graphs, Budget& budget)
    : graphs_(graphs),
      budget_(budget),
      uses_degree_sequences_(budget.uses(Technique::kDegreeSequences)),
      classes_(budget),
      trail_(budget),
      mates_(budget, graphs.vertex_count(), kNone),
      class_of_(graphs.labels),
      attached_(budget, graphs.decided_edges / kAttachedBits + 1),
      degrees_(budget, graphs.star_edges.size()),
      above_(budget),
      capacities_(budget, graphs.problem.roles.item_count()),
      class_pairs_(budget, graphs.problem.label_count()),
      label_pairs_(budget, graphs.problem.label_count()),
      first_above_(budget, capacities_.size() + 1),
      role_widths_(budget, capacities_.size()),
      next_moved_(budget, graphs.edge_count()),
      split_classes_(budget),
      one_sided_(budget),
      touched_labels_(budget),
      is_touched_(budget, graphs.problem.label_count()) {
  // Each child class is made by mapping an end of an edge of side 0, so there can be no more than
  // this.
  classes_.reserve(graphs.problem.label_count() + graphs.ends.start(graphs.decided_edges));
  for (uint32_t label = 0; label < graphs.problem.label_count(); ++label) {
    const Span<uint32_t> roles = graphs.problem.roles[label];
    budget.poll(roles.size());
    for (const uint32_t role : roles) ++role_widths_[role];
    classes_.push_back({{0, 0}, {kNone, kNone}, kNone, label, static_cast<uint32_t>(roles.size())});
    recount(label, {static_cast<uint32_t>(graphs.edges_of_label[0][label].size()),
                    static_cast<uint32_t>(graphs.edges_of_label[1][label].size())});
  }
  count_degrees();
  settle();
  trail_top_ = trail_.begin();
}

void PartialMapping::grow_trail() {
  const size_t used = trail_.size();
  trail_.resize(2 * used + kFirstChanges);
  trail_top_ = trail_.begin() + used;
}

void PartialMapping::count_degrees() {
  polled_loop(degrees_.size(), budget_, [&](size_t star) {
    degrees_[star] = graphs_.star_edges[star].size();
    uint32_t& most = first_above_[graphs_.star_roles[star] + 1];
    most = std::max(most, degrees_[star]);
  });
  for (size_t role = 1; role < first_above_.size(); ++role)
    first_above_[role] += first_above_[role - 1];
  above_.resize(first_above_.back());
  for (uint32_t star = 0; star < degrees_.size(); ++star) {
    const uint32_t role = graphs_.star_roles[star];
    const size_t side = graphs_.side_of(graphs_.star_edges[star][0]);
    polled_loop(degrees_[star], budget_, [&](size_t degree) {
      std::array<uint32_t, 2>& counts = above_[first_above_[role] + degree];
      if (counts[side]++ < counts[1 - side]) ++capacities_[role];
    });
  }
}

uint32_t PartialMapping::live_degree(uint32_t vertex) const {
  assert(mates_[vertex] == kNone);
  uint32_t degree = 0;
  for (uint32_t star = graphs_.first_stars[vertex]; star < graphs_.first_stars[vertex + 1]; ++star)
    degree += degrees_[star];
  return degree;
}

uint32_t PartialMapping::first_attached() const {
  for (uint32_t word = first_live_ / kAttachedBits; word < attached_.size(); ++word) {
    if (attached_[word] != 0) return word * kAttachedBits + __builtin_ctz(attached_[word]);
  }
  return kNone;
}

uint32_t PartialMapping::first_live() {
  uint32_t edge = first_live_;
  while (edge < graphs_.decided_edges && !is_live(edge)) ++edge;
  set(first_live_, edge);
  return edge < graphs_.decided_edges ? edge : kNone;
}

// Classes keep no lists of their own. This list has all edges of the class on that side, among
// others.
Span<uint32_t> PartialMapping::superset(const Class& of, size_t side) const {
  return of.parent == kNone ? graphs_.edges_of_label[side][of.label]
                            : graphs_.star_edges[of.stars[side]];
}

bool PartialMapping::fits(uint32_t edge, Partner partner) const {
  const Span<BothGraphs::End> ends = graphs_.ends[edge];
  for (size_t k = 0; k < ends.size(); ++k) {
    const uint32_t other = graphs_.end_in_form(partner.edge, partner.form, k);
    const uint32_t mate = mates_[ends[k].vertex];
    if (mate != other && (mate != kNone || mates_[other] != kNone)) return false;
  }
  return !graphs_.is_forbidden(edge, partner.edge);
}

std::optional<PartialMapping::Partner> PartialMapping::next_partner(uint32_t edge,
                                                                    Cursor& cursor) const {
  const uint32_t own = class_of_[edge];
  const Span<uint32_t> others = superset(classes_[own], 1);
  const uint32_t forms = graphs_.form_count(edge);
  for (; cursor.index < others.size(); ++cursor.index, cursor.form = 0) {
    budget_.poll(2);
    if (class_of_[others[cursor.index]] != own) continue;
    while (cursor.form < forms) {
      const Partner partner{others[cursor.index], cursor.form++};
      if (fits(edge, partner)) return partner;
    }
  }
  return std::nullopt;
}

void PartialMapping::match(uint32_t edge, Partner partner) {
  assert(is_live(edge) && class_of_[edge] == class_of_[partner.edge] && fits(edge, partner));
  const Span<BothGraphs::End> ends = graphs_.ends[edge];
  for (size_t k = 0; k < ends.size(); ++k) {
    if (mates_[ends[k].vertex] == kNone)
      link(ends[k].vertex, graphs_.end_in_form(partner.edge, partner.form, k));
  }
  settle();
}

void PartialMapping::give_up(Span<uint32_t> edges) {
  for (const uint32_t edge : edges) {
    std::array<uint32_t, 2> counts = classes_[class_of_[edge]].counts;
    --counts[graphs_.side_of(edge)];
    recount(class_of_[edge], counts);
    retire(edge);
  }
  settle();
}

void PartialMapping::undo(const Mark& mark) {
  Change* const kept = trail_.begin() + mark.changes;
  assert(kept <= trail_top_);
  for (const Change* top = std::exchange(trail_top_, kept); top != kept; --top)
    *top[-1].word = top[-1].old_value;
  while (classes_.size() > mark.classes) classes_.pop_back();
  weight_ = mark.weight;
  live_bound_ = mark.live_bound;
}

// The stars of both vertices are sorted by role, so one merge finds those with the same role.
void PartialMapping::link(uint32_t vertex, uint32_t mate) {
  set(mates_[vertex], mate);
  set(mates_[mate], vertex);
  std::array<uint32_t, 2> next{graphs_.first_stars[vertex], graphs_.first_stars[mate]};
  const std::array<uint32_t, 2> last{graphs_.first_stars[vertex + 1],
                                     graphs_.first_stars[mate + 1]};
  while (next != last) {
    const uint32_t own = next[0] < last[0] ? graphs_.star_roles[next[0]] : kNone;
    const uint32_t other = next[1] < last[1] ? graphs_.star_roles[next[1]] : kNone;
    split({own <= other ? next[0]++ : kNone, other <= own ? next[1]++ : kNone});
  }
}

// Takes the live edges of two stars with the same role out of their classes. One star is kNone if
// its vertex lacks the role.
void PartialMapping::split(std::array<uint32_t, 2> stars) {
  for (size_t side = 0; side < 2; ++side) {
    if (stars[side] == kNone || degrees_[stars[side]] == 0) continue;
    budget_.poll(32 * graphs_.star_edges[stars[side]].size());
    for (const uint32_t edge : graphs_.star_edges[stars[side]]) {
      if (!is_live(edge)) continue;
      lower_degree(stars[side], side);
      Class& old = classes_[class_of_[edge]];
      if (old.first_moved[0] == kNone && old.first_moved[1] == kNone)
        split_classes_.push_back(class_of_[edge]);
      next_moved_[edge] = std::exchange(old.first_moved[side], edge);
    }
  }
  for (const uint32_t old : split_classes_) move_to_child(old, stars);
  split_classes_.clear();
}

// The edges that split() took out of this class form a child class. They stop being live instead if
// they are all on one side, or if their last end has now been mapped.
void PartialMapping::move_to_child(uint32_t number, std::array<uint32_t, 2> stars) {
  Class& old = classes_[number];
  const bool can_match = old.first_moved[0] != kNone && old.first_moved[1] != kNone;
  const bool stays_live = can_match && old.unmapped_ends > 1;
  if (can_match && !stays_live) count_matches(old);
  const auto child = static_cast<uint32_t>(classes_.size());
  std::array<uint32_t, 2> moved{0, 0};
  for (size_t side = 0; side < 2; ++side) {
    for (uint32_t edge = std::exchange(old.first_moved[side], kNone); edge != kNone;
         edge = next_moved_[edge], ++moved[side]) {
      if (!stays_live) {
        retire(edge);
        continue;
      }
      set(class_of_[edge], child);
      uint32_t& word = attached_[side == 0 ? edge / kAttachedBits : 0];
      if (side == 0) set(word, word | 1U << edge % kAttachedBits);
    }
  }
  recount(number, {old.counts[0] - moved[0], old.counts[1] - moved[1]});
  if (!stays_live) return;
  classes_.push_back({{0, 0}, stars, number, old.label, old.unmapped_ends - 1});
  recount(child, moved);
}

// Adds the weight of the pairs that the last link has matched. Being in one class is not enough for
// that: the pair may be forbidden, or the ends may have the right roles in an order that is no
// form.
void PartialMapping::count_matches(const Class& old) {
  for (uint32_t edge = old.first_moved[0]; edge != kNone; edge = next_moved_[edge]) {
    bool is_matched = false;
    for (uint32_t other = old.first_moved[1]; other != kNone; other = next_moved_[other]) {
      for (uint32_t form = 0; form < graphs_.form_count(edge) && !is_matched; ++form)
        is_matched = fits(edge, {other, form});
      budget_.poll(graphs_.form_count(edge));
    }
    if (is_matched) weight_ += graphs_.weight(edge);
  }
}

// Sets the counts of a class, and passes the change in its number of pairs on to its label, and to
// the capacity of each role in which it has a mapped end.
void PartialMapping::recount(uint32_t number, std::array<uint32_t, 2> counts) {
  Class& changed = classes_[number];
  const uint32_t gain = smaller(counts) - smaller(changed.counts);  // a loss wraps around
  for (size_t side = 0; side < 2; ++side) {
    if (counts[side] != changed.counts[side]) set(changed.counts[side], counts[side]);
  }
  touch(changed.label);
  if (gain == 0) return;
  if ((counts[0] == 0) != (counts[1] == 0)) one_sided_.push_back(number);
  set(class_pairs_[changed.label], class_pairs_[changed.label] + gain);
  for (const Class* step = &changed; step->parent != kNone; step = &classes_[step->parent]) {
    uint32_t& capacity = capacities_[graphs_.star_roles[step->stars[0]]];
    set(capacity, capacity + gain);
  }
}

void PartialMapping::lower_degree(uint32_t star, size_t side) {
  const uint32_t role = graphs_.star_roles[star];
  set(degrees_[star], degrees_[star] - 1);
  std::array<uint32_t, 2>& counts = above_[first_above_[role] + degrees_[star]];
  set(counts[side], counts[side] - 1);
  if (counts[side] < counts[1 - side]) set(capacities_[role], capacities_[role] - 1);
}

// The edge stops being live. The caller must recount its class.
void PartialMapping::retire(uint32_t edge) {
  const size_t side = graphs_.side_of(edge);
  if (side == 0 && classes_[class_of_[edge]].parent != kNone) {
    uint32_t& word = attached_[edge / kAttachedBits];
    set(word, word & ~(1U << edge % kAttachedBits));
  }
  set(class_of_[edge], kNone);
  budget_.poll(8 * graphs_.ends[edge].size());
  for (const BothGraphs::End end : graphs_.ends[edge]) {
    if (mates_[end.vertex] == kNone) lower_degree(end.star, side);
  }
}

void PartialMapping::touch(uint32_t label) {
  if (std::exchange(is_touched_[label], 1) == 0) touched_labels_.push_back(label);
}

// Ends a change: retires the edges that have no partner left, and brings the bound up to date.
void PartialMapping::settle() {
  for (const uint32_t number : one_sided_) {
    const Class& lonely = classes_[number];
    const Span<uint32_t> edges = superset(lonely, lonely.counts[0] != 0 ? 0 : 1);
    polled_loop(edges.size(), budget_, [&](size_t i) {
      if (class_of_[edges[i]] == number) retire(edges[i]);
    });
    recount(number, {0, 0});
  }
  one_sided_.clear();
  for (const uint32_t label : touched_labels_) {
    uint32_t pairs = class_pairs_[label];
    if (uses_degree_sequences_) {
      for (const uint32_t role : graphs_.problem.roles[label]) {
        if (pairs * role_widths_[role] > capacities_[role])
          pairs = capacities_[role] / role_widths_[role];
      }
      budget_.count(Technique::kDegreeSequences, class_pairs_[label] - pairs);
    }
    live_bound_ += graphs_.problem.weights[label] * (int64_t{pairs} - label_pairs_[label]);
    set(label_pairs_[label], pairs);
    is_touched_[label] = 0;
  }
  touched_labels_.clear();
}

}  // namespace generalize
