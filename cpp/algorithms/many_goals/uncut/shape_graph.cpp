#include "algorithms/many_goals/uncut/shape_graph.h"

#include <algorithm>

#include "base/random.h"

namespace generalize {
namespace {

// Prices are in fractions of a unit of τ, when τ leaves room for that.
constexpr Value kScale = 4096;
constexpr uint32_t kFree = UINT32_MAX;

}  // namespace

bool ShapeGraph::build(const TermStore& store, const Array<Goal>& goals, Value bound,
                       Budget& budget) {
  Shapes shapes(store, budget);
  Array<Shapes::Shape> states(budget);
  Numbering numbers(budget);
  const auto state_of = [&](size_t layer, Shapes::Shape shape) {
    const uint32_t state = numbers(pair_key(layer, shape));
    if (state == states.size()) states.push_back(shape);
    return state;
  };
  for (const TermId row : goals[0]) row_states.push_back(state_of(0, shapes.of(row)));
  uint32_t first = 0;
  for (size_t k = 1; k < goals.size(); ++k) {
    const auto width = static_cast<uint32_t>(goals[k].size());
    Layer layer{static_cast<uint32_t>(column_shapes.size()), width, first, numbers.size() - first,
                Array<uint32_t>(budget)};
    first = numbers.size();
    for (const TermId literal : goals[k]) column_shapes.push_back(shapes.of(literal));
    layer.next.reserve(cells_for(layer.state_count, width));
    for (uint32_t state = layer.first_state; state < first; ++state) {
      for (uint32_t j = 0; j < width; ++j) {
        if (!budget.step()) return false;
        layer.next.push_back(
            state_of(k, shapes.meet(states[state], column_shapes[layer.first_column + j])));
      }
    }
    layers.push_back(std::move(layer));
  }
  scale = bound < kMaxValue / (16 * kScale) ? kScale : 1;
  worth.resize(states.size());
  for (uint32_t state = first; state < states.size(); ++state) {
    worth[state] = std::min(shapes.tau(states[state]), bound) * scale;
  }
  return true;
}

Value ShapeGraph::improve(Picks& picks, int patience, Budget& budget) const {
  const size_t depth = layers.size();
  const auto worth_of = [&](uint32_t row) {
    uint32_t state = row_states[row];
    for (size_t k = 0; k < depth; ++k)
      state = moves(layers[k], state)[picks[row * depth + k] - layers[k].first_column];
    return worth[state];
  };
  Unleased<uint32_t> holders(column_shapes.size(), kFree);
  for (size_t at = 0; at < picks.size(); ++at) holders[picks[at]] = at / depth;
  Unleased<Value> worths;
  for (uint32_t row = 0; row < row_states.size(); ++row) worths.push_back(worth_of(row));

  Random random;
  for (int idle = 0; idle < patience; ++idle) {
    for (size_t at = 0; at < picks.size() && budget.step(); ++at) {
      const auto row = static_cast<uint32_t>(at / depth);
      const Layer& layer = layers[at % depth];
      for (uint32_t column = layer.first_column; column < layer.first_column + layer.width;
           ++column) {
        budget.poll(4 * depth);
        const uint32_t other = holders[column];
        uint32_t free_column = column;
        uint32_t& theirs = other == kFree ? free_column : picks[other * depth + at % depth];
        std::swap(picks[at], theirs);
        const Value gain = worth_of(row) - worths[row];
        // A swap that loses nothing is found from the side of a row that loses nothing.
        const Value net =
            gain < 0 || other == kFree ? gain : gain + worth_of(other) - worths[other];
        if (net < 0 || (net == 0 && random.below(2) == 0)) {
          std::swap(picks[at], theirs);
          continue;
        }
        if (net > 0) idle = 0;
        worths[row] += gain;
        holders[column] = row;
        holders[theirs] = other;
        if (other != kFree) worths[other] = worth_of(other);
      }
    }
  }
  Value total = 0;
  for (const Value value : worths) total = add_values(total, value);
  return total;
}

}  // namespace generalize
