#include "swi/prepared_goal.h"

#include <algorithm>
#include <cstring>
#include <memory>
#include <mutex>

#include "algorithms/subsumption.h"
#include "swi/literal_kinds.h"
#include "swi/term_writer.h"

namespace generalize::swi {
namespace {

using Kind = Meaning::Kind;

constexpr size_t kBytesPerNode = 96;
// A workspace is dropped once questions have added this many terms, and as many as it began with.
constexpr size_t kSpareNodes = 4096;

bool is_open(Kind kind) { return kind == Kind::kOriginal || kind == Kind::kDict; }

// A copy of the terms, to which questions are added, with an index that grows as they need it.
struct Workspace {
  Workspace(TermStore terms, const Goal& goal, Symbol first_free, Budget& budget)
      : store(std::move(terms)), index(store, goal, budget), next_symbol(first_free) {}

  TermStore store;
  GoalIndex index;
  Symbol next_symbol;
};

struct Prepared {
  Prepared() = default;
  Prepared(const Prepared&) = delete;
  ~Prepared() {
    for (const atom_t atom : atoms) PL_unregister_atom(atom);
  }

  TermStore store;
  Goal sequence;
  Goal set;
  std::vector<TermId> open;
  bool is_clause_body = true;  // the clause reader would leave it as it is
  std::vector<Meaning> meanings;
  FlatMap<Symbol> symbols[static_cast<size_t>(Kind::kDict) + 1];  // by kind and handle
  std::vector<atom_t> atoms;

  // Each call that is under way has taken one workspace out.
  std::mutex mutex;
  std::vector<std::unique_ptr<Workspace>> idle;
};

PL_blob_t* blob_type() {
  static PL_blob_t type = [] {
    PL_blob_t blob{};
    blob.magic = PL_BLOB_MAGIC;
    blob.flags = PL_BLOB_UNIQUE | PL_BLOB_NOCOPY;
    blob.name = const_cast<char*>("prepared_goal");
    blob.release = [](atom_t atom) -> int {
      delete static_cast<Prepared*>(PL_blob_data(atom, nullptr, nullptr));
      return TRUE;
    };
    blob.save = [](auto...) -> int { return FALSE; };
    return blob;
  }();
  return &type;
}

Prepared* prepared_of(const Call& call, TermId term) {
  const TermStore& store = call.store;
  if (store.arity(term) != 2 || !call.symbols.has_functor(store, term, handle_functor()) ||
      store.is_variable(store.arg(term, 0))) {
    return nullptr;
  }
  const Meaning& meaning = call.symbols[store.symbol(store.arg(term, 0))];
  PL_blob_t* type = nullptr;
  void* data = meaning.kind == Kind::kAtom ? PL_blob_data(meaning.handle, nullptr, &type) : nullptr;
  return type == blob_type() ? static_cast<Prepared*>(data) : nullptr;
}

// Copies terms between the call's store and one that is numbered as the prepared goal's.
class Bridge {
 public:
  Bridge(Call& call, TermId handle) : call_(call), prepared_(*prepared_of(call, handle)) {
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
      if (kind == Kind::kCompound) return symbols.compound(handle);
      if (kind == Kind::kAtom) return store.symbol(symbols.atom(store, handle));
      if (kind == Kind::kInteger)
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

std::unique_ptr<Workspace> take_workspace(Prepared& prepared, Budget& budget) {
  {
    const std::lock_guard<std::mutex> lock(prepared.mutex);
    if (!prepared.idle.empty()) {
      std::unique_ptr<Workspace> workspace = std::move(prepared.idle.back());
      prepared.idle.pop_back();
      return workspace;
    }
  }
  return std::make_unique<Workspace>(prepared.store, prepared.set, prepared.meanings.size(),
                                     budget);
}

}  // namespace

functor_t handle_functor() {
  static const functor_t functor = functor_named("$goal", 2);
  return functor;
}

bool is_handle(const Call& call, TermId term) { return prepared_of(call, term) != nullptr; }

term_t make_handle(Call& call, const Goal& literals) {
  const TermStore& store = call.store;
  const Lease lease(call.budget, bytes_for(store.size(), kBytesPerNode));
  auto prepared = std::make_unique<Prepared>();
  prepared->store = store;
  prepared->sequence = literals;
  std::vector<bool> listed(store.size());
  for (const TermId literal : literals) {
    if (!listed[literal]) prepared->set.push_back(literal);
    listed[literal] = true;
    if (!call.symbols.is_callable(store, under_wrappers(call, literal)))
      prepared->is_clause_body = false;
  }
  std::vector<bool> seen;
  for (TermId term = 0; term < store.size(); ++term) {
    call.budget.poll(64);
    if (store.is_variable(term)) {
      prepared->open.push_back(term);
      continue;
    }
    const Symbol symbol = store.symbol(term);
    seen.resize(std::max<size_t>(seen.size(), symbol + 1));
    if (seen[symbol]) continue;
    seen[symbol] = true;
    prepared->meanings.resize(seen.size());
    const auto [kind, handle] = prepared->meanings[symbol] = call.symbols[symbol];
    if (is_open(kind)) {
      prepared->open.push_back(term);
    } else {
      prepared->symbols[static_cast<size_t>(kind)][handle] = symbol;
    }
    if (kind == Kind::kAtom) PL_register_atom(prepared->atoms.emplace_back(handle));
  }
  const term_t open = TermWriter(call).list(prepared->open);
  const term_t blob = new_ref();
  const term_t handle = new_ref();
  static_cast<void>(PL_put_blob(blob, prepared.release(), sizeof(Prepared), blob_type()));
  must(PL_cons_functor(handle, handle_functor(), blob, open));
  return handle;
}

Goal literals_of_handle(Call& call, TermId handle) {
  const Prepared& prepared = *prepared_of(call, handle);
  call.input_memory.grow(bytes_for(prepared.store.size(), kBytesPerNode));
  Bridge bridge(call, handle);
  Goal literals;
  for (const TermId literal : prepared.sequence)
    literals.push_back(bridge.to_call(prepared.store, literal));
  return literals;
}

std::optional<Subsumed> subsume_prepared(Call& call, const Goal& general, TermId handle,
                                         std::optional<TermPair> heads,
                                         const std::vector<TermId>& variables) {
  Prepared& prepared = *prepared_of(call, handle);
  Bridge bridge(call, handle);
  if (!bridge.is_unchanged || (heads && !prepared.is_clause_body)) return std::nullopt;
  // An exception may leave the workspace half built, and then it is not put back.
  std::unique_ptr<Workspace> workspace = take_workspace(prepared, call.budget);
  const auto own = [&](TermId term) { return bridge.to_own(*workspace, term); };
  Goal patterns(general.size());
  std::transform(general.begin(), general.end(), patterns.begin(), own);
  if (heads) heads = TermPair{own(heads->left), own(heads->right)};

  Matcher matcher(workspace->store, call.options.criteria, call.budget);
  Subsumed answer{(!heads || matcher.match(heads->left, heads->right)) &&
                      subsume(std::move(patterns), workspace->index, call.options.criteria, matcher,
                              call.budget),
                  {}};
  for (size_t i = 0; answer.holds && i < variables.size(); ++i) {
    answer.images.push_back(bridge.to_call(workspace->store, matcher.image(own(variables[i]))));
  }
  if (workspace->store.size() < 2 * size_t{prepared.store.size()} + kSpareNodes) {
    const std::lock_guard<std::mutex> lock(prepared.mutex);
    prepared.idle.push_back(std::move(workspace));
  }
  return answer;
}

}  // namespace generalize::swi
