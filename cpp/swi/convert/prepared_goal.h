// A goal that is converted and indexed once, for many calls.
//
// Its handle is '$goal'(Blob, open(Variables, Others)). The blob owns the terms. Variables is a
// compound of the goal's variables, so a handle shares them with the goal, and follows when they
// are bound. Others lists the strings, big numbers and dicts, for the calls that copy the goal.
#pragma once

#include <memory>

#include "swi/convert/term_reader.h"

namespace generalize::swi {

struct Prepared;

functor_t handle_functor();
bool is_handle(const Call& call, TermId term);

// The literals of a handle that has been read, in order and with repeats.
Goal literals_of_handle(Call& call, TermId handle);

// A prepared goal as one call sees it.
struct PreparedGoal {
  std::shared_ptr<const Prepared> prepared;
  Goal variables;  // the call's, in step with the prepared goal's own
  Goal others;     // likewise, but only from prepare()
};

// Copies literals of the call. Under its laws, equal terms become one.
PreparedGoal prepare(Call& call, const Goal& literals, bool is_for_many_calls);
term_t make_handle(Call& call, const PreparedGoal& goal);

// The goal of a handle, in time that depends only on its number of variables. `prepared` is null
// if `term` is no handle, or if it must be copied: its variables have changed, or the call's laws
// apply inside its literals.
PreparedGoal read_handle(TermReader& reader, term_t term);

}  // namespace generalize::swi
