// A clique has at most one vertex of each independent set, so a greedy colouring bounds it, and
// only the vertices left over once the spare colours are used need be branched on. Two things save
// more. A vertex is no branch if unit propagation shows that it and some colour classes can't all
// be in one clique (an infra-chromatic, or MaxSAT, bound). And with weights, a vertex may spread
// its weight over several classes (weight splitting).
#include "solvers/clique/colouring.h"

#include <algorithm>
#include <array>

#include "base/techniques.h"

namespace generalize {

using bits::kWordBits;
using bits::Word;

// With a constant width the compiler keeps sets in registers. 0 stands for any width.
template <size_t kWords>
class ColouringKernel {
 public:
  ColouringKernel(Colouring& scratch, const BitGraph& graph, size_t words,
                  Array<CliqueBranch>& branches)
      : scratch_(scratch),
        graph_(graph),
        matrix_(graph.matrix.data()),
        stride_(graph.words),
        words_(words),
        branches_(branches) {}

  void run(const Word* set, int64_t spare) {
    if (graph_.weights.empty()) {
      colour_unweighted(set, spare);
    } else {
      colour_weighted(set, spare);
    }
  }

 private:
  static constexpr size_t kMaxWords =
      kWords != 0 ? kWords : BitGraph::words_for(BitGraph::kMaxSize);
  static constexpr size_t kMaxReasoned = 64;
  using Set = std::array<Word, kMaxWords>;

  size_t words() const { return kWords != 0 ? kWords : words_; }
  const Word* row(uint32_t vertex) const { return matrix_ + vertex * stride_; }

  void copy(const Word* from, Word* to) const {
    for (size_t i = 0; i < words(); ++i) to[i] = from[i];
  }
  bool is_empty(const Set& set) const {
    Word any = 0;
    for (size_t i = 0; i < words(); ++i) any |= set[i];
    return any == 0;
  }

  // Greedily picks an independent set from `set`, in vertex order.
  template <class Visit>
  void pick_class(const Set& set, Word* picked, Visit&& visit) {
    if (kWords == 0) scratch_.budget_.poll(64 * words());
    Set free;
    copy(set.data(), free.data());
    const size_t width = words();
    const Word* const matrix = matrix_;
    const size_t stride = stride_;
#pragma GCC unroll 16
    for (size_t i = 0; i < width; ++i) {
      Word chosen = 0;
      for (Word word = free[i]; word != 0;) {
        const auto vertex = static_cast<uint32_t>(i * kWordBits + bits::lowest(word));
        const Word* neighbours = matrix + vertex * stride;
        chosen |= word & -word;
        word &= word - 1;
        // Seldom true. Kept as a branch, it lets the processor go on before the row is loaded.
        if (__builtin_expect((word & neighbours[i]) != 0, 0)) {
          __asm__ volatile("");
          word &= ~neighbours[i];
        }
        for (size_t k = i + 1; k < width; ++k) free[k] &= ~neighbours[k];
        visit(vertex);
      }
      picked[i] = chosen;
    }
  }

  void remove(Set& set, const Word* picked) const {
    for (size_t i = 0; i < words(); ++i) set[i] &= ~picked[i];
  }

  void colour_unweighted(const Word* set, int64_t spare) {
    Set rest;
    copy(set, rest.data());
    Array<Word>& sets = scratch_.sets_;
    if (sets.size() < 2 * kMaxReasoned * words()) sets.resize(2 * kMaxReasoned * words());
    int64_t colours = 0;
    for (; colours < spare; ++colours) {
      // Of many classes the last are kept, being the smallest.
      Word* picked = sets.data() + colours % kMaxReasoned * words();
      pick_class(rest, picked, [](uint32_t) {});
      remove(rest, picked);
      if (is_empty(rest)) return;
    }
    Budget& budget = scratch_.budget_;
    if (spare >= 2 && budget.uses(Technique::kCliquePropagation))
      budget.count(Technique::kCliquePropagation,
                   drop_refuted(rest, std::min<size_t>(spare, kMaxReasoned)));
    while (!is_empty(rest)) {
      ++colours;
      pick_class(rest, sets.data(), [&](uint32_t vertex) {
        branches_.push_back({vertex, colours});
      });
      remove(rest, sets.data());
    }
  }

  // If no clique holds a vertex and one member each of some classes, then together they count no
  // more than those classes alone, and the vertex is no branch. A class may serve once. Gives
  // the number of vertices dropped.
  size_t drop_refuted(Set& rest, size_t class_count) {
    uint64_t usable = class_count == kMaxReasoned ? ~uint64_t{0} : (uint64_t{1} << class_count) - 1;
    // Each success uses up classes, so after a few failures more tries seldom pay.
    int failures_left = 4;
    size_t dropped = 0;
    for (size_t i = 0; i < words(); ++i) {
      for (Word word = rest[i]; word != 0; word &= word - 1) {
        if (refute(static_cast<uint32_t>(i * kWordBits + bits::lowest(word)), usable)) {
          rest[i] &= ~(word & -word);
          ++dropped;
        } else if (--failures_left == 0) {
          return dropped;
        }
      }
    }
    return dropped;
  }

  // Unit propagation: a class with one neighbour left forces it, and one with none is a conflict.
  bool refute(uint32_t vertex, uint64_t& usable) {
    if (kWords == 0) scratch_.budget_.poll(kMaxReasoned * words());
    Word* const classes = scratch_.sets_.data();
    Word* const removed = classes + kMaxReasoned * words();
    std::array<uint8_t, kMaxReasoned> units;
    size_t unit_count = 0;
    Set alive;
    copy(row(vertex), alive.data());
    uint64_t open = usable;
    for (size_t before = SIZE_MAX; before != unit_count;) {
      before = unit_count;
      for (uint64_t todo = open; todo != 0;) {
        const uint32_t index = 63 - __builtin_clzll(todo);
        todo &= ~bits::mask(index);
        const Word* members = classes + index * words();
        const uint32_t left = bits::count_common(members, alive.data(), words());
        if (left > 1) continue;
        if (left == 0) {
          usable &= ~blame(index, units.data(), unit_count);
          return true;
        }
        uint32_t forced = 0;
        for (size_t i = 0; i < words(); ++i) {
          const Word word = members[i] & alive[i];
          if (word != 0) forced = static_cast<uint32_t>(i * kWordBits + bits::lowest(word));
        }
        const Word* neighbours = row(forced);
        for (size_t i = 0; i < words(); ++i) {
          removed[unit_count * words() + i] = alive[i] & ~neighbours[i];
          alive[i] &= neighbours[i];
        }
        units[unit_count++] = index;
        open &= ~bits::mask(index);
      }
    }
    return false;
  }

  // The classes that a conflict rests on.
  uint64_t blame(uint32_t conflict, const uint8_t* units, size_t unit_count) const {
    const Word* const classes = scratch_.sets_.data();
    const Word* const removed = classes + kMaxReasoned * words();
    uint64_t blamed = bits::mask(conflict);
    Set needed;
    copy(classes + conflict * words(), needed.data());
    while (unit_count-- > 0) {
      if (!bits::intersect(needed.data(), removed + unit_count * words(), words())) continue;
      blamed |= bits::mask(units[unit_count]);
      for (size_t i = 0; i < words(); ++i) needed[i] |= classes[units[unit_count] * words() + i];
    }
    return blamed;
  }

  // Weight splitting: a class counts as its lightest member, and the others stay, that much
  // lighter.
  void colour_weighted(const Word* set, int64_t spare) {
    Array<int64_t>& residue = scratch_.residue_;
    Array<uint32_t>& members = scratch_.members_;
    if (residue.size() < graph_.size) residue.resize(graph_.size);
    bits::for_each(set, words(),
                   [&](uint32_t vertex) { residue[vertex] = graph_.weights[vertex]; });
    Set rest;
    Set picked;
    copy(set, rest.data());
    for (int64_t total = 0; !is_empty(rest);) {
      int64_t share = INT64_MAX;
      members.clear();
      pick_class(rest, picked.data(), [&](uint32_t vertex) {
        members.push_back(vertex);
        share = std::min(share, residue[vertex]);
      });
      total = std::min(total, INT64_MAX - share) + share;
      for (const uint32_t vertex : members) {
        if ((residue[vertex] -= share) != 0) continue;
        bits::reset(rest.data(), vertex);
        if (total > spare) branches_.push_back({vertex, total});
      }
    }
  }

  Colouring& scratch_;
  const BitGraph& graph_;
  const Word* matrix_;
  size_t stride_;
  size_t words_;
  Array<CliqueBranch>& branches_;
};

void Colouring::find_branches(const BitGraph& graph, const Word* set, int64_t spare,
                              Array<CliqueBranch>& branches) {
  branches.clear();
  const auto run = [&](auto kernel) { dispatch(budget_.isa(), [&] { kernel.run(set, spare); }); };
  size_t words = graph.words;
  while (words > 1 && set[words - 1] == 0) --words;
  words = BitGraph::words_for(words * kWordBits);
  switch (words) {
    case 1:
      return run(ColouringKernel<1>(*this, graph, words, branches));
    case 2:
      return run(ColouringKernel<2>(*this, graph, words, branches));
    case 3:
      return run(ColouringKernel<3>(*this, graph, words, branches));
    case 4:
      return run(ColouringKernel<4>(*this, graph, words, branches));
    case 6:
      return run(ColouringKernel<6>(*this, graph, words, branches));
    case 8:
      return run(ColouringKernel<8>(*this, graph, words, branches));
    case 12:
      return run(ColouringKernel<12>(*this, graph, words, branches));
    case 16:
      return run(ColouringKernel<16>(*this, graph, words, branches));
    default:
      return run(ColouringKernel<0>(*this, graph, words, branches));
  }
}

}  // namespace generalize
