// Branch and bound on one edge at a time: match it with each of its partners, or give it up. An
// edge with a mapped end goes first, since it has few partners. Three rules drop branches, and each
// keeps an optimal answer:
//
// Symmetry (orbital branching). Of partners in one orbit, one is tried. And once every partner of
// an edge has been tried, a better answer has no edge of its orbit, so the whole orbit is given up.
//
// Dominance. See Transpositions. It counts isomorphic components rather than listing them, and
// searches an independent part once, not once for each answer to the others.
//
// Cancellation. Two fragments of one shape, one on each side, can be matched outright. Take any
// answer, and follow each edge that it sends into the second fragment on through the first, until
// it leaves. That gives an answer for the others that loses no more than the fragment weighs. It
// makes new pairs, so the rule is off where any are forbidden.
#include "solvers/subgraph/mapping/mapping_space.h"

#include <algorithm>

namespace generalize {
namespace {

// Before any is made, a survey is taken to cost this many steps for each edge.
constexpr uint64_t kFirstSurveyCost = 2;
// Of the last so many surveys, roughly, the cost is the mean.
constexpr uint64_t kSurveysRemembered = 8;

}  // namespace

struct MappingSpace::Choice {
  Choice(std::shared_ptr<Choice> before, uint32_t decided,
         std::optional<PartialMatch::Partner> with, Array<uint32_t> given_up)
      : previous(std::move(before)), edge(decided), partner(with), orbit(std::move(given_up)) {}
  // The default would recurse down the whole chain.
  ~Choice() {
    while (previous.use_count() == 1) previous = std::shared_ptr<Choice>(previous->previous);
  }

  std::shared_ptr<Choice> previous;
  uint32_t edge;
  std::optional<PartialMatch::Partner> partner;
  Array<uint32_t> orbit;
};

MappingContext::MappingContext(const SubgraphProblem& problem, Incumbent<CommonSubgraph>& incumbent,
                               Budget& budget, Decided decided)
    : graphs(problem, budget, decided),
      best(incumbent),
      transpositions(graphs, budget),
      survey_cost(kFirstSurveyCost * graphs.edge_count()) {}

MappingSpace::MappingSpace(MappingContext& context, Budget& budget)
    : context_(context),
      graphs_(context.graphs),
      budget_(budget),
      match_(context.graphs, budget),
      marks_(budget) {}

MappingSpace::Node MappingSpace::root() {
  Node node;
  node.bound = match_.bound();
  node.edge = match_.first_live();
  open(node);
  return node;
}

Branch MappingSpace::branch(Node& parent, Node& child) {
  if (parent.is_exhausted || std::min(parent.bound, context_.enough) <= context_.to_beat())
    return Branch::kExhausted;
  move_to(parent);
  // A node from another thread or turn has waited long, and its age wraps around.
  const uint64_t age = ++clock_ - parent.opened_at;
  const uint64_t ripe =
      context_.surveys_per_subtree * context_.survey_cost.load(std::memory_order_relaxed);
  if (!parent.is_surveyed && age >= ripe) survey(parent);
  if (parent.is_exhausted) return Branch::kExhausted;

  Choice choice(nullptr, parent.edge, next_partner(parent), {});
  parent.is_exhausted = !choice.partner || parent.is_one_form_enough;
  if (!choice.partner) {
    if (parent.only_partner != kNone) return Branch::kExhausted;
    choice.orbit = std::move(parent.orbit);
  }
  const PartialMatch::Mark mark = match_.mark();
  apply(choice);
  child.bound = std::min(parent.bound, match_.bound());
  child.edge = match_.first_attached();
  if (child.bound > context_.to_beat() && child.edge == kNone) {
    if (context_.pieces) child.bound = std::min(child.bound, context_.pieces->on_rest(match_));
    child.edge = match_.first_live();
  }
  if (child.edge == kNone && match_.weight() > context_.best.value()) {
    const CommonSubgraph found =
        subgraph_under(graphs_.problem, graphs_.images(match_.mates()), budget_);
    assert(found.weight >= match_.weight());
    context_.best.offer(found.weight, found);
  }
  if (child.bound <= context_.to_beat() || child.edge == kNone) {
    match_.undo(mark);
    return Branch::kClosed;
  }
  marks_.push_back(mark);
  current_ =
      std::make_shared<Choice>(parent.last, choice.edge, choice.partner, std::move(choice.orbit));
  child.last = current_;
  child.depth = parent.depth + 1;
  open(child);
  // Where its siblings were large, it is surveyed at once.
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
  node.opened_at = clock_;
  // The smallest case of cancellation needs no survey.
  if (!graphs_.problem.forbidden_pairs.empty() || !is_pendant(node.edge)) return;
  for (PartialMatch::Cursor cursor; const auto partner = match_.next_partner(node.edge, cursor);) {
    if (!is_pendant(partner->edge)) continue;
    node.only_partner = partner->edge;
    node.cursor = {cursor.index, partner->form};
    node.is_one_form_enough = true;
    node.is_surveyed = true;
    return;
  }
}

// Whether the edge is a fragment by itself.
bool MappingSpace::is_pendant(uint32_t edge) const {
  const Span<GraphPair::End> ends = graphs_.ends[edge];
  return std::all_of(ends.begin(), ends.end(), [&](GraphPair::End end) {
    return match_.mates()[end.vertex] != kNone || match_.live_degree(end.vertex) == 1;
  });
}

void MappingSpace::survey(Node& node) {
  if (std::exchange(node.is_surveyed, true) || graphs_.edge_count() > Fragments::kMostEdges) return;
  const Transpositions::Verdict verdict = context_.transpositions.visit(match_, survey_, budget_);
  clock_ += survey_.work;
  const uint64_t cost = context_.survey_cost.load(std::memory_order_relaxed);
  context_.survey_cost = (cost * (kSurveysRemembered - 1) + survey_.work) / kSurveysRemembered + 1;
  node.is_exhausted = verdict == Transpositions::Verdict::kDominated;
  if (verdict != Transpositions::Verdict::kNew) return;

  const Array<uint32_t>& orbits = survey_.edge_orbits;
  for (uint32_t edge = 0; edge < graphs_.first_edges; ++edge) {
    if (orbits[edge] == orbits[node.edge]) node.orbit.push_back(edge);
  }
  FlatMap<uint32_t> first_of_orbit;
  for (PartialMatch::Cursor cursor; const auto partner = match_.next_partner(node.edge, cursor);) {
    const uint32_t orbit = orbits[partner->edge];
    if (*first_of_orbit.insert(orbit, partner->edge).first != partner->edge) {
      node.skipped.push_back(partner->edge);
    } else if (orbit == orbits[node.edge] && graphs_.problem.forbidden_pairs.empty()) {
      node.only_partner = partner->edge;
    }
  }
  assert(std::is_sorted(node.skipped.begin(), node.skipped.end()));
}

std::optional<PartialMatch::Partner> MappingSpace::next_partner(Node& node) const {
  while (const auto partner = match_.next_partner(node.edge, node.cursor)) {
    if (node.only_partner != kNone
            ? partner->edge == node.only_partner
            : !std::binary_search(node.skipped.begin(), node.skipped.end(), partner->edge)) {
      return partner;
    }
  }
  return std::nullopt;
}

void MappingSpace::apply(const Choice& choice) {
  if (choice.partner) {
    match_.match(choice.edge, *choice.partner);
  } else {
    match_.give_up(choice.orbit.empty() ? Span<uint32_t>(&choice.edge, 1) : choice.orbit);
  }
}

// Usually a step back. A node from another thread or turn has its choices made again.
void MappingSpace::move_to(const Node& node) {
  if (node.last == current_) return;
  Array<const Choice*> missing;
  const Choice* wanted = node.last.get();
  const Choice* made = current_.get();
  for (uint32_t depth = node.depth; wanted != made;) {
    if (marks_.size() >= depth) {
      match_.undo(marks_.back());
      marks_.pop_back();
      made = made->previous.get();
    } else {
      missing.push_back(wanted);
      wanted = wanted->previous.get();
      --depth;
    }
  }
  std::for_each(missing.rbegin(), missing.rend(), [&](const Choice* choice) {
    marks_.push_back(match_.mark());
    apply(*choice);
  });
  current_ = node.last;
}

}  // namespace generalize
