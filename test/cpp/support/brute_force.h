// The definitions, tried out in full: every pairing, with every way to cut every pair
// and, under laws, to reword its right term.
// It shares no code with the methods, and is practical up to some five nested literals a side.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "algorithms/problem/problem.h"
#include "base/budget.h"

namespace generalize::testing {

// Every valid pairing, sorted, with the best that it can score. It honours forced and forbidden.
std::map<Pairing, Optimum> score_all_pairings(const Problem& problem);

struct BruteForce {
  Optimum optimum;
  std::set<Pairing> optimal_pairings;
};
// nullopt if the forced pairs have no generalization.
std::optional<BruteForce> brute_force(const Problem& problem);

// Empty if `solution` is valid: it passes the verifier, and honours forced and forbidden.
std::string validity_fault(const Problem& problem, const Solution& solution);

// Empty if `solution` is valid, its bound is true and, if it claims so, it is optimal and as deep
// as its problem allows.
std::string solution_fault(const Problem& problem, const std::optional<Solution>& solution,
                           const std::optional<BruteForce>& truth);

}  // namespace generalize::testing
