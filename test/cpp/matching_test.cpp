// The engine against enumeration, with eager tabulation, so that the constraint solver is always
// asked. test/prolog compares it with call/1.
#include <gtest/gtest.h>

#include <set>

#include "algorithms/matching/body.h"
#include "algorithms/matching/prover.h"
#include "support/eager_matching.h"
#include "support/goals.h"

namespace generalize::testing {
namespace {

constexpr uint32_t kNodes = 4;
constexpr uint32_t kUnknowns = 5;

// Of variables or of nodes, by number.
struct Arc {
  uint32_t from;
  uint32_t to;

  bool operator==(Arc other) const { return from == other.from && to == other.to; }
};

Unleased<Arc> random_arcs(Random& random, uint32_t count, uint32_t ends) {
  Unleased<Arc> arcs;
  while (arcs.size() < count) {
    const Arc arc{random.below(ends), random.below(ends)};
    if (arc.from != arc.to) arcs.push_back(arc);
  }
  return arcs;
}

std::string arc_text(const std::string& name, const std::string& prefix, Arc arc) {
  return name + "(" + prefix + std::to_string(arc.from) + "," + prefix + std::to_string(arc.to) +
         ")";
}

Goal arc_goal(Terms& terms, const std::string& prefix, const Array<Arc>& arcs) {
  Goal goal;
  for (const Arc arc : arcs) goal.push_back(terms.term(arc_text("e", prefix, arc)));
  return goal;
}

// Calls `visit` with each way to give the variables nodes.
template <class Visit>
void each_assignment(const Visit& visit) {
  Unleased<uint32_t> nodes(kUnknowns);
  for (size_t carry = 0; carry < kUnknowns;) {
    visit(nodes);
    for (carry = 0; carry < kUnknowns && ++nodes[carry] == kNodes; ++carry) nodes[carry] = 0;
  }
}

bool maps_into(const Array<Arc>& pattern, const Array<uint32_t>& nodes, const Array<Arc>& target,
               bool is_ordered, bool is_symmetric) {
  size_t next = 0;
  for (const Arc arc : pattern) {
    const Arc image{nodes[arc.from], nodes[arc.to]};
    if (!is_ordered) next = 0;
    while (next < target.size() && !(target[next] == image) &&
           !(is_symmetric && target[next] == Arc{image.to, image.from})) {
      ++next;
    }
    if (next++ == target.size()) return false;
  }
  return true;
}

TEST(Prover, GivesEachSubstitutionOnce) {
  Random random;
  int solvable = 0;
  for (int trial = 0; trial < 600; ++trial) {
    Terms terms;
    Budget budget(with_eager_tables());
    Demands demands;
    demands.ordered = random.below(3) == 0;
    demands.matching.injective = random.below(3) == 0;
    const bool is_symmetric = random.below(3) == 0;
    const Unleased<Arc> pattern = random_arcs(random, 2 + random.below(5), kUnknowns);
    const Unleased<Arc> target = random_arcs(random, demands.ordered ? 16 : 7, kNodes);
    const Goal general = arc_goal(terms, "V", pattern);
    const Goal specific = arc_goal(terms, "n", target);
    const Goal wanted = variables_of(terms.store, general, budget);

    std::set<std::string> expected;
    each_assignment([&](const Array<uint32_t>& nodes) {
      if (!maps_into(pattern, nodes, target, demands.ordered, is_symmetric)) return;
      std::string images;
      for (const TermId variable : wanted) {
        for (uint32_t i = 0; i < kUnknowns; ++i) {
          if (variable == terms.term("V" + std::to_string(i))) images += std::to_string(nodes[i]);
        }
      }
      const std::set<char> distinct(images.begin(), images.end());
      if (!demands.matching.injective || distinct.size() == images.size()) expected.insert(images);
    });

    const Symbol e = terms.store.symbol(general[0]);
    Spellings spellings;
    if (is_symmetric) spellings[e] = {{e, e, {0, 1}}, {e, e, {1, 0}}};
    const FactIndex facts(terms.store, demands.ordered ? specific : without_repeats(specific),
                          FactIndex::Use::kOften, budget);
    TermLayer layer(terms.store, spellings, budget);
    World world{facts, layer, budget};
    const Query query = lookups(terms.store, {}, general, wanted, world);
    Prover prover(query, demands, world);
    const auto solution = [&] {
      std::string images;
      for (const SlotId slot : query.wanted) images += terms.text(prover.value(slot)).substr(1);
      return images;
    };
    std::multiset<std::string> found;
    for (prover.start(nullptr); prover.next();) found.insert(solution());
    ASSERT_EQ(found, std::multiset<std::string>(expected.begin(), expected.end())) << trial;
    prover.start(nullptr);
    ASSERT_EQ(prover.prove() == Outcome::kYes, !expected.empty()) << trial;
    if (expected.empty()) continue;
    EXPECT_EQ(expected.count(solution()), 1U) << trial;
    ++solvable;
  }
  EXPECT_GT(solvable, 200);
}

// Nodes are numbers, lt/2 and not/1 are built in, and the rule odd(X,Y) says that X+Y is odd.
class NodeHost final : public Host, public Rules {
 public:
  explicit NodeHost(Terms& terms)
      : less_(terms.store.symbol(terms.term("lt(V0,V0)"))),
        not_(terms.store.symbol(terms.term("not(V0)"))) {
    for (uint32_t i = 0; i < kNodes; ++i)
      nodes_[terms.store.symbol(terms.term("n" + std::to_string(i)))] = i;
  }

  Symbol translate(Symbol symbol) override { return symbol; }
  Builtin builtin(Symbol symbol) const override {
    return symbol == less_ ? Builtin::kLess : symbol == not_ ? Builtin::kNot : Builtin::kNone;
  }
  bool has_qualified_fact(Symbol /*symbol*/) const override { return false; }
  Number number(Symbol symbol) const override {
    return {Number::Kind::kInteger, nodes_.at(symbol)};
  }

  Trust trust(TermId /*literal*/) override { return given_trust; }
  void open(TermId goal, Manner manner) override {
    goal_ = goal;
    tentative_calls += manner == Manner::kTentative ? 1 : 0;
  }
  Reply next(Array<TermId>& /*values*/) override {
    const auto node = [&](uint32_t i) { return nodes_.at(layer->symbol(layer->arg(goal_, i))); };
    return (node(0) + node(1)) % 2 == 1 ? Reply::kLastAnswer : Reply::kNoAnswer;
  }
  void close() override { ADD_FAILURE() << "no goal stays open"; }

  const TermLayer* layer = nullptr;
  Trust given_trust = Trust::kHarmless;
  int tentative_calls = 0;

 private:
  const Symbol less_;
  const Symbol not_;
  std::map<Symbol, uint32_t> nodes_;
  TermId goal_ = kNoTerm;
};

TEST(Prover, TheSolverKnowsComparisonsNegationAndRules) {
  Random random;
  int covered = 0;
  int tentative_calls = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Terms terms;
    Budget budget(with_eager_tables());
    NodeHost host(terms);
    if (trial % 4 == 0) host.given_trust = Trust::kPure;
    Unleased<Arc> pattern = random_arcs(random, 2, kUnknowns);
    for (uint32_t i = 1; i < kUnknowns; ++i) pattern.push_back({random.below(i), i});
    const Unleased<Arc> target = random_arcs(random, 16, kNodes);
    const Unleased<Arc> tests = random_arcs(random, 3, kUnknowns);
    Goal body = arc_goal(terms, "V", pattern);
    body.push_back(terms.term(arc_text("lt", "V", tests[0])));
    body.push_back(terms.term(arc_text("odd", "V", tests[1])));
    body.push_back(terms.term("not(" + arc_text("e", "V", tests[2]) + ")"));
    std::set<uint32_t> expected;
    each_assignment([&](const Array<uint32_t>& nodes) {
      if (nodes[tests[0].from] < nodes[tests[0].to] &&
          (nodes[tests[1].from] + nodes[tests[1].to]) % 2 == 1 &&
          maps_into(pattern, nodes, target, false, false) &&
          !maps_into(Unleased<Arc>{tests[2]}, nodes, target, false, false)) {
        expected.insert(nodes[0]);
      }
    });

    const FactIndex facts(terms.store, without_repeats(arc_goal(terms, "n", target)),
                          FactIndex::Use::kOften, budget);
    const Spellings no_laws;
    TermLayer layer(terms.store, no_laws, budget);
    host.layer = &layer;
    Answers answers(host, budget);
    World world{facts, layer, budget, &host, &answers};
    const std::optional<Query> query = read_body(terms.store, {terms.term("V0")}, body, {}, world);
    if (!query) FAIL() << trial;
    for (uint32_t node = 0; node < kNodes; ++node) {
      const TermId example = terms.term("n" + std::to_string(node));
      Prover prover(*query, {}, world);
      prover.start(&example);
      ASSERT_EQ(prover.prove(), expected.count(node) != 0 ? Outcome::kYes : Outcome::kNo) << trial;
    }
    covered += static_cast<int>(expected.size());
    tentative_calls += host.tentative_calls;
    EXPECT_TRUE(host.given_trust == Trust::kHarmless || host.tentative_calls == 0) << trial;
  }
  EXPECT_GT(covered, 50);
  EXPECT_GT(tentative_calls, 50);
}

}  // namespace
}  // namespace generalize::testing
