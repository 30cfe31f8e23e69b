// What Prolog asks of the module itself.
#include "swi/call.h"

namespace generalize::swi {

PREDICATE(core_option_types, 2) {
  return run_predicate({"core_option_types", 2}, Family::kNone, 0,
                       [&](Call&) { return unify_option_types(A1.C_, A2.C_); });
}

PREDICATE(core_built_for, 1) { return PL_unify_integer(A1.C_, PLVERSION); }

}  // namespace generalize::swi

// The loader wants an entry point, though PREDICATE has registered everything by then.
extern "C" __attribute__((visibility("default"))) install_t install_generalize4pl() {}
