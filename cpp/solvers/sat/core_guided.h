// Minimizes a cost over the models of a SAT solver, from below: core-guided MaxSAT, by the method
// known as OLL.
//
// The cost is a weighted count of *faults*, which are bits. The search assumes that there is no
// fault. A core shows that one of its faults can't be avoided, which raises the lower bound. They
// are then replaced by the one fault that two of them occur, and so on. The first model under all
// assumptions is optimal. Independent difficulties give separate cores, so their costs add up where
// branch and bound would multiply them.
#pragma once

#include "base/containers/flat_map.h"
#include "solvers/sat/counter.h"

namespace generalize::sat {

class CoreGuided {
 public:
  enum class Event : uint8_t {
    kModel,    // the solver holds one, which need not be the best
    kOptimum,  // the solver holds one whose cost is the lower bound
    kBound,    // the lower bound has risen
    kNoModel,
    kPaused,
  };

  CoreGuided(Solver& solver, Budget& budget)
      : solver_(solver), budget_(budget), faults_(budget), places_(budget), sums_(budget) {}

  void add_fault(Bit fault, int64_t weight) {
    given_.push_back(fault);
    add(fault, weight, kNoSum, 0);
  }
  // For faults of which `unavoidable` occur in every model. Only those beyond cost anything. Gives
  // a number for counter().
  uint32_t add_faults(Span<Bit> faults, size_t unavoidable, int64_t weight);
  Counter& counter(uint32_t sum) { return sums_[sum].counter; }

  // After any event, clauses may be added to the solver, and the search goes on from there.
  Event next(Work until);
  // Those that were added, and not what has replaced them.
  const Array<Bit>& given_faults() const { return given_; }
  int64_t lower_bound() const { return lower_bound_; }
  // After kOptimum: leaves the solver only the optimal models, and starts a new cost at 0.
  void keep_only_optima();

 private:
  static constexpr uint32_t kNoSum = UINT32_MAX;

  struct Fault {
    Bit bit;
    int64_t weight;  // what is left of it
    // It may say that `count` inputs of a sum are true.
    uint32_t sum;
    size_t count;
  };
  struct Sum {
    Counter counter;
    int64_t weight;
    size_t counted;  // the highest count that is a fault, or costs nothing more
    bool is_due;     // its next count is to become a fault
  };

  void add(Bit bit, int64_t weight, uint32_t sum, size_t count);
  void add_due_faults();
  void relax(const Array<Bit>& core);

  Solver& solver_;
  Budget& budget_;
  Unleased<Bit> given_;
  Array<Fault> faults_;
  FlatMap<uint32_t> places_;  // in `faults_`, by bit
  Array<Sum> sums_;
  Unleased<Bit> assumptions_;
  int64_t lower_bound_ = 0;
  bool is_round_over_ = true;
};

}  // namespace generalize::sat
