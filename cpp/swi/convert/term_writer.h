// Writes terms of the call's store as Prolog terms. Each is written once, so sharing is kept.
#pragma once

#include "base/containers/array.h"
#include "swi/call/call.h"
#include "swi/call/refs.h"
#include "terms/fold.h"

namespace generalize::swi {

// Use it only after every TermReader is gone.
class TermWriter {
 public:
  explicit TermWriter(Call& call) : call_(call) {}

  term_t term(TermId root);
  term_t list(const Array<TermId>& terms);

  // The list of `put(i, element)` for i from 0 to count - 1; `put` assigns to `element`.
  template <class Put>
  term_t list(size_t count, Put&& put) {
    const term_t result = new_ref();
    const term_t element = new_ref();
    must(PL_put_nil(result));
    for (size_t i = count; i-- > 0;) {
      call_.budget.poll();
      put(i, element);
      must(PL_cons_list(result, element, result));
    }
    return result;
  }

  // [Left=Right, ...] or [Left-Right, ...]
  term_t pairs(functor_t functor, const Array<TermId>& left, const Array<TermId>& right);

 private:
  static constexpr uint32_t kUnwritten = UINT32_MAX;

  void write(TermId root);
  bool is_made_in_place(TermId term) const;
  bool is_original(TermId term) const;
  void write_leaf(TermId term);
  void write_compound(TermId term);
  term_t shelve(TermId term);
  // Assigns a term that write() has seen.
  void assign(term_t ref, TermId term);

  Call& call_;
  Shelf shelf_;
  PagedArray<uint32_t> slot_of_;

  Fold<TermId, uint8_t> fold_;
  term_t arguments_ = 0;
  uint32_t argument_count_ = 0;
};

}  // namespace generalize::swi
