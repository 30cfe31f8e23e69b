// Says which literals of a goal share which subterms, and which block each literal is in. With it
// the heuristics find promising matches without trying them all. ../optimizer.h defines the words.
#pragma once

#include <array>

#include "algorithms/cutting/model/variable_set.h"
#include "base/containers/array.h"
#include "base/containers/lists.h"

namespace generalize::cutting {

// Of a large literal it knows only the subterms nearest to the root, so that it stays linear.
class SubtermIndex {
 public:
  static constexpr uint32_t kNoBlock = UINT32_MAX;

  SubtermIndex(const Problem& problem, const Array<Block>& blocks, size_t side, Budget& budget);

  uint32_t size() const { return static_cast<uint32_t>(blocks_.size()); }
  // Gives kNoBlock for a literal that is in Problem::forced, or has no possible partner.
  uint32_t block(uint32_t literal) const { return blocks_[literal]; }
  // Gives a hash of the literal's symbols. All variables have the same symbol, so literals that
  // differ only in their variables have the same outline.
  uint64_t outline(uint32_t literal) const { return outlines_[literal]; }

  // Subterms that a variable could stand for have numbers from 0.
  uint32_t term_count() const { return static_cast<uint32_t>(terms_.size()); }
  TermId term(uint32_t number) const { return terms_[number]; }
  Span<uint32_t> terms_of(uint32_t literal) const { return parts_[literal]; }
  Span<uint32_t> literals_with(TermId term) const {
    const uint32_t* number = numbers_.find(term);
    return number != nullptr ? holders_[*number] : Span<uint32_t>(nullptr, 0);
  }

 private:
  void add_literal(const Problem& problem, TermId literal, Array<TermId>& queue);

  Unleased<uint32_t> blocks_;
  Unleased<uint64_t> outlines_;
  Numbering numbers_;
  Unleased<TermId> terms_;
  // These list the subterms of each literal, and the literals that hold each subterm.
  Lists<uint32_t> parts_;
  Lists<uint32_t> holders_;
};

using SubtermIndexes = std::array<SubtermIndex, 2>;

}  // namespace generalize::cutting
