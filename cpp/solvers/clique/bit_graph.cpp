#include "solvers/clique/bit_graph.h"

#include <algorithm>
#include <array>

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

// Row b holds the eight bits of b, one in each entry.
constexpr std::array<std::array<uint16_t, 8>, 256> kSpread = [] {
  std::array<std::array<uint16_t, 8>, 256> table{};
  for (size_t byte = 0; byte < table.size(); ++byte) {
    for (size_t bit = 0; bit < 8; ++bit) table[byte][bit] = (byte >> bit) & 1;
  }
  return table;
}();

void subtract_row(const Word* row, size_t words, uint16_t* __restrict degrees) {
  for (size_t i = 0; i < words; ++i) {
    for (size_t byte = 0; byte < 8; ++byte) {
      const uint16_t* __restrict spread = kSpread[(row[i] >> (8 * byte)) & 255].data();
      uint16_t* __restrict part = degrees + i * kWordBits + 8 * byte;
#pragma GCC unroll 1
      for (size_t bit = 0; bit < 8; ++bit) part[bit] -= spread[bit];
    }
  }
}

}  // namespace

BitGraph::BitGraph(uint32_t vertices, Budget& budget)
    : size(vertices), words(words_for(vertices)), lease(budget, bytes(vertices)) {
  constexpr size_t kWordsAtOnce = 1 << 14;
  const size_t total = size * words;
  matrix.reserve(total);
  while (matrix.size() < total) {
    matrix.resize(std::min(total, matrix.size() + kWordsAtOnce));
    budget.poll(std::min(total, kWordsAtOnce));
  }
}

// The matrix is symmetric, so transposing the chosen rows gives the chosen columns.
BitGraph BitGraph::induced(const std::vector<uint32_t>& vertices, Budget& budget) const {
  BitGraph result(vertices.size(), budget);
  result.names.reserve(vertices.size());
  for (const uint32_t vertex : vertices) {
    result.names.push_back(names[vertex]);
    if (!weights.empty()) result.weights.push_back(weights[vertex]);
  }
  std::vector<Word> columns((words + kLanes) * kWordBits);
  for (size_t first = 0; first < vertices.size(); first += kWordBits) {
    budget.poll(64 * words + vertices.size());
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

std::vector<uint32_t> BitGraph::degeneracy_order(const Word* set, Budget& budget) const {
  // Absent vertices start so high that no run of decrements brings them down to the others.
  constexpr uint16_t kAbsent = UINT16_MAX;
  std::vector<uint16_t> degrees(words * kWordBits, kAbsent);
  std::vector<uint32_t> order(bits::count(set, words));
  dispatch(budget.isa(), [&] {
    bits::for_each(set, words, [&](uint32_t vertex) {
      budget.poll(words);
      degrees[vertex] = bits::count_common(row(vertex), set, words);
    });
    for (size_t place = order.size(); place-- > 0;) {
      budget.poll(16 * words);
      uint16_t lowest = kAbsent;
      for (const uint16_t degree : degrees) lowest = std::min(lowest, degree);
      size_t block = words;
      for (uint16_t hits = 0; hits == 0;) {
        const uint16_t* part = degrees.data() + --block * kWordBits;
        for (size_t k = 0; k < kWordBits; ++k) hits += part[k] == lowest ? 1 : 0;
      }
      auto vertex = static_cast<uint32_t>((block + 1) * kWordBits - 1);
      while (degrees[vertex] != lowest) --vertex;
      order[place] = vertex;
      degrees[vertex] = kAbsent;
      subtract_row(row(vertex), words, degrees.data());
    }
  });
  return order;
}

}  // namespace generalize
