// An answer to a RenamingModel that is improved part by part, with its value and bound.
#pragma once

#include "algorithms/renaming/renaming_model.h"
#include "base/containers/array.h"

namespace generalize {

class RenamingAnswer {
 public:
  // Greedy: every part gets an answer before any part gets more time.
  RenamingAnswer(const Problem& problem, const RenamingModel& model, Budget& budget);

  const CommonSubgraph& subgraph(size_t part) const { return subgraphs_[part]; }
  void replace(size_t part, CommonSubgraph subgraph);
  // Whether the part's answer is proved optimal. With a target, it seeks only what can reach that.
  bool solve_exactly(size_t part, const std::optional<Optimum>& target = std::nullopt);

  Value bound() const { return bound_; }
  // Its status is kOptimal if the value has reached the bound.
  Solution solution(Status otherwise) const;

 private:
  Unleased<TermPair> renaming() const;

  const Problem& problem_;
  const RenamingModel& model_;
  Budget& budget_;
  Unleased<CommonSubgraph> subgraphs_;
  Value value_;
  Value bound_;
};

}  // namespace generalize
