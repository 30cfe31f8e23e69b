// A constraint problem whose constraints are tables: each lists the tuples that its scope may take.
#pragma once

#include <cstdint>
#include <vector>

#include "base/bits.h"
#include "base/budget.h"
#include "base/lists.h"

namespace generalize {

constexpr uint32_t kNobody = UINT32_MAX;

// One relation, and every scope that it constrains. No scope holds a variable twice.
struct Table {
  uint32_t arity = 0;
  std::vector<uint32_t> cells;   // `arity` values for each row
  std::vector<uint32_t> scopes;  // `arity` variables for each constraint

  size_t rows() const { return cells.size() / arity; }

  // TableNetwork::finish() adds one of two indexes, where it pays. With slot = column * values +
  // value: the values beside it in a binary table are the set at neighbours[slot * words], and its
  // rows begin at the cells listed in row_offsets[slot].
  std::vector<bits::Word> neighbours;
  Lists<uint32_t> row_offsets;
};

class TableNetwork {
 public:
  struct Constraint {
    const Table* table;
    const uint32_t* scope;
  };
  struct Occurrence {
    uint32_t constraint;
    uint32_t column;
  };

  explicit TableNetwork(Budget& budget) : lease_(budget) {}

  // Call it once, when the tables and the two counts are set.
  void finish(Budget& budget);

  size_t words() const { return bits::words_for(value_count); }
  const std::vector<Constraint>& constraints() const { return constraints_; }
  Span<Occurrence> occurrences(uint32_t variable) const { return occurrences_[variable]; }

  std::vector<Table> tables;
  uint32_t variable_count = 0;
  uint32_t value_count = 0;
  bool all_different = false;
  // Empty, or a variable or kNobody for each value: if any variable takes the value, so does that.
  std::vector<uint32_t> owners;

 private:
  void index_neighbours(Table& table);
  void index_rows(Table& table, Budget& budget);

  Lease lease_;
  std::vector<Constraint> constraints_;
  Lists<Occurrence> occurrences_;
};

}  // namespace generalize
