// Where the reader found its terms. Holding on to every input variable would cost each call time
// and stack, so the few outputs that need them walk the input again, guided by this log.
#pragma once

#include <functional>

#include "base/budget.h"
#include "swi/call/prolog.h"
#include "terms/term_store.h"

namespace generalize::swi {

class InputLog {
 public:
  static constexpr size_t kMaxListDepth = 3;

  // Each call moves from the current term, or says what it was read as.
  void source(term_t term) {
    events_.push_back(kSource);
    sources_.push_back(term);
  }
  void open_list() { events_.push_back(kOpen); }
  void next_element() { events_.push_back(kNext); }
  void close_list() { events_.push_back(kClose); }
  void read_as(TermId term) { events_.push_back(term); }

  // Calls `visit` once for each distinct variable and constant of the input, with the Prolog term.
  void for_each_leaf(const TermStore& store, Budget& budget,
                     const std::function<void(TermId, term_t)>& visit) const;

 private:
  // Above every TermId.
  enum Event : uint32_t { kSource = UINT32_MAX - 4, kOpen, kNext, kClose };

  PagedArray<uint32_t> events_;
  Unleased<term_t> sources_;
};

}  // namespace generalize::swi
