// Where a pattern lies in other goals: all its embeddings, or just one. Of a set of twins, an
// embedding always takes the first that is free, since the others would do no better.
#pragma once

#include <array>

#include "algorithms/many_goals/core/graphs.h"
#include "base/bits.h"

namespace generalize::cores {

// A pattern is a vertex, its *seed*, and a series of *extensions*. Each adds an edge at a vertex
// that the pattern has. It is *closing* if the pattern has the other end too.
struct Extension {
  Vertex from;
  bool is_closing;
  Arc arc;
};

// Thrown where the goals are so dense or so regular that their embeddings can't be listed.
struct TooManyEmbeddings {};

// A stack of *levels*. Each has all the embeddings, in a few goals, of a longer pattern than the
// one below.
class Embeddings {
 public:
  Embeddings(const Graphs& graphs, Budget& budget)
      : graphs_(graphs), budget_(budget), goals_(budget), rows_(budget), starts_(budget) {}

  void start(uint32_t reference, Vertex seed, const Array<uint32_t>& goals);
  void push(const Extension& extension);
  size_t mark() const { return starts_.size(); }
  void pop_to(size_t mark) { starts_.resize(mark); }

  // Whether at most `misses` of the goals would be left without an embedding.
  bool allows(const Extension& extension, size_t misses) const;
  // Whether every embedding has the edge of a closing extension.
  bool all_have(const Extension& extension) const;

 private:
  // A *row* is an embedding: the set of vertices that it takes, and then a byte for each vertex of
  // the reference.
  const Vertex* images(const bits::Word* row) const {
    return reinterpret_cast<const Vertex*>(row + set_words_);
  }
  // Where the rows of each goal start in the top level, and where the last end.
  const size_t* top() const { return starts_.end() - goals_.size() - 1; }
  bits::Word* new_row(size_t at);
  void take(bits::Word* row, Vertex vertex, Vertex image) const;

  const Graphs& graphs_;
  Budget& budget_;
  Array<uint32_t> goals_;
  size_t set_words_ = 0;
  size_t row_words_ = 0;
  Array<bits::Word> rows_;
  Array<size_t> starts_;
};

using Images = std::array<Vertex, kMostVertices>;

// How many of the extensions, from the first, some embedding in the goal has. If that is all of
// them, `images` is such an embedding. The pattern must have an edge.
size_t match_prefix(const Graphs& graphs, uint32_t goal, const Array<Extension>& pattern,
                    Images& images, Budget& budget);

}  // namespace generalize::cores
