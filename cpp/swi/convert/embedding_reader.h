// Turns the options strict, numbers and static into the rules of an embedding.
#pragma once

#include "algorithms/single_terms/embedding.h"
#include "swi/convert/term_reader.h"

namespace generalize::swi {

// The symbols that the option `static` lists. The reader must be the one that reads the terms.
FlatMap<bool> read_static_symbols(TermReader& reader);

// For the terms that are in the store. Call it when they are read, and their TermReader is gone.
EmbeddingRules embedding_rules(Call& call, const FlatMap<bool>& listed);

}  // namespace generalize::swi
