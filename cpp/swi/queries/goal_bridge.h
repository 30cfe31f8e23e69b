// Lets one call query a prepared goal where it is. A symbol that the goal lacks gets a number above
// those of the goal, and terms with it go in a layer of their own.
#pragma once

#include "algorithms/matching/host.h"
#include "swi/call/words.h"
#include "swi/convert/prepared.h"
#include "swi/convert/prepared_goal.h"

namespace generalize::swi {

// Terms are those of the layer, unless said otherwise.
class Bridge final : public Host {
 public:
  Bridge(Call& call, PreparedGoal goal, bool is_ordered);
  Bridge(const Bridge&) = delete;
  Bridge& operator=(const Bridge&) = delete;

  World& world() { return world_; }
  const PreparedGoal& goal() const { return goal_; }

  Symbol translate(Symbol in_call) override;
  Builtin builtin(Symbol in_call) const override;
  bool has_qualified_fact(Symbol symbol) const override {
    return prepared_.qualified.contains(symbol);
  }
  Number number(Symbol symbol) const override;

  // A variable that is not the goal's becomes a hole.
  TermId import(TermId in_call);
  // The call's term for a variable of the goal, for a rigid one, or for a hole from import().
  TermId variable_in_call(TermId variable) const;

  // Gives kNoTerm if the term is not ground. Not while a TermReader lives.
  TermId read(term_t term) {
    const TermId cached = prepared_.constants.find(word_of(term));
    return cached != kNoTerm ? cached : read_uncached(term);
  }
  // The goal's own symbol for a functor, an atom or a machine number; kNoSymbol if it has none.
  Symbol own_symbol(Meaning meaning) const {
    return prepared_.symbols.find(prepared_.store, meaning);
  }
  // Call it before read().
  void prepare_to_read() { prepared_.constants.open(prepared_.symbols.size()); }
  // `put_variable(ref, term)` assigns each variable, rigid or not, and each hole, once.
  void put(term_t ref, TermId term, const std::function<void(term_t, TermId)>& put_variable);

 private:
  const Symbols& symbols_of(Symbol symbol) const {
    return symbol < first_foreign_ ? prepared_.symbols : call_.symbols;
  }
  Symbol place_of(Symbol symbol) const {
    return symbol < first_foreign_ ? symbol : symbol - first_foreign_;
  }
  const Meaning* as_rigid(TermId term) const;
  TermId read_uncached(term_t term);
  void put_constant(term_t ref, Symbol symbol) const;

  Call& call_;
  const PreparedGoal goal_;
  const Prepared& prepared_;
  const Symbol first_foreign_;
  const Spellings spellings_;
  TermLayer terms_;
  World world_;
  FlatMap<TermId> variables_;  // by the call's
  Goal foreign_variables_;
  FlatMap<TermId> imported_;
  FlatMap<term_t> written_;
  Fold<TermId, TermId> fold_;
};

}  // namespace generalize::swi
