#include "swi/queries/fact_cursor.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <optional>

namespace generalize::swi {
namespace {

// Gives nothing for a variable, and for the rare terms that are left to unification.
std::optional<Meaning> meaning_at_root(term_t term) {
  if (atom_t atom = 0; PL_get_atom(term, &atom)) return Meaning{Meaning::Kind::kAtom, atom};
  const int type = PL_term_type(term);
  if (int64_t value = 0; type == PL_INTEGER && PL_get_int64(term, &value))
    return Meaning{Meaning::Kind::kInteger, static_cast<uint64_t>(value)};
  if (double value = 0; type == PL_FLOAT && PL_get_float(term, &value) && std::isnormal(value)) {
    Meaning meaning{Meaning::Kind::kFloat, 0};
    std::memcpy(&meaning.handle, &value, sizeof value);
    return meaning;
  }
  if (functor_t functor = 0;
      (type == PL_TERM || type == PL_LIST_PAIR) && PL_get_functor(term, &functor)) {
    return Meaning{Meaning::Kind::kCompound, functor};
  }
  return std::nullopt;
}

}  // namespace

FactCursor::FactCursor(Bridge& bridge, term_t literal) : bridge_(&bridge) {
  World& world = bridge.world();
  const std::optional<Meaning> root = meaning_at_root(literal);
  const FactIndex::Predicate* predicate =
      root ? world.facts.predicate(bridge.own_symbol(*root)) : nullptr;
  if (predicate == nullptr) return;
  arity_ = predicate->arity;
  if (!add_places(literal, arity_, 0)) return;
  FactIndex::Key* key = world.facts.key(*predicate, places_);
  const FactIndex::Rows rows = key != nullptr ? world.facts.candidates(*key, hash_, world.budget)
                                              : world.facts.all(*predicate);
  next_ = rows.begin();
  last_ = rows.end();
  skip_misfits();
}

// NOLINTNEXTLINE(misc-no-recursion): kMostDepth bounds it.
bool FactCursor::add_places(term_t compound, uint32_t arity, size_t depth) {
  const TermStore& store = bridge_->world().terms.base();
  const term_t argument = new_ref();
  for (uint32_t i = 0; i < arity && place_count_ < kMostPlaces; ++i) {
    static_cast<void>(_PL_get_arg(i + 1, compound, argument));
    const std::optional<Meaning> meaning = meaning_at_root(argument);
    if (!meaning) continue;
    const Symbol symbol = bridge_->own_symbol(*meaning);
    if (symbol == Symbols::kNoSymbol) return false;
    path_[2 * depth] = i;
    if (meaning->kind == Meaning::Kind::kCompound) {
      path_[2 * depth + 1] = symbol;
      const auto inner = static_cast<uint32_t>(PL_functor_arity(meaning->handle));
      if (depth + 1 < kMostDepth && !add_places(argument, inner, depth + 1)) return false;
      continue;
    }
    const TermId constant = store.find(symbol, nullptr, 0);
    places_.append(path_, path_ + 2 * depth + 1);
    places_.push_back(FactIndex::kEndOfPlace);
    hash_ = hash_in(hash_, constant);
    ++place_count_;
    if (depth == 0) constants_[constant_count_++] = {i, constant};
  }
  return true;
}

// Looking ahead spares Prolog a choice point after the last match.
void FactCursor::skip_misfits() {
  World& world = bridge_->world();
  for (; next_ != last_; ++next_) {
    world.budget.poll(4);
    const TermId* args = world.facts.cells() + *next_ + 1;
    const auto fits = [args](auto known) { return args[known.first] == known.second; };
    if (std::all_of(constants_, constants_ + constant_count_, fits)) return;
  }
}

bool FactCursor::next(term_t literal) {
  if (is_at_end()) return false;
  const term_t sides = must(PL_new_term_refs(2));
  const fid_t frame = must(PL_open_foreign_frame());
  bool is_unified = false;
  while (!is_unified && !is_at_end()) {
    const TermId* args = bridge_->world().facts.cells() + *next_++ + 1;
    skip_misfits();
    is_unified = true;
    for (uint32_t i = 0, known = 0; i < arity_ && is_unified; ++i) {
      if (known < constant_count_ && constants_[known].first == i) {
        ++known;
        continue;
      }
      static_cast<void>(_PL_get_arg(i + 1, literal, sides));
      bridge_->put(sides + 1, args[i], {});
      is_unified = PL_unify(sides, sides + 1);
    }
    if (is_unified) break;
    must(PL_exception(nullptr) == 0);
    PL_rewind_foreign_frame(frame);
  }
  PL_close_foreign_frame(frame);
  return is_unified;
}

}  // namespace generalize::swi
