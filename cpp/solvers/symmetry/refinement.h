// Colour refinement: a partition of the vertices into cells, which only ever splits.
#pragma once

#include "solvers/symmetry/coloured_graph.h"

namespace generalize {

// It starts with a cell for each colour. After r rounds, two vertices share a cell exactly when
// their surroundings unfold to the same tree of depth r. To compare two graphs, make them one.
// The numbers of the cells depend on the structure alone, and not on those of the vertices.
class Refinement {
 public:
  // The graph must be closed, and outlive this.
  Refinement(const ColouredGraph& graph, Budget& budget);

  // False if no cell was split: the partition is then equitable, and no later round changes it.
  bool round();
  // All rounds, in O(m log n).
  void refine() {
    while (round()) {
    }
  }

  uint32_t cell_count() const { return static_cast<uint32_t>(cells_.size()); }
  uint32_t cell_of(uint32_t vertex) const { return cell_of_[vertex]; }
  // For each vertex, its cell. It changes in place.
  Span<uint32_t> cells() const { return cell_of_; }
  // In no order. It lasts until the next change.
  Span<uint32_t> members(uint32_t cell) const {
    return {order_.data() + cells_[cell].begin, cells_[cell].end - cells_[cell].begin};
  }
  bool is_discrete() const { return cells_.size() == order_.size(); }

  // Splits each cell into the vertices that are listed and those that are not.
  void separate(Span<uint32_t> vertices);
  // Goes back to an equitable partition that had so many cells.
  void undo(uint32_t count);

  // A hash of the splits since the last call. An isomorphism preserves it.
  uint64_t take_trace() { return std::exchange(trace_, 0); }
  bool was_split_like(const Refinement& other, uint32_t cell) const {
    const Cell& own = cells_[cell];
    const Cell& theirs = other.cells_[cell];
    return own.begin == theirs.begin && own.end == theirs.end && own.parent == theirs.parent;
  }
  // The vertices and arcs visited so far.
  uint64_t work() const { return work_; }

 private:
  // A range of order_, with the marked vertices first.
  struct Cell {
    uint32_t begin;
    uint32_t marked_end;
    uint32_t end;
    uint32_t parent;
  };

  void split_by_neighbours_in(Cell splitter);
  void split_by_count(uint32_t* first, uint32_t* last);
  void mark(uint32_t vertex);
  void split_marked();
  void spend(size_t work) {
    work_ += work;
    budget_.poll(4 * work);
  }

  const ColouredGraph& graph_;
  Budget& budget_;
  Array<uint32_t> order_;
  Array<uint32_t> place_;
  Array<uint32_t> cell_of_;
  Array<Cell> cells_;
  uint32_t next_splitter_ = 0;
  uint64_t trace_ = 0;
  uint64_t work_ = 0;

  Array<Cell> splitters_;
  Array<uint32_t> touched_;    // cells with a marked vertex
  Array<uint32_t> kinds_;      // of the splitter's arcs
  Array<uint32_t> kind_ends_;  // by kind, in reached_; 0 between splitters
  Array<uint32_t> reached_;    // the far ends of those arcs, by kind
  Array<uint32_t> counts_;     // by vertex; 0 between splitters
};

}  // namespace generalize
