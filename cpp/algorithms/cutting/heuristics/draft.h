// A valid generalization that local search changes pair by pair, and can change back.
#pragma once

#include <array>
#include <optional>

#include "algorithms/cutting/model/cutter.h"
#include "algorithms/problem/blocks.h"
#include "base/containers/array.h"

namespace generalize::cutting {

constexpr uint32_t kNoLiteral = UINT32_MAX;

inline bool is_better_gain(Optimum a, Optimum b) {
  return a.value != b.value ? a.value > b.value : a.variables < b.variables;
}

class Draft {
 public:
  Draft(const Problem& problem, Budget& budget);

  // How pairs are best cut for the problem's measure, if nothing else is known.
  CutStyle usual_style() const;

  // Both literals must be single and in one block. False if no cuts are found that fit.
  bool add(Match match, const CutStyle& style);
  // As add(), with a second try at shallow cuts.
  bool add(Match match);
  // What add() would bring: its value, and its new variables.
  std::optional<Optimum> try_out(Match match, const CutStyle& style);
  void remove(uint32_t left);

  // revert() goes back to the last commit().
  void commit();
  void revert();

  void clear();
  // False if some pair of it could not be cut again, which takes a limit or very many forms.
  bool load(const Answer& answer);
  Answer answer() const;

  Optimum score() const { return {value_, variables_.size()}; }
  uint32_t partner(size_t side, uint32_t literal) const { return partners_[side][literal]; }
  bool is_single(size_t side, uint32_t literal) const {
    return partner(side, literal) == kNoLiteral;
  }
  const Array<TermPair>& variables_of(uint32_t left) const { return paired_[left].variables; }
  Value value_of(uint32_t left) const { return paired_[left].value; }
  uint64_t work() const { return cutter_.work(); }

 private:
  struct Paired {
    Value value = 0;
    Array<TermPair> variables;
  };
  struct Change {
    Match match;
    bool added;
    Value value;
    size_t first_saved;
  };

  std::optional<Value> cut(Match match, const CutStyle& style);
  void link(Match match, Value value);
  void unlink(uint32_t left);

  const Problem& problem_;
  Budget& budget_;
  Lease lease_;
  ForbiddenPairs forbidden_;
  VariableSet variables_;
  Cutter cutter_;
  Value value_ = 0;
  size_t uses_ = 0;
  std::array<Array<uint32_t>, 2> partners_;
  Array<Paired> paired_;
  Array<Change> changes_;
  Array<TermPair> saved_;
};

}  // namespace generalize::cutting
