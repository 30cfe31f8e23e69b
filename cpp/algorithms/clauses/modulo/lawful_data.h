// Where laws hold when a clause is run. That + is commutative is true of what is/2 makes of a sum.
// It is false of =/2 and member/2, which tell X+Y from Y+X, and a rule may call those.
#pragma once

#include "algorithms/clauses/meaning/syntax.h"

namespace generalize {

// Finds the symbols with laws inside the arguments of a rule, or of a built-in that is no
// arithmetic. Inside the arguments of every literal, it replaces those by symbols without laws. So
// a substitution between the literals is still one afterwards. They can't be written any more.
void hide_unsafe_laws(Syntax& syntax, Goal& literals);

}  // namespace generalize
