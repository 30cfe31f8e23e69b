// An undirected graph with weighted vertices, as a matrix of bits.
#pragma once

#include <cstdint>

#include "base/bits.h"
#include "base/budget.h"
#include "base/containers/array.h"

namespace generalize {

// Ordering and induced() throw LimitReached once the budget has run out.
struct BitGraph {
  // Rows are padded to a width that the clique search has a kernel for.
  static constexpr size_t words_for(size_t vertices) {
    const size_t words = bits::words_for(vertices);
    if (words <= 4) return words == 0 ? 1 : words;
    return words <= 6 ? 6 : (words + 3) / 4 * 4;
  }
  static constexpr size_t bytes(size_t vertices) {
    return bytes_for(vertices, words_for(vertices) * sizeof(bits::Word) + 16);
  }

  static constexpr uint32_t kMaxSize = 32000;

  // Vertices start with no edges and no names.
  BitGraph(uint32_t vertices, Budget& budget);

  int64_t weight(uint32_t vertex) const { return weights.empty() ? 1 : weights[vertex]; }
  bits::Word* row(uint32_t vertex) { return matrix.data() + vertex * words; }
  const bits::Word* row(uint32_t vertex) const { return matrix.data() + vertex * words; }

  // The subgraph on `vertices`, numbered in that order.
  BitGraph induced(const Array<uint32_t>& vertices, Budget& budget) const;

  // The members of `set`, each with the lowest degree among those up to it.
  Unleased<uint32_t> degeneracy_order(const bits::Word* set, Budget& budget) const;

  uint32_t size;
  size_t words;
  Array<bits::Word> matrix;
  Unleased<int64_t> weights;  // empty if all are 1
  Unleased<uint32_t> names;   // kept by induced()
};

}  // namespace generalize
