#include "terms/normal_form.h"

#include <algorithm>

#include "base/containers/polled.h"
#include "terms/forms.h"

namespace generalize {

Normalizer::Normalizer(TermStore& store, Budget& budget)
    : store_(store),
      laws_(*store.shared_laws()),
      budget_(budget),
      effort_(store, budget),
      normal_(budget),
      first_spelling_(budget),
      orders_(budget),
      respelled_(budget),
      first_image_(budget) {}

TermId Normalizer::term(TermId written) {
  const auto known = [&](TermId below) -> std::optional<TermId> {
    budget_.poll();
    if (is_plain(below)) return below;
    if (const Normal* seen = normal_.find(below)) return seen->term;
    return std::nullopt;
  };
  return fold_.run(store_, written, known, [&](TermId done, const TermId* args) {
    budget_.poll(64);
    const Normal made = make_normal(done, args);
    normal_[done] = made;
    if (has_forms(store_, made.term)) first_spelling_.insert(made.term, done);
    return made.term;
  });
}

Normalizer::Normal Normalizer::make_normal(TermId written, const TermId* args) {
  const uint32_t arity = store_.arity(written);
  Symbol symbol = store_.symbol(written);
  uint32_t order = kInOrder;
  if (laws_.mentions(symbol)) {
    symbol = laws_.arrange(store_, symbol, args, arity, order_, effort_);
    if (!std::is_sorted(order_.begin(), order_.end())) {
      order = static_cast<uint32_t>(orders_.size());
      arranged_.clear();
      for (const uint32_t from : order_) {
        orders_.push_back(from);
        arranged_.push_back(args[from]);
      }
      args = arranged_.data();
    }
  }
  bool is_same = symbol == store_.symbol(written);
  for (uint32_t i = 0; is_same && i < arity; ++i) is_same = args[i] == store_.arg(written, i);
  return {is_same ? written : store_.make(symbol, args, arity), order};
}

// {X} and M:X wrap no predicate, and are literals like any other.
bool Normalizer::is_wrapper(TermId term) const {
  const std::optional<Wrappers>& wrappers = laws_.wrappers();
  const Symbol symbol = store_.symbol(term);
  return wrappers && (symbol == wrappers->braces || symbol == wrappers->colon) &&
         !store_.is_variable(inside(term));
}

// kNoTerm for braces.
TermId Normalizer::module_of(TermId wrapper) const {
  return store_.arity(wrapper) == 2 ? store_.arg(wrapper, 0) : kNoTerm;
}

TermId Normalizer::wrap(TermId module, TermId inner) {
  budget_.poll(64);
  if (module == kNoTerm) return store_.make(laws_.wrappers()->braces, &inner, 1);
  const TermId args[] = {module, inner};
  return store_.make(laws_.wrappers()->colon, args, 2);
}

// Lists the wrappers from the inside out.
TermId Normalizer::unwrap(TermId literal, Goal& wrappers) const {
  for (; is_wrapper(literal); literal = inside(literal)) {
    budget_.poll();
    wrappers.push_back(literal);
  }
  std::reverse(wrappers.begin(), wrappers.end());
  return literal;
}

TermId Normalizer::literal(TermId written) {
  if (!is_wrapper(written)) return term(written);
  Goal wrappers;
  const TermId written_inner = unwrap(written, wrappers);
  const TermId inner = term(written_inner);
  Goal args;
  args.reserve(store_.arity(inner) + 2 * wrappers.size());
  for (uint32_t i = 0; i < store_.arity(inner); ++i) args.push_back(store_.arg(inner, i));
  Symbol symbol = store_.symbol(inner);
  for (const TermId wrapper : wrappers) {
    budget_.poll(64);
    symbol = laws_.fuse(store_.symbol(wrapper), symbol);
    if (module_of(wrapper) != kNoTerm) args.push_back(term(module_of(wrapper)));
  }
  args.resize(args.size() + wrappers.size(), store_.make(laws_.filler(), nullptr, 0));
  const TermId fused = store_.make(symbol, args);
  if (has_forms(store_, fused)) first_spelling_.insert(fused, written_inner);
  return fused;
}

Goal Normalizer::read_apart(const Goal& written, bool keep_repeats) {
  if (std::none_of(written.begin(), written.end(), [&](TermId one) { return is_wrapper(one); })) {
    return written;
  }
  // A context is the wrappers around a term, as a linked list from the inside out.
  struct Link {
    TermId module;
    uint32_t outer;
  };
  struct Piece {
    TermId term;
    uint32_t context;
  };
  constexpr uint32_t kOutside = UINT32_MAX;
  Array<Link> contexts(budget_);
  Numbering context_numbers(budget_);
  FlatMap<bool> split(budget_);
  Array<Piece> pending(budget_);
  Array<TermId> literals(budget_);
  literals.reserve(written.size());
  for (const TermId whole : written) {
    for (pending.push_back({whole, kOutside}); !pending.empty();) {
      budget_.poll(32);
      auto [piece, context] = pending.back();
      pending.pop_back();
      if (is_wrapper(piece)) {
        const uint32_t inner = context_numbers(pair_key(module_of(piece), context));
        if (inner == contexts.size()) contexts.push_back({module_of(piece), context});
        pending.push_back({inside(piece), inner});
      } else if (context == kOutside || store_.symbol(piece) != laws_.wrappers()->comma) {
        for (uint32_t at = context; at != kOutside; at = contexts[at].outer) {
          piece = wrap(contexts[at].module, piece);
        }
        literals.push_back(piece);
      } else if (keep_repeats || split.insert(pair_key(piece, context), true).second) {
        pending.push_back({store_.arg(piece, 1), context});
        pending.push_back({store_.arg(piece, 0), context});
      }
    }
  }
  return std::move(literals).release();
}

NormalGoal Normalizer::goal(const Goal& written, bool keep_repeats) {
  NormalGoal result{{}, read_apart(written, keep_repeats)};
  result.normal.reserve(result.written.size());
  FlatMap<bool> seen(budget_);
  for (const TermId one : result.written) {
    const TermId normal = literal(one);
    if (!keep_repeats && !seen.insert(normal, true).second) continue;
    result.written[result.normal.size()] = one;
    result.normal.push_back(normal);
  }
  result.written.resize(result.normal.size());
  return result;
}

bool Normalizer::written_form(TermPair pair, Goal& right_args) const {
  const TermId* left = first_spelling_.find(pair.left);
  const TermId* right = first_spelling_.find(pair.right);
  if (left == nullptr || right == nullptr || !store_.same_functor(*left, *right)) return false;
  const TermPair written{*left, *right};
  const uint32_t order = order_of(written.left);
  right_args.resize(store_.arity(pair.right));
  // Past the written arguments come those of the wrappers.
  for (uint32_t i = 0; i < right_args.size(); ++i) right_args[i] = store_.arg(pair.right, i);
  for (uint32_t i = 0; i < store_.arity(written.right); ++i) {
    const TermId arg = store_.arg(written.right, source(order, i));
    right_args[i] = is_plain(arg) ? arg : normal_.find(arg)->term;
  }
  return true;
}

TermId Normalizer::respell_term(TermId general, TermId written) {
  term(written);
  const auto known = [&](TermPair pair) -> std::optional<TermId> {
    budget_.poll();
    if (store_.is_variable(pair.left)) {
      if (!is_plain(pair.right)) first_image_.insert(pair.left, pair.right);
      return pair.left;
    }
    assert(store_.arity(pair.left) == store_.arity(pair.right));
    if (store_.is_ground(pair.left)) return pair.right;
    if (const TermId* seen = respelled_.find(pair.key())) return *seen;
    return std::nullopt;
  };
  const auto child_of = [&](TermPair pair, uint32_t i) {
    const uint32_t from = source(order_of(pair.right), i);
    return TermPair{store_.arg(pair.left, i), store_.arg(pair.right, from)};
  };
  const auto combine = [&](TermPair pair, const TermId* args) {
    budget_.poll(64);
    const uint32_t order = order_of(pair.right);
    arranged_.resize(store_.arity(pair.left));
    for (uint32_t i = 0; i < arranged_.size(); ++i) arranged_[source(order, i)] = args[i];
    const TermId made = store_.make(store_.symbol(pair.right), arranged_);
    return respelled_[pair.key()] = made;
  };
  if (const std::optional<TermId> result = known({general, written})) return *result;
  return pair_fold_.expand(store_, {general, written}, known, combine, child_of);
}

TermId Normalizer::respell_literal(TermId general, TermId written) {
  Goal wrappers;
  const TermId inner = unwrap(written, wrappers);
  if (wrappers.empty()) return respell_term(general, written);
  Goal args(store_.arity(inner));
  uint32_t next = 0;
  for (TermId& arg : args) arg = store_.arg(general, next++);
  TermId result = respell_term(store_.make(store_.symbol(term(inner)), args), inner);
  for (const TermId wrapper : wrappers) {
    TermId module = module_of(wrapper);
    if (module != kNoTerm) module = respell_term(store_.arg(general, next++), module);
    result = wrap(module, result);
  }
  return result;
}

void Normalizer::respell_images(const Array<TermId>& variables, Array<TermId>& images) const {
  if (first_image_.size() == 0) return;
  polled_loop(variables.size(), budget_, [&](size_t i) {
    if (const TermId* image = first_image_.find(variables[i])) images[i] = *image;
  });
}

void Normalizer::find_spellings(Array<TermId>& terms, const Goal& written) {
  if (std::all_of(terms.begin(), terms.end(), [&](TermId one) { return is_plain(one); })) return;
  FlatMap<TermId> spelling(budget_);
  FlatMap<bool> seen(budget_);
  Array<TermId> pending(budget_);
  for (const TermId root : written) {
    for (pending.push_back(root); !pending.empty();) {
      budget_.poll(32);
      const TermId next = pending.back();
      pending.pop_back();
      if (is_plain(next) || !seen.insert(next, true).second) continue;
      spelling.insert(term(next), next);
      for (uint32_t i = store_.arity(next); i-- > 0;) pending.push_back(store_.arg(next, i));
    }
  }
  for (TermId& one : terms) {
    budget_.poll();
    if (const TermId* found = spelling.find(one)) one = *found;
  }
}

}  // namespace generalize
