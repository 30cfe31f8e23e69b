#include "terms/laws.h"

#include <algorithm>
#include <numeric>

namespace generalize {
namespace {

bool is_identity(const Permutation& permutation) {
  return std::is_sorted(permutation.begin(), permutation.end());
}

// Any total order would do. This one lines up like with like, where τ has no preference.
uint64_t rank(const TermStore& store, TermId term) {
  if (store.is_variable(term)) return term;
  return pair_key(store.is_ground(term) ? 2 : 1, term);
}

}  // namespace

Laws::Laws(const Array<Law>& laws, Budget& budget) {
  Symbol end = 0;
  for (const Law& law : laws) end = std::max({end, law.left + 1, law.right + 1});
  rules_.resize(end);
  const auto laws_of = Lists<uint32_t>::gather(end, budget, [&](auto&& add) {
    for (uint32_t i = 0; i < laws.size(); ++i) {
      add(laws[i].left, i);
      if (laws[i].right != laws[i].left) add(laws[i].right, i);
    }
  });
  Tables tables;
  tables.given = laws;
  Lease lease(budget);
  for (const Law& law : laws) {
    if (!mentions(law.left)) add_class(law.left, laws, laws_of, tables, budget);
    lease.resize(tables.bytes);
  }
  tables_ = std::make_shared<const Tables>(std::move(tables));
}

// A spanning tree of the laws takes each symbol to the normal one. Every other law closes a cycle,
// which permutes the normal symbol's arguments; these Schreier generators give the whole group.
void Laws::add_class(Symbol normal, const Array<Law>& laws, const Lists<uint32_t>& laws_of,
                     Tables& tables, Budget& budget) {
  Unleased<Symbol> members;
  const auto add_member = [&](Symbol symbol, Permutation order) {
    rules_[symbol] = {normal, static_cast<uint32_t>(tables.orders.size()), kNone};
    tables.orders.push_back(std::move(order));
    members.push_back(symbol);
  };
  const auto order_of = [&](Symbol symbol) -> const Permutation& {
    return tables.orders[rules_[symbol].order];
  };
  Permutation identity(laws[laws_of[normal][0]].order.size());
  std::iota(identity.begin(), identity.end(), 0);
  add_member(normal, identity);

  Unleased<Permutation> generators;
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows
  for (size_t next = 0; next < members.size(); ++next) {
    for (const uint32_t index : laws_of[members[next]]) {
      const Law& law = laws[index];
      budget.poll(64 + 8 * identity.size());
      if (!mentions(law.right)) {
        add_member(law.right, product(inverse(law.order), order_of(law.left)));
      } else if (!mentions(law.left)) {
        add_member(law.left, product(law.order, order_of(law.right)));
      } else if (law.left == members[next]) {
        Permutation cycle =
            product(inverse(order_of(law.left)), product(law.order, order_of(law.right)));
        if (!is_identity(cycle)) generators.push_back(std::move(cycle));
      }
    }
  }
  if (generators.empty()) return;
  rules_[normal].group = static_cast<uint32_t>(tables.groups.size());
  tables.bytes += tables.groups.emplace_back(generators, budget).bytes();
}

Unleased<Symbol> Laws::symbols() const {
  Unleased<Symbol> all;
  for (Symbol symbol = 0; symbol < rules_.size(); ++symbol) {
    if (mentions(symbol)) all.push_back(symbol);
  }
  return all;
}

Symbol Laws::arrange(const TermStore& store, Symbol symbol, const TermId* args, uint32_t arity,
                     Permutation& order, Effort& effort) const {
  order.resize(arity);
  std::iota(order.begin(), order.end(), 0);
  const Rule* found = rule(symbol);
  if (found == nullptr) return symbol;
  const Permutation& to_normal = tables_->orders[found->order];
  std::copy(to_normal.begin(), to_normal.end(), order.begin());
  const PermutationGroup* symmetry = group(found->normal);
  if (symmetry == nullptr) return found->normal;

  // Equal arguments stay in their order.
  const auto key = [&](uint32_t from) { return std::pair(rank(store, args[from]), from); };
  const auto less = [&](uint32_t a, uint32_t b) { return key(a).first < key(b).first; };
  symmetry->sort_cells(order.data(), key);
  Permutation other;
  for (size_t index = 1; index < symmetry->coset_count(); ++index) {
    effort.spend(size_t{4} * arity);
    other.assign(symmetry->coset(index), symmetry->coset(index) + symmetry->degree());
    for (uint32_t& from : other) from = to_normal[from];
    symmetry->sort_cells(other.data(), key);
    if (std::lexicographical_compare(other.begin(), other.end(), order.begin(),
                                     order.begin() + symmetry->degree(), less)) {
      std::copy(other.begin(), other.end(), order.begin());
    }
  }
  return found->normal;
}

void Laws::lend(Symbol lender, Symbol borrower) {
  if (group(lender) == nullptr) return;
  rules_.resize(std::max<size_t>(rules_.size(), borrower + 1));
  rules_[borrower] = {borrower, rules_[lender].order, rules_[lender].group};
}

Symbol Laws::fuse(Symbol wrapper, Symbol inner) {
  assert(wrappers_);
  if (const Symbol* known = fused_.find(pair_key(wrapper, inner))) return *known;
  const Symbol fused = fused_[pair_key(wrapper, inner)] = wrappers_->new_symbol();
  lend(inner, fused);
  return fused;
}

}  // namespace generalize
