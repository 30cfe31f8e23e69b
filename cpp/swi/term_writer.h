// Writes terms of the call's store as Prolog terms. Each is written once, so sharing is kept.
#pragma once

#include <vector>

#include "swi/call.h"
#include "terms/fold.h"

namespace generalize::swi {

// Use it only after every TermReader is gone. Don't assign to the references that it returns.
class TermWriter {
 public:
  explicit TermWriter(Call& call) : call_(call) {}

  term_t term(TermId root);
  term_t list(const std::vector<TermId>& terms);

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
  term_t pairs(functor_t functor, const std::vector<TermId>& left,
               const std::vector<TermId>& right);

 private:
  term_t write_leaf(TermId term);
  term_t write_compound(TermId term, const term_t* args);

  Call& call_;
  std::vector<term_t> written_;
  Fold<TermId, term_t> fold_;
  term_t arguments_ = 0;
  uint32_t argument_count_ = 0;
};

}  // namespace generalize::swi
