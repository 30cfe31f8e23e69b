// Reads the first argument of the predicates on one or more goals or clauses.
#pragma once

#include <string>

#include "base/containers/array.h"
#include "swi/convert/term_reader.h"

namespace generalize::swi {

// `what` names the items in the plural.
template <class Item>
Unleased<Item> read_some(Call& call, term_t list, const char* what,
                         Item (*read)(TermReader&, term_t)) {
  Unleased<Item> items;
  TermReader reader(call);
  reader.for_each(list, what, [&](term_t item) { items.push_back(read(reader, item)); });
  if (items.empty()) {
    throw domain_error("non_empty_list", Culprit::given(list),
                       std::string("Give one or more ") + what);
  }
  return items;
}

}  // namespace generalize::swi
