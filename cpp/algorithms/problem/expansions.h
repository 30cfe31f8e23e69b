// Chooses how the pairs of a solution are expanded under laws. Without laws, nothing here acts.
#pragma once

#include "algorithms/problem/problem.h"

namespace generalize {

class Normalizer;

// For a pairing without cuts: gives it the expansions of the highest τ, which CommonTau counts.
// If a limit comes first, the solution stays valid, and its status says so where that matters.
// Of forms that tie, it takes the one in which `spellings`, if given, has seen the terms written,
// unless that pairs fewer variables with each other.
void expand_for_most_tau(const Problem& problem, Solution& solution, Budget& budget,
                         const Normalizer* spellings = nullptr);

// For a search that knows which pairs of terms are the variables of G: replaces the solution's cuts
// and expansions by those of the highest τ that use no other variable. Each paired literal must
// have such a generalization. Works after a limit too, unless the terms have very many forms.
void expand_within(const Problem& problem, const Array<TermPair>& variables, Solution& solution,
                   Budget& budget);

}  // namespace generalize
