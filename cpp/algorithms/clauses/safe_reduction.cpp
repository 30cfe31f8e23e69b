// θ-subsumption takes a variable to mean "some value". That is wrong of one that is unbound when a
// nonlogical literal runs: `\+ q(_)` says more than `\+ q(X)`, though it subsumes it. So reduction
// is shown another clause:
//
// - A variable that only such a literal holds is a constant, named by its rank in the literal.
// - If another literal holds it too, the nonlogical one is a barrier. It is left out, and its
//   variables go in the head, where they can't move.
// - A cut is a barrier, and it keeps the first answer of all before it: those variables are fixed.
//
// The head's variables are taken to be bound, and a logical literal to bind all of its own.
#include "algorithms/clauses/safe_reduction.h"

#include <algorithm>

#include "algorithms/clauses/meaning/bindings.h"
#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/run_order.h"
#include "algorithms/clauses/reduction.h"
#include "base/containers/lists.h"
#include "base/containers/polled.h"

namespace generalize {
namespace {

// Each includes those before it.
enum class Impurity : uint8_t { kNone, kBranches, kNonlogical, kCut };

class SafeReducer {
 public:
  SafeReducer(Syntax& syntax, const Clause& clause)
      : syntax_(syntax),
        store_(syntax.store),
        budget_(syntax.budget),
        clause_(clause),
        impurities_(budget_),
        unbound_(budget_),
        disguised_(clause.body),
        needs_inputs_(computing_literals(syntax)) {}

  Status run(Goal& reduced) {
    // V and call(V) are one goal.
    for (TermId& literal : disguised_) {
      if (is_control(syntax_, literal)) literal = with_calls(syntax_, literal);
    }
    find_barriers();
    Status status = reduce_after(last_cut_);
    if (binds_too_early()) status = reduce_after(last_barrier_);
    for (const uint32_t position : order_) reduced.push_back(clause_.body[position]);
    return status;
  }

 private:
  bool is_barrier(uint32_t position) const { return disguised_[position] == kNoTerm; }

  Impurity impurity(TermId literal) {
    const auto known = [&](TermId goal) -> std::optional<Impurity> {
      budget_.poll();
      if (syntax_.is(goal, Word::kCut)) return Impurity::kCut;
      if (syntax_.is(goal, Word::kNonlogical)) return Impurity::kNonlogical;
      if (!is_control(syntax_, goal) && !syntax_.is(goal, Word::kCall)) return Impurity::kNone;
      if (const Impurity* seen = impurities_.find(goal)) return *seen;
      return std::nullopt;
    };
    return impurity_fold_.run(store_, literal, known, [&](TermId goal, const Impurity* parts) {
      const Word word = syntax_.word(goal);
      const Impurity own = word == Word::kNot || word == Word::kIfThen ? Impurity::kNonlogical
                           : word == Word::kOr                         ? Impurity::kBranches
                                                                       : Impurity::kNone;
      return impurities_[goal] = std::max({own, parts[0], parts[store_.arity(goal) - 1]});
    });
  }

  void find_barriers() {
    const Goal& body = clause_.body;
    const auto is_logical = [&](TermId literal) {
      return impurity(literal) < Impurity::kNonlogical;
    };
    if (std::all_of(body.begin(), body.end(), is_logical)) return;
    const FlatMap<uint32_t> holders = list_unbound();
    const auto is_local = [&](TermId variable) { return *holders.find(variable) == 1; };
    for (uint32_t i = 0; i < body.size(); ++i) {
      if (is_logical(body[i])) continue;
      const bool has_cut = impurity(body[i]) == Impurity::kCut;
      if (!has_cut && std::all_of(unbound_[i].begin(), unbound_[i].end(), is_local)) {
        disguised_[i] = with_constants(disguised_[i], unbound_[i]);
        continue;
      }
      disguised_[i] = kNoTerm;
      last_barrier_ = i;
      if (has_cut) last_cut_ = i;
    }
  }

  // Fills unbound_, and counts for each variable the literals that meet it unbound.
  FlatMap<uint32_t> list_unbound() {
    FlatMap<uint32_t> holders(budget_);
    BoundVariables bound(store_, budget_);
    bound.bind(clause_.head);
    for (const TermId literal : clause_.body) {
      for (const TermId variable : bound.unbound(literal)) {
        unbound_.add(variable);
        ++holders[variable];
      }
      unbound_.close();
      const auto is_open = [&](uint32_t side) {
        return !bound.unbound(store_.arg(literal, side)).empty();
      };
      const bool only_aliases = syntax_.is(literal, Word::kUnify) && is_open(0) && is_open(1);
      if (impurity(literal) == Impurity::kNone && !only_aliases) bound.bind(literal);
    }
    return holders;
  }

  TermId with_constants(TermId literal, Span<TermId> variables) {
    while (constants_.size() < variables.size())
      constants_.push_back(store_.make(syntax_.new_symbol(), {}));
    FlatMap<TermId> images(budget_);
    for (size_t i = 0; i < variables.size(); ++i) images[variables[i]] = constants_[i];
    const auto known = [&](TermId term) -> std::optional<TermId> {
      budget_.poll(32);
      if (const TermId* image = images.find(term)) return *image;
      if (store_.is_ground(term) || store_.is_variable(term)) return term;
      return std::nullopt;
    };
    return Fold<TermId, TermId>().run(store_, literal, known, [&](TermId term, const TermId* args) {
      return images[term] = store_.make(store_.symbol(term), args, store_.arity(term));
    });
  }

  // Sets order_. No variable of a literal before `start` moves.
  Status reduce_after(uint32_t start) {
    const auto size = static_cast<uint32_t>(clause_.body.size());
    Goal fixed{clause_.head};
    Goal shown;
    Array<uint32_t> positions;  // of the literals that are shown
    Numbering numbers(budget_);
    for (uint32_t i = 0; i < size; ++i) {
      budget_.poll(32);
      if (i < start || is_barrier(i)) fixed.push_back(clause_.body[i]);
      if (is_barrier(i) || numbers(disguised_[i]) < shown.size()) continue;
      shown.push_back(disguised_[i]);
      positions.push_back(i);
    }
    const TermId head = fixed.size() == 1 ? fixed[0] : store_.make(syntax_.new_symbol(), fixed);
    const Reduction reduction = find_reduction(store_, {head, std::move(shown)}, budget_);
    Array<uint32_t> stand_ins(size);
    polled_loop(size, budget_, [&](uint32_t i) {
      stand_ins[i] = is_barrier(i) ? i : positions[reduction.stand_ins[numbers(disguised_[i])]];
    });
    order_ = run_order(store_, clause_, stand_ins, needs_inputs_, Origin::kWritten, budget_);
    return reduction.status;
  }

  // Whether a literal has moved above a barrier, with a variable that the barrier met unbound.
  bool binds_too_early() {
    if (last_barrier_ == last_cut_) return false;
    FlatMap<uint32_t> latest(budget_);  // position of a literal so far that holds the variable
    for (const uint32_t position : order_) {
      const auto is_early = [&](TermId variable) { return latest[variable] > position; };
      const Span<TermId> unbound = unbound_[position];
      if (is_barrier(position) && std::any_of(unbound.begin(), unbound.end(), is_early))
        return true;
      for (const TermId variable : variables_of(store_, {clause_.body[position]}, budget_))
        latest[variable] = std::max(latest[variable], position);
    }
    return false;
  }

  Syntax& syntax_;
  TermStore& store_;
  Budget& budget_;
  const Clause& clause_;
  FlatMap<Impurity> impurities_;
  Fold<TermId, Impurity> impurity_fold_;
  Lists<TermId> unbound_;  // for each literal, when it runs
  Goal disguised_;         // each literal as reduction sees it; kNoTerm for a barrier
  Goal constants_;
  uint32_t last_cut_ = 0;
  uint32_t last_barrier_ = 0;
  NeedsInputs needs_inputs_;
  Array<uint32_t> order_;
};

}  // namespace

Status reduce_keeping_answers(Syntax& syntax, Clause& clause) {
  Goal reduced;
  const Status status = SafeReducer(syntax, clause).run(reduced);
  clause.body = std::move(reduced);
  return status;
}

}  // namespace generalize
