// A constraint problem whose constraints are tables: each lists the tuples that its scope may take.
#pragma once

#include <cstdint>

#include "base/bits.h"
#include "base/containers/array.h"
#include "base/containers/lists.h"

namespace generalize {

constexpr uint32_t kNobody = UINT32_MAX;

// One relation, and every scope that it constrains. No scope holds a variable twice.
struct Table {
  Table(uint32_t columns, Budget& budget)
      : arity(columns), cells(budget), scopes(budget), neighbours(budget) {}

  size_t rows() const { return cells.size() / arity; }

  uint32_t arity;
  Array<uint32_t> cells;   // `arity` values for each row
  Array<uint32_t> scopes;  // `arity` variables for each constraint
  // True only if the table is binary, and holds each row in both directions.
  bool is_symmetric = false;

  // TableNetwork::finish() adds one of two indexes, where it pays. With slot = column * values +
  // value: the values beside it in a binary table are the set at neighbours[slot * words], and its
  // rows begin at the cells listed in row_offsets[slot].
  Array<bits::Word> neighbours;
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

  explicit TableNetwork(Budget& budget) : tables(budget), constraints_(budget) {}

  // Call it when the tables and the two counts are set, and again after adding or removing tables.
  void finish(Budget& budget);

  // Whether a binary table has the row. It uses the table's index, if finish() has made one.
  bool has_row(const Table& table, uint32_t first, uint32_t second, Budget& budget) const;

  size_t words() const { return bits::words_for(value_count); }
  const Array<Constraint>& constraints() const { return constraints_; }
  Span<Occurrence> occurrences(uint32_t variable) const { return occurrences_[variable]; }
  // What one pass over all variables, values, scopes and rows costs.
  size_t extent() const { return extent_; }

  Array<Table> tables;
  uint32_t variable_count = 0;
  uint32_t value_count = 0;
  bool all_different = false;
  // Empty, or a variable or kNobody for each value: if any variable takes the value, so does that.
  Unleased<uint32_t> owners;

 private:
  void index_neighbours(Table& table, Budget& budget) const;
  void index_rows(Table& table, Budget& budget) const;

  Array<Constraint> constraints_;
  Lists<Occurrence> occurrences_;
  size_t extent_ = 0;
};

}  // namespace generalize
