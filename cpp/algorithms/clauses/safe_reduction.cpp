// θ-subsumption takes a variable to mean "some value". That is wrong of one that is unbound when a
// nonlogical literal runs: `\+ q(_)` says more than `\+ q(X)`, though it subsumes it. A variable is
// open until a literal has run that is shown to ground it; those of the head are open at first.
// Reduction is shown another clause:
//
// - An open variable that only a nonlogical literal holds is a constant, named by its rank there.
// - If another literal holds it too, the nonlogical one is a barrier. It is left out, and its
//   variables go in the head, where they can't move.
// - A cut is a barrier, and it keeps the first answer of all before it: those variables are fixed.
// - Before a barrier, a literal that may leave a variable open is one too: what it binds shows.
//
// A clause with a literal of unknown conduct stays as it is. Laws are taken to be true of the
// predicates, so that literals which they make equal have the same answers; but inside the
// arguments of a literal they hold only as far as hide_unsafe_laws() leaves them.
#include "algorithms/clauses/safe_reduction.h"

#include <algorithm>

#include "algorithms/clauses/law_encoding.h"
#include "algorithms/clauses/meaning/bindings.h"
#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/run_order.h"
#include "algorithms/clauses/modulo/lawful_data.h"
#include "base/containers/lists.h"
#include "base/containers/polled.h"

namespace generalize {
namespace {

class SafeReducer {
 public:
  SafeReducer(Syntax& syntax, const Clause& clause)
      : syntax_(syntax),
        store_(syntax.store),
        budget_(syntax.budget),
        clause_(clause),
        conducts_(budget_),
        open_(budget_),
        lives_(budget_),
        disguised_(clause.body) {}

  Status run(Goal& reduced) {
    // V and call(V) are one goal, and so are the two negations.
    for (TermId& literal : disguised_) {
      if (is_control(syntax_, literal)) literal = with_calls(syntax_, literal);
    }
    standardize_negations(syntax_, disguised_);
    // If subsumption drops nothing, nothing need be asked about the literals.
    Status status = reduce_after(0);
    const Conduct worst = order_.size() < clause_.body.size() ? worst_conduct() : Conduct::kLookup;
    if (worst == Conduct::kUnknown) {
      reduced = clause_.body;
      return Status::kOptimal;
    }
    if (worst > Conduct::kLogical) {
      if (find_barriers()) status = reduce_after(after_cuts_);
      if (moves_too_far()) status = reduce_after(after_delicate_);
    }
    for (const uint32_t position : order_) reduced.push_back(clause_.body[position]);
    return status;
  }

 private:
  // The positions at which a variable has been met and is open.
  struct Life {
    uint32_t first = 0;
    uint32_t end = UINT32_MAX;
    uint32_t holders = 0;  // among the head and the literals
  };

  bool is_barrier(uint32_t position) const { return disguised_[position] == kNoTerm; }

  Conduct conduct(TermId literal) {
    budget_.poll();
    if (const Conduct* known = conducts_.find(literal)) return *known;
    const Conduct found = syntax_.conduct(literal);
    return conducts_[literal] = found;
  }

  Conduct worst_conduct() {
    Conduct worst = Conduct::kLookup;
    for (const TermId literal : clause_.body) worst = std::max(worst, conduct(literal));
    return worst;
  }

  // True if it changes what reduction is shown.
  bool find_barriers() {
    const Goal& body = clause_.body;
    const Goal plain = disguised_;
    const Array<bool> leaves_open = list_open();
    const auto is_local = [&](TermId variable) { return lives_[variable].holders == 1; };
    FlatMap<uint32_t> negations(budget_);  // the first position of each
    uint32_t last_barrier = 0;
    for (uint32_t i = 0; i < body.size(); ++i) {
      const Conduct own = conduct(body[i]);
      if (own == Conduct::kTyped) after_delicate_ = i + 1;
      if (own < Conduct::kNonlogical) continue;
      // A logical goal that has failed fails on every instance.
      if (syntax_.is(plain[i], Word::kNot) &&
          conduct(store_.arg(plain[i], 0)) < Conduct::kNonlogical) {
        const auto [first, is_new] = negations.insert(plain[i], i);
        if (!is_new && is_barrier(*first)) {
          repeats_[i] = *first;
          disguised_[i] = kNoTerm;
          continue;
        }
      }
      if (own != Conduct::kCut && std::all_of(open_[i].begin(), open_[i].end(), is_local)) {
        disguised_[i] = with_constants(disguised_[i], open_[i]);
        continue;
      }
      disguised_[i] = kNoTerm;
      last_barrier = i;
      after_delicate_ = i + 1;
      if (own == Conduct::kCut) after_cuts_ = i + 1;
    }
    for (uint32_t i = 0; i < last_barrier; ++i) {
      if (leaves_open[i] && conduct(body[i]) < Conduct::kNonlogical) disguised_[i] = kNoTerm;
    }
    return disguised_ != plain;
  }

  // Fills open_ and lives_, and says of each literal whether it may leave a variable open.
  Unleased<bool> list_open() {
    Unleased<bool> leaves_open(clause_.body.size());
    BoundVariables bound(store_, budget_);
    for (const TermId variable : bound.unbound(clause_.head)) lives_[variable].holders = 1;
    for (uint32_t i = 0; i < clause_.body.size(); ++i) {
      const TermId literal = clause_.body[i];
      for (const TermId variable : variables_of(store_, {literal}, budget_)) {
        Life& life = lives_[variable];
        if (life.holders++ == 0) life.first = i;
        if (i < life.end) open_.add(variable);
      }
      open_.close();
      if (open_[i].empty()) continue;
      const auto is_ground = [&](uint32_t side) {
        return bound.unbound(store_.arg(literal, side)).empty();
      };
      leaves_open[i] = syntax_.is(literal, Word::kUnify) ? !is_ground(0) && !is_ground(1)
                                                         : !syntax_.grounds(literal);
      if (leaves_open[i]) continue;
      bound.bind(literal);
      for (const TermId variable : open_[i]) lives_[variable].end = i + 1;
    }
    return leaves_open;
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
    Unleased<uint32_t> positions;  // of the literals that are shown
    Numbering numbers(budget_);
    for (uint32_t i = 0; i < size; ++i) {
      budget_.poll(32);
      if (i < start || is_barrier(i)) fixed.push_back(clause_.body[i]);
      if (is_barrier(i) || numbers(disguised_[i]) < shown.size()) continue;
      shown.push_back(disguised_[i]);
      positions.push_back(i);
    }
    const TermId head = fixed.size() == 1 ? fixed[0] : store_.make(syntax_.new_symbol(), fixed);
    if (store_.laws() != nullptr) hide_unsafe_laws(syntax_, shown);
    const Reduction reduction = find_reduction_modulo(store_, {head, std::move(shown)}, budget_);
    Unleased<uint32_t> stand_ins(size);
    polled_loop(size, budget_, [&](uint32_t i) {
      const uint32_t* first = repeats_.find(i);
      stand_ins[i] = first != nullptr ? *first
                     : is_barrier(i)  ? i
                                      : positions[reduction.stand_ins[numbers(disguised_[i])]];
    });
    const auto needs_inputs = [&](TermId literal) { return conduct(literal) != Conduct::kLookup; };
    order_ = run_order(store_, clause_, stand_ins, needs_inputs, Origin::kWritten, budget_);
    return reduction.status;
  }

  // A literal is delicate if it is typed or a barrier, and meets an open variable. This tells
  // whether a literal has moved above one with a variable that is open there, and so may share with
  // one of its own; or whether a typed literal has moved, and so may have passed its guard.
  bool moves_too_far() {
    const auto size = static_cast<uint32_t>(clause_.body.size());
    const auto is_typed = [&](uint32_t i) { return conduct(clause_.body[i]) == Conduct::kTyped; };
    Unleased<uint32_t> delicate_before(size + 1);
    for (uint32_t i = 0; i < size; ++i) {
      const bool is_delicate = (is_barrier(i) || is_typed(i)) && !open_[i].empty();
      delicate_before[i + 1] = delicate_before[i] + (is_delicate ? 1 : 0);
    }
    uint32_t passed = size;  // the least position that runs later
    for (auto position = order_.rbegin(); position != order_.rend(); ++position) {
      budget_.poll();
      passed = std::min(passed, *position);
      if (passed == *position) continue;
      if (is_typed(*position)) return true;
      for (const TermId variable : variables_of(store_, {clause_.body[*position]}, budget_)) {
        const Life life = lives_[variable];
        const uint32_t from = std::max(passed, life.first);
        const uint32_t end = std::min(*position, life.end);
        if (delicate_before[from] < delicate_before[end]) return true;
      }
    }
    return false;
  }

  Syntax& syntax_;
  TermStore& store_;
  Budget& budget_;
  const Clause& clause_;
  FlatMap<Conduct> conducts_;
  Lists<TermId> open_;  // for each literal, when it runs
  FlatMap<Life> lives_;
  Goal disguised_;             // each literal as reduction sees it; kNoTerm for a barrier
  FlatMap<uint32_t> repeats_;  // for a barrier that adds nothing, where it first stands
  Goal constants_;
  uint32_t after_cuts_ = 0;
  uint32_t after_delicate_ = 0;
  Unleased<uint32_t> order_;
};

}  // namespace

Status reduce_keeping_answers(Syntax& syntax, Clause& clause) {
  Goal reduced;
  const Status status = SafeReducer(syntax, clause).run(reduced);
  clause.body = std::move(reduced);
  return status;
}

}  // namespace generalize
