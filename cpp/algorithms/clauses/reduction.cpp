// The reduced clause is what graph theory calls the core.
//
// A clause can be reduced exactly when it has a retraction other than the identity: a substitution
// into itself that fixes every variable of its image. So each variable is asked once whether a
// retraction can move it. If one can, all literals with a moved variable go. If none can, the
// variable is fixed from then on, which narrows every later search.
#include "algorithms/clauses/reduction.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "algorithms/clauses/match_network.h"
#include "base/polled.h"
#include "solvers/constraints/repair_chooser.h"
#include "terms/excerpt.h"

namespace generalize {
namespace {

// The failures after which a question is asked again, on all threads. Fewer would start them for
// nothing, and more would leave them idle.
constexpr uint64_t kFailuresAlone = 1024;
// The literals that the first pass tries for each. More would fold more, and cost quadratic time.
constexpr uint32_t kLooseTries = 16;

class Reducer {
 public:
  Reducer(const TermStore& store, Clause& clause, Array<TermId>& moves, Budget& budget)
      : store_(store),
        body_(clause.body),
        moves_(moves),
        budget_(budget),
        matcher_(store, {}, budget),
        gone_(store.size()) {
    matcher_.match(clause.head, clause.head);
  }

  Status run() {
    Status status = Status::kOptimal;
    try {
      fold_loose_literals();
      drop_gone();
      ask_each_variable();
    } catch (const LimitReached&) {
      status = Status::kLimit;
    }
    drop_gone();
    return status;
  }

 private:
  // Drops each literal that matches another by its own variables alone. That needs no network,
  // whose size is the square of the number of variables.
  void fold_loose_literals() {
    Array<TermId> owners(store_.size(), kNoTerm);
    constexpr TermId kShared = kNoTerm - 1;
    for (const TermId literal : body_) owners[literal] = literal;
    const auto hand_down = [&](TermId term) {
      for (uint32_t i = 0; i < store_.arity(term); ++i) {
        budget_.poll();
        TermId& owner = owners[store_.arg(term, i)];
        owner = owner == kNoTerm || owner == owners[term] ? owners[term] : kShared;
      }
    };
    list_compounds(body_);
    std::for_each(compounds_.rbegin(), compounds_.rend(), hand_down);
    const size_t start = matcher_.mark();
    for (const TermId variable : variables_of(store_, body_, budget_)) {
      if (owners[variable] == kShared) matcher_.match(variable, variable);
    }
    const size_t mark = matcher_.mark();
    GoalIndex index(store_, body_, budget_);
    for (auto literal = body_.rbegin(); literal != body_.rend(); ++literal) {
      budget_.step_or_throw();
      GoalIndex::Chain chain = index.candidates(*literal, matcher_, budget_);
      for (uint32_t tries = 0; tries < kLooseTries && chain.count > 0 && !gone_[*literal];
           ++tries) {
        const TermId other = index.take(chain);
        gone_[*literal] = other != *literal && !gone_[other] && matcher_.match(*literal, other);
        if (gone_[*literal]) moves_[*literal] = other;
      }
      matcher_.undo(mark);
    }
    matcher_.undo(start);
  }

  void ask_each_variable() {
    GoalIndex index(store_, body_, budget_);
    Goal open = body_;
    bind_determinate(open, index, matcher_, budget_);
    MatchNetwork problem(open, index, matcher_, budget_);
    const auto count = static_cast<uint32_t>(problem.variables.size());
    if (count == 0) return;
    selves_.clear();
    problem.network.owners.assign(problem.values.size(), kNobody);
    for (uint32_t variable = 0; variable < count; ++variable) {
      selves_.push_back(*problem.value_numbers.find(problem.variables[variable]));
      problem.network.owners[selves_.back()] = variable;
    }
    list_compounds(problem.values);
    Domains domains(problem.network, budget_);
    domains.start();

    // Last first, so that the literals that stay are early ones.
    for (uint32_t variable = count; variable-- > 0;) {
      const TermId term = problem.variables[variable];
      if (gone_[term] || matcher_.image(term) != kNoTerm) continue;
      Verdict verdict = try_to_move(variable, domains, kFailuresAlone);
      if (verdict == Verdict::kUndecided) verdict = try_to_move(variable, domains, UINT64_MAX);
      assert(verdict != Verdict::kUndecided);
      if (verdict == Verdict::kSolved) {
        retract(problem, domains);
      } else {
        domains.assign(variable, selves_[variable]);
        matcher_.match(term, term);
      }
    }
  }

  Verdict try_to_move(uint32_t variable, Domains& domains, uint64_t failures) {
    budget_.step_or_throw();
    domains.push();
    const Verdict verdict = domains.remove(variable, selves_[variable])
                                ? label(domains, RepairChooser(selves_), failures, budget_)
                                : Verdict::kRefuted;
    if (verdict != Verdict::kSolved) domains.pop();
    return verdict;
  }

  // Applies the solution that the domains hold.
  void retract(const MatchNetwork& problem, Domains& domains) {
    Array<bits::Word> values(problem.network.words());
    for (const Domains::Change& change : domains.trail()) {
      const uint32_t variable = change.variable;
      const TermId term = problem.variables[variable];
      if (gone_[term] || domains.contains(variable, selves_[variable])) continue;
      gone_[term] = true;
      assert(domains.size(variable) == 1);
      moves_[term] = problem.values[domains.lowest(variable)];
      bits::set(values.data(), selves_[variable]);
      for (const auto [index, column] : problem.network.occurrences(variable))
        domains.disable(index);
    }
    spread_gone();
    for (const TermId term : compounds_) {
      const uint32_t* value = gone_[term] ? problem.value_numbers.find(term) : nullptr;
      if (value != nullptr) bits::set(values.data(), *value);
    }
    while (domains.level() > 0) domains.pop();
    domains.discard_values(values.data());
  }

  // The compound subterms that hold a variable, arguments first.
  void list_compounds(Goal pending) {
    compounds_.clear();
    FlatMap<bool> seen(budget_);
    while (!pending.empty()) {
      budget_.poll(64);
      const TermId term = pending.back();
      pending.pop_back();
      if (store_.is_ground(term) || store_.is_variable(term) || !seen.insert(term, true).second)
        continue;
      compounds_.push_back(term);
      for (uint32_t i = 0; i < store_.arity(term); ++i) pending.push_back(store_.arg(term, i));
    }
    polled_sort(compounds_, budget_, [](TermId term) { return term; });
  }

  void spread_gone() {
    for (const TermId term : compounds_) {
      budget_.poll(4 * size_t{store_.arity(term)});
      for (uint32_t i = 0; i < store_.arity(term); ++i) {
        if (gone_[store_.arg(term, i)]) gone_[term] = true;
      }
    }
  }

  void drop_gone() {
    list_compounds(body_);
    spread_gone();
    body_.erase(
        std::remove_if(body_.begin(), body_.end(), [&](TermId literal) { return gone_[literal]; }),
        body_.end());
  }

  const TermStore& store_;
  Goal& body_;
  Array<TermId>& moves_;  // where a variable or a loose literal was sent, or kNoTerm
  Budget& budget_;
  Matcher matcher_;  // binds each fixed variable to itself
  Array<bool> gone_;
  Array<uint32_t> selves_;  // for each variable of the network, the value that is itself
  Array<TermId> compounds_;
};

// Follows moves to their ends, in terms and in their arguments.
class Destinations {
 public:
  Destinations(TermStore& store, const Array<TermId>& moves, Budget& budget)
      : store_(store), moves_(moves), budget_(budget), ends_(budget, store.size(), kNoTerm) {}

  TermId of(TermId root) {
    for (pending_ = {root}; !pending_.empty(); budget_.poll(32)) {
      const TermId term = pending_.back();
      const size_t waiting = pending_.size();
      if (ends_[term] == kNoTerm) ends_[term] = try_to_end(term);
      if (pending_.size() == waiting) pending_.pop_back();
    }
    return ends_[root];
  }

 private:
  // Gives kNoTerm if it needs other ends first, and asks for them.
  TermId try_to_end(TermId term) {
    if (moves_[term] != kNoTerm) return ask(moves_[term]);
    if (store_.is_ground(term) || store_.is_variable(term)) return term;
    args_.clear();
    for (uint32_t i = 0; i < store_.arity(term); ++i) args_.push_back(ask(store_.arg(term, i)));
    if (std::count(args_.begin(), args_.end(), kNoTerm) > 0) return kNoTerm;
    return store_.make(store_.symbol(term), args_);
  }

  TermId ask(TermId term) {
    if (ends_[term] == kNoTerm) pending_.push_back(term);
    return ends_[term];
  }

  TermStore& store_;
  const Array<TermId>& moves_;
  Budget& budget_;
  Array<TermId> ends_;
  Goal pending_;
  Goal args_;
};

}  // namespace

Reduction find_reduction(const TermStore& store, const Clause& clause, Budget& budget) {
  Reduction result{Status::kOptimal, Array<uint32_t>(clause.body.size())};
  std::iota(result.stand_ins.begin(), result.stand_ins.end(), 0);
  const auto is_ground = [&](TermId literal) { return store.is_ground(literal); };
  if (std::all_of(clause.body.begin(), clause.body.end(), is_ground)) return result;
  // The store may hold many other clauses.
  Excerpt excerpt(store, with_head(clause), budget);
  const TermId* const body = &excerpt.terms[1];
  Clause own{excerpt.terms[0], {body, body + clause.body.size()}};
  Array<TermId> moves(budget, excerpt.store.size(), kNoTerm);
  result.status = Reducer(excerpt.store, own, moves, budget).run();
  if (own.body.size() == clause.body.size()) return result;
  Array<uint32_t> positions(budget, excerpt.store.size());
  polled_loop(clause.body.size(), budget, [&](uint32_t i) { positions[body[i]] = i; });
  Destinations destinations(excerpt.store, moves, budget);
  for (uint32_t& stand_in : result.stand_ins) stand_in = positions[destinations.of(body[stand_in])];
  return result;
}

Status reduce(const TermStore& store, Clause& clause, Budget& budget) {
  const Reduction reduction = find_reduction(store, clause, budget);
  size_t kept = 0;
  for (uint32_t i = 0; i < clause.body.size(); ++i) {
    if (reduction.stand_ins[i] == i) clause.body[kept++] = clause.body[i];
  }
  clause.body.resize(kept);
  return reduction.status;
}

}  // namespace generalize
