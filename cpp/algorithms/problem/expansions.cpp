#include "algorithms/problem/expansions.h"

#include <algorithm>

#include "algorithms/problem/best_form.h"
#include "terms/forms.h"
#include "terms/normal_form.h"

namespace generalize {
namespace {

// Walks down from the literals by the best forms, and lists the choices that it meets.
class ChoiceRecorder {
 public:
  ChoiceRecorder(const TermStore& store, const FlatMap<bool>* variables,
                 const Normalizer* spellings, Solution& solution, Budget& budget)
      : store_(store),
        spellings_(spellings),
        solution_(solution),
        budget_(budget),
        best_(store, budget, variables),
        is_restricted_(variables != nullptr),
        expanded_(budget),
        cut_(budget),
        pending_(budget),
        lease_(budget) {}

  void record(TermPair root) {
    best_.forget_if_large();
    for (pending_.push_back(root); !pending_.empty();) {
      budget_.poll(64);
      const TermPair pair = pending_.back();
      pending_.pop_back();
      if (is_trivial(pair) || !expanded_.insert(pair.key(), true).second) continue;
      choose_form(pair);
      for (uint32_t i = 0; i < args_.size(); ++i) {
        const TermPair child{store_.arg(pair.left, i), args_[i]};
        if (best_.keeps_root(child)) {
          pending_.push_back(child);
        } else if (store_.same_functor(child.left, child.right) &&
                   cut_.insert(child.key(), true).second) {
          solution_.cuts.push_back(child);
        }
      }
    }
  }

 private:
  bool is_trivial(TermPair pair) const {
    if (is_restricted_) return pair.left == pair.right && store_.is_ground(pair.left);
    return pair.left == pair.right || (store_.tau(pair.left) == 1 && !has_forms(store_, pair.left));
  }

  void choose_form(TermPair pair) {
    args_.resize(store_.arity(pair.right));
    for (uint32_t i = 0; i < args_.size(); ++i) args_[i] = store_.arg(pair.right, i);
    if (!has_forms(store_, pair.right)) return;
    const Value tau = best_.tau(pair, form_);
    assert(tau != BestForm::kImpossible);
    if (spellings_ != nullptr && spellings_->written_form(pair, written_) && written_ != form_ &&
        variable_pairs(pair.left, written_) >= variable_pairs(pair.left, form_) &&
        tau_of_form(pair.left, written_) == tau) {
      form_.swap(written_);
    }
    if (form_ == args_) return;
    args_.swap(form_);
    lease_.grow(2 * sizeof(Expansion) + args_.size() * sizeof(TermId));
    solution_.expansions.push_back({pair, args_});
  }

  // X+1 and 2+Y tie, but X is better paired with Y than as it was written.
  uint32_t variable_pairs(TermId left, const Goal& right_args) const {
    uint32_t count = 0;
    for (uint32_t i = 0; i < right_args.size(); ++i) {
      if (store_.is_variable(store_.arg(left, i)) && store_.is_variable(right_args[i])) ++count;
    }
    return count;
  }

  Value tau_of_form(TermId left, const Goal& right_args) {
    assert(!is_restricted_);
    Value tau = 1;
    for (uint32_t i = 0; i < right_args.size(); ++i) {
      const TermPair child{store_.arg(left, i), right_args[i]};
      if (best_.keeps_root(child)) tau = add_values(tau, best_.tau(child));
    }
    return tau;
  }

  const TermStore& store_;
  const Normalizer* spellings_;
  Solution& solution_;
  Budget& budget_;
  BestForm best_;
  bool is_restricted_;
  FlatMap<bool> expanded_;
  FlatMap<bool> cut_;
  Array<TermPair> pending_;
  Lease lease_;
  Goal args_;
  Goal form_;
  Goal written_;
};

bool is_forced(const Problem& problem, Match match) {
  return std::find(problem.forced.begin(), problem.forced.end(), match) != problem.forced.end();
}

}  // namespace

void expand_for_most_tau(const Problem& problem, Solution& solution, Budget& budget,
                         const Normalizer* spellings) {
  if (problem.store.laws() == nullptr) return;
  assert(solution.cuts.empty());
  solution.expansions.clear();
  Pairing& pairing = solution.pairing;
  std::stable_partition(pairing.begin(), problem.forced.empty() ? pairing.begin() : pairing.end(),
                        [&](Match match) { return is_forced(problem, match); });
  ChoiceRecorder recorder(problem.store, nullptr, spellings, solution, budget);
  size_t done = 0;
  try {
    for (; done < pairing.size(); ++done) recorder.record(problem.literals(pairing[done]));
  } catch (const LimitReached&) {
    // Any form gives a generalization, but only the best is sure to give a renaming.
    if (problem.criteria.relation == Relation::kRenaming) {
      if (done < problem.forced.size()) throw;
      pairing.resize(done);
    } else if (problem.criteria.measure == Measure::kSize) {
      return;
    }
    solution.status = Status::kLimit;
  }
}

void expand_within(const Problem& problem, const Array<TermPair>& variables, Solution& solution,
                   Budget& budget) {
  if (problem.store.laws() == nullptr) return;
  FlatMap<bool> allowed(budget);
  for (const TermPair pair : variables) {
    budget.poll();
    allowed[pair.key()] = true;
  }
  solution.cuts.clear();
  solution.expansions.clear();
  ChoiceRecorder recorder(problem.store, &allowed, nullptr, solution, budget);
  for (const Match match : solution.pairing) recorder.record(problem.literals(match));
}

}  // namespace generalize
