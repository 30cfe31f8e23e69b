// Properties of all 16 combinations. RapidCheck shrinks a failure to a small pair of goals.
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>

#include "algorithms/problem/generalization.h"
#include "algorithms/solve.h"
#include "support/trials.h"

namespace generalize::testing {
namespace {

// A literal is spelled by numbers in prefix order, so that shrinking them simplifies it.
using Spelling = std::vector<int>;
using Spellings = std::vector<Spelling>;
using Goals = std::pair<Spellings, Spellings>;

constexpr int kVariables = 4;

// NOLINTNEXTLINE(misc-no-recursion)
std::string spell_term(const Spelling& code, size_t& at, int depth, const std::string& names) {
  const int kind = at < code.size() ? code[at++] : 0;
  if (kind < kVariables || (depth == 0 && kind > 5)) return {names[kind % kVariables]};
  if (kind < 6) return kind == 4 ? "a" : "b";
  const std::string first = spell_term(code, at, depth - 1, names);
  if (kind < 8) return "f(" + first + ")";
  return "g(" + first + "," + spell_term(code, at, depth - 1, names) + ")";
}

std::string spell(const Spellings& goal, const std::string& names = "ABCD") {
  std::string text;
  for (const Spelling& code : goal) {
    size_t at = 1;
    const bool binary = !code.empty() && code[0] % 3 != 0;
    text += (binary ? "q(" : "p(") + spell_term(code, at, 2, names);
    if (binary) text += "," + spell_term(code, at, 2, names);
    text += "),";
  }
  return text;
}

rc::Gen<Goals> goals_of(int most_literals) {
  const auto number = rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, 10));
  const auto literal = rc::gen::resize(10, rc::gen::container<Spelling>(number));
  const auto goal = rc::gen::resize(most_literals, rc::gen::container<Spellings>(literal));
  return rc::gen::pair(goal, goal);
}

// Seeded, unless RC_PARAMS says otherwise.
template <class Property>
void check(Property&& property) {
  setenv("RC_PARAMS", "seed=1 max_success=150", 0);
  EXPECT_TRUE(rc::check(std::forward<Property>(property)));
}

// The value, and the number of variables if that is minimized.
std::pair<Value, size_t> optimum(const std::string& left, const std::string& right,
                                 Criteria criteria) {
  RC_LOG() << describe(criteria) << " of [" << left << "] and [" << right << "]\n";
  Terms terms;
  const Problem problem{terms.store, terms.goal(left), terms.goal(right), criteria};
  Budget budget;
  const Solution solution = solve(problem, budget).value();
  RC_ASSERT(solution.status == Status::kOptimal);
  RC_ASSERT(validity_fault(problem, solution) == "");
  const Optimum score = evaluate(problem, solution, budget);
  return {score.value, criteria.min_vars ? score.variables : 0};
}

class Property : public ::testing::TestWithParam<Criteria> {};

TEST_P(Property, EqualsBruteForce) {
  check([] {
    const Goals goals = *goals_of(5);
    Terms terms;
    const Problem problem{terms.store, terms.goal(spell(goals.first)),
                          terms.goal(spell(goals.second)), GetParam()};
    RC_ASSERT(exactness_fault(terms, problem) == "");
  });
}

TEST_P(Property, IsSymmetricAndIgnoresNamesAndOrder) {
  check([] {
    Goals goals = *goals_of(14);
    const auto expected = optimum(spell(goals.first), spell(goals.second), GetParam());
    RC_ASSERT(optimum(spell(goals.second), spell(goals.first), GetParam()) == expected);
    std::reverse(goals.first.begin(), goals.first.end());
    std::sort(goals.second.begin(), goals.second.end());
    RC_ASSERT(optimum(spell(goals.first, "DAXB"), spell(goals.second, "WXYZ"), GetParam()) ==
              expected);
  });
}

TEST_P(Property, AStricterRelationNeverGivesMoreAndMinVarsCostsNothing) {
  check([] {
    const Goals goals = *goals_of(14);
    const auto value = [&](Criteria criteria) {
      return optimum(spell(goals.first), spell(goals.second), criteria).first;
    };
    const auto [measure, relation, injective, min_vars, ordered, connected] = GetParam();
    const Value own = value(GetParam());
    RC_ASSERT(own <= value({measure, relation, false, min_vars}));
    RC_ASSERT(own <= value({measure, Relation::kSubstitution, injective, min_vars}));
    RC_ASSERT(own == value({measure, relation, injective, !min_vars}));
  });
}

INSTANTIATE_TEST_SUITE_P(, Property, ::testing::ValuesIn(all_criteria()),
                         [](const auto& test) { return describe(test.param); });

size_t smallest_cover(const std::vector<int>& sets) {
  std::vector<int> unions{0};
  for (const int set : sets) {
    for (size_t i = 0, known = unions.size(); i < known; ++i) unions.push_back(unions[i] | set);
  }
  size_t smallest = sets.size();
  for (size_t choice = 0; choice < unions.size(); ++choice) {
    if (unions[choice] != unions.back()) continue;
    smallest = std::min<size_t>(smallest, __builtin_popcountll(choice));
  }
  return smallest;
}

// The paper's proof that min_vars is NP-hard. Sets are bit masks.
TEST(SetCover, IsTheFewestVariablesOfItsReduction) {
  check([] {
    constexpr int kElements = 18;
    const auto mask = rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, 1 << kElements));
    const auto sparse = rc::gen::apply([](int a, int b) { return a & b; }, mask, mask);
    const auto sets = *rc::gen::resize(14, rc::gen::container<std::vector<int>>(sparse));
    std::string elements;
    std::string members;
    for (size_t set = 0; set < sets.size(); ++set) {
      for (int element = 0; element < kElements; ++element) {
        if ((sets[set] >> element & 1) == 0) continue;
        elements += "e" + std::to_string(element) + "(V),";
        members += "e" + std::to_string(element) + "(W" + std::to_string(set) + "),";
      }
    }
    for (const Criteria& criteria : all_criteria()) {
      if (criteria.injective || !criteria.min_vars) continue;
      RC_ASSERT(optimum(elements, members, criteria).second == smallest_cover(sets));
    }
  });
}

}  // namespace
}  // namespace generalize::testing
