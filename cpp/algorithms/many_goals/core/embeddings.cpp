#include "algorithms/many_goals/core/embeddings.h"

#include <algorithm>

namespace generalize::cores {
namespace {

// For one pattern in one goal. Molecules stay far below these.
constexpr size_t kMostRows = 1 << 14;
constexpr size_t kMostMatchingMoves = 1 << 20;

// Whether an embedding that has taken the vertices `taken` can map the extension's edge to `arc`.
inline bool fits(const Graphs& graphs, uint32_t goal, const Extension& extension, const Arc& arc,
                 const Vertex* images, const bits::Word* taken) {
  if (arc.key != extension.arc.key) return false;
  if (extension.is_closing) return arc.to == images[extension.arc.to];
  if (bits::test(taken, arc.to)) return false;
  const Vertex twin = graphs.twin(goal, arc.to);
  return twin == arc.to || bits::test(taken, twin);
}

}  // namespace

bits::Word* Embeddings::new_row(size_t at) {
  if (at + row_words_ > rows_.size()) rows_.resize(2 * at + 64 * row_words_);
  return &rows_[at];
}

void Embeddings::take(bits::Word* row, Vertex vertex, Vertex image) const {
  bits::set(row, image);
  reinterpret_cast<Vertex*>(row + set_words_)[vertex] = image;
}

void Embeddings::start(uint32_t reference, Vertex seed, const Array<uint32_t>& goals) {
  goals_.assign(goals.begin(), goals.end());
  set_words_ = 0;
  for (const uint32_t goal : goals)
    set_words_ = std::max(set_words_, bits::words_for(graphs_.vertex_count(goal)));
  row_words_ = set_words_ + bits::words_for(size_t{8} * graphs_.vertex_count(reference));
  starts_.assign(1, 0);
  size_t end = 0;
  for (const uint32_t goal : goals) {
    budget_.poll(row_words_ * graphs_.vertex_count(goal));
    for (uint32_t image = 0; image < graphs_.vertex_count(goal); ++image, end += row_words_) {
      bits::Word* const row = new_row(end);
      std::fill_n(row, set_words_, 0);
      take(row, seed, static_cast<Vertex>(image));
    }
    starts_.push_back(end);
  }
}

void Embeddings::push(const Extension& extension) {
  const size_t below = starts_.size() - goals_.size() - 1;
  size_t end = starts_.back();
  starts_.push_back(end);
  for (size_t k = 0; k < goals_.size(); ++k) {
    const size_t last = starts_[below + k + 1];
    budget_.poll(8 + 2 * (last - starts_[below + k]));
    for (size_t at = starts_[below + k]; at < last; at += row_words_) {
      for (const Arc& arc : graphs_.arcs(goals_[k], images(&rows_[at])[extension.from])) {
        if (!fits(graphs_, goals_[k], extension, arc, images(&rows_[at]), &rows_[at])) continue;
        bits::Word* const row = new_row(end);
        std::copy_n(&rows_[at], row_words_, row);
        take(row, extension.arc.to, arc.to);
        end += row_words_;
      }
      if (end - starts_.back() > kMostRows * row_words_) throw TooManyEmbeddings{};
    }
    starts_.push_back(end);
  }
}

bool Embeddings::allows(const Extension& extension, size_t misses) const {
  const size_t* const starts = top();
  size_t tried = 0;
  const auto extends_in = [&](size_t k) {
    for (size_t at = starts[k]; at < starts[k + 1]; at += row_words_) {
      const bits::Word* const row = &rows_[at];
      ++tried;
      for (const Arc& arc : graphs_.arcs(goals_[k], images(row)[extension.from])) {
        if (fits(graphs_, goals_[k], extension, arc, images(row), row)) return true;
      }
    }
    return false;
  };
  size_t missed = 0;
  for (size_t k = 0; missed <= misses && missed + goals_.size() - k > misses; ++k)
    missed += extends_in(k) ? 0 : 1;
  budget_.poll(8 * tried);
  return missed <= misses;
}

bool Embeddings::all_have(const Extension& extension) const {
  const size_t* const starts = top();
  for (size_t k = 0; k < goals_.size(); ++k) {
    for (size_t at = starts[k]; at < starts[k + 1]; at += row_words_) {
      const Vertex* const row = images(&rows_[at]);
      budget_.poll(6);
      if (graphs_.find(goals_[k], row[extension.from], row[extension.arc.to], extension.arc.key) ==
          nullptr)
        return false;
    }
  }
  return true;
}

size_t match_prefix(const Graphs& graphs, uint32_t goal, const Array<Extension>& pattern,
                    Images& images, Budget& budget) {
  // For each extension, the number of the arc that it tries next.
  std::array<uint16_t, kMostLiterals + 1> next;
  size_t longest = 0;
  size_t moves = 0;
  for (uint32_t seed = 0; seed < graphs.vertex_count(goal); ++seed) {
    std::array<bits::Word, bits::words_for(kMostVertices)> taken{};
    bits::set(taken.data(), seed);
    images[pattern[0].from] = static_cast<Vertex>(seed);
    next[0] = 0;
    for (size_t depth = 0;;) {
      budget.poll(8);
      if (++moves > kMostMatchingMoves) throw TooManyEmbeddings{};
      const Extension& extension = pattern[depth];
      const Span<Arc> arcs = graphs.arcs(goal, images[extension.from]);
      uint16_t& at = next[depth];
      while (at < arcs.size() &&
             !fits(graphs, goal, extension, arcs[at], images.data(), taken.data()))
        ++at;
      if (at < arcs.size()) {
        images[extension.arc.to] = arcs[at++].to;
        bits::set(taken.data(), images[extension.arc.to]);
        longest = std::max(longest, ++depth);
        if (depth == pattern.size()) return depth;
        next[depth] = 0;
      } else if (depth == 0) {
        break;
      } else if (!pattern[--depth].is_closing) {
        bits::reset(taken.data(), images[pattern[depth].arc.to]);
      }
    }
  }
  return longest;
}

}  // namespace generalize::cores
