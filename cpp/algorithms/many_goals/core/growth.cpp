#include "algorithms/many_goals/core/growth.h"

namespace generalize::cores {

Growth::Growth(Graphs& graphs, uint32_t reference) : graphs_(graphs), reference_(reference) {
  for (uint32_t vertex = 0; vertex < graphs.vertex_count(reference); ++vertex) {
    for (const Arc& arc : graphs.arcs(reference, vertex)) {
      if (graphs.labels()[arc.label()].capacity == 0) states_[arc.edge()] = State::kDead;
    }
  }
}

void Growth::plant(Vertex seed) {
  undo_to({0, 0});
  if (!vertices_.empty()) has_[vertices_[0]] = false;
  vertices_.assign(1, seed);
  has_[seed] = true;
}

void Growth::ban_seed() {
  undo_to({0, 0});
  for (const Arc& arc : arcs(vertices_[0])) states_[arc.edge()] = State::kDead;
}

void Growth::take(const Extension& extension) {
  decide(extension.arc, State::kTaken);
  pattern_.push_back(extension);
  value_ += graphs_.labels()[extension.arc.label()].weight;
  if (extension.is_closing) return;
  vertices_.push_back(extension.arc.to);
  has_[extension.arc.to] = true;
}

void Growth::decide(const Arc& arc, State state) {
  assert(states_[arc.edge()] == State::kOpen);
  states_[arc.edge()] = state;
  decided_.push_back(arc.edge());
}

void Growth::undo_to(Mark mark) {
  for (; decided_.size() > mark.decided; decided_.pop_back())
    states_[decided_.back()] = State::kOpen;
  for (; pattern_.size() > mark.extensions; pattern_.pop_back()) {
    const Extension& last = pattern_.back();
    value_ -= graphs_.labels()[last.arc.label()].weight;
    if (last.is_closing) continue;
    has_[last.arc.to] = false;
    vertices_.pop_back();
  }
}

Value Growth::bound() {
  Graphs::Label* const labels = graphs_.labels().data();
  std::array<bool, kMostVertices> is_reached = has_;
  std::array<uint32_t, kMostLiterals> counted;  // the label of each edge so far
  size_t edges = 0;
  size_t count = vertices_.size();
  std::copy(vertices_.begin(), vertices_.end(), reached_.begin());
  Value total = 0;
  for (size_t i = 0; i < count; ++i) {
    const Vertex from = reached_[i];
    Value weight = 0;
    for (const Arc& arc : arcs(from)) {
      if (state(arc) > State::kTaken) continue;
      Graphs::Label& label = labels[arc.label()];
      weight += label.weight;
      if (!std::exchange(is_reached[arc.to], true)) {
        reached_[count++] = arc.to;
        parents_[arc.to] = from;
      }
      if (arc.to < from) continue;
      counted[edges++] = arc.label();
      total += label.used++ < label.capacity ? label.weight : 0;
    }
    behind_[from] = weight;
  }
  while (edges > 0) labels[counted[--edges]].used = 0;
  reached_count_ = count;
  while (count-- > vertices_.size()) behind_[parents_[reached_[count]]] += behind_[reached_[count]];
  return total;
}

std::optional<Extension> Growth::next_extension() const {
  std::optional<Extension> best;
  Value most = -1;
  for (const Vertex from : vertices_) {
    for (const Arc& arc : arcs(from)) {
      if (state(arc) != State::kOpen) continue;
      const Value weight = has_[arc.to] ? 0 : behind_[arc.to];
      if (weight <= most) continue;
      most = weight;
      best = extension(from, arc);
    }
  }
  return best;
}

std::pair<Value, Vertex> Growth::best_seed() {
  std::pair<Value, Vertex> best{0, 0};
  std::array<bool, kMostVertices> is_seen{};
  for (uint32_t root = 0; root < graphs_.vertex_count(reference_); ++root) {
    if (is_seen[root]) continue;
    plant(static_cast<Vertex>(root));
    const Value most = bound();
    for (size_t i = 0; i < reached_count_; ++i) {
      const Vertex vertex = reached_[i];
      is_seen[vertex] = true;
      // The last vertex with over half of the weight behind it is the centroid of the tree.
      if (most >= best.first && 2 * behind_[vertex] > behind_[root]) best = {most, vertex};
    }
  }
  return best;
}

}  // namespace generalize::cores
