// A column is one argument position of one predicate. It is opaque if no functor heads a term of it
// in both goals, as with two ground graphs whose nodes have different names. Any two of its terms
// then generalize to a variable, so only their identity matters, and each can be a variable itself.
// A column that holds one constant throughout keeps it in every pair. If all columns are of these
// two kinds, no cut is left to choose.
#include "algorithms/renaming/opaque_terms.h"

#include <cassert>

#include "base/containers/array.h"

namespace generalize {
namespace {

class ArgumentColumns {
 public:
  ArgumentColumns(const Problem& problem, Budget& budget)
      : problem_(problem), terms_(problem.store), budget_(budget), constants_(budget) {}

  // Finds the constant columns too.
  bool are_constant_or_opaque() {
    Numbering columns(budget_);
    FlatMap<bool> left_functors(budget_);  // of each column
    Array<uint8_t> is_shared(budget_);
    for (const bool is_left : {true, false}) {
      for (const TermId literal : is_left ? problem_.left : problem_.right) {
        for (uint32_t k = 0; k < terms_.arity(literal); ++k) {
          budget_.poll(48);
          const TermId term = terms_.arg(literal, k);
          const bool is_constant = terms_.is_ground(term) && terms_.arity(term) == 0;
          TermId& constant = *constants_.insert(key(literal, k), term).first;
          if (constant != term || !is_constant) constant = kNoTerm;
          const uint32_t column = columns(key(literal, k));
          is_shared.resize(columns.size());
          const uint64_t functor = pair_key(column, terms_.symbol(term));
          if (is_left && !terms_.is_variable(term)) left_functors[functor] = true;
          if (!is_left && left_functors.contains(functor)) is_shared[column] = 1;
          if (is_shared[column] != 0 && constant == kNoTerm) return false;
        }
      }
    }
    return true;
  }

  Goal flatten(const Goal& goal, TermStore& store) const {
    FlatMap<TermId> variables(budget_);
    Goal flat;
    Unleased<TermId> args;
    for (const TermId literal : goal) {
      args.clear();
      for (uint32_t k = 0; k < terms_.arity(literal); ++k) {
        budget_.poll(48);
        const TermId term = terms_.arg(literal, k);
        if (*constants_.find(key(literal, k)) == term) {
          args.push_back(store.make(terms_.symbol(term), nullptr, 0));
          continue;
        }
        const auto [variable, is_new] = variables.insert(term, kNoTerm);
        if (is_new) *variable = store.new_variable();
        args.push_back(*variable);
      }
      budget_.poll();
      flat.push_back(store.make(terms_.symbol(literal), args));
    }
    return flat;
  }

 private:
  uint64_t key(TermId literal, uint32_t k) const { return pair_key(terms_.symbol(literal), k); }

  const Problem& problem_;
  const TermStore& terms_;
  Budget& budget_;
  FlatMap<TermId> constants_;  // of each column, or kNoTerm
};

}  // namespace

std::optional<Problem> as_renaming(const Problem& problem, TermStore& store, Budget& budget) {
  assert(problem.criteria.injective && problem.criteria.relation == Relation::kSubstitution);
  if (problem.store.laws() != nullptr) return std::nullopt;
  ArgumentColumns columns(problem, budget);
  if (!columns.are_constant_or_opaque()) return std::nullopt;
  Goal left = columns.flatten(problem.left, store);
  Problem flat(store, std::move(left), columns.flatten(problem.right, store), problem.criteria);
  flat.criteria.relation = Relation::kRenaming;
  flat.forced = problem.forced;
  flat.forbidden = problem.forbidden;
  flat.target = problem.target;
  return flat;
}

}  // namespace generalize
