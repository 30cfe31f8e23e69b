// Different branches of the mapping search often leave the same problem to solve, up to
// isomorphism. That problem, the edges that can still be matched, is called the rest. This table
// keeps each rest with the most weight that the search had matched on reaching it. mapping_search.h
// defines the words.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>

#include "base/techniques.h"
#include "solvers/subgraph/mapping/fragments.h"

namespace generalize {

// A transposition table, or component caching. A node is dominated if another node with an
// isomorphic rest and at least its weight is searched, since both can still add the same weight.
// That other node need not be finished, so threads can share the table. It can't be an ancestor
// that waits for this node, since every branch leaves fewer live edges.
class Transpositions {
 public:
  enum class Verdict : uint8_t { kNew, kDominated, kNoMemory };

  Transpositions(const BothGraphs& graphs, Budget& budget)
      : graphs_(graphs), most_bytes_(std::min(kMostBytes, budget.memory_left() / kMemoryDivisor)) {}

  // A new pass must search every rest again, since the last one pruned by a higher floor. The
  // shapes stay valid.
  void forget_weights() {
    for (size_t rest = 0; tables_ && rest < tables_->weights.size(); ++rest)
      tables_->weights[rest] = -1;
  }

  // Surveys the rest of `mapping` and records it. `survey` is filled unless the verdict is
  // kNoMemory.
  Verdict visit(const PartialMapping& mapping, Survey& survey, Budget& budget) {
    const std::lock_guard<std::mutex> lock(mutex_);
    // Tables that an exception has left half changed are not put back.
    std::unique_ptr<Tables> tables = std::move(tables_);
    try {
      if (!tables) tables = std::make_unique<Tables>(graphs_, budget);
      tables->fragments.survey(mapping, survey, budget);
      const bool is_dominated = budget.uses(Technique::kTranspositions) &&
                                tables->look_up(survey, mapping.weight(), budget);
      if (tables->fragments.bytes() + tables->rests.bytes() <= most_bytes_)
        tables_ = std::move(tables);
      return is_dominated ? Verdict::kDominated : Verdict::kNew;
    } catch (const OverMemoryLimit&) {
      return Verdict::kNoMemory;
    }
  }

 private:
  // The tables start again empty when they outgrow this size or, if that is less, an eighth of the
  // memory that was free at the start.
  static constexpr size_t kMostBytes = size_t{64} << 20;
  static constexpr size_t kMemoryDivisor = 8;

  struct Tables {
    Tables(const BothGraphs& graphs, Budget& budget)
        : fragments(graphs, budget), rests(budget), weights(budget) {}

    // Whether the rest has been reached with at least this weight. If not, now it has.
    bool look_up(const Survey& survey, int64_t weight, Budget& budget) {
      const uint32_t rest = rests(survey.shapes);
      if (rest == weights.size()) weights.push_back(-1);
      const bool is_dominated = weights[rest] >= weight;
      if (!is_dominated) weights[rest] = weight;
      budget.count(Technique::kTranspositions, is_dominated ? 1 : 0);
      return is_dominated;
    }

    Fragments fragments;
    SequenceNumbering rests;      // a rest is known by the shapes of its fragments
    PagedArray<int64_t> weights;  // for each rest, or -1
  };

  const BothGraphs& graphs_;
  size_t most_bytes_;
  std::mutex mutex_;
  std::unique_ptr<Tables> tables_;
};

}  // namespace generalize
