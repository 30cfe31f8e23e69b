#include "swi/convert/mode_reader.h"

#include <algorithm>

#include "swi/convert/prolog_syntax.h"
#include "swi/convert/term_writer.h"

namespace generalize::swi {
namespace {

struct ModeNames {
  atom_t head = PL_new_atom("modeh");
  atom_t body = PL_new_atom("modeb");
  functor_t mode = functor_named("mode", 4);
  functor_t place = functor_named("place", 3);
  atom_t qualifiers[2] = {PL_new_atom("normal"), PL_new_atom("commutative")};
  atom_t all[3] = {PL_new_atom("*"), PL_new_atom("inf"), PL_new_atom("infinite")};
};

const ModeNames& mode_names() {
  static const ModeNames made;
  return made;
}

uint64_t recall_of(const Call& call, TermId recall) {
  for (const atom_t name : mode_names().all) {
    if (call.symbols.is_atom(call.store, recall, name)) return Mode::kAll;
  }
  const auto [kind, value] = call.symbols[call.store.symbol(recall)];
  if (kind == Meaning::Kind::kInteger && static_cast<int64_t>(value) > 0) return value;
  throw domain_error("recall", Culprit::stored(recall),
                     "The recall of a mode is a positive integer or *");
}

void add_mode(Call& call, TermId declaration, Modes& modes) {
  const TermStore& store = call.store;
  const ModeNames& known = mode_names();
  const uint32_t arity = store.arity(declaration);
  const auto is_named = [&](atom_t name) {
    return arity > 0 && call.symbols.has_functor(store, declaration, PL_new_functor(name, arity));
  };
  const auto is_qualifier = [&](atom_t name) {
    return call.symbols.is_atom(store, store.arg(declaration, 2), name);
  };
  const bool is_head = arity <= 2 && is_named(known.head);
  const bool is_body =
      is_named(known.body) &&
      (arity <= 2 || (arity == 3 && std::any_of(std::begin(known.qualifiers),
                                                std::end(known.qualifiers), is_qualifier)));
  if (!is_head && !is_body) {
    throw domain_error("mode", Culprit::stored(declaration),
                       "A mode is modeh(Recall, Atom) or modeb(Recall, Atom)");
  }
  if (!store.is_ground(declaration)) {
    throw instantiation_error("A mode has a variable: write +Type, -Type, #Type or a constant");
  }
  PrologSyntax syntax(call);
  const TermId atom = store.arg(declaration, arity == 1 ? 0 : 1);
  const Word word = syntax.word(atom);
  if (!call.symbols.is_callable(store, atom) || is_role(word) || word == Word::kCons ||
      word == Word::kAnd || word == Word::kNeck) {
    throw type_error("callable", Culprit::stored(atom),
                     "A mode declares one literal, such as parent(+person, -person)");
  }
  // A mode is walked as a tree, whatever it shares.
  const Lease as_tree(call.budget, bytes_for(store.tau(atom), sizeof(ModePlace)));
  const uint64_t recall = arity == 1 ? Mode::kAll : recall_of(call, store.arg(declaration, 0));
  (is_head ? modes.head : modes.body).emplace_back(syntax, atom, recall);
}

}  // namespace

Modes read_modes(TermReader& reader, term_t list) {
  Modes modes;
  reader.for_each(list, "modes",
                  [&](term_t mode) { add_mode(reader.call(), reader.read(mode), modes); });
  return modes;
}

term_t write_modes(Call& call, const Modes& modes) {
  TermWriter writer(call);
  const auto write_place = [&](const ModePlace& place, term_t element) {
    const char* role = place.role == Word::kInput      ? "+"
                       : place.role == Word::kOutput   ? "-"
                       : place.role == Word::kConstant ? "#"
                                                       : "-#";
    const term_t name = new_ref();
    must(PL_put_atom_chars(name, role) &&
         PL_cons_functor(element, mode_names().place, name, writer.term(place.type),
                         writer.term(place.variable)));
  };
  return writer.list(modes.head.size() + modes.body.size(), [&](size_t i, term_t element) {
    const bool is_head = i < modes.head.size();
    const Mode& mode = is_head ? modes.head[i] : modes.body[i - modes.head.size()];
    const term_t places = writer.list(
        mode.places.size(), [&](size_t k, term_t place) { write_place(mode.places[k], place); });
    const term_t side = new_ref();
    const term_t recall = new_ref();
    must(PL_put_atom(side, is_head ? mode_names().head : mode_names().body));
    must(mode.recall == Mode::kAll ? PL_put_atom(recall, mode_names().all[0])
                                   : PL_put_int64(recall, static_cast<int64_t>(mode.recall)));
    must(PL_cons_functor(element, mode_names().mode, side, recall, writer.term(mode.pattern),
                         places));
  });
}

}  // namespace generalize::swi
