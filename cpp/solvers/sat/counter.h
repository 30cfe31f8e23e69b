// Counts in unary how many of some bits are true, as a tree of adders: a totalizer. Its clauses are
// added only as far as they are asked for, since a search mostly needs the first few counts.
#pragma once

#include "solvers/sat/sat_solver.h"

namespace generalize::sat {

class Counter {
 public:
  explicit Counter(Span<Bit> inputs) {
    for (const Bit input : inputs) adders_.push_back({0, 0, 1, {input}});
    // Neighbours are added first, as they are likely to be related.
    Unleased<uint32_t> row(inputs.size());
    for (uint32_t i = 0; i < row.size(); ++i) row[i] = i;
    while (row.size() > 1) {
      for (size_t i = 0; i < row.size(); i += 2) {
        const bool has_neighbour = i + 1 < row.size();
        if (has_neighbour)
          adders_.push_back(
              {row[i], row[i + 1], adders_[row[i]].size + adders_[row[i + 1]].size, {}});
        row[i / 2] = has_neighbour ? static_cast<uint32_t>(adders_.size() - 1) : row[i];
      }
      row.resize((row.size() + 1) / 2);
    }
  }

  // A bit that is true if `count` inputs or more are. It may be true otherwise too.
  Bit at_least(size_t count, Solver& solver) {
    if (count == 0) return kTrue;
    if (adders_.empty() || count > adders_.back().size) return kFalse;
    if (count > adders_.back().outputs.size()) {
      for (Adder& adder : adders_) {
        while (adder.outputs.size() < std::min(count, adder.size)) add_output(adder, solver);
      }
    }
    return adders_.back().outputs[count - 1];
  }

 private:
  struct Adder {
    uint32_t left;
    uint32_t right;
    size_t size;
    Unleased<Bit> outputs;  // at least 1, at least 2...
  };

  void add_output(Adder& adder, Solver& solver) {
    const Array<Bit>& left = adders_[adder.left].outputs;
    const Array<Bit>& right = adders_[adder.right].outputs;
    const Bit output = adder.outputs.emplace_back(solver.add_variable());
    const size_t count = adder.outputs.size();
    for (size_t i = count - std::min(count, right.size()); i <= std::min(count, left.size()); ++i) {
      solver.add_clause(
          {i > 0 ? ~left[i - 1] : kFalse, i < count ? ~right[count - i - 1] : kFalse, output});
    }
  }

  Unleased<Adder> adders_;  // each after its two parts
};

}  // namespace generalize::sat
