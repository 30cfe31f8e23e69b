#include "swi/convert/term_writer.h"

#include <algorithm>
#include <cstring>

namespace generalize::swi {

term_t TermWriter::term(TermId root) {
  write(root);
  const term_t ref = new_ref();
  assign(ref, root);
  return ref;
}

term_t TermWriter::list(const Array<TermId>& terms) {
  // Front to back, so that the standard order of fresh variables is their order in the list.
  for (const TermId item : terms) write(item);
  return list(terms.size(), [&](size_t i, term_t element) { assign(element, terms[i]); });
}

term_t TermWriter::pairs(functor_t functor, const Array<TermId>& left, const Array<TermId>& right) {
  const term_t sides = must(PL_new_term_refs(2));
  return list(left.size(), [&](size_t i, term_t element) {
    write(left[i]);
    write(right[i]);
    assign(sides, left[i]);
    assign(sides + 1, right[i]);
    must(PL_cons_functor_v(element, functor, sides));
  });
}

void TermWriter::write(TermId root) {
  while (slot_of_.size() < call_.store.size()) {
    call_.budget.poll(2);
    slot_of_.push_back(kUnwritten);
  }
  const auto known = [&](TermId term) -> std::optional<uint8_t> {
    call_.budget.poll();
    if (slot_of_[term] != kUnwritten) return 0;
    if (call_.store.arity(term) > 0) return std::nullopt;
    if (!is_made_in_place(term)) write_leaf(term);
    return 0;
  };
  fold_.run(call_.store, root, known, [&](TermId term, const uint8_t*) -> uint8_t {
    call_.budget.poll(32);
    write_compound(term);
    return 0;
  });
}

// Atoms and ordinary numbers, which need no place on the shelf.
bool TermWriter::is_made_in_place(TermId term) const {
  if (call_.store.is_variable(term)) return false;
  const Meaning::Kind kind = call_.symbols[call_.store.symbol(term)].kind;
  return kind == Meaning::Kind::kAtom || kind == Meaning::Kind::kInteger ||
         kind == Meaning::Kind::kFloat;
}

bool TermWriter::is_original(TermId term) const {
  if (call_.store.is_variable(term)) return call_.symbols.is_input_variable(term);
  const Meaning::Kind kind = call_.symbols[call_.store.symbol(term)].kind;
  return kind == Meaning::Kind::kOriginal || kind == Meaning::Kind::kRigid;
}

void TermWriter::write_leaf(TermId term) {
  if (is_original(term)) {
    call_.input.for_each_leaf(call_.store, call_.budget, [&](TermId leaf, term_t ref) {
      if (is_original(leaf)) must(PL_put_term(shelve(leaf), ref));
    });
    return;
  }
  const term_t ref = shelve(term);
  // PL_cons_functor_v would turn f() into f.
  if (!call_.store.is_variable(term))
    must(PL_unify_compound(ref, call_.symbols[call_.store.symbol(term)].handle));
}

void TermWriter::write_compound(TermId term) {
  const uint32_t arity = call_.store.arity(term);
  if (arity > argument_count_) {
    argument_count_ = std::max({arity, 2 * argument_count_, 8U});
    arguments_ = must(PL_new_term_refs(static_cast<int>(argument_count_)));
  }
  for (uint32_t i = 0; i < arity; ++i) assign(arguments_ + i, call_.store.arg(term, i));
  must(PL_cons_functor_v(shelve(term), call_.symbols[call_.store.symbol(term)].handle, arguments_));
}

term_t TermWriter::shelve(TermId term) {
  const term_t ref = shelf_.add();
  slot_of_[term] = shelf_.last_slot();
  return ref;
}

void TermWriter::assign(term_t ref, TermId term) {
  if (slot_of_[term] != kUnwritten) return shelf_.get(slot_of_[term], ref);
  const Meaning& meaning = call_.symbols[call_.store.symbol(term)];
  if (meaning.kind == Meaning::Kind::kAtom) {
    must(PL_put_atom(ref, meaning.handle));
  } else if (meaning.kind == Meaning::Kind::kInteger) {
    must(PL_put_int64(ref, static_cast<int64_t>(meaning.handle)));
  } else {
    double value = 0;
    std::memcpy(&value, &meaning.handle, sizeof value);
    must(PL_put_float(ref, value));
  }
}

}  // namespace generalize::swi
