// Tables are made in the order of the search, so that the values which a variable has in its first
// table can narrow those that follow: sideways information passing, as in magic sets. That keeps
// the problem near the example, however many other facts there are, and gives a comparison or a
// rule the inputs to be tried on. Every solution of the query satisfies every table.
#include "algorithms/matching/tabulation.h"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "base/containers/polled.h"
#include "solvers/constraints/solve_network.h"

namespace generalize {
namespace {

// A narrowed table can't be shared by variants, so it must be smaller by this power of 2.
constexpr float kLeastNarrowing = 3;
// A table with up to 2 to this power of rows is made sooner than it is narrowed.
constexpr float kSmallTable = 7;

}  // namespace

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
        kinds_(budget_),
        table_of_kind_(budget_),
        fixed_values_(budget_) {}

  void fix(SlotId variable, TermId value) {
    states_[variable].is_fixed = true;
    values_[variable] = value;
    if (owner_.demands_.matching.injective && !fixed_values_.insert(value, true).second)
      verdict_ = Verdict::kRefuted;
  }

  Verdict run() {
    for (size_t i = 0; i < owner_.conditions_.size() && is_going(); ++i)
      add(owner_.conditions_[i], owner_.shapes_[i]);
    if (is_going() && owner_.demands_.ordered) add_order();
    if (is_going() && fixed_values_.size() > 0) drop_fixed_values();
    network_.variable_count = static_cast<uint32_t>(tables_.variables.size());
    network_.value_count = static_cast<uint32_t>(tables_.values.size());
    network_.all_different = owner_.demands_.matching.injective;
    return verdict_;
  }

 private:
  struct State {
    bool is_fixed = false;
    uint32_t number = kNowhere;  // in the network
    uint32_t table = kNowhere;   // the first that it is in
    uint32_t column = 0;
  };
  struct Driver {
    SlotId variable;
    Goal domain;
    size_t next = 0;
  };

  bool is_going() const { return verdict_ == Verdict::kSolved || verdict_ == Verdict::kPossible; }
  bool is_position(SlotId slot) const { return query_.slots[slot].kind == Slot::Kind::kCompound; }

  void add(uint32_t number, uint32_t shape) {
    budget_.step_or_throw();
    const Condition& condition = query_.conditions[number];
    const bool is_lookup = condition.kind == Condition::Kind::kLookup;
    known_.clear();
    columns_.clear();
    uint32_t kind = kinds_(pair_key(kNowhere, shape));
    for (const SlotId variable : query_.all_variables(condition)) {
      const bool is_fixed = states_[variable].is_fixed;
      const bool is_column = query_.slots[variable].is_shared || owner_.demands_.matching.injective;
      if (is_fixed || is_column) (is_fixed ? known_ : columns_).push_back(variable);
      kind = kinds_(pair_key(kind, is_fixed ? values_[variable] : kNoTerm - (is_column ? 1 : 0)));
    }
    if (owner_.demands_.ordered) columns_.push_back(condition.pattern);
    if (!choose_drivers(condition)) {
      verdict_ = Verdict::kPossible;
      return;
    }
    const bool is_sharable = is_lookup && drivers_.empty();
    if (const uint32_t* table = is_sharable ? table_of_kind_.find(kind) : nullptr)
      return constrain(*table);
    Table table(static_cast<uint32_t>(columns_.size()), budget_);
    if (!fill(table, number) || fix_single_row(table)) return;
    if (is_sharable) table_of_kind_[kind] = static_cast<uint32_t>(network_.tables.size());
    network_.tables.push_back(std::move(table));
    constrain(static_cast<uint32_t>(network_.tables.size() - 1));
  }

  // The variables whose values are tried in turn. False if an input has none.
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
    for (const SlotId variable : known_) rows -= selectivity.gain(variable);
    if (rows <= kSmallTable) return true;
    float best = kLeastNarrowing;
    for (const SlotId variable : columns_) {
      const State& state = states_[variable];
      if (state.table == kNowhere || selectivity.gain(variable) <= best) continue;
      const float first_rows = std::log2(static_cast<float>(network_.tables[state.table].rows()));
      if (first_rows + 1 >= rows) continue;
      Goal values = domain(variable);
      const float gain = selectivity.gain(variable) - std::log2(static_cast<float>(values.size()));
      if (gain <= best) continue;
      best = gain;
      drivers_.assign(1, {variable, std::move(values)});
    }
    return true;
  }

  Goal domain(SlotId variable) {
    const Table& table = network_.tables[states_[variable].table];
    Goal values;
    for (size_t at = states_[variable].column; at < table.cells.size(); at += table.arity)
      values.push_back(tables_.term(table.cells[at]));
    polled_sort(values, budget_, [](TermId value) { return value; });
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
  }

  // False if there is nothing to add, or no point in it.
  bool fill(Table& table, uint32_t condition) {
    double tuples = 1;
    for (const Driver& driver : drivers_) {
      known_.push_back(driver.variable);
      tuples *= static_cast<double>(driver.domain.size());
    }
    // Many inputs can make a table hopeless, while the others are worth having.
    if (drivers_.size() > 1 && tuples > static_cast<double>(allowance_)) {
      verdict_ = Verdict::kPossible;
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
        for (const SlotId column : columns_) table.cells.push_back(number_of(column));
      }
      search.stop();
    } while (outcome == Outcome::kNo && advance_drivers());
    if (outcome != Outcome::kNo) {
      verdict_ = outcome == Outcome::kAskHost ? Verdict::kPossible : Verdict::kTooCostly;
      return false;
    }
    if (!has_row) verdict_ = Verdict::kRefuted;
    return has_row && !columns_.empty();
  }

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

  // What is determinate stays out of the network, whose size is its variables times its values.
  bool fix_single_row(const Table& table) {
    const auto is_new = [&](SlotId column) {
      return states_[column].table == kNowhere && !is_position(column);
    };
    if (table.rows() > 1 || !std::all_of(columns_.begin(), columns_.end(), is_new)) return false;
    for (size_t i = 0; i < columns_.size(); ++i) fix(columns_[i], tables_.term(table.cells[i]));
    return true;
  }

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

  // Each lookup takes an earlier literal than the next.
  void add_order() {
    Array<uint32_t> positions;
    for (uint32_t number = 0; number < tables_.values.size(); ++number) {
      if (first_of(tables_.values[number]) == 1) positions.push_back(number);
    }
    const uint64_t cell_count = pairs_of(positions.size(), positions.size());
    if (owner_.conditions_.size() > positions.size()) verdict_ = Verdict::kRefuted;
    if (!is_going() || owner_.conditions_.size() < 2) return;
    if (static_cast<int64_t>(cell_count / 8) > allowance_ ||
        !budget_.fits(bytes_for(cell_count, 32))) {
      verdict_ = Verdict::kTooCostly;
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

  // Under injectivity, no other variable may take them.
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
      if (table.cells.empty()) verdict_ = Verdict::kRefuted;
    }
  }

  Tabulation& owner_;
  const Query& query_;
  Budget& budget_;
  Array<TermId>& values_;
  int64_t allowance_;
  const bool narrows_;
  Verdict verdict_ = Verdict::kSolved;  // so far

  Array<State> states_;  // by slot
  Tables& tables_;
  TableNetwork& network_;
  Numbering kinds_;  // lookups of one kind have one table
  FlatMap<uint32_t> table_of_kind_;
  FlatMap<bool> fixed_values_;

  // Of the condition at hand.
  Array<SlotId> known_;
  Array<SlotId> columns_;
  Array<Driver> drivers_;
};

Tabulation::Tabulation(const Query& query, Demands demands, Span<Turn> turns, World& world)
    : query_(query),
      demands_(demands),
      world_(world),
      plan_(query, {demands.matching, false, demands.ordered}, world),
      search_(plan_, world, true),
      selectivity_(query, world),
      paths_(world.budget),
      routines_(world.budget),
      places_(query.slots.size()) {
  for (const Turn turn : turns) {
    if (turn.is_preview) continue;
    const Condition& condition = query.conditions[turn.condition];
    conditions_.push_back(turn.condition);
    shapes_.push_back(condition.kind == Condition::Kind::kLookup ? shape_of(condition) : 0);
  }
}

Tabulation::Verdict Tabulation::solve(const Array<TermId>& values, Span<SlotId> fixed,
                                      int64_t allowance) {
  Tables tables(world_.budget);
  Attempt attempt(*this, allowance, true, tables);
  for (const SlotId slot : fixed) attempt.fix(slot, values[slot]);
  const Verdict verdict = attempt.run();
  TableNetwork& network = tables.network;
  if (verdict == Verdict::kRefuted || verdict == Verdict::kTooCostly || tables.variables.empty())
    return verdict;
  if (network.all_different && network.variable_count > network.value_count)
    return Verdict::kRefuted;
  const std::optional<Array<uint32_t>> solution = solve_network(network, world_.budget);
  if (!solution) return Verdict::kRefuted;
  for (uint32_t i = 0; i < tables.variables.size(); ++i)
    search_.values()[tables.variables[i]] = tables.term((*solution)[i]);
  return verdict;
}

std::optional<Tables> Tabulation::whole_tables(const Array<TermId>& given) {
  Tables tables(world_.budget);
  Attempt attempt(*this, INT64_MAX, false, tables);
  for (SlotId slot = 0; slot < given.size(); ++slot) attempt.fix(slot, given[slot]);
  const Verdict verdict = attempt.run();
  if (verdict == Verdict::kRefuted) return std::nullopt;
  assert(verdict == Verdict::kSolved);
  return tables;
}

uint32_t Tabulation::shape_of(const Condition& lookup) {
  uint32_t count = 0;
  for (const SlotId variable : query_.outputs(lookup)) places_[variable] = count++;
  uint32_t path = paths_(pair_key(kNowhere, kNowhere));
  const auto extend = [&](uint32_t element) { path = paths_(pair_key(path, element)); };
  for (SlotId slot = lookup.first_slot; slot <= lookup.pattern; ++slot) {
    if (query_.slots[slot].kind != Slot::Kind::kCompound) continue;
    places_[slot] = count++;
    extend(query_.slots[slot].content);
    for (const SlotId arg : query_.args_of(slot)) {
      world_.budget.poll(32);
      const bool is_constant = query_.slots[arg].kind == Slot::Kind::kConstant;
      extend(is_constant ? 2 * query_.slots[arg].content : 2 * places_[arg] + 1);
    }
  }
  return path;
}

uint32_t Tabulation::routine(uint32_t condition, const Array<SlotId>& known) {
  uint32_t path = paths_(pair_key(kNowhere, condition));
  for (const SlotId slot : known) path = paths_(pair_key(path, slot));
  if (const uint32_t* first = routines_.find(path)) return *first;
  const Turn turn{condition};
  return routines_[path] = plan_.add_routine({&turn, 1}, known);
}

}  // namespace generalize
