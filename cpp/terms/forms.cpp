#include "terms/forms.h"

#include <algorithm>
#include <stdexcept>

#include "terms/fold.h"

namespace generalize {
namespace {

// How many lists come of reordering the cells of `args`, which are sorted: a multinomial.
double count_reorderings(const PermutationGroup& group, const Goal& args) {
  double count = 1;
  for (const Positions& cell : group.cells()) {
    size_t run = 1;
    for (size_t i = 1; i < cell.size(); ++i) {
      run = args[cell[i]] == args[cell[i - 1]] ? run + 1 : 1;
      count = count * static_cast<double>(i + 1) / static_cast<double>(run);
    }
  }
  return count;
}

// Steps through the reorderings as an odometer does. False when the cells are sorted again.
bool next_reordering(const PermutationGroup& group, Goal& args, Goal& scratch) {
  for (const Positions& cell : group.cells()) {
    scratch.clear();
    for (const uint32_t position : cell) scratch.push_back(args[position]);
    const bool moved_on = std::next_permutation(scratch.begin(), scratch.end());
    for (size_t i = 0; i < cell.size(); ++i) args[cell[i]] = scratch[i];
    if (moved_on) return true;
  }
  return false;
}

Goal arguments_of(const TermStore& store, TermId term) {
  Goal args(store.arity(term));
  for (uint32_t i = 0; i < args.size(); ++i) args[i] = store.arg(term, i);
  return args;
}

// Calls `visit` on one form, with sorted cells, for each set of forms that differ only within
// cells. Stops when it gives false.
template <class Visit>
void for_each_sorted_form(const PermutationGroup& group, const Goal& stored, Effort& effort,
                          Visit&& visit) {
  TupleSet seen(effort.budget());
  Goal args = stored;
  for (size_t index = 0; index < group.coset_count(); ++index) {
    effort.spend(8 * args.size());
    for (uint32_t i = 0; i < group.degree(); ++i) args[i] = stored[group.coset(index)[i]];
    group.sort_cells(args.data());
    if (group.coset_count() > 1 && !seen.insert(args)) continue;
    if (!visit(args)) return;
  }
}

}  // namespace

Goal Forms::List::args(uint32_t form) const {
  Goal all(owner_->store_.arity(term_));
  for (uint32_t i = 0; i < all.size(); ++i) all[i] = arg(form, i);
  return all;
}

size_t Forms::count(TermId term, size_t most) {
  if (!has_forms(store_, term)) return 1;
  if (const Place* place = places_.find(term)) return std::min<size_t>(place->count, most);
  const PermutationGroup& group = *store_.laws()->group(store_.symbol(term));
  double sum = 0;
  for_each_sorted_form(group, arguments_of(store_, term), effort_, [&](const Goal& args) {
    sum += count_reorderings(group, args);
    return sum < static_cast<double>(most);
  });
  return sum < static_cast<double>(most) ? static_cast<size_t>(sum) : most;
}

Forms::List Forms::listed(TermId term) {
  if (const Place* place = places_.find(term)) return {*this, term, place->first, place->count};
  const PermutationGroup& group = *store_.laws()->group(store_.symbol(term));
  const Goal stored = arguments_of(store_, term);
  Place place{args_.size(), 1};
  Goal scratch;
  for_each_sorted_form(group, stored, effort_, [&](Goal& args) {
    // Refuses a hopeless number at once, and not after filling the memory.
    constexpr double kBeyondAnyMemory = 1e15;
    const auto more =
        static_cast<uint64_t>(std::min(count_reorderings(group, args), kBeyondAnyMemory));
    const Lease trial(effort_.budget(), bytes_for(more - 1, args.size() * sizeof(TermId)));
    if (more > UINT32_MAX - place.count) throw std::length_error("more than 2^32 forms");
    do {
      effort_.spend(8 * args.size());
      if (args == stored) continue;
      for (const TermId arg : args) args_.push_back(arg);
      ++place.count;
    } while (next_reordering(group, args, scratch));
    return true;
  });
  places_[term] = place;
  return {*this, term, place.first, place.count};
}

std::optional<Unleased<Law>> laws_for_symbol(const TermStore& store, Symbol symbol, size_t most,
                                             Budget& budget) {
  const Laws& laws = *store.laws();
  const Law normal = laws.to_normal(symbol);
  const PermutationGroup* group = laws.group(normal.right);
  Unleased<Law> all;
  Lease lease(budget);
  Effort effort(store, budget);
  Goal scratch;
  for (const Symbol other : laws.symbols()) {
    const Law law = laws.to_normal(other);
    if (law.right != normal.right) continue;
    const Permutation from_normal = inverse(law.order);
    const auto add_reorderings = [&](Permutation order) {
      do {
        effort.spend(64 + 8 * order.size());
        lease.grow(2 * sizeof(Law) + order.size() * sizeof(uint32_t));
        all.push_back({symbol, other, product(order, from_normal)});
      } while (all.size() <= most && group != nullptr && next_reordering(*group, order, scratch));
      return all.size() <= most;
    };
    if (group == nullptr) {
      add_reorderings(normal.order);
    } else {
      for_each_sorted_form(*group, normal.order, effort, add_reorderings);
    }
    if (all.size() > most) return std::nullopt;
  }
  return all;
}

std::optional<Goal> deep_forms(TermStore& store, TermId term, size_t most, Budget& budget) {
  if (store.laws() == nullptr) return Goal{term};
  constexpr uint32_t kTooMany = UINT32_MAX;
  Forms forms(store, budget);
  Effort effort(store, budget);
  Lists<TermId> lists(budget);
  FlatMap<uint32_t> list_of(budget);
  const auto close_list = [&](TermId of) {
    lists.close();
    return list_of[of] = lists.size() - 1;
  };
  const auto known = [&](TermId below) -> std::optional<uint32_t> {
    budget.poll();
    if (const uint32_t* seen = list_of.find(below)) return *seen;
    if (!store.is_ground(below) && !store.is_variable(below)) return std::nullopt;
    lists.add(below);
    return close_list(below);
  };
  const auto combine = [&](TermId done, const uint32_t* of_args) {
    const uint32_t arity = store.arity(done);
    size_t choices = 1;
    for (uint32_t i = 0; i < arity; ++i) {
      if (of_args[i] == kTooMany || lists[of_args[i]].size() > most / choices) {
        return list_of[done] = kTooMany;
      }
      choices *= lists[of_args[i]].size();
    }
    const size_t allowed = std::min<size_t>(most / choices, UINT32_MAX);
    if (forms.count(done, allowed + 1) > allowed) return list_of[done] = kTooMany;
    const Forms::List own = forms.of(done);
    Goal args(arity);
    for (uint32_t form = 0; form < own.size(); ++form) {
      for (size_t choice = 0; choice < choices; ++choice) {
        effort.spend(64 + size_t{16} * arity);
        size_t rest = choice;
        for (uint32_t i = 0; i < arity; ++i) {
          const Span<TermId> ways = lists[*list_of.find(own.arg(form, i))];
          args[i] = ways[rest % ways.size()];
          rest /= ways.size();
        }
        lists.add(store.make(store.symbol(done), args));
      }
    }
    return close_list(done);
  };
  const uint32_t found = Fold<TermId, uint32_t>().run(store, term, known, combine);
  if (found == kTooMany) return std::nullopt;
  return Goal(lists[found].begin(), lists[found].end());
}

}  // namespace generalize
