// Tables are made in the order of the search, so that the values which a variable has in its first
// table can narrow those that follow: sideways information passing, as in magic sets. A variable
// that is used so is a driver: the condition is run once for each of its values. That keeps the
// problem near the example, however many other facts there are, and gives a comparison or a rule
// the inputs to be tried on.
//
// Every solution of the query satisfies every table. So tables without a solution refute the query,
// even if some condition has been left out.
#include "algorithms/matching/tabulation.h"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "base/containers/polled.h"
#include "base/techniques.h"
#include "solvers/constraints/solve_network.h"

namespace generalize {
namespace {

// A narrowed table can't be shared by variants, so narrowing must divide its rows by 2 to this
// power.
constexpr float kLeastNarrowing = 3;
// With up to 2 to this power of rows, making the whole table is quicker than narrowing it.
constexpr float kSmallTable = 7;
// These are the costs of beginning a table, and of numbering the value in one of its cells.
constexpr Work kWorkPerTable = 128;
constexpr Work kWorkPerCell = 4;

}  // namespace

// One try at making all the tables within an allowance.
class Tabulation::Attempt {
 public:
  Attempt(Tabulation& owner, int64_t allowance, bool narrows, Tables& tables)
      : owner_(owner),
        query_(owner.query_),
        budget_(owner.world_.budget),
        values_(owner.search_.values()),
        allowance_(allowance),
        narrows_(narrows),
        states_(budget_, query_.slots.size()),
        tables_(tables),
        network_(tables.network),
        signatures_(budget_),
        table_of_signature_(budget_),
        fixed_values_(budget_) {}

  // A fixed variable has one value, and is a constant to the tables that follow.
  void fix(SlotId variable, TermId value) {
    states_[variable].is_fixed = true;
    values_[variable] = value;
    if (owner_.demands_.matching.injective && !fixed_values_.insert(value, true).second)
      result_ = Result::kRefuted;
  }

  // Here kSolved only means that every condition has its table.
  Result run() {
    for (size_t i = 0; i < owner_.conditions_.size() && is_going(); ++i)
      add(owner_.conditions_[i], owner_.shapes_[i]);
    if (is_going() && owner_.demands_.ordered) add_order();
    if (is_going() && fixed_values_.size() > 0) drop_fixed_values();
    network_.variable_count = static_cast<uint32_t>(tables_.variables.size());
    network_.value_count = static_cast<uint32_t>(tables_.values.size());
    network_.all_different = owner_.demands_.matching.injective;
    return result_;
  }

 private:
  // What is known of a variable. Once it is in a table, it has a number in the network, and the
  // column of that first table says which values it can have.
  struct State {
    bool is_fixed = false;
    uint32_t number = kNowhere;
    uint32_t table = kNowhere;
    uint32_t column = 0;
  };
  struct Driver {
    SlotId variable;
    Goal domain;
    size_t next = 0;
  };

  bool is_going() const { return result_ == Result::kSolved || result_ == Result::kPossible; }
  // When order counts, a lookup has one more column, for the position of its row. That is kept in
  // the slot of its pattern.
  bool is_position(SlotId slot) const { return query_.slots[slot].kind == Slot::Kind::kCompound; }

  void add(uint32_t number, uint32_t shape) {
    budget_.step_or_throw(kWorkPerTable);
    const Condition& condition = query_.conditions[number];
    const bool is_lookup = condition.kind == Condition::Kind::kLookup;
    known_.clear();
    columns_.clear();
    // Lookups have the same table if they have the same signature: their shape, and for each
    // variable its fixed value, or whether it is a column.
    signature_.assign(1, shape);
    for (const SlotId variable : query_.all_variables(condition)) {
      const bool is_fixed = states_[variable].is_fixed;
      const bool is_column = query_.slots[variable].is_shared || owner_.demands_.matching.injective;
      if (is_fixed || is_column) (is_fixed ? known_ : columns_).push_back(variable);
      signature_.push_back(is_fixed ? values_[variable] : kNoTerm - (is_column ? 1 : 0));
    }
    if (owner_.demands_.ordered) columns_.push_back(condition.pattern);
    if (!choose_drivers(condition)) {
      result_ = Result::kPossible;
      return;
    }
    const bool is_sharable =
        is_lookup && drivers_.empty() && budget_.uses(Technique::kTableSharing);
    const uint32_t signature = is_sharable ? signatures_(signature_) : kNowhere;
    if (is_sharable) {
      const uint32_t* table = table_of_signature_.find(signature);
      budget_.count(Technique::kTableSharing, table != nullptr ? 1 : 0);
      if (table != nullptr) return constrain(*table);
    }
    Table table(static_cast<uint32_t>(columns_.size()), budget_);
    if (!fill(table, number) || fix_single_row(table)) return;
    if (is_sharable) table_of_signature_[signature] = static_cast<uint32_t>(network_.tables.size());
    network_.tables.push_back(std::move(table));
    constrain(static_cast<uint32_t>(network_.tables.size() - 1));
  }

  // Every input that is not fixed must be a driver; this gives false if one is in no table yet. A
  // lookup has no inputs, and takes the one driver that narrows it most, if any does enough.
  bool choose_drivers(const Condition& condition) {
    drivers_.clear();
    for (const SlotId input : query_.inputs(condition)) {
      if (states_[input].is_fixed) continue;
      if (states_[input].table == kNowhere) return false;
      drivers_.push_back({input, domain(input)});
    }
    if (condition.kind != Condition::Kind::kLookup || !narrows_) return true;
    Selectivity& selectivity = owner_.selectivity_;
    float rows = selectivity.measure(condition);
    for (const SlotId variable : known_) rows -= selectivity.information(variable);
    if (!budget_.uses(Technique::kTableNarrowing, rows > kSmallTable)) return true;
    float best = budget_.is_eager(Technique::kTableNarrowing) ? 0 : kLeastNarrowing;
    for (const SlotId variable : columns_) {
      const State& state = states_[variable];
      if (state.table == kNowhere || selectivity.information(variable) <= best) continue;
      const float first_rows = std::log2(static_cast<float>(network_.tables[state.table].rows()));
      if (first_rows + 1 >= rows) continue;
      Goal values = domain(variable);
      const float saving =
          selectivity.information(variable) - std::log2(static_cast<float>(values.size()));
      if (saving <= best) continue;
      best = saving;
      drivers_.assign(1, {variable, std::move(values)});
    }
    budget_.count(Technique::kTableNarrowing, drivers_.size());
    return true;
  }

  // The values that the variable has in its first table.
  Goal domain(SlotId variable) {
    const Table& table = network_.tables[states_[variable].table];
    Goal values;
    for (size_t at = states_[variable].column; at < table.cells.size(); at += table.arity)
      values.push_back(tables_.term(table.cells[at]));
    polled_sort(values, budget_, [](TermId value) { return value; });
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
  }

  // Lists the solutions of the condition. Gives false if the table is not to be added: it is empty
  // or unfinished, which result_ then says, or it has no columns.
  bool fill(Table& table, uint32_t condition) {
    double tuples = 1;
    for (const Driver& driver : drivers_) {
      known_.push_back(driver.variable);
      tuples *= static_cast<double>(driver.domain.size());
    }
    // The combinations of several drivers can be far too many, while the other tables are worth
    // having.
    if (drivers_.size() > 1 && tuples * Search::kWorkPerTry > static_cast<double>(allowance_)) {
      result_ = Result::kPossible;
      return false;
    }
    const uint32_t routine = owner_.routine(condition, known_);
    Search& search = owner_.search_;
    bool has_row = false;
    Outcome outcome = Outcome::kNo;
    do {
      for (const Driver& driver : drivers_) values_[driver.variable] = driver.domain[driver.next];
      search.start(routine);
      while ((outcome = search.run(allowance_)) == Outcome::kYes && allowance_ >= 0) {
        has_row = true;
        budget_.poll(kWorkPerCell * columns_.size());
        for (const SlotId column : columns_) table.cells.push_back(number_of(column));
      }
      search.stop();
    } while (outcome == Outcome::kNo && advance_drivers());
    if (outcome != Outcome::kNo) {
      result_ = outcome == Outcome::kAskHost ? Result::kPossible : Result::kTooCostly;
      return false;
    }
    if (!has_row) result_ = Result::kRefuted;
    return has_row && !columns_.empty();
  }

  // Moves to the next combination of the drivers' values, as an odometer does.
  bool advance_drivers() {
    for (Driver& driver : drivers_) {
      if (++driver.next < driver.domain.size()) return true;
      driver.next = 0;
    }
    return false;
  }

  uint32_t number_of(SlotId column) {
    const uint64_t term = pair_key(is_position(column) ? 1 : 0, values_[column]);
    const uint32_t number = tables_.value_numbers(term);
    if (number == tables_.values.size()) tables_.values.push_back(term);
    return number;
  }

  // A table of one row on new variables just fixes them. That keeps them out of the network, whose
  // memory is its variables times its values.
  bool fix_single_row(const Table& table) {
    const auto is_new = [&](SlotId column) {
      return states_[column].table == kNowhere && !is_position(column);
    };
    if (table.rows() > 1 || !budget_.uses(Technique::kSingleRows) ||
        !std::all_of(columns_.begin(), columns_.end(), is_new)) {
      return false;
    }
    budget_.count(Technique::kSingleRows, 1);
    for (size_t i = 0; i < columns_.size(); ++i) fix(columns_[i], tables_.term(table.cells[i]));
    return true;
  }

  // Applies a table to the variables columns_.
  void constrain(uint32_t table) {
    for (uint32_t column = 0; column < columns_.size(); ++column) {
      State& state = states_[columns_[column]];
      if (state.table == kNowhere) {
        state = {false, static_cast<uint32_t>(tables_.variables.size()), table, column};
        tables_.variables.push_back(columns_[column]);
      }
      network_.tables[table].scopes.push_back(state.number);
    }
  }

  // Adds a table for "comes before", and applies it to the positions of each lookup and the next.
  void add_order() {
    Unleased<uint32_t> positions;
    for (uint32_t number = 0; number < tables_.values.size(); ++number) {
      if (first_of(tables_.values[number]) == 1) positions.push_back(number);
    }
    const uint64_t cell_count = pairs_of(positions.size(), positions.size());
    if (owner_.conditions_.size() > positions.size()) result_ = Result::kRefuted;
    if (!is_going() || owner_.conditions_.size() < 2) return;
    if (static_cast<int64_t>(cell_count / 2) > allowance_ ||
        !budget_.fits(bytes_for(cell_count, 32))) {
      result_ = Result::kTooCostly;
      return;
    }
    network_.tables.push_back(Table(2, budget_));
    Table& before = network_.tables.back();
    for (const uint32_t a : positions) {
      budget_.poll(positions.size());
      for (const uint32_t b : positions) {
        if (tables_.values[a] >= tables_.values[b]) continue;
        before.cells.push_back(a);
        before.cells.push_back(b);
      }
    }
    for (size_t i = 1; i < owner_.conditions_.size(); ++i) {
      for (const uint32_t condition : {owner_.conditions_[i - 1], owner_.conditions_[i]})
        before.scopes.push_back(states_[query_.conditions[condition].pattern].number);
    }
  }

  // Under injectivity no other variable may take the value of a fixed one, so those rows go.
  void drop_fixed_values() {
    const auto is_taken = [&](uint32_t number) {
      return fixed_values_.contains(tables_.values[number]);
    };
    for (Table& table : network_.tables) {
      uint32_t* kept = table.cells.data();
      for (size_t at = 0; at < table.cells.size(); at += table.arity) {
        budget_.poll();
        const uint32_t* row = &table.cells[at];
        if (std::any_of(row, row + table.arity, is_taken)) continue;
        for (uint32_t i = 0; i < table.arity; ++i) *kept++ = row[i];
      }
      table.cells.resize(kept - table.cells.data());
      if (table.cells.empty()) result_ = Result::kRefuted;
    }
  }

  Tabulation& owner_;
  const Query& query_;
  Budget& budget_;
  Array<TermId>& values_;
  int64_t allowance_;
  const bool narrows_;
  Result result_ = Result::kSolved;  // This is the result so far.

  Array<State> states_;  // It is indexed by slot.
  Tables& tables_;
  TableNetwork& network_;
  SequenceNumbering signatures_;
  FlatMap<uint32_t> table_of_signature_;
  FlatMap<bool> fixed_values_;

  // These describe the condition that is being added.
  Unleased<uint32_t> signature_;
  Unleased<SlotId> known_;
  Unleased<SlotId> columns_;
  Unleased<Driver> drivers_;
};

Tabulation::Tabulation(const Query& query, Demands demands, Span<OrderEntry> order, World& world)
    : query_(query),
      demands_(demands),
      world_(world),
      plan_(query, {demands.matching, false, demands.ordered}, world),
      search_(plan_, world, true),
      selectivity_(query, world),
      shape_numbers_(world.budget),
      routine_numbers_(world.budget),
      routines_(world.budget),
      ranks_(query.slots.size()) {
  for (const OrderEntry entry : order) {
    if (entry.is_preview) continue;
    const Condition& condition = query.conditions[entry.condition];
    conditions_.push_back(entry.condition);
    shapes_.push_back(condition.kind == Condition::Kind::kLookup ? shape_of(condition) : 0);
  }
}

Tabulation::Result Tabulation::solve(const Array<TermId>& values, Span<SlotId> fixed,
                                     Work allowance) {
  Tables tables(world_.budget);
  Attempt attempt(*this, static_cast<int64_t>(allowance), true, tables);
  for (const SlotId slot : fixed) attempt.fix(slot, values[slot]);
  const Result result = attempt.run();
  TableNetwork& network = tables.network;
  if (result == Result::kRefuted || result == Result::kTooCostly || tables.variables.empty())
    return result;
  if (network.all_different && network.variable_count > network.value_count)
    return Result::kRefuted;
  const std::optional<Array<uint32_t>> solution = solve_network(network, world_.budget);
  if (!solution) return Result::kRefuted;
  for (uint32_t i = 0; i < tables.variables.size(); ++i)
    search_.values()[tables.variables[i]] = tables.term((*solution)[i]);
  return result;
}

std::optional<Tables> Tabulation::whole_tables(const Array<TermId>& given) {
  Tables tables(world_.budget);
  Attempt attempt(*this, INT64_MAX, false, tables);
  for (SlotId slot = 0; slot < given.size(); ++slot) attempt.fix(slot, given[slot]);
  const Result result = attempt.run();
  if (result == Result::kRefuted) return std::nullopt;
  assert(result == Result::kSolved);
  return tables;
}

uint32_t Tabulation::shape_of(const Condition& lookup) {
  uint32_t count = 0;
  for (const SlotId variable : query_.outputs(lookup)) ranks_[variable] = count++;
  sequence_.clear();
  for (SlotId slot = lookup.first_slot; slot <= lookup.pattern; ++slot) {
    if (query_.slots[slot].kind != Slot::Kind::kCompound) continue;
    ranks_[slot] = count++;
    sequence_.push_back(query_.slots[slot].content);
    for (const SlotId arg : query_.args_of(slot)) {
      world_.budget.poll(32);
      const bool is_constant = query_.slots[arg].kind == Slot::Kind::kConstant;
      sequence_.push_back(is_constant ? 2 * query_.slots[arg].content : 2 * ranks_[arg] + 1);
    }
  }
  return shape_numbers_(sequence_);
}

uint32_t Tabulation::routine(uint32_t condition, const Array<SlotId>& known) {
  sequence_ = known;
  sequence_.push_back(condition);
  const uint32_t number = routine_numbers_(sequence_);
  const OrderEntry entry{condition};
  if (number == routines_.size()) routines_.push_back(plan_.add_routine({&entry, 1}, known));
  return routines_[number];
}

}  // namespace generalize
