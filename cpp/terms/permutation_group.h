// A group of permutations, kept small by factoring out the positions that swap freely.
//
// The transpositions of a group join positions into cells, and generate the normal subgroup of all
// permutations within cells. So every member is one listed coset representative, followed by any
// reordering of each cell: a fully symmetric f/100 has one cell and one coset.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/containers/array.h"
#include "base/containers/flat_map.h"

namespace generalize {

// Applied to a list x, it gives x[p[0]], x[p[1]], ...
using Permutation = Unleased<uint32_t>;
using Positions = Unleased<uint32_t>;

Permutation inverse(const Permutation& permutation);
// To a list, it does what `first` and then `second` do.
Permutation product(const Permutation& first, Permutation second);

// Distinct lists of one length, end to end in the order of their arrival.
class TupleSet {
 public:
  explicit TupleSet(Budget& budget) : items_(budget), starts_(budget) {}

  // False if it was there.
  bool insert(const Array<uint32_t>& tuple);
  size_t size() const { return starts_.size(); }
  const Array<uint32_t>& items() const { return items_; }
  Array<uint32_t> release() && { return std::move(items_).release(); }

 private:
  Array<uint32_t> items_;
  FlatMap<size_t> starts_;
};

class PermutationGroup {
 public:
  // Throws LimitReached and OverMemoryLimit.
  PermutationGroup(const Array<Permutation>& generators, Budget& budget);

  uint32_t degree() const { return static_cast<uint32_t>(orbit_of_.size()); }
  // Those of two positions or more, each ascending.
  const Array<Positions>& cells() const { return cells_; }
  size_t coset_count() const { return cosets_.size() / degree(); }
  // Coset 0 is the identity.
  const uint32_t* coset(size_t index) const { return cosets_.data() + index * degree(); }
  // Where members of the group take a position, ascending; and its own place in that list.
  const Positions& orbit(uint32_t position) const { return orbits_[orbit_of_[position]]; }
  uint32_t place_in_orbit(uint32_t position) const { return place_in_orbit_[position]; }

  // Sorts each cell's entries of `items` by `key`. Equal ones keep no particular order.
  template <class Key>
  void sort_cells(uint32_t* items, const Key& key) const {
    const auto less = [&](uint32_t a, uint32_t b) { return key(a) < key(b); };
    Unleased<uint32_t> sorted;
    for (const Positions& cell : cells_) {
      if (cell.size() == 2) {
        if (less(items[cell[1]], items[cell[0]])) std::swap(items[cell[0]], items[cell[1]]);
        continue;
      }
      sorted.clear();
      for (const uint32_t position : cell) sorted.push_back(items[position]);
      std::sort(sorted.begin(), sorted.end(), less);
      for (size_t i = 0; i < cell.size(); ++i) items[cell[i]] = sorted[i];
    }
  }
  void sort_cells(uint32_t* items) const {
    sort_cells(items, [](uint32_t item) { return item; });
  }

  size_t bytes() const { return (cosets_.capacity() + size_t{4} * degree()) * sizeof(uint32_t); }

 private:
  Unleased<Positions> cells_;
  Unleased<uint32_t> cosets_;
  Unleased<Positions> orbits_;
  Unleased<uint32_t> orbit_of_;
  Unleased<uint32_t> place_in_orbit_;
};

}  // namespace generalize
