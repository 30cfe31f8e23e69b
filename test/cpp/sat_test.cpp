// The SAT solver, the counter and the core-guided search, against trying every assignment.
#include <gtest/gtest.h>

#include <algorithm>

#include "base/random.h"
#include "solvers/sat/core_guided.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

using sat::Answer;
using sat::Bit;
using Bits = Unleased<Bit>;

constexpr Work kNoPause = Work{1} << 60;

// An assignment is a mask, with a bit for each variable of the solver. Variable 0 is always true.
bool is_true(Bit bit, uint64_t mask) { return (mask >> bit.variable() & 1) != (bit.code & 1); }

size_t count_true(const Bits& bits, uint64_t mask) {
  size_t count = 0;
  for (const Bit bit : bits) count += is_true(bit, mask) ? 1 : 0;
  return count;
}

// What a solver has been told, kept in a form that can be tried out.
struct Formula {
  Formula(uint32_t count, Random& source, const Limits& limits = {})
      : random(source), budget(limits), solver(budget) {
    while (variables.size() < count) variables.push_back(solver.add_variable(random.below(2) == 0));
  }

  // Of different variables.
  Bits draw(size_t count) {
    Bits bits = variables;
    for (uint32_t i = 0; i < count; ++i) {
      std::swap(bits[i], bits[i + random.below(static_cast<uint32_t>(bits.size()) - i)]);
      if (random.below(2) == 0) bits[i] = ~bits[i];
    }
    bits.resize(count);
    return bits;
  }

  void add_clause(const Bits& bits) { solver.add_clause(clauses.emplace_back(bits)); }

  void add_at_random(size_t count) {
    for (size_t i = 0; i < count; ++i) {
      const uint32_t kind = random.below(24);
      if (kind < 2) {
        solver.add_at_most_one(exclusions.emplace_back(draw(random.below(7))));
        continue;
      }
      Bits bits = draw(kind == 2 ? 1 : kind < 6 ? 2 : 3 + random.below(2));
      // A repeat, a bit beside its negation, or a constant.
      if (kind > 19) bits.push_back(Bits{bits[0], ~bits[0], sat::kTrue, sat::kFalse}[kind - 20]);
      add_clause(bits);
    }
  }

  bool allows(uint64_t mask) const {
    for (const Bits& bits : clauses) {
      if (count_true(bits, mask) == 0) return false;
    }
    return std::all_of(exclusions.begin(), exclusions.end(),
                       [&](const Bits& bits) { return count_true(bits, mask) <= 1; });
  }

  Unleased<uint64_t> all_models() const {
    Unleased<uint64_t> models;
    for (uint64_t mask = 1; mask < uint64_t{2} << variables.size(); mask += 2) {
      if (allows(mask)) models.push_back(mask);
    }
    return models;
  }

  uint64_t model() const {
    uint64_t mask = 1;
    for (const Bit bit : variables) mask |= uint64_t{solver.holds(bit) ? 1U : 0U} << bit.variable();
    return mask;
  }

  Random& random;
  Budget budget;
  sat::Solver solver;
  Bits variables;
  Unleased<Bits> clauses;
  Unleased<Bits> exclusions;
};

bool any_has_all(const Array<uint64_t>& models, const Bits& bits) {
  return std::any_of(models.begin(), models.end(),
                     [&](uint64_t mask) { return count_true(bits, mask) == bits.size(); });
}

TEST(Sat, ModelsAndCoresEqualBruteForce) {
  Random random;
  int counts[2] = {0, 0};
  for (int trial = 0; trial < trial_count(300); ++trial) {
    Formula formula(6 + random.below(3), random);
    for (int round = 0; round < 4; ++round) {
      formula.add_at_random(6);
      const Unleased<uint64_t> models = formula.all_models();
      for (int call = 0; call < 3; ++call) {
        const Bits assumptions = formula.draw(random.below(5));
        const bool has_model = any_has_all(models, assumptions);
        ASSERT_EQ(formula.solver.solve(assumptions, kNoPause),
                  has_model ? Answer::kModel : Answer::kCore);
        ++counts[has_model ? 1 : 0];
        if (has_model) {
          ASSERT_TRUE(formula.allows(formula.model()));
          ASSERT_EQ(count_true(assumptions, formula.model()), assumptions.size());
          continue;
        }
        ASSERT_FALSE(any_has_all(models, Bits(formula.solver.core())));
        for (const Bit bit : formula.solver.core())
          ASSERT_EQ(std::count(assumptions.begin(), assumptions.end(), bit), 1);
      }
      for (const Bit bit : formula.draw(4))
        ASSERT_FALSE(formula.solver.is_fixed(bit) && any_has_all(models, {~bit}));
    }
  }
  EXPECT_GT(std::min(counts[0], counts[1]), 500);
}

// Each model is forbidden once it is found, so a clause that was learned wrongly or forgotten
// wrongly changes their number. Queens have the well-known numbers, and many conflicts.
TEST(Sat, CountsTheWaysToPlaceQueensWhileItForgets) {
  constexpr size_t kSide = 9;
  Budget budget;
  sat::Solver solver(budget);
  Bits squares;
  Unleased<Bits> lines(6 * kSide);
  for (size_t row = 0; row < kSide; ++row) {
    for (size_t column = 0; column < kSide; ++column) {
      squares.push_back(solver.add_variable());
      for (const size_t line :
           {row, kSide + column, 2 * kSide + row + column, 5 * kSide + row - column})
        lines[line].push_back(squares.back());
    }
    solver.add_clause(lines[row]);
  }
  for (const Bits& line : lines) solver.add_at_most_one(line);
  int ways = 0;
  int pauses = 0;
  for (Answer answer; (answer = solver.solve(Bits(), budget.work() + 100000)) != Answer::kCore;) {
    pauses += answer == Answer::kPaused ? 1 : 0;
    if (answer == Answer::kPaused) continue;
    Bits other;
    for (const Bit square : squares) {
      if (solver.holds(square)) other.push_back(~square);
    }
    ASSERT_EQ(other.size(), kSide);
    solver.add_clause(other);
    ASSERT_LE(++ways, 352);
  }
  EXPECT_EQ(ways, 352);
  EXPECT_GT(pauses, 0);
  EXPECT_GT(solver.conflicts(), 2500U);
}

// These have few models beside the planted one, and take enough conflicts to forget clauses.
TEST(Sat, FindsPlantedModelsOfHardFormulas) {
  Random random(2);
  uint64_t most_conflicts = 0;
  for (int trial = 0; trial < trial_count(2); ++trial) {
    Formula formula(42, random);
    const uint64_t planted = uint64_t{random.below(1U << 24)} << 25 | random.below(1U << 25) | 1;
    while (formula.clauses.size() < 960) {
      const Bits bits = formula.draw(5);
      // Its complement is a model too, so that counting the signs does not give it away.
      if (count_true(bits, planted) % 5 != 0) formula.add_clause(bits);
    }
    ASSERT_EQ(formula.solver.solve(Bits(), kNoPause), Answer::kModel);
    ASSERT_TRUE(formula.allows(formula.model()));
    most_conflicts = std::max(most_conflicts, formula.solver.conflicts());
  }
  EXPECT_GT(most_conflicts, 2500U);
}

TEST(Sat, ACounterAllowsJustSoMany) {
  Random random(3);
  for (uint32_t size = 0; size <= 7; ++size) {
    Formula formula(size, random);
    const Bits inputs = formula.draw(size);
    sat::Counter counter(inputs);
    for (uint32_t ask = 0; ask < 2 * size + 4; ++ask) {
      // It is asked in no order, since it grows as far as it is asked.
      const size_t count = random.below(size + 2);
      const Bit reached = counter.at_least(count, formula.solver);
      for (const uint64_t mask : formula.all_models()) {
        Bits assumptions{~reached};
        for (const Bit bit : inputs) assumptions.push_back(is_true(bit, mask) ? bit : ~bit);
        ASSERT_EQ(formula.solver.solve(assumptions, kNoPause),
                  count_true(inputs, mask) < count ? Answer::kModel : Answer::kCore);
      }
    }
  }
}

// Single faults, and sums of which the first few are free.
struct Cost {
  struct Term {
    Bits bits;
    size_t free;
    int64_t weight;
  };

  Cost(Formula& formula, const Array<uint64_t>& models, sat::CoreGuided& search) {
    for (uint32_t count = formula.random.below(12); count > 0; --count) {
      const size_t size = formula.random.below(4) == 0 ? 2 + formula.random.below(5) : 1;
      Term term{formula.draw(size), size == 1 ? 0 : size, 1 + formula.random.below(4)};
      for (const uint64_t mask : models)
        term.free = std::min(term.free, count_true(term.bits, mask));
      size == 1 ? search.add_fault(term.bits[0], term.weight)
                : void(search.add_faults(term.bits, term.free, term.weight));
      terms.push_back(term);
    }
  }

  int64_t of(uint64_t mask) const {
    int64_t cost = 0;
    for (const Term& term : terms)
      cost += term.weight * static_cast<int64_t>(count_true(term.bits, mask) - term.free);
    return cost;
  }

  Unleased<Term> terms;
};

// Two costs, one after the other, as for min_vars. Some models are refused only once they are seen,
// as for connected.
TEST(Sat, TheCoreGuidedSearchEqualsBruteForce) {
  using Event = sat::CoreGuided::Event;
  Random random(4);
  int costly = 0;
  for (int trial = 0; trial < trial_count(500); ++trial) {
    Formula formula(7 + random.below(3), random, {});
    formula.add_at_random(5 + random.below(20));
    Unleased<uint64_t> models = formula.all_models();
    const Bits late = formula.draw(2);
    sat::CoreGuided search(formula.solver, formula.budget);
    for (int round = 0; round < 2; ++round) {
      const Cost cost(formula, models, search);
      const auto keep = [&](auto&& is_kept) {
        models.erase(std::partition(models.begin(), models.end(), is_kept), models.end());
      };
      keep([&](uint64_t mask) { return count_true(late, mask) > 0; });
      int64_t least = INT64_MAX;
      for (const uint64_t mask : models) least = std::min(least, cost.of(mask));
      Event event = Event::kPaused;
      while (event != Event::kOptimum && event != Event::kNoModel) {
        event = search.next(trial % 3 == 0 ? formula.budget.work() + 200 : kNoPause);
        ASSERT_LE(search.lower_bound(), least);
        if (event != Event::kModel && event != Event::kOptimum) continue;
        ASSERT_TRUE(formula.allows(formula.model()));
        if (count_true(late, formula.model()) > 0) continue;
        formula.add_clause(late);
        event = Event::kPaused;
      }
      ASSERT_EQ(event, models.empty() ? Event::kNoModel : Event::kOptimum);
      if (models.empty()) break;
      ASSERT_EQ(search.lower_bound(), least);
      ASSERT_EQ(cost.of(formula.model()), least);
      keep([&](uint64_t mask) { return cost.of(mask) == least; });
      ASSERT_EQ(std::count(models.begin(), models.end(), formula.model()), 1);
      costly += least > 0 ? 1 : 0;
      search.keep_only_optima();
    }
  }
  EXPECT_GT(costly, 300);
}

}  // namespace
}  // namespace generalize::testing
