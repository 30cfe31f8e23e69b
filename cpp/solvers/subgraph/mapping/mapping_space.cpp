// Each node decides one edge: its branches match the edge with each of its partners, and then give
// it up. An attached edge goes first, since it has few partners. Three rules drop branches, and
// each keeps an optimal answer. They need a survey, which costs as much as many nodes, so a node is
// surveyed only once its subtree has proved costly.
//
// Orbits (orbital branching). Partners in one orbit lead to isomorphic rests, so only one of them
// is tried. And once every partner of an edge has been tried, an answer that matches another edge
// of its orbit is the image of one that was covered, so the whole orbit is given up.
//
// Transpositions. A node is dropped if another has an isomorphic rest and at least its weight. So
// an independent part of the graphs is searched once, and not once for each answer to the other
// parts.
//
// Cancellation. If a fragment A on side 0 and a fragment B on side 1 have the same shape, some
// optimal answer matches A with B. Take any answer. Where it sends a vertex into B, go over to the
// corresponding vertex of A and on to that one's mate, until the path leaves B. That gives an
// answer without A and B which has lost no more than A weighs. It makes new pairs, so the rule is
// off if any pair is forbidden.
#include "solvers/subgraph/mapping/mapping_space.h"

#include <algorithm>

#include "base/techniques.h"

namespace generalize {
namespace {

// Until a survey has been made, it is taken to cost this much for each edge.
constexpr Work kFirstSurveyWorkPerEdge = 400;
// The running mean of their cost follows about this many of the latest surveys.
constexpr uint64_t kSurveysRemembered = 8;
constexpr uint64_t kSurveyPatience = 8;

}  // namespace

struct MappingSpace::Decision {
  Decision(std::shared_ptr<Decision> before, uint32_t decided,
           std::optional<PartialMapping::Partner> with, Unleased<uint32_t> given_up)
      : previous(std::move(before)), edge(decided), partner(with), orbit(std::move(given_up)) {}
  // The default destructor would recurse down the whole path.
  ~Decision() {
    while (previous.use_count() == 1) previous = std::shared_ptr<Decision>(previous->previous);
  }

  std::shared_ptr<Decision> previous;
  uint32_t edge;
  std::optional<PartialMapping::Partner> partner;  // none if the edge is given up
  Array<uint32_t> orbit;                           // if not empty, all of these edges are given up
};

MappingContext::MappingContext(const SubgraphProblem& problem, Incumbent<CommonSubgraph>& incumbent,
                               Budget& budget, Decided decided)
    : graphs(problem, budget, decided),
      best(incumbent),
      transpositions(graphs, budget),
      survey_cost(kFirstSurveyWorkPerEdge * graphs.edge_count()) {}

MappingSpace::MappingSpace(MappingContext& context, Budget& budget)
    : context_(context),
      graphs_(context.graphs),
      budget_(budget),
      mapping_(context.graphs, budget),
      marks_(budget),
      patience_(budget.is_eager(Technique::kSurveys) ? 0 : kSurveyPatience),
      may_survey_(budget.uses(Technique::kSurveys) &&
                  graphs_.edge_count() <= Fragments::kMostEdges),
      may_cancel_pendants_(budget.uses(Technique::kPendantEdges) &&
                           graphs_.problem.forbidden_pairs.empty()) {}

MappingSpace::Node MappingSpace::root() {
  Node node;
  node.bound = mapping_.bound();
  node.edge = mapping_.first_live();
  open(node);
  return node;
}

Branch MappingSpace::branch(Node& parent, Node& child) {
  if (parent.is_exhausted || std::min(parent.bound, context_.enough) <= context_.to_beat())
    return Branch::kExhausted;
  move_to(parent);
  // The age is what the subtree has cost. It is wrong, and mostly too high, for a node from another
  // thread or turn, which changes only when the node is surveyed.
  const Work age = budget_.work() - parent.opened_at;
  const Work ripe = patience_ * context_.survey_cost.load(std::memory_order_relaxed);
  if (!parent.is_surveyed && age >= ripe) survey(parent);
  if (parent.is_exhausted) return Branch::kExhausted;

  Decision decision(nullptr, parent.edge, next_partner(parent), {});
  parent.is_exhausted = !decision.partner || parent.is_one_form_enough;
  if (!decision.partner) {
    if (parent.only_partner != kNone) return Branch::kExhausted;
    decision.orbit = std::move(parent.orbit);
  }
  const PartialMapping::Mark mark = mapping_.mark();
  apply(decision);
  child.bound = std::min(parent.bound, mapping_.bound());
  child.edge = mapping_.first_attached();
  // With no attached edge, the piece is complete, and the next edge starts another.
  if (child.bound > context_.to_beat() && child.edge == kNone) {
    if (context_.pieces) child.bound = std::min(child.bound, context_.pieces->on_rest(mapping_));
    child.edge = mapping_.first_live();
  }
  if (child.edge == kNone && mapping_.weight() > context_.best.value()) {
    const CommonSubgraph found =
        subgraph_under(graphs_.problem, graphs_.images(mapping_.mates()), budget_);
    assert(found.weight >= mapping_.weight());
    context_.best.offer(found.weight, found);
  }
  if (child.bound <= context_.to_beat() || child.edge == kNone) {
    mapping_.undo(mark);
    return Branch::kClosed;
  }
  marks_.push_back(mark);
  current_ = std::make_shared<Decision>(parent.last, decision.edge, decision.partner,
                                        std::move(decision.orbit));
  child.last = current_;
  child.depth = parent.depth + 1;
  open(child);
  // If its siblings were costly on average, the child will be too, so it is surveyed at once.
  if (parent.is_surveyed && age >= ripe * parent.children && parent.children > 0) survey(child);
  ++parent.children;
  return Branch::kOpen;
}

void MappingSpace::open(Node& node) {
  node.cursor = {};
  node.only_partner = kNone;
  node.skipped.clear();
  node.orbit.clear();
  node.is_one_form_enough = node.is_exhausted = node.is_surveyed = false;
  node.children = 0;
  node.opened_at = budget_.work();
  if (may_cancel_pendants_ && is_pendant(node.edge)) cancel_with_pendant(node);
}

// Two pendant edges that can be matched are fragments of one shape. That smallest case of
// cancellation is common, and needs no survey.
void MappingSpace::cancel_with_pendant(Node& node) {
  for (PartialMapping::Cursor cursor;
       const auto partner = mapping_.next_partner(node.edge, cursor);) {
    if (!is_pendant(partner->edge)) continue;
    node.only_partner = partner->edge;
    node.cursor = {cursor.index, partner->form};
    node.is_one_form_enough = true;
    node.is_surveyed = true;
    break;
  }
  budget_.count(Technique::kPendantEdges, node.only_partner != kNone ? 1 : 0);
}

// A pendant edge is a fragment by itself: no other live edge has one of its unmapped ends.
bool MappingSpace::is_pendant(uint32_t edge) const {
  const Span<BothGraphs::End> ends = graphs_.ends[edge];
  return std::all_of(ends.begin(), ends.end(), [&](BothGraphs::End end) {
    return mapping_.mates()[end.vertex] != kNone || mapping_.live_degree(end.vertex) == 1;
  });
}

void MappingSpace::survey(Node& node) {
  if (std::exchange(node.is_surveyed, true) || !may_survey_) return;
  const Work before = budget_.work();
  const Transpositions::Verdict verdict = context_.transpositions.visit(mapping_, survey_, budget_);
  const Work mean = context_.survey_cost.load(std::memory_order_relaxed);
  context_.survey_cost =
      (mean * (kSurveysRemembered - 1) + budget_.work() - before) / kSurveysRemembered + 1;
  if (verdict == Transpositions::Verdict::kNoMemory) return;
  budget_.count(Technique::kSurveys, survey_.shapes.size() - 1);
  node.is_exhausted = verdict == Transpositions::Verdict::kDominated;
  if (node.is_exhausted) return;
  if (budget_.uses(Technique::kCancellation) && graphs_.problem.forbidden_pairs.empty())
    cancel_fragment(node);
  if (budget_.uses(Technique::kFragmentOrbits) && node.only_partner == kNone) prune_by_orbits(node);
}

// A partner in the orbit of the edge lies at the same place in a fragment of the same shape.
void MappingSpace::cancel_fragment(Node& node) {
  const Array<uint32_t>& orbits = survey_.edge_orbits;
  for (PartialMapping::Cursor cursor;
       const auto partner = mapping_.next_partner(node.edge, cursor);) {
    if (orbits[partner->edge] != orbits[node.edge]) continue;
    node.only_partner = partner->edge;
    break;
  }
  budget_.count(Technique::kCancellation, node.only_partner != kNone ? 1 : 0);
}

void MappingSpace::prune_by_orbits(Node& node) {
  const Array<uint32_t>& orbits = survey_.edge_orbits;
  for (uint32_t edge = 0; edge < graphs_.decided_edges; ++edge) {
    if (orbits[edge] == orbits[node.edge]) node.orbit.push_back(edge);
  }
  FlatMap<uint32_t> first_of_orbit;
  for (PartialMapping::Cursor cursor;
       const auto partner = mapping_.next_partner(node.edge, cursor);) {
    if (*first_of_orbit.insert(orbits[partner->edge], partner->edge).first != partner->edge)
      node.skipped.push_back(partner->edge);
  }
  assert(std::is_sorted(node.skipped.begin(), node.skipped.end()));
  budget_.count(Technique::kFragmentOrbits, node.skipped.size() + node.orbit.size() - 1);
}

std::optional<PartialMapping::Partner> MappingSpace::next_partner(Node& node) const {
  while (const auto partner = mapping_.next_partner(node.edge, node.cursor)) {
    if (node.only_partner != kNone
            ? partner->edge == node.only_partner
            : !std::binary_search(node.skipped.begin(), node.skipped.end(), partner->edge)) {
      return partner;
    }
  }
  return std::nullopt;
}

void MappingSpace::apply(const Decision& decision) {
  if (decision.partner) {
    mapping_.match(decision.edge, *decision.partner);
  } else {
    mapping_.give_up(decision.orbit.empty() ? Span<uint32_t>(&decision.edge, 1) : decision.orbit);
  }
}

// Brings mapping_ to the state of the node: it undoes decisions back to the common ancestor, and
// applies those from there on. Only a node from another thread or turn has any to apply.
void MappingSpace::move_to(const Node& node) {
  if (node.last == current_) return;
  Unleased<const Decision*> missing;
  const Decision* wanted = node.last.get();
  const Decision* made = current_.get();
  for (uint32_t depth = node.depth; wanted != made;) {
    if (marks_.size() >= depth) {
      mapping_.undo(marks_.back());
      marks_.pop_back();
      made = made->previous.get();
    } else {
      missing.push_back(wanted);
      wanted = wanted->previous.get();
      --depth;
    }
  }
  std::for_each(missing.rbegin(), missing.rend(), [&](const Decision* decision) {
    marks_.push_back(mapping_.mark());
    apply(*decision);
  });
  current_ = node.last;
}

}  // namespace generalize
