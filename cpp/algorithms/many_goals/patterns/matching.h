// States that the pattern matches one other goal. encoding.h has the words.
#pragma once

#include "algorithms/many_goals/patterns/encoding.h"

namespace generalize::patterns {

class Encoding::Matching {
 public:
  explicit Matching(Encoding& owner);

  // Gives the sources of each place.
  Lists<Source> state(size_t other);

 private:
  void choose_one(Bit condition, Bit selection, Array<Bit>& options);
  void state_partners();
  void state_order();
  void state_kept(uint32_t number);
  void add_sources(Array<Source>& found, bool merges);
  void state_injectivity();
  void state_joins();

  Encoding& owner_;
  const ManyProblem& problem_;
  const TermStore& store_;
  const Places& places_;
  sat::Solver& solver_;
  Budget& budget_;

  // Of the goal at hand.
  uint32_t goal_ = 0;
  Bit selection_{};
  Lists<Source> sources_;
  Unleased<Unleased<Source>> below_;  // for each argument of the place at hand
  Unleased<Bit> bits_;
  Unleased<Bit> clause_;
};

}  // namespace generalize::patterns
