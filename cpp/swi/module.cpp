// What Prolog asks of the module itself.
#include "swi/call/watching.h"
#include "swi/call/words.h"
#include "swi/predicates/guard.h"

namespace generalize::swi {

PREDICATE(core_option_types, 2) {
  return run_predicate({"core_option_types", 2}, Family::kNone, 0,
                       [&](Call&) { return unify_option_types(read_family(A1.C_), A2.C_); });
}

// core_checked_options(+Name, +Arity, +Family, +Options, -List)
PREDICATE(core_checked_options, 5) {
  char* name = nullptr;
  int arity = 0;
  if (!PL_get_chars(A1.C_, &name, CVT_ATOM | CVT_EXCEPTION) || !PL_get_integer_ex(A2.C_, &arity))
    return false;
  return run_predicate({name, arity}, Family::kNone, 0, [&](Call&) {
    return PL_unify(A5.C_, checked_option_list(read_family(A3.C_), A4.C_));
  });
}

PREDICATE(core_techniques, 1) {
  return run_predicate({"core_techniques", 1}, Family::kNone, 0,
                       [&](Call&) { return PL_unify(A1.C_, technique_list()) != 0; });
}

// core_switch(+Technique, +Setting)
PREDICATE(core_switch, 2) {
  return run_predicate({"core_switch", 2}, Family::kNone, 0, [&](Call&) {
    switch_technique(A1.C_, A2.C_);
    return true;
  });
}

PREDICATE(core_words_behave, 2) { return words_behave(A1.C_, A2.C_); }

PREDICATE(core_built_for, 1) { return PL_unify_integer(A1.C_, PLVERSION); }

PREDICATE(core_built_from, 1) { return PL_unify_atom_chars(A1.C_, PACK_VERSION); }

}  // namespace generalize::swi

// The loader wants an entry point, though PREDICATE has registered everything by then.
extern "C" __attribute__((visibility("default"))) install_t install_generalize4pl() {}
