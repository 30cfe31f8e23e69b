// Local search for injective substitution and min_vars. It needs no table, and so only linear
// memory: it gives the first good answers, and the only ones on goals whose table would not fit.
// ../optimizer.h defines the words.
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

  // Walks on from the best answer for about so much work, and offers what it finds. Gives false if
  // it has nothing to walk from.
  bool run(const Aim& aim, Incumbent<Answer>& best, Work work);

 private:
  struct Literal {
    size_t side;
    uint32_t index;
  };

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
  // The lone cutter cuts a match as if the draft were empty, to see which pairs are in its way.
  VariableSet no_variables_;
  Cutter lone_cutter_;
  Random random_;
  // These are the left literals that are not forced and have a possible partner.
  Unleased<uint32_t> movable_;
  // The rest belongs to the current move. Its rivals are the pairs in its way, named by their left
  // literals. `waiting_` has the literals to pair again, and `touched_` the variables of evicted
  // pairs.
  Unleased<uint32_t> rivals_;
  Unleased<Literal> waiting_;
  Unleased<TermPair> touched_;
  Pairing evicted_forced_;
};

}  // namespace generalize::cutting
