#include "swi/convert/prepared_goal.h"

#include <SWI-Stream.h>

#include <algorithm>

#include "algorithms/clauses/subsumption.h"
#include "swi/convert/goal_bridge.h"
#include "swi/convert/literal_kinds.h"
#include "swi/convert/term_writer.h"

namespace generalize::swi {
namespace {

using Kind = Meaning::Kind;

constexpr size_t kBytesPerNode = 96;
// A workspace is dropped once questions have added this many terms, and as many as it began with.
constexpr size_t kSpareNodes = 4096;

bool is_open(Kind kind) { return kind == Kind::kOriginal || kind == Kind::kDict; }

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
    blob.write = [](IOSTREAM* out, atom_t atom, int /*flags*/) -> int {
      return Sfprintf(out, "<prepared_goal>(%p)", PL_blob_data(atom, nullptr, nullptr)) >= 0;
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
  auto prepared = std::make_unique<Prepared>(store);
  prepared->sequence = literals;
  std::vector<bool> listed(store.size());
  for (const TermId literal : literals) {
    if (!listed[literal]) prepared->set.push_back(literal);
    listed[literal] = true;
    if (is_conjunction(call, literal) ||
        !call.symbols.is_callable(store, under_wrappers(call, literal))) {
      prepared->is_clause_body = false;
    }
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
  Bridge bridge(call, prepared, handle);
  Goal literals;
  for (const TermId literal : prepared.sequence)
    literals.push_back(bridge.to_call(prepared.store, literal));
  return literals;
}

std::optional<Subsumed> subsume_prepared(Call& call, const Goal& general, TermId handle,
                                         std::optional<TermPair> heads,
                                         const std::vector<TermId>& variables) {
  Prepared& prepared = *prepared_of(call, handle);
  Bridge bridge(call, prepared, handle);
  if (!bridge.is_unchanged || (heads && !prepared.is_clause_body)) return std::nullopt;
  // An exception may leave the workspace half built, and then it is not put back.
  std::unique_ptr<Workspace> workspace = take_workspace(prepared, call.budget);
  const auto own = [&](TermId term) { return bridge.to_own(*workspace, term); };
  Goal patterns(general.size());
  std::transform(general.begin(), general.end(), patterns.begin(), own);
  if (heads) heads = TermPair{own(heads->left), own(heads->right)};

  Matcher matcher(workspace->store, call.options.criteria.matching(), call.budget);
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
