// The way in for a list of goals as the user wrote them.
#pragma once

#include "algorithms/many_goals/answers/many_problem.h"

namespace generalize {

struct ListRequest {
  Criteria criteria;
  bool keep_shared = false;
  std::optional<size_t> min_support{};  // from 1 to the number of goals
  bool is_exact = true;                 // as in ManyProblem
  bool has_heads = false;               // the first literals must form a tuple
};

// Of one goal or more. Under laws, it replaces each goal by the literals that the partners count
// in. The answer is spelled as the first goal of its support is. Gives nullopt if the heads have no
// generalization, and throws as solve_many() does.
std::optional<ManyAnswer> generalize_all(TermStore& store, Array<Goal>& goals,
                                         const ListRequest& request, Budget& budget);

}  // namespace generalize
