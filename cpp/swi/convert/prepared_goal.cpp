#include "swi/convert/prepared_goal.h"

#include <SWI-Stream.h>

#include <algorithm>
#include <cstring>

#include "algorithms/clauses/meaning/control.h"
#include "base/containers/polled.h"
#include "swi/convert/prepared.h"
#include "swi/convert/prolog_syntax.h"
#include "swi/convert/term_writer.h"
#include "terms/forms.h"

namespace generalize::swi {
namespace {

using SharedGoal = std::shared_ptr<const Prepared>;

// For a store that has no budget of its own, with its symbols.
size_t bytes_of(const TermStore& store) {
  constexpr size_t kBytesPerTerm = 64;
  return bytes_for(store.size(), kBytesPerTerm) + store.argument_count() * sizeof(TermId);
}

PL_blob_t* goal_blob_type() {
  static PL_blob_t type = [] {
    PL_blob_t blob{};
    blob.magic = PL_BLOB_MAGIC;
    blob.flags = PL_BLOB_UNIQUE | PL_BLOB_NOCOPY;
    blob.name = const_cast<char*>("prepared_goal");
    blob.release = [](atom_t atom) -> int {
      delete static_cast<SharedGoal*>(PL_blob_data(atom, nullptr, nullptr));
      return TRUE;
    };
    blob.write = [](IOSTREAM* out, atom_t atom, int /*flags*/) -> int {
      return Sfprintf(out, "<prepared_goal>(%p)", PL_blob_data(atom, nullptr, nullptr)) >= 0;
    };
    blob.save = [](auto...) -> int { return FALSE; };
    return blob;
  }();
  return &type;
}

functor_t open_functor() {
  static const functor_t functor = functor_named("open", 2);
  return functor;
}

const SharedGoal* goal_of_blob(atom_t atom) {
  PL_blob_t* type = nullptr;
  void* data = PL_blob_data(atom, nullptr, &type);
  return type == goal_blob_type() ? static_cast<SharedGoal*>(data) : nullptr;
}

const SharedGoal* goal_of_handle(const Call& call, TermId term) {
  const TermStore& store = call.store;
  if (store.arity(term) != 2 || !call.symbols.has_functor(store, term, handle_functor()) ||
      store.is_variable(store.arg(term, 0))) {
    return nullptr;
  }
  const Meaning& meaning = call.symbols[store.symbol(store.arg(term, 0))];
  return meaning.kind == Meaning::Kind::kAtom ? goal_of_blob(meaning.handle) : nullptr;
}

const SharedGoal* goal_of_handle(term_t handle) {
  const term_t part = new_ref();
  atom_t blob = 0;
  return PL_get_arg(1, handle, part) && PL_get_atom(part, &blob) ? goal_of_blob(blob) : nullptr;
}

// What stands in a handle that has been read for the prepared goal's variables and other terms.
PreparedGoal open_parts(Call& call, TermId handle) {
  const TermStore& store = call.store;
  PreparedGoal goal{*goal_of_handle(call, handle), {}, {}};
  const auto require_whole = [&](bool holds) {
    if (holds) return;
    throw type_error("prepared_goal", Culprit::stored(handle),
                     "Pass the handle as prepare_goal/2 gave it");
  };
  const TermId open = store.arg(handle, 1);
  require_whole(call.symbols.has_functor(store, open, open_functor()));
  const TermId variables = store.arg(open, 0);
  require_whole(store.arity(variables) == goal.prepared->variables.size());
  polled_loop(store.arity(variables), call.budget,
              [&](size_t i) { goal.variables.push_back(store.arg(variables, i)); });
  TermId rest = store.arg(open, 1);
  for (const TermId own : goal.prepared->others) {
    call.budget.poll();
    require_whole(store.arity(rest) == 2);
    goal.others.push_back(store.arg(rest, 0));
    require_whole(store.arity(goal.others.back()) == goal.prepared->store.arity(own));
    rest = store.arg(rest, 1);
  }
  return goal;
}

// The term with the symbol that `from` has, in another store with its own symbols.
TermId make_alike(const Symbols& from, Symbol symbol, const TermId* args, uint32_t arity,
                  Symbols& symbols, TermStore& store) {
  const auto [kind, handle] = from[symbol];
  if (kind == Meaning::Kind::kCompound || kind == Meaning::Kind::kDict)
    return store.make(symbols.compound(handle), args, arity);
  if (kind == Meaning::Kind::kAtom) return symbols.atom(store, handle);
  if (kind == Meaning::Kind::kInteger) return symbols.integer(store, static_cast<int64_t>(handle));
  if (kind == Meaning::Kind::kRigid) return symbols.rigid(store, handle);
  if (const std::string* key = from.text_of(symbol)) return symbols.text(store, *key);
  double value = 0;
  std::memcpy(&value, &handle, sizeof value);
  return symbols.floating(store, value);
}

class GoalCopier {
 public:
  GoalCopier(Call& call, Prepared& own, PreparedGoal& goal)
      : call_(call),
        own_(own),
        goal_(goal),
        copies_(call.budget, call.store.size(), kNoTerm),
        spellings_(spell_out_laws(call, [&](Symbol symbol) { return compound(symbol); })) {}

  TermId copy(TermId root) {
    const auto known = [&](TermId term) -> std::optional<TermId> {
      call_.budget.poll(32);
      if (copies_[term] != kNoTerm) return copies_[term];
      if (!call_.store.is_variable(term)) return std::nullopt;
      goal_.variables.push_back(term);
      return copies_[term] = own_.variables.emplace_back(own_.store.new_variable());
    };
    return fold_.run(call_.store, root, known, [&](TermId term, const TermId* args) {
      return copies_[term] = combine(term, args);
    });
  }

 private:
  Symbol compound(Symbol symbol) { return own_.symbols.compound(call_.symbols[symbol].handle); }

  TermId combine(TermId term, const TermId* args) {
    const Symbol symbol = call_.store.symbol(term);
    const uint32_t arity = call_.store.arity(term);
    const Meaning& meaning = call_.symbols[symbol];
    own_.is_nested.resize(own_.symbols.size());
    for (uint32_t i = 0; i < arity; ++i) {
      if (!own_.store.is_variable(args[i])) own_.is_nested[own_.store.symbol(args[i])] = true;
    }
    if (!spellings_.empty() && meaning.kind == Meaning::Kind::kCompound) {
      if (const Array<Law>* laws = spellings_of(spellings_, compound(symbol))) {
        const TermId equal = find_spelling(own_.store, *laws, args, call_.budget);
        if (equal != kNoTerm) return equal;
      }
    }
    const TermId made = make_alike(call_.symbols, symbol, args, arity, own_.symbols, own_.store);
    if (meaning.kind == Meaning::Kind::kAtom)
      PL_register_atom(own_.atoms.emplace_back(meaning.handle));
    if (meaning.kind == Meaning::Kind::kOriginal || meaning.kind == Meaning::Kind::kDict) {
      goal_.others.push_back(term);
      own_.others.push_back(made);
    }
    return made;
  }

  Call& call_;
  Prepared& own_;
  PreparedGoal& goal_;
  Array<TermId> copies_;
  const Spellings spellings_;
  Fold<TermId, TermId> fold_;
};

bool is_touched_by(const Laws& laws, const Call& call, const Prepared& prepared) {
  const auto own = [&](Symbol symbol) {
    return prepared.symbols.find(prepared.store, call.symbols[symbol]);
  };
  if (const std::optional<Wrappers>& wrappers = laws.wrappers()) {
    for (const Symbol wrapper : {wrappers->braces, wrappers->colon}) {
      if (prepared.set_index->predicate(own(wrapper)) != nullptr) return true;
    }
  }
  const Array<Symbol> symbols = laws.symbols();
  return std::any_of(symbols.begin(), symbols.end(), [&](Symbol symbol) {
    return own(symbol) < prepared.is_nested.size() && prepared.is_nested[own(symbol)];
  });
}

}  // namespace

Prepared::~Prepared() {
  for (const atom_t atom : atoms) PL_unregister_atom(atom);
}

const FactIndex& Prepared::index(bool is_ordered, Budget& budget) const {
  if (!is_ordered || set_index->size() == sequence.size()) return *set_index;
  std::unique_lock<std::mutex> lock(mutex);
  if (sequence_index) return *sequence_index;
  lock.unlock();
  auto built = std::make_unique<FactIndex>(store, sequence, FactIndex::Use::kOften, budget);
  lock.lock();
  if (!sequence_index) sequence_index = std::move(built);
  return *sequence_index;
}

Spellings spell_out_laws(Call& call, const std::function<Symbol(Symbol)>& translate) {
  // A law takes some 100 bytes with a dozen arguments, and each way to match by it as much again.
  constexpr size_t kBytesPerLaw = 256;
  Spellings spellings;
  if (call.store.laws() == nullptr) return spellings;
  size_t room = call.budget.memory_left() / kBytesPerLaw;
  for (const Symbol symbol : call.store.laws()->symbols()) {
    const size_t limit = call.budget.limits_left().memory;
    std::optional<Array<Law>> found = laws_for_symbol(call.store, symbol, room, call.budget);
    if (!found) throw OverMemoryLimit{limit + 1, limit};
    Array<Law> laws = std::move(*found);
    room -= std::min(room, laws.size());
    polled_loop(laws.size(), call.budget, [&](size_t i) {
      laws[i].left = translate(symbol);
      laws[i].right = translate(laws[i].right);
    });
    spellings[translate(symbol)] = std::move(laws);
  }
  return spellings;
}

functor_t handle_functor() {
  static const functor_t functor = functor_named("$goal", 2);
  return functor;
}

const Prepared* prepared_of_handle(term_t handle) {
  const SharedGoal* shared = goal_of_handle(handle);
  return shared != nullptr ? shared->get() : nullptr;
}

bool is_handle(const Call& call, TermId term) { return goal_of_handle(call, term) != nullptr; }

Goal literals_of_handle(Call& call, TermId handle) {
  const PreparedGoal goal = open_parts(call, handle);
  const Prepared& own = *goal.prepared;
  call.input_memory.grow(bytes_of(own.store));
  Array<TermId> copies(call.budget, own.store.size(), kNoTerm);
  for (size_t i = 0; i < own.variables.size(); ++i) copies[own.variables[i]] = goal.variables[i];
  for (size_t i = 0; i < own.others.size(); ++i) copies[own.others[i]] = goal.others[i];
  Goal args;
  for (TermId term = 0; term < own.store.size(); ++term) {
    call.budget.poll(64);
    if (copies[term] != kNoTerm) continue;
    args.clear();
    for (uint32_t i = 0; i < own.store.arity(term); ++i)
      args.push_back(copies[own.store.arg(term, i)]);
    copies[term] = make_alike(own.symbols, own.store.symbol(term), args.data(),
                              own.store.arity(term), call.symbols, call.store);
  }
  Goal literals;
  polled_loop(own.sequence.size(), call.budget,
              [&](size_t i) { literals.push_back(copies[own.sequence[i]]); });
  return literals;
}

PreparedGoal prepare(Call& call, const Goal& literals, bool is_for_many_calls) {
  const auto own = std::make_shared<Prepared>();
  PreparedGoal goal{own, {}, {}};
  // The copy may outlive the budget, so its tables hold no lease of their own.
  const Lease lease(call.budget, bytes_of(call.store));
  GoalCopier copier(call, *own, goal);
  PrologSyntax syntax(call);
  Goal set;
  Unleased<bool> is_listed(call.store.size());
  own->sequence.reserve(literals.size());
  for (const TermId literal : literals) {
    const TermId copy = own->sequence.emplace_back(copier.copy(literal));
    if (!is_listed[copy]) set.push_back(copy);
    is_listed[copy] = true;
    if (syntax.is(literal, Word::kModule))
      own->qualified[own->store.symbol(own->store.arg(copy, 1))] = true;
    const bool is_literal = call.symbols.is_callable(call.store, under_wrappers(syntax, literal));
    if (!is_literal || is_conjunction(syntax, literal)) own->is_clause_body = false;
    if (!is_literal || syntax.is(literal, Word::kNeck)) own->is_facts = false;
  }
  if (is_for_many_calls && own->is_clause_body) {
    Goal standard = literals;
    standardize_negations(syntax, standard);
    own->is_clause_body = standard == literals;
  }
  if (!own->variables.empty()) own->is_facts = false;
  if (is_for_many_calls) own->ballast.emplace(own->store.size() + own->store.argument_count() / 4);
  own->set_index.emplace(own->store, set,
                         is_for_many_calls ? FactIndex::Use::kOften : FactIndex::Use::kOnce,
                         call.budget);
  return goal;
}

term_t make_handle(Call& call, const PreparedGoal& goal) {
  const auto count = static_cast<uint32_t>(goal.variables.size());
  const Symbol tuple = call.symbols.compound(functor_named("v", count));
  const TermId variables = call.store.make(tuple, goal.variables);
  TermWriter writer(call);
  const term_t open = new_ref();
  must(PL_cons_functor(open, open_functor(), writer.term(variables), writer.list(goal.others)));
  const term_t blob = new_ref();
  const term_t handle = new_ref();
  static_cast<void>(
      PL_put_blob(blob, new SharedGoal(goal.prepared), sizeof(SharedGoal), goal_blob_type()));
  must(PL_cons_functor(handle, handle_functor(), blob, open));
  return handle;
}

PreparedGoal read_handle(TermReader& reader, term_t term) {
  if (!PL_is_functor(term, handle_functor())) return {};
  const SharedGoal* shared = goal_of_handle(term);
  if (shared == nullptr) return {};
  Call& call = reader.call();
  if (call.store.laws() != nullptr && is_touched_by(*call.store.laws(), call, **shared)) return {};
  if ((*shared)->variables.empty()) return {*shared, {}, {}};

  PreparedGoal goal = open_parts(call, reader.read(term));
  FlatMap<bool> seen(call.budget);
  for (const TermId variable : goal.variables) {
    call.budget.poll(32);
    if (!call.store.is_variable(variable) || !seen.insert(variable, true).second) return {};
  }
  return goal;
}

}  // namespace generalize::swi
