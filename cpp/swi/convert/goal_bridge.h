// What a prepared goal keeps between calls, and how its terms get into a call and back.
#pragma once

#include <cstring>
#include <memory>
#include <mutex>

#include "algorithms/clauses/goal_index.h"
#include "swi/call/call.h"
#include "swi/convert/handle_ballast.h"

namespace generalize::swi {

// A copy of the terms, to which questions are added, with an index that grows as they need it.
struct Workspace {
  Workspace(TermStore terms, const Goal& goal, Symbol first_free, Budget& budget)
      : store(std::move(terms)), index(store, goal, budget), next_symbol(first_free) {}

  TermStore store;
  GoalIndex index;
  Symbol next_symbol;
};

struct Prepared {
  explicit Prepared(const TermStore& terms)
      : store(terms), ballast(terms.size() + terms.argument_count() / 4) {}
  Prepared(const Prepared&) = delete;
  ~Prepared() {
    for (const atom_t atom : atoms) PL_unregister_atom(atom);
  }

  TermStore store;
  HandleBallast ballast;
  Goal sequence;
  Goal set;
  std::vector<TermId> open;
  bool is_clause_body = true;  // the clause reader would leave it as it is
  std::vector<Meaning> meanings;
  FlatMap<Symbol> symbols[static_cast<size_t>(Meaning::Kind::kDict) + 1];  // by kind and handle
  std::vector<atom_t> atoms;

  // Each call that is under way has taken one workspace out.
  std::mutex mutex;
  std::vector<std::unique_ptr<Workspace>> idle;
};

// Copies terms between the call's store and one that is numbered as the prepared goal's.
class Bridge {
 public:
  Bridge(Call& call, const Prepared& prepared, TermId handle) : call_(call), prepared_(prepared) {
    const TermStore& store = call.store;
    TermId rest = store.arg(handle, 1);
    for (const TermId own : prepared_.open) {
      call.budget.poll(64);
      require_whole(store.arity(rest) == 2, handle);
      const TermId now = store.arg(rest, 0);
      rest = store.arg(rest, 1);
      if (prepared_.store.is_variable(own)) {
        is_unchanged = is_unchanged && store.is_variable(now) && !to_own_.terms.contains(now);
        to_own_.terms[now] = own;
        to_call_.terms[own] = now;
      } else {
        require_whole(!store.is_variable(now) && store.arity(now) == prepared_.store.arity(own),
                      handle);
        link(store.symbol(now), prepared_.store.symbol(own));
      }
    }
  }

  TermId to_call(const TermStore& own, TermId term) {
    return copy(own, call_.store, term, to_call_, [&](Symbol symbol) {
      const auto [kind, handle] = prepared_.meanings[symbol];
      Symbols& symbols = call_.symbols;
      TermStore& store = call_.store;
      if (kind == Meaning::Kind::kCompound) return symbols.compound(handle);
      if (kind == Meaning::Kind::kAtom) return store.symbol(symbols.atom(store, handle));
      if (kind == Meaning::Kind::kInteger)
        return store.symbol(symbols.integer(store, static_cast<int64_t>(handle)));
      double value = 0;
      std::memcpy(&value, &handle, sizeof value);
      return store.symbol(symbols.floating(store, value));
    });
  }

  TermId to_own(Workspace& workspace, TermId term) {
    return copy(call_.store, workspace.store, term, to_own_, [&](Symbol symbol) {
      const auto [kind, handle] = call_.symbols[symbol];
      const Symbol* known = prepared_.symbols[static_cast<size_t>(kind)].find(handle);
      const Symbol own = known != nullptr ? *known : workspace.next_symbol++;
      link(symbol, own);
      return own;
    });
  }

  bool is_unchanged = true;

 private:
  struct Direction {
    FlatMap<TermId> terms;
    FlatMap<Symbol> symbols;
  };

  static void require_whole(bool holds, TermId handle) {
    if (holds) return;
    throw type_error("prepared_goal", Culprit::stored(handle),
                     "Pass the handle as prepare_goal/2 gave it");
  }

  void link(Symbol in_call, Symbol own) {
    to_own_.symbols[in_call] = own;
    to_call_.symbols[own] = in_call;
  }

  template <class Translate>
  TermId copy(const TermStore& from, TermStore& to, TermId root, Direction& direction,
              Translate&& translate) {
    Direction& back = &direction == &to_own_ ? to_call_ : to_own_;
    const auto known = [&](TermId term) -> std::optional<TermId> {
      call_.budget.poll(64);
      if (const TermId* seen = direction.terms.find(term)) return *seen;
      if (!from.is_variable(term)) return std::nullopt;
      const TermId variable = direction.terms[term] = to.new_variable();
      back.terms[variable] = term;
      return variable;
    };
    return fold_.run(from, root, known, [&](TermId term, const TermId* args) {
      const Symbol* linked = direction.symbols.find(from.symbol(term));
      const Symbol symbol = linked != nullptr ? *linked : translate(from.symbol(term));
      return direction.terms[term] = to.make(symbol, args, from.arity(term));
    });
  }

  Call& call_;
  const Prepared& prepared_;
  Direction to_own_;
  Direction to_call_;
  Fold<TermId, TermId> fold_;
};

}  // namespace generalize::swi
