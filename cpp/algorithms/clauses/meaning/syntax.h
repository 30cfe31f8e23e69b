// The symbols that have a meaning in a clause. The core has no names, so the host says which they
// are: Prolog in the pack, and a table in the tests.
#pragma once

#include <initializer_list>

#include "base/budget.h"
#include "terms/term_store.h"

namespace generalize {

enum class Word : uint8_t {
  kOther,
  kTrue,
  kAnd,
  kOr,      // ;  |
  kIfThen,  // ->  *->
  kNot,     // \+  not
  kModule,  // Module:Goal
  kCall,    // call/1
  kUnify,
  kArithmetic,  // is/2 and the comparisons, which evaluate their arguments
  kRigid,       // a constant of the store that is a variable to the host
  kNeck,
  kOtherRule,  // what looks like a clause, and is none: -->  =>  and directives
  kNil,
  kCons,
  kInput,           // +Type
  kOutput,          // -Type
  kConstant,        // #Type
  kConstantOutput,  // -#Type
};

// The most that a call of a goal may do. Each includes those before it.
enum class Conduct : uint8_t {
  kLookup,      // it looks up facts
  kLogical,     // on an instance, it gives the instances of its answers
  kTyped,       // or raises an error there, as between/3 does
  kNonlogical,  // it can tell an unbound variable from its values, as var/1 and findall/3 can
  kCut,         // it cuts the clause that it stands in
  kUnknown,     // it may have a side effect, or leave a goal suspended
};

class Syntax {
 public:
  Syntax(TermStore& terms, Budget& allowance) : store(terms), budget(allowance) {}
  virtual ~Syntax() = default;

  // kOther for a variable.
  Word word(TermId term) const {
    return store.is_variable(term) ? Word::kOther : word_of(store.symbol(term));
  }
  bool is(TermId term, Word wanted) const { return word(term) == wanted; }
  // Whether the term is a variable to the host, which calls it where a goal belongs.
  bool is_unbound(TermId term) const {
    return store.is_variable(term) || (store.arity(term) == 0 && is(term, Word::kRigid));
  }

  // For kTrue, kAnd, kNot, kCall and kNeck.
  TermId make(Word word, std::initializer_list<TermId> args) {
    budget.poll(64);
    return store.make(symbol_of(word), args.begin(), static_cast<uint32_t>(args.size()));
  }

  // A symbol that equals no other, for terms that are never written.
  virtual Symbol new_symbol() = 0;
  // Whether a call of this predicate may do more than look up facts. It may be slow to tell.
  virtual bool may_compute(Symbol predicate) = 0;
  // What can be shown of a goal: its conduct, and that each answer leaves it ground. As slow.
  virtual Conduct conduct(TermId goal) = 0;
  virtual bool grounds(TermId goal) = 0;

  TermStore& store;
  Budget& budget;

 private:
  virtual Word word_of(Symbol symbol) const = 0;
  virtual Symbol symbol_of(Word word) = 0;
};

}  // namespace generalize
