// Equality under laws, straight from the definition: the given laws are applied to a root until
// nothing new comes. It uses no normal form and no group, so it can judge the code that does.
#pragma once

#include <map>
#include <set>
#include <utility>

#include "base/containers/array.h"
#include "terms/term_store.h"

namespace generalize::testing {

using Root = std::pair<Symbol, Unleased<TermId>>;

Root root_of(const TermStore& store, TermId term);
// All that the store's laws can make of a root, which is among them.
std::set<Root> rewritings(const TermStore& store, const Root& root);

class Equality {
 public:
  explicit Equality(const TermStore& store) : store_(store) {}

  // Equal terms get one number. Without laws it is their id.
  uint32_t class_of(TermId term);
  // Of a term with these classes for its variables. Only with laws.
  uint32_t class_of(TermId term, std::map<TermId, uint32_t>& known);

 private:
  const TermStore& store_;
  std::map<Root, uint32_t> classes_;
  std::map<TermId, uint32_t> known_;
};

}  // namespace generalize::testing
