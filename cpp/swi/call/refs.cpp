#include "swi/call/refs.h"

#include "swi/call/symbols.h"

namespace generalize::swi {

void RefStack::make_room() {
  if (size_ < 2 * kPackSize) {
    refs_.reserve(16);
    refs_.push_back(new_ref());
    return;
  }
  if (pack_ == 0) {
    pack_ = must(PL_new_term_refs(kPackSize + 2));
    must(PL_put_nil(pack_));
  }
  must(PL_put_term(pack_ + 1, pack_));
  for (size_t i = 0; i < kPackSize; ++i) {
    must(PL_put_term(pack_ + 2 + i, refs_[i]));
    std::swap(refs_[i], refs_[kPackSize + i]);
  }
  static const functor_t pack = functor_named("pack", kPackSize + 1);
  must(PL_cons_functor_v(pack_, pack, pack_ + 1));
  size_ = kPackSize;
  ++packed_count_;
}

void RefStack::unpack() {
  for (size_t i = 0; i < kPackSize; ++i) static_cast<void>(_PL_get_arg(i + 2, pack_, refs_[i]));
  static_cast<void>(_PL_get_arg(1, pack_, pack_));
  size_ = kPackSize;
  --packed_count_;
}

term_t Shelf::add() {
  size_t top = 0;
  while (levels_[top].count != 0 && levels_[top].count % kRow == 0) ++top;
  if (levels_[top].row == 0) levels_[top].row = must(PL_new_term_refs(kRow));
  for (size_t level = top;; --level) {
    const term_t ref = levels_[level].row + levels_[level].count++ % kRow;
    if (level == 0) {
      must(PL_put_variable(ref));
      return ref;
    }
    static const functor_t row = functor_named("row", kRow);
    must(PL_cons_functor_v(ref, row, levels_[level - 1].row));
  }
}

void Shelf::get(uint32_t slot, term_t into) const {
  const auto index_at = [slot](size_t level) { return slot >> (level * kRowBits); };
  size_t level = 0;
  while (index_at(level) / kRow != (levels_[level].count - 1) / kRow) ++level;
  must(PL_put_term(into, levels_[level].row + index_at(level) % kRow));
  while (level-- > 0) static_cast<void>(_PL_get_arg(index_at(level) % kRow + 1, into, into));
}

}  // namespace generalize::swi
