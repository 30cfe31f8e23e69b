// How Prolog sees the techniques: their counters in statistics/1, and their private switches.
#pragma once

#include "base/budget.h"
#include "swi/call/prolog.h"

namespace generalize::swi {

// Those that each new call of this process begins with.
const Switches& process_switches();
inline bool is_switched_on(Technique technique) {
  return process_switches()[technique] != Setting::kOff;
}

// For tests and benchmarks, and not while a call runs. `setting` is on, off or eager.
void switch_technique(term_t name, term_t setting);
// A list of Name-Gain.
term_t technique_list();

// The dict of statistics/1.
term_t statistics_dict(const Statistics& statistics, Usage usage);

}  // namespace generalize::swi
