#include "algorithms/clauses/modulo/form_unifier.h"

#include <algorithm>

#include "terms/substitute.h"

namespace generalize {
namespace {

// A generalization is stored as it was made, and may be stored again as a normal form.
constexpr size_t kBytesPerGeneralization = 256;

}  // namespace

FormUnifier::FormUnifier(TermStore& store, bool pairs_as_written, Budget& budget)
    : store_(store),
      pairs_as_written_(pairs_as_written),
      budget_(budget),
      normalizer_(store, budget),
      forms_(store, budget),
      effort_(store, budget),
      lease_(budget),
      lists_(budget),
      list_numbers_(budget),
      pairs_(budget),
      listed_(budget),
      pending_(budget) {}

Goal FormUnifier::generalizations(TermPair written) {
  for (ask_for(written); !pending_.empty(); budget_.poll(32)) {
    const TermPair pair = pending_.back();
    if (list_numbers_.contains(pair.key())) {
      pending_.pop_back();
    } else {
      try_to_list(pair);
    }
  }
  const Span<TermId> found = list_of(written);
  return {found.begin(), found.end()};
}

void FormUnifier::try_to_list(TermPair pair) {
  const bool is_ground = store_.is_ground(pair.left) && store_.is_ground(pair.right);
  if (pairs_as_written_ && !is_ground && store_.same_functor(pair.left, pair.right))
    return list_expansions(pair, false);
  const TermPair normal{normalizer_.term(pair.left), normalizer_.term(pair.right)};
  if (normal.key() != pair.key()) return list_respelled(pair, normal);
  if (store_.same_functor(pair.left, pair.right)) return list_expansions(pair, true);
  const TermId variable = store_.new_variable();
  pairs_[variable] = pair;
  add(variable);
  close(pair);
}

void FormUnifier::list_respelled(TermPair written, TermPair normal) {
  if (!ask_for(normal)) return;
  // Adding to the lists moves them, so no span is kept.
  for (size_t i = 0; i < list_of(normal).size(); ++i)
    add(normalizer_.respell_term(list_of(normal)[i], written.left));
  close(written);
}

void FormUnifier::list_expansions(TermPair pair, bool tries_forms) {
  const uint32_t arity = store_.arity(pair.left);
  Array<Goal> forms = tries_forms ? right_forms(pair) : Unleased<Goal>(1);
  for (uint32_t i = 0; i < arity && !tries_forms; ++i)
    forms[0].push_back(store_.arg(pair.right, i));
  const auto child = [&](const Goal& form, uint32_t i) {
    return TermPair{store_.arg(pair.left, i), form[i]};
  };
  bool is_ready = true;
  for (const Goal& form : forms) {
    for (uint32_t i = 0; i < arity; ++i) is_ready = ask_for(child(form, i)) && is_ready;
  }
  if (!is_ready) return;

  Goal args(arity);
  for (const Goal& form : forms) {
    // A hopeless number is refused at once, and not after filling the memory.
    size_t bytes = kBytesPerGeneralization;
    for (uint32_t i = 0; i < arity; ++i) bytes = bytes_for(list_of(child(form, i)).size(), bytes);
    static_cast<void>(Lease(budget_, bytes));
    // The choices of the arguments turn as the wheels of an odometer do.
    Unleased<uint32_t> choices(arity);
    for (bool has_more = true; has_more;) {
      for (uint32_t i = 0; i < arity; ++i) args[i] = list_of(child(form, i))[choices[i]];
      add(store_.make(store_.symbol(pair.left), args));
      uint32_t wheel = 0;
      while (wheel < arity && ++choices[wheel] == list_of(child(form, wheel)).size())
        choices[wheel++] = 0;
      has_more = wheel < arity;
    }
  }
  close(pair);
}

Array<Goal> FormUnifier::right_forms(TermPair normal) {
  const Forms::List forms = forms_.of(normal.right);
  Array<Goal> all(budget_);
  Goal written;
  const bool has_written = forms.size() > 1 && normalizer_.written_form(normal, written);
  if (has_written) all.push_back(written);
  for (uint32_t form = 0; form < forms.size(); ++form) {
    effort_.spend(64);
    Goal args = forms.args(form);
    if (!has_written || args != written) all.push_back(std::move(args));
  }
  return all;
}

// Whether the pair has its list. If not, it gets one before the pair that is being listed.
bool FormUnifier::ask_for(TermPair pair) {
  budget_.poll();
  if (list_numbers_.contains(pair.key())) return true;
  pending_.push_back(pair);
  return false;
}

void FormUnifier::add(TermId general) {
  const size_t arity = store_.arity(general);
  effort_.spend(128 + 16 * arity);
  lease_.grow(kBytesPerGeneralization + 2 * arity * sizeof(TermId));
  if (listed_.insert(normalizer_.term(general), true).second) lists_.add(general);
}

void FormUnifier::close(TermPair pair) {
  list_numbers_[pair.key()] = lists_.size();
  lists_.close();
  listed_.clear();
}

std::array<Goal, 2> FormUnifier::instances(const Goal& terms) {
  std::array<Goal, 2> sides{terms, terms};
  for (size_t side = 0; side < 2; ++side) {
    substitute(store_, sides[side], budget_, [&](TermId variable) {
      const TermPair pair = *pairs_.find(variable);
      return side == 0 ? pair.left : pair.right;
    });
  }
  return sides;
}

}  // namespace generalize
