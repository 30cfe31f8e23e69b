// The rests of the problem that a search has reached, and with what weight.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>

#include "solvers/subgraph/mapping/fragments.h"

namespace generalize {

// A transposition table, or component caching. A node is of no use if another, with an isomorphic
// rest and at least its weight, is searched. That other node need not be finished, so threads can
// share the table. It is no ancestor, since every branch leaves fewer live edges.
class Transpositions {
 public:
  enum class Verdict : uint8_t { kNew, kDominated, kUnknown };

  Transpositions(const GraphPair& graphs, Budget& budget)
      : graphs_(graphs), most_bytes_(std::min(kMostBytes, budget.memory_left() / kShareOfMemory)) {}

  // For a search that starts again.
  void forget_rests() {
    for (size_t rest = 0; tables_ && rest < tables_->weights.size(); ++rest)
      tables_->weights[rest] = -1;
  }

  // Fills the survey, unless there was no memory for it and the verdict is kUnknown.
  Verdict visit(const PartialMatch& match, Survey& survey, Budget& budget) {
    const std::lock_guard<std::mutex> lock(mutex_);
    // Tables that an exception has left half changed are not put back.
    std::unique_ptr<Tables> tables = std::move(tables_);
    try {
      if (!tables) tables = std::make_unique<Tables>(graphs_, budget);
      tables->fragments.survey(match, survey, budget);
      const uint32_t rest = tables->rests(survey.shapes);
      if (rest == tables->weights.size()) tables->weights.push_back(-1);
      const bool is_dominated = tables->weights[rest] >= match.weight();
      if (!is_dominated) tables->weights[rest] = match.weight();
      if (tables->fragments.bytes() + tables->rests.bytes() <= most_bytes_)
        tables_ = std::move(tables);
      return is_dominated ? Verdict::kDominated : Verdict::kNew;
    } catch (const OverMemoryLimit&) {
      return Verdict::kUnknown;
    }
  }

 private:
  // Past these, the table starts again empty.
  static constexpr size_t kMostBytes = size_t{64} << 20;
  static constexpr size_t kShareOfMemory = 8;

  struct Tables {
    Tables(const GraphPair& graphs, Budget& budget)
        : fragments(graphs, budget), rests(budget), weights(budget) {}

    Fragments fragments;
    SequenceNumbering rests;
    PagedArray<int64_t> weights;
  };

  const GraphPair& graphs_;
  size_t most_bytes_;
  std::mutex mutex_;
  std::unique_ptr<Tables> tables_;
};

}  // namespace generalize
