// Normal forms, forms and classes, against rewriting by the laws as they were given.
#include "terms/forms.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "algorithms/problem/weights.h"
#include "support/equality.h"
#include "support/law_trials.h"
#include "terms/classes.h"
#include "terms/normal_form.h"

namespace generalize::testing {
namespace {

constexpr uint32_t kWide = 6;

// Laws for w/6 and x/6 that move few positions, so that groups of many kinds come up.
std::string random_wide_laws(Random& random) {
  std::string text = "g(A,B),g(B,A),";
  for (uint32_t count = 1 + random.below(3); count > 0; --count) {
    std::string order = "ABCDEF";
    for (uint32_t swaps = 1 + random.below(3); swaps > 0; --swaps)
      std::swap(order[random.below(kWide)], order[random.below(kWide)]);
    text += std::string("w(A,B,C,D,E,F),") + (random.below(3) == 0 ? "x" : "w");
    for (uint32_t i = 0; i < kWide; ++i) text += std::string(i == 0 ? "(" : ",") + order[i];
    text += "),";
  }
  return text;
}

TermId random_wide_term(Terms& terms, Random& random, uint32_t kinds) {
  const std::array arguments{"V", "a", "W", "f(a)", "g(V,a)", "g(a,W)", "f(V)", "b"};
  std::string text = "w(";
  for (uint32_t i = 0; i < kWide; ++i) text += std::string(arguments[random.below(kinds)]) + ",";
  return terms.term(text + ")");
}

Value most_common_tau(const TermStore& store, TermId left, TermId right) {
  Value best = 0;
  for (const auto& [symbol, args] : rewritings(store, root_of(store, right))) {
    if (store.is_variable(left) || symbol != store.symbol(left)) continue;
    Value sum = 1;
    for (uint32_t i = 0; i < args.size(); ++i)
      sum += most_common_tau(store, store.arg(left, i), args[i]);
    best = std::max(best, sum);
  }
  return best;
}

TEST(NormalForms, AreOneExactlyForEqualTerms) {
  Random random;
  for (int trial = 0; trial < 30; ++trial) {
    Terms terms;
    Budget budget;
    set_laws(terms, random_wide_laws(random));
    Goal all;
    for (int i = 0; i < 8; ++i) all.push_back(random_wide_term(terms, random, 2 + trial % 4));
    for (const TermId term : reworded(terms.store, all, random)) all.push_back(term);
    Normalizer normalizer(terms.store, budget);
    Equality equality(terms.store);
    for (const TermId a : all) {
      EXPECT_EQ(equality.class_of(normalizer.term(a)), equality.class_of(a));
      EXPECT_EQ(normalizer.respell_term(normalizer.term(a), a), a);
      for (const TermId b : all) {
        ASSERT_EQ(normalizer.term(a) == normalizer.term(b),
                  equality.class_of(a) == equality.class_of(b));
      }
    }
  }
}

TEST(Forms, AreTheRewritingsOfTheRootEachOnce) {
  Random random;
  for (int trial = 0; trial < 100; ++trial) {
    Terms terms;
    Budget budget;
    set_laws(terms, random_wide_laws(random));
    const TermId term = Normalizer(terms.store, budget).term(random_wide_term(terms, random, 8));
    std::multiset<Goal> expected;
    for (const auto& [symbol, args] : rewritings(terms.store, root_of(terms.store, term))) {
      if (symbol == terms.store.symbol(term)) expected.insert(args);
    }
    Forms forms(terms.store, budget);
    EXPECT_EQ(forms.count(term, 5), std::min<size_t>(5, expected.size()));
    const Forms::List list = forms.of(term);
    EXPECT_EQ(list.args(0), root_of(terms.store, term).second);
    std::multiset<Goal> found;
    for (uint32_t form = 0; form < list.size(); ++form) found.insert(list.args(form));
    ASSERT_EQ(found, expected);
  }
}

TEST(Forms, OfASymbolAreAllThatFollowsFromTheLaws) {
  Random random;
  for (int trial = 0; trial < 50; ++trial) {
    Terms terms;
    Budget budget;
    set_laws(terms, random_wide_laws(random) + "x(A,B,C,D,E,F),y(B,A,C,D,E,F)");
    Root root{terms.store.symbol(terms.term("y(a,a,a,a,a,a)")), Goal(kWide)};
    std::iota(root.second.begin(), root.second.end(), 0);
    const std::set<Root> expected = rewritings(terms.store, root);
    const std::optional<Unleased<Law>> laws =
        laws_for_symbol(terms.store, root.first, expected.size(), budget);
    ASSERT_TRUE(laws);
    std::set<Root> found;
    for (const Law& law : laws.value()) found.emplace(law.right, law.order);
    EXPECT_EQ(found, expected);
    EXPECT_FALSE(laws_for_symbol(terms.store, root.first, expected.size() - 1, budget));
  }
}

TEST(Forms, AtEveryDepthMultiply) {
  Terms terms;
  Budget budget;
  set_laws(terms, "g(A,B),g(B,A)");
  const TermId term =
      Normalizer(terms.store, budget).term(terms.term("p(g(g(X,Y),g(a,b)),g(X,X),g(Z,a))"));
  const Goal forms = deep_forms(terms.store, term, 8, budget).value();
  EXPECT_EQ(forms.front(), term);
  EXPECT_EQ(std::set<TermId>(forms.begin(), forms.end()).size(), 8);
  EXPECT_FALSE(deep_forms(terms.store, term, 7, budget));
}

TEST(Forms, ThatCannotFitAreRefusedAtOnce) {
  Terms terms;
  Budget budget;
  const std::string rest = "C,D,E,F,G,H,I,J,K,L,M,N,O,P";
  set_laws(terms,
           "w(A,B," + rest + "),w(B,A," + rest + "),w(A,B," + rest + "),w(B," + rest + ",A)");
  const TermId term = terms.term("w(A,B," + rest + ")");
  EXPECT_THROW(Forms(terms.store, budget).of(term), OverMemoryLimit);
}

TEST(CommonTauUnderLaws, IsTheBestOverAllForms) {
  Random random;
  for (int trial = 0; trial < 100; ++trial) {
    Terms terms;
    Budget budget;
    set_laws(terms, random_wide_laws(random));
    const TermId left = random_wide_term(terms, random, 8);
    const TermId right = random_wide_term(terms, random, 8);
    Normalizer normalizer(terms.store, budget);
    const TermPair normal{normalizer.term(left), normalizer.term(right)};
    ASSERT_EQ(CommonTau(terms.store, budget)(normal), most_common_tau(terms.store, left, right));
  }
}

// The matrix is large enough for the index of paths, which is right only where no forms are met.
TEST(CommonTauUnderLaws, FillsAMatrix) {
  Random random;
  for (const char* laws : {"g(A,B),g(B,A)", "g(A,B),s(B,A)"}) {
    Terms terms;
    Budget budget;
    set_laws(terms, laws);
    const Goal goal =
        Normalizer(terms.store, budget).goal(terms.goal(random_lawful_goal(random, {40}))).normal;
    const auto size = static_cast<uint32_t>(goal.size());
    WeightMatrix<uint16_t> matrix(size, size, budget);
    ASSERT_TRUE(fill_tau_matrix(terms.store, goal, goal, matrix, budget));
    for (uint32_t i = 0; i < size; ++i) {
      for (uint32_t j = 0; j < size; ++j)
        ASSERT_EQ(matrix.row(i)[j], most_common_tau(terms.store, goal[i], goal[j]));
    }
  }
}

// Every one-to-one renaming that makes two literals equal, as the images of `from`.
std::set<Goal> renamings(const TermStore& store, TermId left, TermId right, const Goal& from,
                         Goal to) {
  std::set<Goal> found;
  if (from.size() != to.size()) return found;
  Equality equality(store);
  std::sort(to.begin(), to.end());
  do {
    std::map<TermId, uint32_t> classes;
    for (size_t i = 0; i < from.size(); ++i) classes[from[i]] = equality.class_of(to[i]);
    if (equality.class_of(left, classes) == equality.class_of(right)) found.insert(to);
  } while (std::next_permutation(to.begin(), to.end()));
  return found;
}

TEST(VariantsUnderLaws, HaveAnOrderForEachRenaming) {
  Random random;
  for (int trial = 0; trial < 30; ++trial) {
    Terms terms;
    Budget budget;
    set_laws(terms, random_laws(random));
    const Goal written = terms.goal(random_lawful_goal(random, {14, 3, random.below(2)}));
    const Goal goal = Normalizer(terms.store, budget).goal(written).normal;
    Classifier classifier(terms.store, Likeness::kVariant, budget);
    const auto order = [&](uint32_t k) {
      return Goal(classifier.orders()[k].begin(), classifier.orders()[k].end());
    };
    for (const TermId left : goal) {
      const uint32_t left_class = classifier.classify_with_orders(left, 1000).value();
      const Goal from = order(0);
      for (const TermId right : goal) {
        std::set<Goal> found;
        const bool is_variant = classifier.classify_with_orders(right, 1000) == left_class;
        for (uint32_t k = 0; is_variant && k < classifier.orders().size(); ++k)
          EXPECT_TRUE(found.insert(order(k)).second);
        ASSERT_EQ(found, renamings(terms.store, left, right, from, order(0)));
      }
    }
  }
}

}  // namespace
}  // namespace generalize::testing
