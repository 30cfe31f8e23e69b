// Finds good multipliers for the relaxation, and a fractional answer to branch on and to round.
// No proof depends on it.
#pragma once

#include <array>

#include "algorithms/cutting/model/residual.h"
#include "base/containers/array.h"
#include "solvers/soft_matching.h"

namespace generalize::cutting {

// Handed down the search tree, since a child's best multipliers are near its parent's.
struct Multipliers {
  static Multipliers none(const PairTable& table);

  Array<float> links;  // as the table numbers them
  std::array<Array<float>, 2> literals;
  std::array<Array<float>, 2> terms;
  float variable = 0;     // of the limit on their number
  float temperature = 0;  // 0 before the first use
};

class Smoothing {
 public:
  Smoothing(const PairTable& table, const Residual& residual, bool counts_variables,
            Budget& budget);

  // Call it whenever the residual has been built.
  void load(const Multipliers& multipliers, const Decisions& decisions);
  void store(Multipliers& multipliers) const;

  void iterate(Demand demand);
  void cool();
  bool is_cold() const { return temperature_ <= lowest_temperature_; }

  // Of the fractional answer: the value above the demand, less what its excess variables cost.
  float surplus(Demand demand) const;
  // Of the fractional answer: for each link, how much its literal cuts at its node.
  Span<float> usage() const { return usage_; }

  Span<float> link_multipliers() const { return multipliers_; }
  float variable_multiplier() const { return variable_multiplier_; }
  SoftMatching& literals() { return literals_; }
  SoftMatching& variables() { return variables_; }

 private:
  void load_steps();
  void pair_literals();
  void match_variables(Demand demand);
  void average_usage();
  void move_multipliers();
  void normalize();

  const PairTable& table_;
  const Residual& residual_;
  bool counts_variables_;
  Budget& budget_;
  float first_temperature_;
  float lowest_temperature_;
  float temperature_ = 0;
  float variable_multiplier_ = 0;
  float variable_velocity_ = 0;
  float variable_count_ = 0;
  SoftMatching literals_;
  SoftMatching variables_;

  // Of each link.
  Array<uint32_t> opens_;
  Array<float> multipliers_;
  Array<float> velocities_;
  Array<float> steps_;
  Array<float> usage_;
  Array<float> log_usage_;
  // Of each conjunction.
  Array<float> scores_;
  Array<float> shares_;
  // Of each open node.
  Array<float> sums_;
};

}  // namespace generalize::cutting
