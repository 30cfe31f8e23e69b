// The τ of every tuple of literals, one from each goal, as a layered graph. A row is a literal of
// the first goal. Its shape shrinks as it meets a literal of each other goal, and the shapes that
// rows can have on the way are the states.
#pragma once

#include "base/containers/array.h"
#include "terms/shapes.h"

namespace generalize {

struct ShapeGraph {
  // A goal after the first. Its literals are its columns.
  struct Layer {
    uint32_t first_column;  // in the count of all layers' columns
    uint32_t width;
    uint32_t first_state;  // of those before this layer
    uint32_t state_count;
    Array<uint32_t> next;  // for each state and column, a state of the next layer
  };
  // The columns of the first rows, layer by layer.
  using Picks = Unleased<uint32_t>;

  explicit ShapeGraph(Budget& budget) : worth(budget) {}

  // No answer is worth more than `bound`. False if the budget ran out.
  bool build(const TermStore& store, const Array<Goal>& goals, Value bound, Budget& budget);

  const uint32_t* moves(const Layer& layer, uint32_t state) const {
    return layer.next.data() + size_t{state - layer.first_state} * layer.width;
  }

  // Moves rows to other columns, by swapping if need be, wherever that loses nothing: ties are
  // many. Ends after `patience` sweeps without a gain, and gives the worth.
  Value improve(Picks& picks, int patience, Budget& budget) const;

  Unleased<uint32_t> row_states;
  Unleased<Shapes::Shape> column_shapes;
  Unleased<Layer> layers;
  Array<Value> worth;  // τ times `scale`, of the states after the last layer
  Value scale = 1;
};

}  // namespace generalize
