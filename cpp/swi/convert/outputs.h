// Unifies a result with the output options that the caller asked for.
#pragma once

#include "algorithms/goal_lists.h"
#include "base/containers/array.h"
#include "swi/convert/term_writer.h"

namespace generalize::swi {

// The pairing is a list of L1-L2 or, with kLists, of [L1,...,Ln].
enum class PairingStyle : uint8_t { kPairs, kLists };

// Reads only the fields of `result` that a requested output needs.
bool unify_outputs(Call& call, TermWriter& writer, const Unleased<const Goal*>& goals,
                   const Generalization& result, PairingStyle style = PairingStyle::kPairs);

// What the call's options ask of a list of so many goals.
ListRequest list_request(const Call& call, size_t goal_count);
// `goals` are all of that list.
bool unify_list_outputs(Call& call, TermWriter& writer, const Array<Goal>& goals,
                        const ManyAnswer& answer, PairingStyle style = PairingStyle::kLists);

// Builds G, and unifies it with `general` and the outputs.
bool unify_solution(Call& call, const Problem& problem, const Solution& solution, term_t general);

}  // namespace generalize::swi
