#include "solvers/subgraph/mapping_search.h"

#include <algorithm>

namespace generalize {

struct MappingSpace::Choice {
  Choice(std::shared_ptr<Choice> before, uint32_t chosen)
      : previous(std::move(before)), image(chosen) {}
  // The default would recurse down the whole chain.
  ~Choice() {
    while (previous.use_count() == 1) previous = std::shared_ptr<Choice>(previous->previous);
  }

  std::shared_ptr<Choice> previous;
  uint32_t image;
};

namespace {

// Breadth first, so that each vertex is constrained by earlier ones.
std::vector<uint32_t> connected_order(const Hypergraph& graph, Budget& budget) {
  std::vector<uint32_t> order;
  std::vector<bool> vertex_seen(graph.vertex_count);
  std::vector<bool> edge_seen(graph.edge_count());
  const auto reach = [&](uint32_t vertex) {
    budget.poll();
    if (!vertex_seen[vertex]) order.push_back(vertex);
    vertex_seen[vertex] = true;
  };
  for (uint32_t start = 0, next = 0; start < graph.vertex_count; ++start) {
    for (reach(start); next < order.size(); ++next) {
      for (const Incidence at : graph.incidences[order[next]]) {
        if (edge_seen[at.edge]) continue;
        edge_seen[at.edge] = true;
        for (const uint32_t end : graph.ends[at.edge]) reach(end);
      }
    }
  }
  return order;
}

}  // namespace

MappingSpace::MappingSpace(const SubgraphProblem& problem, Incumbent<CommonSubgraph>& best,
                           int64_t enough, Budget& budget)
    : problem_(problem),
      best_(best),
      enough_(enough),
      budget_(budget),
      right_index_(problem.right, budget),
      order_(connected_order(problem.left, budget)),
      mapping_(problem),
      is_lost_(problem.left.edge_count()),
      bound_(problem.label_bound()) {
  for (uint32_t label = 0; label < problem.weights.size(); ++label) {
    alive_of_label_.push_back(problem.left.edges_of_label[label].size());
  }
}

Branch MappingSpace::branch(Node& parent, Node& child) {
  const uint32_t images = problem_.right.vertex_count;
  if (std::min(parent.bound, enough_) <= best_.value() || parent.next_image > images)
    return Branch::kExhausted;
  move_to(parent);
  while (parent.next_image < images && mapping_.source[parent.next_image] != kNone) {
    budget_.poll(1);
    ++parent.next_image;
  }
  const uint32_t image = parent.next_image < images ? parent.next_image : kNone;
  ++parent.next_image;
  decide(image);
  if (bound_ > best_.value() && parent.depth + 1 < order_.size()) {
    current_ = std::make_shared<Choice>(parent.last, image);
    child = {current_, parent.depth + 1, 0, bound_};
    return Branch::kOpen;
  }
  if (bound_ > best_.value()) {
    CommonSubgraph found{{}, bound_};
    for (uint32_t edge = 0; edge < problem_.left.edge_count(); ++edge) {
      budget_.poll();
      if (!is_lost_[edge])
        found.pairs.push_back({edge, right_index_.find(problem_.left, edge, mapping_.image)});
    }
    best_.offer(found.weight, found);
  }
  undo();
  return Branch::kClosed;
}

// Usually a step back. A node from another thread has its choices made again.
void MappingSpace::move_to(const Node& node) {
  std::vector<uint32_t> images;
  const Choice* wanted = node.last.get();
  for (uint32_t depth = node.depth; wanted != current_.get();) {
    if (lost_at_depth_.size() >= depth) {
      undo();
      current_ = std::shared_ptr<Choice>(current_->previous);
    } else {
      images.push_back(wanted->image);
      wanted = wanted->previous.get();
      --depth;
    }
  }
  std::for_each(images.rbegin(), images.rend(), [&](uint32_t image) { decide(image); });
  current_ = node.last;
}

void MappingSpace::decide(uint32_t image) {
  const uint32_t vertex = order_[lost_at_depth_.size()];
  std::vector<uint32_t>& lost = lost_at_depth_.emplace_back();
  if (image != kNone) mapping_.link(vertex, image);
  for (const Incidence at : problem_.left.incidences[vertex]) {
    if (is_lost_[at.edge] || (image != kNone && can_match(at.edge, image))) continue;
    lost.push_back(at.edge);
    set_lost(at.edge, true);
  }
}

void MappingSpace::undo() {
  for (const uint32_t edge : lost_at_depth_.back()) set_lost(edge, false);
  lost_at_depth_.pop_back();
  mapping_.unlink(order_[lost_at_depth_.size()]);
}

void MappingSpace::set_lost(uint32_t edge, bool lost) {
  const uint32_t label = problem_.left.labels[edge];
  size_t& alive = alive_of_label_[label];
  is_lost_[edge] = lost;
  const size_t with_edge = lost ? alive-- : ++alive;
  if (with_edge <= problem_.right.edges_of_label[label].size()) {
    bound_ += lost ? -problem_.weights[label] : problem_.weights[label];
  }
}

// One end of the edge is mapped to `image`.
bool MappingSpace::can_match(uint32_t edge, uint32_t image) const {
  const Span<Incidence> around = problem_.right.incidences[image];
  return std::any_of(around.begin(), around.end(), [&](Incidence at) {
    budget_.poll(problem_.left.ends[edge].size());
    return problem_.right.labels[at.edge] == problem_.left.labels[edge] &&
           mapping_.allows(problem_, {edge, at.edge}) && !problem_.is_forbidden({edge, at.edge});
  });
}

}  // namespace generalize
