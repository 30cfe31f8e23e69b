// Reads the option modulo/1, and says what is wrong with a law that is none.
#pragma once

#include "swi/call/call.h"

namespace generalize::swi {

// Gives the call's store the laws of its options, if there are any and it has none yet. Laws may
// share variables with the input, so no TermReader may be alive.
void read_laws(Call& call);

}  // namespace generalize::swi
