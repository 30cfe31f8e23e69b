// A valid generalization that the heuristics change pair by pair, and can change back. A literal
// without a partner is called single. ../optimizer.h defines the words.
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

  // Gives the style that suits the measure: shallow cuts for size, since they clash least, and deep
  // ones for τ.
  CutStyle usual_style() const;

  // Both literals must be single and in one block. Gives false, and changes nothing, if it finds no
  // cuts that fit.
  bool add(Match match, const CutStyle& style);
  // Tries the usual style, and then shallow cuts.
  bool add(Match match);
  // Gives the value and the number of variables that add() would add, without adding them.
  std::optional<Optimum> try_out(Match match, const CutStyle& style);
  void remove(uint32_t left);

  // revert() goes back to the last commit().
  void commit();
  void revert();

  void clear();
  // Replaces the draft by the answer. Gives false if some pair could not be cut again, which
  // happens only at a limit or if a term has very many forms.
  bool load(const Answer& answer);
  Answer answer() const;

  Optimum score() const { return {value_, variables_.size()}; }
  uint32_t partner(size_t side, uint32_t literal) const { return partners_[side][literal]; }
  bool is_single(size_t side, uint32_t literal) const {
    return partner(side, literal) == kNoLiteral;
  }
  const Array<TermPair>& variables_of(uint32_t left) const { return paired_[left].variables; }
  Value value_of(uint32_t left) const { return paired_[left].value; }

 private:
  struct Paired {
    Value value = 0;
    Unleased<TermPair> variables;
  };
  // An entry of the log for revert(). The variables of a removed pair lie in `saved_`, from
  // `first_saved` on.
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
  std::array<Unleased<uint32_t>, 2> partners_;
  Unleased<Paired> paired_;
  Unleased<Change> changes_;
  Unleased<TermPair> saved_;
};

}  // namespace generalize::cutting
