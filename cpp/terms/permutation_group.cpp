// The cosets are found breadth first. Whenever one shows a new transposition, the cells grow and
// the search starts again; so a symmetric group is soon recognized, whatever generates it.
#include "terms/permutation_group.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "base/containers/polled.h"
#include "base/containers/union_find.h"

namespace generalize {
namespace {

// Small groups cost no steps, so that they work under any limit.
constexpr size_t kWorkWithoutSteps = 1 << 20;

using Swap = std::pair<uint32_t, uint32_t>;

Unleased<Positions> list_sets(UnionFind& sets, uint32_t count, size_t least_size) {
  Unleased<Positions> all(count);
  for (uint32_t i = 0; i < count; ++i) all[sets.find(i)].push_back(i);
  const auto is_small = [&](const Positions& set) { return set.size() < least_size; };
  all.erase(std::remove_if(all.begin(), all.end(), is_small), all.end());
  return all;
}

// An odd power of a permutation is a transposition if its only even cycle has two positions.
std::optional<Swap> transposition_among_powers(const Permutation& permutation) {
  std::optional<Swap> found;
  Unleased<bool> seen(permutation.size());
  for (uint32_t first = 0; first < permutation.size(); ++first) {
    size_t length = 0;
    for (uint32_t at = first; !seen[at]; at = permutation[at], ++length) seen[at] = true;
    if (length == 0 || length % 2 == 1) continue;
    if (length > 2 || found) return std::nullopt;
    found = Swap{first, permutation[first]};
  }
  return found;
}

// Joins the two positions and, since conjugates of a transposition are in the group too, all their
// images. False if nothing changes.
bool join_conjugates(Swap swap, const Array<Permutation>& generators, UnionFind& cells,
                     Budget& budget) {
  if (!cells.unite(swap.first, swap.second)) return false;
  for (Unleased<Swap> pending{swap}; !pending.empty();) {
    const auto [a, b] = pending.back();
    pending.pop_back();
    for (const Permutation& generator : generators) {
      budget.poll();
      const Swap image{generator[a], generator[b]};
      if (cells.unite(image.first, image.second)) pending.push_back(image);
    }
  }
  return true;
}

}  // namespace

Permutation inverse(const Permutation& permutation) {
  Permutation result(permutation.size());
  for (uint32_t i = 0; i < permutation.size(); ++i) result[permutation[i]] = i;
  return result;
}

Permutation product(const Permutation& first, Permutation second) {
  for (uint32_t& position : second) position = first[position];
  return second;
}

bool TupleSet::insert(const Array<uint32_t>& tuple) {
  uint64_t hash = 0;
  for (const uint32_t item : tuple) hash = (hash + item + 1) * 0x9E3779B97F4A7C15ULL;
  for (;; ++hash) {
    const auto [start, is_new] = starts_.insert(hash, items_.size());
    if (is_new) break;
    if (std::equal(tuple.begin(), tuple.end(), items_.begin() + *start)) return false;
  }
  for (const uint32_t item : tuple) items_.push_back(item);
  return true;
}

PermutationGroup::PermutationGroup(const Array<Permutation>& generators, Budget& budget)
    : orbit_of_(generators[0].size()), place_in_orbit_(orbit_of_.size()) {
  const uint32_t count = degree();
  assert(count >= 2);
  UnionFind orbits(count, budget);
  for (const Permutation& generator : generators) {
    polled_loop(count, budget, [&](size_t i) { orbits.unite(i, generator[i]); });
  }
  orbits_ = list_sets(orbits, count, 1);
  for (uint32_t orbit = 0; orbit < orbits_.size(); ++orbit) {
    for (uint32_t place = 0; place < orbits_[orbit].size(); ++place) {
      orbit_of_[orbits_[orbit][place]] = orbit;
      place_in_orbit_[orbits_[orbit][place]] = place;
    }
  }

  UnionFind cells(count, budget);
  const auto finds_swap = [&](const Permutation& permutation) {
    const std::optional<Swap> swap = transposition_among_powers(permutation);
    return swap && join_conjugates(*swap, generators, cells, budget);
  };
  for (const Permutation& generator : generators) finds_swap(generator);
  size_t work = 0;
  Permutation member(count);
  const auto list_cosets = [&] {
    TupleSet cosets(budget);
    std::iota(member.begin(), member.end(), 0);
    cosets.insert(member);
    for (size_t next = 0; next < cosets.size(); ++next) {
      for (const Permutation& generator : generators) {
        budget.poll(size_t{16} * count);
        if ((work += size_t{16} * count) > kWorkWithoutSteps) budget.step_or_throw();
        for (uint32_t i = 0; i < count; ++i)
          member[i] = generator[cosets.items()[next * count + i]];
        if (finds_swap(member)) return false;
        sort_cells(member.data());
        cosets.insert(member);
      }
    }
    cosets_ = std::move(cosets).release();
    return true;
  };
  do {
    cells_ = list_sets(cells, count, 2);
  } while (!list_cosets());
}

}  // namespace generalize
