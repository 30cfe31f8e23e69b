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

#include "algorithms/matching/ordering.h"
#include "algorithms/matching/tabulation.h"
#include "base/containers/lists.h"
#include "base/containers/polled.h"
#include "base/techniques.h"
#include "solvers/constraints/repair_chooser.h"
#include "terms/excerpt.h"

namespace generalize {
namespace {

// The failures after which a question is asked again, on all threads. Fewer would start them for
// nothing, and more would leave them idle.
constexpr uint64_t kFailuresAlone = 1024;
// A fold gets this much for each subterm that it has to match. More would fold more, and cost
// quadratic time.
constexpr int64_t kFoldingWork = 16 * Search::kWorkPerTry;
// A shorter body has a small network, which is quicker than a query for each branch.
constexpr size_t kLeastBodyWithBranches = 8192;
// In literals, and in the τ of each.
constexpr size_t kLargestBranch = 32;

class Reducer {
 public:
  Reducer(const TermStore& store, Clause& clause, Array<TermId>& moves, Budget& budget)
      : store_(store),
        head_(clause.head),
        body_(clause.body),
        moves_(moves),
        budget_(budget),
        gone_(store.size()) {}

  Status run() {
    Status status = Status::kOptimal;
    try {
      if (budget_.uses(Technique::kLooseFolding)) {
        fold_loose_literals();
        budget_.count(Technique::kLooseFolding, drop_gone());
      }
      if (budget_.uses(Technique::kBranchFolding, body_.size() >= kLeastBodyWithBranches)) {
        fold_branches();
        budget_.count(Technique::kBranchFolding, drop_gone());
      }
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
    Goal fixed;
    const Goal loose = find_loose_literals(fixed);
    if (loose.empty()) return;
    GoalWorld world(store_, body_, budget_);
    const Query query = lookups(store_, fixed, loose, {}, *world);
    Demands each_literal;
    each_literal.all_positions = true;
    Plan plan(query, each_literal, *world);
    Search search(plan, *world);
    std::copy(fixed.begin(), fixed.end(), search.values().begin());
    Unleased<SlotId> known;
    for (auto i = static_cast<uint32_t>(loose.size()); i-- > 0;) {
      const Condition& lookup = query.conditions[i];
      known.clear();
      for (const SlotId slot : query.outputs(lookup)) {
        if (slot < query.given_count) known.push_back(slot);
      }
      const OrderEntry entry{i};
      search.start(plan.add_routine({&entry, 1}, known));
      int64_t allowance = kFoldingWork * (1 + lookup.pattern - lookup.first_slot);
      while (!gone_[loose[i]] && search.run(allowance) == Outcome::kYes) {
        const TermId other = body_[search.values()[lookup.pattern]];
        if (other != loose[i] && !gone_[other]) {
          gone_[loose[i]] = true;
          moves_[loose[i]] = other;
        } else if (allowance < 0) {
          break;
        }
      }
    }
  }

  // Those with a variable of their own. All other variables go in `shared`.
  Goal find_loose_literals(Goal& shared) {
    constexpr TermId kShared = kNoTerm - 1;
    Unleased<TermId> owners(store_.size(), kNoTerm);
    for (const TermId literal : body_) owners[literal] = literal;
    owners[head_] = kShared;
    list_compounds(with_head({head_, body_}));
    std::for_each(compounds_.rbegin(), compounds_.rend(), [&](TermId term) {
      for (uint32_t i = 0; i < store_.arity(term); ++i) {
        budget_.poll();
        TermId& owner = owners[store_.arg(term, i)];
        owner = owner == kNoTerm || owner == owners[term] ? owners[term] : kShared;
      }
    });
    Unleased<bool> is_loose(store_.size());
    polled_loop(store_.size(), budget_, [&](TermId term) {
      if (!store_.is_variable(term)) return;
      if (owners[term] == kShared) {
        shared.push_back(term);
      } else {
        is_loose[owners[term]] = true;
      }
    });
    return literals_that([&](TermId literal) { return is_loose[literal]; });
  }

  // The branch of a literal is itself, and all that holds a variable which first occurs in the
  // branch: a part of an object, with its properties. This drops each small branch that matches
  // other literals by those variables alone.
  void fold_branches() {
    const auto is_large = [&](TermId literal) {
      return store_.tau(literal) > Value{kLargestBranch};
    };
    if (std::any_of(body_.begin(), body_.end(), is_large)) return;
    const Goal literals = with_head({head_, body_});
    Lists<TermId> variables(budget_);
    for (const TermId literal : literals) {
      for (const TermId variable : variables_of(store_, {literal}, budget_))
        variables.add(variable);
      variables.close();
    }
    const auto holders = Lists<uint32_t>::gather(store_.size(), budget_, [&](auto&& add) {
      polled_loop(literals.size(), budget_, [&](uint32_t i) {
        for (const TermId variable : variables[i]) add(variable, i);
      });
    });
    GoalWorld world(store_, body_, budget_);
    Unleased<uint32_t> branch;
    const auto is_in_branch = [&](uint32_t i) {
      return std::find(branch.begin(), branch.end(), i) != branch.end();
    };
    const auto grow = [&](uint32_t from) {
      for (const TermId variable : variables[from]) {
        if (holders[variable][0] != from) continue;
        for (const uint32_t i : holders[variable]) {
          budget_.poll(32);
          if (!gone_[literals[i]] && !is_in_branch(i)) branch.push_back(i);
          if (branch.size() > kLargestBranch) return;
        }
      }
    };
    for (auto root = static_cast<uint32_t>(body_.size()); root > 0; --root) {
      if (gone_[literals[root]]) continue;
      branch = {root};
      for (size_t next = 0; next < branch.size() && branch.size() <= kLargestBranch; ++next)
        grow(branch[next]);
      if (branch.size() == 1 || branch.size() > kLargestBranch) continue;
      Goal members;
      Goal fixed;
      for (const uint32_t i : branch) {
        members.push_back(literals[i]);
        for (const TermId variable : variables[i]) {
          if (!is_in_branch(holders[variable][0])) fixed.push_back(variable);
        }
      }
      fold_branch(members, variables_of(store_, fixed, budget_), *world);
    }
  }

  void fold_branch(const Goal& branch, const Goal& fixed, World& world) {
    const Query query = lookups(store_, fixed, branch, {}, world);
    Demands each_literal;
    each_literal.all_positions = true;
    Plan plan(query, each_literal, world);
    Unleased<SlotId> known(query.given_count);
    std::iota(known.begin(), known.end(), 0);
    const uint32_t routine = plan.add_routine(order_conditions(query, world), known);
    Search search(plan, world);
    std::copy(fixed.begin(), fixed.end(), search.values().begin());
    search.start(routine);
    const auto is_unfit = [&](TermId image) {
      return gone_[image] || std::find(branch.begin(), branch.end(), image) != branch.end();
    };
    Goal images(branch.size());
    auto allowance = kFoldingWork * static_cast<int64_t>(query.slots.size());
    while (allowance >= 0 && search.run(allowance) == Outcome::kYes) {
      for (size_t i = 0; i < branch.size(); ++i)
        images[i] = body_[search.values()[query.conditions[i].pattern]];
      if (std::any_of(images.begin(), images.end(), is_unfit)) continue;
      for (size_t i = 0; i < branch.size(); ++i) {
        gone_[branch[i]] = true;
        moves_[branch[i]] = images[i];
      }
      return;
    }
  }

  void ask_each_variable() {
    const Goal open = literals_that([&](TermId literal) { return !store_.is_ground(literal); });
    const Goal variables = variables_of(store_, open, budget_);
    Tables tables = tabulate(open, variables);
    if (selves_.empty()) return;
    tables.network.finish(budget_);
    Goal values;
    for (uint32_t value = 0; value < tables.values.size(); ++value)
      values.push_back(tables.term(value));
    list_compounds(std::move(values));
    Domains domains(tables.network, budget_);
    domains.start();

    // Last first, so that the literals that stay are early ones.
    for (auto term = variables.rbegin(); term != variables.rend(); ++term) {
      const uint32_t* self = gone_[*term] ? nullptr : tables.value(*term);
      const uint32_t variable = self != nullptr ? tables.network.owners[*self] : kNobody;
      if (variable == kNobody) continue;
      Verdict verdict = try_to_move(variable, domains, kFailuresAlone);
      if (verdict == Verdict::kUndecided) verdict = try_to_move(variable, domains, UINT64_MAX);
      assert(verdict != Verdict::kUndecided);
      if (verdict == Verdict::kSolved) {
        retract(tables, domains);
      } else {
        domains.assign(variable, selves_[variable]);
      }
    }
  }

  // The body's substitutions into itself that fix the head. Sets selves_.
  Tables tabulate(const Goal& open, const Goal& variables) {
    const Goal fixed = variables_of(store_, {head_}, budget_);
    GoalWorld world(store_, body_, budget_);
    const Query query = lookups(store_, fixed, open, variables, *world);
    // There are tables, since the identity is a solution.
    Tables tables = Tabulation(query, {}, written_order(query), *world).whole_tables(fixed).value();

    Goal terms(query.slots.size());  // by slot
    for (size_t i = 0; i < variables.size(); ++i) terms[query.wanted[i]] = variables[i];
    tables.network.owners.assign(tables.values.size(), kNobody);
    for (uint32_t variable = 0; variable < tables.variables.size(); ++variable) {
      selves_.push_back(*tables.value(terms[tables.variables[variable]]));
      tables.network.owners[selves_.back()] = variable;
    }
    return tables;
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
  void retract(const Tables& tables, Domains& domains) {
    Unleased<bits::Word> values(tables.network.words());
    for (const Domains::Change& change : domains.trail()) {
      const uint32_t variable = change.variable;
      const TermId term = tables.term(selves_[variable]);
      if (gone_[term] || domains.contains(variable, selves_[variable])) continue;
      gone_[term] = true;
      assert(domains.size(variable) == 1);
      moves_[term] = tables.term(domains.lowest(variable));
      bits::set(values.data(), selves_[variable]);
      for (const auto [index, column] : tables.network.occurrences(variable))
        domains.disable(index);
    }
    spread_gone();
    for (const TermId term : compounds_) {
      const uint32_t* value = gone_[term] ? tables.value(term) : nullptr;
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

  // Gives the number of literals that it drops.
  size_t drop_gone() {
    const size_t before = body_.size();
    list_compounds(body_);
    spread_gone();
    body_ = literals_that([&](TermId literal) { return !gone_[literal]; });
    return before - body_.size();
  }

  template <class Test>
  Goal literals_that(const Test& holds) const {
    Goal literals;
    for (const TermId literal : body_) {
      if (holds(literal)) literals.push_back(literal);
    }
    return literals;
  }

  const TermStore& store_;
  const TermId head_;
  Goal& body_;
  Array<TermId>& moves_;  // where a variable or a folded literal was sent, or kNoTerm
  Budget& budget_;
  Unleased<bool> gone_;
  Unleased<uint32_t> selves_;  // for each variable of the network, the value that is itself
  Unleased<TermId> compounds_;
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
  Reduction result{Status::kOptimal, Unleased<uint32_t>(clause.body.size())};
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
