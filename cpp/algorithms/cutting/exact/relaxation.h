// The bound of the searches over variables: a Lagrangian relaxation, tightened step by step.
#pragma once

#include <vector>

#include "algorithms/cutting/model/residual.h"
#include "solvers/sparse_matching.h"

namespace generalize::cutting {

// What an answer must have to be of use, in the table's terms.
struct Demand {
  Value value;
  int64_t most_variables;
};

// Any prices that are not negative give a true bound. Good ones are handed down the search tree.
struct Prices {
  std::vector<float> slots;
  float variable = 0;
  float reach = 0;  // how far below the best bound so far a step aims
};

class Relaxation {
 public:
  // No answer may be worth more than `ceiling`, even without injectivity.
  Relaxation(const PairTable& table, const Residual& residual, bool counts_variables, Value ceiling,
             Budget& budget);

  // Call it whenever the residual has been built. Empty prices are replaced by a first guess.
  void load(Prices& prices);
  // Solves at the current prices. Gives the room above the demand: if negative, it cannot be met.
  int64_t solve(Demand demand);
  // Rules out what would use up the room that solve() gave.
  void fix(int64_t room, Decisions& decisions) const;
  // Moves the prices against the last solution.
  void adjust(int64_t room, int64_t least_room);
  // For each open node, how much the solutions since load() wanted it.
  std::vector<float> merits() const;
  // Replaces the last solution by one that cuts where the merits are high, and whose variables do
  // not clash.
  void round_off(const std::vector<float>& merits);
  void store(Prices& prices, Demand demand) const;

  // Room in units of the value, rounded down.
  Value to_value(int64_t room) const { return room / unit_; }

  // Of the last solution: its options, and the open nodes that they cut, as places in the residual.
  const std::vector<uint32_t>& chosen() const { return chosen_; }
  const std::vector<uint32_t>& cut() const { return cut_; }
  Value value() const { return value_; }
  // The open node that the solutions since load() were most torn about, if they used any.
  std::optional<uint32_t> most_disputed() const;

 private:
  void guess(size_t side);
  void start(Prices& prices);
  void round_prices();
  int64_t pair_literals();
  int64_t choose_variables();
  void allow_best_variables(const std::vector<float>& merits, bool again);
  void charge_by_merit(const std::vector<float>& merits, bool again);
  void set_price(const Residual::Open& open, float price);
  void read_solution();
  void use(uint32_t index);
  void normalize(const Residual::Open& open);

  const PairTable& table_;
  const Residual& residual_;
  bool injective_;
  bool counts_variables_;
  Budget& budget_;
  int64_t unit_ = 1;  // a point of value, in the fixed-point numbers of the bound
  float grain_ = 1;   // the smallest gain that matters
  float highest_price_ = 0;
  int64_t variable_price_ = 0;

  SparseMatching literals_;
  SparseMatching variables_;
  std::vector<float> prices_;
  std::vector<int64_t> rounded_;
  std::vector<int64_t> scores_;
  std::vector<int64_t> gains_;
  std::vector<uint32_t> open_of_slot_;
  std::vector<uint8_t> active_;
  std::vector<uint8_t> is_cut_;
  std::vector<float> used_;
  std::vector<float> granted_;
  std::vector<float> direction_;
  std::vector<float> usage_;
  std::vector<uint32_t> chosen_;
  std::vector<uint32_t> cut_;
  Value value_ = 0;
  float reach_ = 0;
  float solves_ = 0;
  float granted_count_ = 0;
};

}  // namespace generalize::cutting
