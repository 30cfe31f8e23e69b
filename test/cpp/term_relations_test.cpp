// Embedding against its definition, and the msg of cyclic terms.
#include <gtest/gtest.h>

#include "algorithms/single_terms/embedding.h"
#include "algorithms/single_terms/rational_msg.h"
#include "support/goals.h"

namespace generalize::testing {
namespace {

bool embeds_by_definition(const TermStore& store, TermId small, TermId large) {
  if (store.is_variable(small) && store.is_variable(large)) return true;
  bool couples = store.same_functor(small, large);
  for (uint32_t i = 0; i < store.arity(large); ++i) {
    if (embeds_by_definition(store, small, store.arg(large, i))) return true;
    couples = couples && embeds_by_definition(store, store.arg(small, i), store.arg(large, i));
  }
  return couples;
}

TEST(Embedding, EqualsItsDefinition) {
  Random random;
  int yes = 0;
  for (int trial = 0; trial < 300; ++trial) {
    Terms terms;
    terms.goal(random_goal(random, {4, 3, 6}));
    Budget budget;
    const EmbeddingRules rules;
    Embedding embedding(terms.store, rules, budget);
    for (TermId small = 0; small < terms.store.size(); ++small) {
      for (TermId large = 0; large < terms.store.size(); ++large) {
        const bool truth = embeds_by_definition(terms.store, small, large);
        yes += truth && terms.store.tau(small) > 2 && small != large ? 1 : 0;
        ASSERT_EQ(embedding.holds({small, large}), truth) << terms.text(Goal{small, large});
      }
    }
  }
  EXPECT_GT(yes, 500);
}

TEST(RationalMsg, GivesOneVariableToCyclesThatUnfoldAlike) {
  Terms terms;
  const Unleased<Knot> knots{{terms.term("A"), terms.term("f(A)")},
                             {terms.term("B"), terms.term("f(f(B))")}};
  const TermPair pair{terms.term("p(A,B,A)"), terms.term("p(c,c,B)")};
  Budget budget;
  const RationalMsg msg = rational_msg(terms.store, pair, knots, false, budget);
  ASSERT_EQ(msg.generalization.variables.size(), 1U);
  EXPECT_EQ(terms.text(msg.generalization.images[1]), "c");
}

}  // namespace
}  // namespace generalize::testing
