#include "solvers/clique/bit_graph.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "base/containers/polled.h"

namespace generalize {
namespace {

using bits::kWordBits;
using bits::Word;

// Four 64 by 64 blocks side by side, so that one vector instruction serves all.
constexpr size_t kLanes = 4;
using Blocks = std::array<std::array<Word, kLanes>, kWordBits>;

void transpose(Blocks& blocks) {
  Word mask = 0x00000000FFFFFFFFULL;
  for (uint32_t step = 32; step != 0; step >>= 1, mask ^= mask << step) {
    for (uint32_t row = 0; row < kWordBits; row = (row + step + 1) & ~step) {
      std::array<Word, kLanes> low = blocks[row];
      std::array<Word, kLanes> high = blocks[row + step];
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const Word swapped = ((low[lane] >> step) ^ high[lane]) & mask;
        low[lane] ^= swapped << step;
        high[lane] ^= swapped;
      }
      blocks[row] = low;
      blocks[row + step] = high;
    }
  }
}

// Takes one off the degree of each vertex in `row`, and gives the last vertex of lowest degree.
uint32_t lower_degrees(const Word* row, size_t words, uint16_t* degrees) {
  constexpr uint32_t kWidth = 16;
  using Lanes = uint16_t __attribute__((vector_size(2 * kWidth)));
  const Lanes bit = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  Lanes vertex = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  Lanes lowest = ~Lanes{};
  Lanes holder = {};
  for (size_t i = 0; i < words; ++i) {
    for (uint32_t shift = 0; shift < kWordBits; shift += kWidth) {
      Lanes degree;
      std::memcpy(&degree, degrees, sizeof degree);
      const auto piece = static_cast<uint16_t>(row[i] >> shift);
      degree += reinterpret_cast<Lanes>((bit & piece) == bit);
      std::memcpy(degrees, &degree, sizeof degree);
      lowest = degree < lowest ? degree : lowest;
      holder = degree == lowest ? vertex : holder;
      degrees += kWidth;
      vertex += kWidth;
    }
  }
  uint32_t best = UINT32_MAX;
  for (uint32_t lane = 0; lane < kWidth; ++lane) {
    best = std::min(best, uint32_t{lowest[lane]} << 16 | (UINT16_MAX - holder[lane]));
  }
  return UINT16_MAX - (best & UINT16_MAX);
}

}  // namespace

BitGraph::BitGraph(uint32_t vertices, Budget& budget)
    : size(vertices), words(words_for(vertices)), matrix(budget, size * words) {}

// The matrix is symmetric, so transposing the chosen rows gives the chosen columns.
BitGraph BitGraph::induced(const Array<uint32_t>& vertices, Budget& budget) const {
  BitGraph result(vertices.size(), budget);
  result.names.reserve(vertices.size());
  for (const uint32_t vertex : vertices) {
    result.names.push_back(names[vertex]);
    if (!weights.empty()) result.weights.push_back(weights[vertex]);
  }
  Unleased<Word> columns((words + kLanes) * kWordBits);
  for (size_t first = 0; first < vertices.size(); first += kWordBits) {
    budget.poll_or_throw(64 * words + vertices.size());
    const size_t count = std::min<size_t>(kWordBits, vertices.size() - first);
    dispatch(budget.isa(), [&] {
      for (size_t word = 0; word < words; word += kLanes) {
        Blocks blocks{};
        for (size_t i = 0; i < count; ++i) {
          const Word* from = row(vertices[first + i]) + word;
          for (size_t lane = 0; lane < kLanes; ++lane)
            blocks[i][lane] = word + lane < words ? from[lane] : 0;
        }
        transpose(blocks);
        for (size_t lane = 0; lane < kLanes; ++lane) {
          for (size_t i = 0; i < kWordBits; ++i)
            columns[(word + lane) * kWordBits + i] = blocks[i][lane];
        }
      }
    });
    for (uint32_t i = 0; i < result.size; ++i)
      result.row(i)[first / kWordBits] = columns[vertices[i]];
  }
  return result;
}

Unleased<uint32_t> BitGraph::degeneracy_order(const Word* set, Budget& budget) const {
  // Absent vertices start so high that no run of decrements brings them down to the others.
  constexpr uint16_t kAbsent = UINT16_MAX;
  Unleased<uint16_t> degrees(words * kWordBits, kAbsent);
  const Unleased<Word> none(words);
  Unleased<uint32_t> order(bits::count(set, words));
  dispatch(budget.isa(), [&] {
    bits::for_each(set, words, [&](uint32_t vertex) {
      budget.poll_or_throw(words);
      degrees[vertex] = bits::count_common(row(vertex), set, words);
    });
    const Word* removed = none.data();
    for (size_t place = order.size(); place-- > 0;) {
      budget.poll_or_throw(8 * words);
      order[place] = lower_degrees(removed, words, degrees.data());
      degrees[order[place]] = kAbsent;
      removed = row(order[place]);
    }
  });
  return order;
}

}  // namespace generalize
