// What a prepared goal keeps between calls. Once made, only its indexes and its cache change.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "algorithms/matching/fact_index.h"
#include "swi/call/call.h"
#include "swi/convert/constant_cache.h"
#include "swi/convert/handle_ballast.h"

namespace generalize::swi {

struct Prepared {
  Prepared() = default;
  Prepared(const Prepared&) = delete;
  Prepared& operator=(const Prepared&) = delete;
  ~Prepared();

  // Of the set of literals, or of their sequence.
  const FactIndex& index(bool is_ordered, Budget& budget) const;

  TermStore store;
  Symbols symbols;  // a dict has the symbol of its functor, and its keys tell the rest
  Goal sequence;
  Goal variables;  // ascending
  Goal others;
  Unleased<bool> is_nested;    // by symbol: it stands somewhere below the root of a literal
  FlatMap<bool> qualified;     // the symbols of L, for each literal Module:L
  bool is_clause_body = true;  // the clause reader would leave it as it is
  bool is_facts = true;        // it has no variable and no rule

  Unleased<atom_t> atoms;
  std::optional<HandleBallast> ballast;
  std::optional<FactIndex> set_index;
  mutable ConstantCache constants;
  mutable std::mutex mutex;
  mutable std::unique_ptr<FactIndex> sequence_index;
};

// For a term with the functor of a handle; nullptr if it is none.
const Prepared* prepared_of_handle(term_t handle);

// The consequences of the call's laws, in the symbols that `translate` gives.
Spellings spell_out_laws(Call& call, const std::function<Symbol(Symbol)>& translate);

}  // namespace generalize::swi
