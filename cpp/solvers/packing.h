// The linear relaxation of a packing problem with few rows and many columns.
#pragma once

#include <optional>

#include "base/containers/array.h"
#include "base/containers/lists.h"

namespace generalize {

// Take each column any amount x >= 0, for the most weight, within the capacity of each row.
struct PackingProgram {
  explicit PackingProgram(Budget& budget) : capacities(budget), columns(budget), weights(budget) {}

  Array<uint32_t> capacities;
  Lists<uint32_t> columns;  // none is empty; each lists a row as often as it uses it
  Array<int64_t> weights;
};

// A price for each row, none negative, such that the prices of each column add up to at least
// `scale` times its weight. That holds exactly, and the capacities then cost nearly the least that
// they can. Gives nullopt if that takes more than some `operations`. `amounts` gets the x of
// each column, which is only approximate.
std::optional<Unleased<int64_t>> packing_prices(const PackingProgram& program, int64_t scale,
                                                uint64_t operations, Budget& budget,
                                                Array<double>* amounts = nullptr);

}  // namespace generalize
