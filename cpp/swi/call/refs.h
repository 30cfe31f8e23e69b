// Ways to hold many terms with few term references. References live on Prolog's local stack, and
// growing that copies the global stack too: a long pause, when the input is large.
#pragma once

#include <cstdint>

#include "base/containers/array.h"
#include "swi/call/prolog.h"

namespace generalize::swi {

// A stack of terms. When its references run out, the lower half is packed into a compound.
class RefStack {
 public:
  void push(term_t term) {
    if (size_ == refs_.size()) make_room();
    must(PL_put_term(refs_[size_++], term));
  }
  void pop() {
    if (--size_ == 0 && packed_count_ > 0) unpack();
  }
  bool empty() const { return size_ == 0; }
  term_t top() const { return refs_[size_ - 1]; }

 private:
  static constexpr size_t kPackSize = 64;

  void make_room();
  void unpack();

  Unleased<term_t> refs_;
  size_t size_ = 0;
  term_t pack_ = 0;  // the newest pack, which holds the one before; then room for its terms
  size_t packed_count_ = 0;
};

// Numbered terms. Each full row of references is packed into a compound, which is shelved a level
// up.
class Shelf {
 public:
  // A reference that holds a fresh variable. Assign the term to it before the next call.
  term_t add();
  uint32_t last_slot() const { return levels_[0].count - 1; }
  void get(uint32_t slot, term_t into) const;

 private:
  static constexpr unsigned kRowBits = 7;
  static constexpr uint32_t kRow = 1U << kRowBits;

  struct Level {
    term_t row = 0;
    uint32_t count = 0;
  };

  Level levels_[32 / kRowBits + 1];
};

}  // namespace generalize::swi
