// Goals for tests: parsed from text, or random.
#pragma once

#include <map>
#include <string>

#include "algorithms/problem/problem.h"
#include "base/random.h"

namespace generalize::testing {

struct GoalShape {
  uint32_t literals = 4;  // at most: repeats are dropped
  uint32_t variables = 3;
  uint32_t depth = 2;  // 0 gives flat literals, whose arguments are variables
};

class Terms {
 public:
  // Reads "p(X,f(a)), q(Y)". One name is one variable, in every goal of this object.
  Goal goal(const std::string& text);
  TermId term(const std::string& text);

  std::string text(TermId term) const;
  std::string text(const Goal& goal) const;

  TermStore store;

 private:
  TermId parse(const std::string& text, size_t& at);
  Goal parse_list(const std::string& text, size_t& at);

  std::map<std::pair<std::string, size_t>, Symbol> symbols_;
  Unleased<std::string> symbol_names_;
  std::map<std::string, TermId> variables_;
};

std::string random_goal(Random& random, const GoalShape& shape);

// All e(Vi,Vj), i ≠ j, over `count` variables.
std::string complete_graph(uint32_t count);

Goal without_repeats(const Goal& goal);

// The 16 combinations of measure, relation, injective and min_vars.
Unleased<Criteria> all_criteria();
std::string describe(const Criteria& criteria);

}  // namespace generalize::testing
