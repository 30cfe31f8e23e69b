// Local search for injective substitution and min_vars. It needs only linear memory.
#pragma once

#include "algorithms/cutting/heuristics/draft.h"
#include "algorithms/cutting/model/aim.h"
#include "algorithms/cutting/model/subterm_index.h"
#include "base/containers/array.h"

namespace generalize::cutting {

class Annealer {
 public:
  Annealer(const Problem& problem, const Array<Block>& blocks, const SubtermIndexes& goals,
           Budget& budget);

  // Walks on from the best answer for about `work` pairs of terms, and offers what it finds.
  // False if it has nothing to walk from.
  bool run(const Aim& aim, Incumbent<Answer>& best, uint64_t work);

 private:
  struct Literal {
    size_t side;
    uint32_t index;
  };

  uint64_t work_done() const { return work_ + draft_.work() + lone_cutter_.work(); }
  bool move();
  bool accepts(Optimum before, double temperature);
  void evict(uint32_t left);
  bool is_promising(Value tau);
  void note_rival(size_t side, uint32_t literal);
  void note_rivals(TermPair variable);
  void wake_singles(TermPair variable);
  void place(Literal literal);
  uint32_t suggest_partner(Literal literal);
  uint32_t draw_partner(Literal literal);
  CutStyle random_style();

  template <class Items>
  auto any_of(const Items& items) {
    return items[random_.below(items.size())];
  }

  const Problem& problem_;
  const Array<Block>& blocks_;
  const SubtermIndexes& goals_;
  Budget& budget_;
  Draft draft_;
  VariableSet no_variables_;
  Cutter lone_cutter_;
  Random random_;
  uint64_t work_ = 0;
  Array<uint32_t> movable_;
  Array<uint32_t> rivals_;
  Array<Literal> waiting_;
  Array<TermPair> touched_;
  Pairing evicted_forced_;
};

}  // namespace generalize::cutting
