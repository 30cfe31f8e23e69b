// A goal that is converted and indexed once, for many calls.
//
// Its handle is '$goal'(Blob, Open). The blob owns the terms. Open lists what only Prolog can hold:
// the variables, the strings and big numbers, and a dict for each set of keys. So a handle shares
// its variables with the goal, and follows when they are bound.
#pragma once

#include <optional>

#include "swi/call/call.h"

namespace generalize::swi {

functor_t handle_functor();
bool is_handle(const Call& call, TermId term);

// `literals` are the call's only goal, in order and with repeats.
term_t make_handle(Call& call, const Goal& literals);

// The literals of a handle that has been read, in order and with repeats.
Goal literals_of_handle(Call& call, TermId handle);

struct Subsumed {
  bool holds = false;
  std::vector<TermId> images;  // of the variables asked for
};

// Subsumption without a copy of the goal, by the call's criteria; for clauses, after matching
// `heads`. Gives nullopt if the goal is no longer as it was prepared.
std::optional<Subsumed> subsume_prepared(Call& call, const Goal& general, TermId handle,
                                         std::optional<TermPair> heads,
                                         const std::vector<TermId>& variables);

}  // namespace generalize::swi
