// Mode declarations, as in Progol: which literals a clause may hold, and which of their arguments
// must be bound before they run.
#pragma once

#include <cstdint>

#include "algorithms/clauses/meaning/bindings.h"
#include "algorithms/clauses/meaning/syntax.h"
#include "base/containers/array.h"
#include "terms/clause.h"

namespace generalize {

// A +Type, -Type, #Type or -#Type of a mode, at any depth.
struct ModePlace {
  bool is_constant() const { return role == Word::kConstant || role == Word::kConstantOutput; }

  Word role;
  TermId type;
  TermId variable;  // what stands for it in the pattern
};

bool is_role(Word word);

struct Mode {
  static constexpr uint64_t kAll = UINT64_MAX;

  // `atom` is ground, as in bond(+drug, -atom, [#int]).
  Mode(Syntax& syntax, TermId atom, uint64_t most);

  // Whether the literal has the pattern's shape. If so, `terms` are what stands at the places.
  bool fits(const Syntax& syntax, TermId literal, Goal& terms) const;
  // The pattern with `terms` at its places.
  TermId fill(Syntax& syntax, const Goal& terms) const;

  uint64_t recall;  // how many answers count for one choice of inputs
  TermId pattern;
  Unleased<ModePlace> places;  // from left to right

 private:
  Lease lease_;
};

struct Modes {
  // The first head mode that the literal fits, or nullptr. `terms` are as for Mode::fits().
  const Mode* head_mode(const Syntax& syntax, TermId literal, Goal& terms) const;

  Unleased<Mode> head;
  Unleased<Mode> body;
};

// Follows a body from the left, to tell which literals have their inputs.
class InputCheck {
 public:
  // The head binds the variables at its input places or, if it fits no mode, all of its variables.
  InputCheck(const Syntax& syntax, const Modes& modes, TermId head);

  // True if some mode that the literal fits has no unbound input, or if it fits none.
  bool has_inputs(TermId literal);
  // Notes that the literal has run: it binds its variables, unless it is negated.
  void run(TermId literal);

 private:
  const Syntax& syntax_;
  const Modes& modes_;
  BoundVariables bound_;
  Goal terms_;
};

}  // namespace generalize
