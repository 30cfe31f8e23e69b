#include <gtest/gtest.h>

#include "algorithms/clauses/lgg.h"
#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/literal_kinds.h"
#include "algorithms/clauses/meaning/modes.h"
#include "algorithms/clauses/safe_reduction.h"
#include "support/clause_trials.h"

namespace generalize::testing {
namespace {

class Clauses : public ::testing::Test {
 protected:
  std::string written(const std::string& text) {
    return terms.text(clause_term(syntax, clause_of(terms, text)));
  }
  std::string reduced(const std::string& text) {
    Clause clause = clause_of(terms, text);
    reduce_keeping_answers(syntax, clause);
    return terms.text(clause.body);
  }

  Terms terms;
  Budget budget;
  NamedSyntax syntax{terms, budget};
};

TEST_F(Clauses, RandomOnesMeetTheDefinitions) {
  const Unleased<Criteria> criteria = all_criteria();
  for (uint64_t seed = 1; seed <= 3000; ++seed)
    ASSERT_EQ(clauses_fault(seed, criteria[seed % criteria.size()]), "") << seed;
}

TEST_F(Clauses, VariableGoalsAndNewModulesAreCalled) {
  EXPECT_EQ(written("h(X)"), "h(X)");
  EXPECT_EQ(written("h(X), or(X,not(Y))"), "neck(h(X),or(call(X),not(call(Y))))");
  EXPECT_EQ(written("h(M), or(mod(M,a),mod(N,b))"), "neck(h(M),or(mod(M,a),call(mod(N,b))))");
}

TEST_F(Clauses, FoldingKeepsTauAndIsUndone) {
  LiteralKinds kinds(syntax);
  for (const TermId literal : terms.goal("p(X), not(p(X)), mod(m,not(q(a,Y))), mod(M,r)")) {
    EXPECT_EQ(terms.store.tau(kinds.fold(literal)), terms.store.tau(literal));
    EXPECT_EQ(kinds.unfold(kinds.fold(literal), literal), literal);
  }
}

TEST_F(Clauses, AStandInMovesUpOnlyForWhatComputes) {
  EXPECT_EQ(reduced("h, p(Z,Q), gt(Q,a), p(A,Q), r(A)"), "p(A,Q),gt(Q,a),r(A)");
  EXPECT_EQ(reduced("h, p(Z,Q), s(Q,a), p(A,Q), r(A)"), "s(Q,a),p(A,Q),r(A)");
  EXPECT_EQ(reduced("h, p(Z), cut, p(A), r(A)"), "p(Z),cut,p(A),r(A)");
}

TEST_F(Clauses, EachLiteralGoesWhereOneSubstitutionSendsIt) {
  Random random;
  for (int trial = 0; trial < 1000; ++trial) {
    Terms own;
    const Clause clause = clause_of(own, "h," + random_goal(random, {9, 9, random.below(3)}));
    Budget limited({std::nullopt, trial % 2 == 0 ? UINT32_MAX : random.below(40)});
    const Unleased<uint32_t> stand_ins = find_reduction(own.store, clause, limited).stand_ins;
    Matcher matcher(own.store, {}, budget);
    for (uint32_t i = 0; i < stand_ins.size(); ++i) {
      ASSERT_EQ(stand_ins[stand_ins[i]], stand_ins[i]);
      ASSERT_TRUE(matcher.match(clause.body[i], clause.body[stand_ins[i]]))
          << own.text(clause.body);
    }
  }
}

TEST_F(Clauses, InputsAreBoundByTheHeadAndByWhatHasRun) {
  Modes modes;
  modes.head.emplace_back(syntax, terms.term("h(in(t),out(t))"), 1);
  for (const char* atom : {"p(in(t),f(out(t)))", "q(in(t),in(t))", "q(const(t),in(t))"})
    modes.body.emplace_back(syntax, terms.term(atom), 1);
  InputCheck check(syntax, modes, terms.term("h(X,Y)"));
  EXPECT_FALSE(check.has_inputs(terms.term("q(X,Y)")));
  EXPECT_TRUE(check.has_inputs(terms.term("q(Y,g(X))")));
  EXPECT_TRUE(check.has_inputs(terms.term("unmoded(Z)")));
  check.run(terms.term("not(p(X,f(Y)))"));
  EXPECT_FALSE(check.has_inputs(terms.term("q(X,Y)")));
  check.run(terms.term("p(X,f(Y))"));
  EXPECT_TRUE(check.has_inputs(terms.term("q(X,Y)")));
}

}  // namespace
}  // namespace generalize::testing
