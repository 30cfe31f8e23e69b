#include "swi/term_writer.h"

#include <algorithm>

namespace generalize::swi {

term_t TermWriter::term(TermId root) {
  written_.resize(call_.store.size());
  const auto known = [&](TermId term) -> std::optional<term_t> {
    call_.budget.poll();
    if (written_[term] != 0) return written_[term];
    if (call_.store.arity(term) > 0) return std::nullopt;
    return written_[term] = write_leaf(term);
  };
  return fold_.run(call_.store, root, known, [&](TermId term, const term_t* args) {
    call_.budget.poll(32);
    return written_[term] = write_compound(term, args);
  });
}

term_t TermWriter::list(const std::vector<TermId>& terms) {
  // Front to back, so that fresh variables are numbered as they are read.
  for (const TermId item : terms) term(item);
  return list(terms.size(),
              [&](size_t i, term_t element) { must(PL_put_term(element, written_[terms[i]])); });
}

term_t TermWriter::pairs(functor_t functor, const std::vector<TermId>& left,
                         const std::vector<TermId>& right) {
  return list(left.size(), [&](size_t i, term_t element) {
    const term_t first = term(left[i]);
    const term_t second = term(right[i]);
    must(PL_cons_functor(element, functor, first, second));
  });
}

term_t TermWriter::write_leaf(TermId term) {
  if (call_.store.is_variable(term)) {
    const term_t original = call_.symbols.original(term);
    return original != 0 ? original : new_ref();
  }
  const Meaning& meaning = call_.symbols[call_.store.symbol(term)];
  if (meaning.kind == Meaning::Kind::kOriginal) return meaning.handle;
  const term_t ref = new_ref();
  if (meaning.kind == Meaning::Kind::kAtom) {
    must(PL_put_atom(ref, meaning.handle));
  } else if (meaning.kind == Meaning::Kind::kInteger) {
    must(PL_put_int64(ref, static_cast<int64_t>(meaning.handle)));
  } else {
    // PL_cons_functor_v would turn f() into f.
    must(PL_unify_compound(ref, meaning.handle));
  }
  return ref;
}

term_t TermWriter::write_compound(TermId term, const term_t* args) {
  const uint32_t arity = call_.store.arity(term);
  if (arity > argument_count_) {
    argument_count_ = std::max({arity, 2 * argument_count_, 8U});
    arguments_ = must(PL_new_term_refs(static_cast<int>(argument_count_)));
  }
  for (uint32_t i = 0; i < arity; ++i) must(PL_put_term(arguments_ + i, args[i]));
  const term_t ref = new_ref();
  must(PL_cons_functor_v(ref, call_.symbols[call_.store.symbol(term)].handle, arguments_));
  return ref;
}

}  // namespace generalize::swi
