#include "support/clause_trials.h"

#include <algorithm>
#include <set>

#include "algorithms/clauses/clause_pairing.h"
#include "algorithms/clauses/lgg.h"
#include "algorithms/clauses/meaning/control.h"
#include "algorithms/clauses/meaning/literal_kinds.h"
#include "algorithms/clauses/moded_lgg.h"
#include "algorithms/clauses/safe_reduction.h"
#include "terms/matcher.h"

namespace generalize::testing {
namespace {

class ClauseTrial {
 public:
  explicit ClauseTrial(uint64_t seed) : random_(seed), syntax_(terms_, budget_) {
    for (Clause& clause : clauses_) clause = clause_of(terms_, random_clause());
  }

  std::string fault(const Criteria& criteria) {
    std::string found = reduction_fault() + lgg_fault() + pairing_fault(criteria) + modes_fault();
    if (found.empty()) return found;
    return found + "for " + terms_.text(with_head(clauses_[0])) + " and " +
           terms_.text(with_head(clauses_[1]));
  }

 private:
  std::string random_clause() {
    const auto one = [&] { return random_goal(random_, {1, 4, random_.below(2)}); };
    std::string text = "h(V0)";
    for (uint32_t count = random_.below(6); count > 0; --count) {
      const std::string variable = "V" + std::to_string(random_.below(4));
      const std::string literal = one();
      const std::string choices[] = {"not(" + literal + ")",
                                     "mod(m," + literal + ")",
                                     "mod(" + variable + "," + literal + ")",
                                     "mod(n,not(" + literal + "))",
                                     "or(" + variable + "," + literal + ")",
                                     "gt(" + variable + ",a)",
                                     "cut"};
      const uint32_t choice = random_.below(2 * std::size(choices));
      text += "," + (choice < std::size(choices) ? choices[choice] : literal);
    }
    return text;
  }

  // By plain backtracking. The first literals are heads.
  bool subsumes(const Goal& general, const Goal& specific) {
    Matcher matcher(terms_.store, {}, budget_);
    return matcher.match(general[0], specific[0]) && sends(general, 1, specific, matcher);
  }
  bool sends(const Goal& general, size_t next, const Goal& specific, Matcher& matcher) {
    if (next == general.size()) return true;
    const size_t mark = matcher.mark();
    for (size_t i = 1; i < specific.size(); ++i) {
      if (matcher.match(general[next], specific[i]) && sends(general, next + 1, specific, matcher))
        return true;
      matcher.undo(mark);
    }
    return false;
  }

  // The wrappers and the predicate, as text.
  std::string plain_kind(TermId literal) {
    const TermStore& store = terms_.store;
    if (syntax_.is(literal, Word::kNot)) return "not " + plain_kind(store.arg(literal, 0));
    if (!syntax_.is(literal, Word::kModule)) return std::to_string(store.symbol(literal));
    const TermId module = store.arg(literal, 0);
    return (store.is_variable(module) ? "_" : terms_.text(module)) + ":" +
           plain_kind(store.arg(literal, 1));
  }

  std::string reduction_fault() {
    const Clause& given = clauses_[0];
    Clause reduced = given;
    reduce_keeping_answers(syntax_, reduced);
    if (!subsumes(with_head(given), with_head(reduced)) ||
        !subsumes(with_head(reduced), with_head(given))) {
      return "the reduction is not equivalent; ";
    }
    // The terms of the given clause that are bound when a test runs still are.
    for (auto test = reduced.body.begin(); test != reduced.body.end(); ++test) {
      if (!syntax_.may_compute(terms_.store.symbol(*test))) continue;
      const auto was_met = [&](const Goal& body) {
        const Goal before(body.begin(), std::find(body.begin(), body.end(), *test));
        const Goal met = variables_of(terms_.store, before, budget_);
        return std::count(met.begin(), met.end(), terms_.store.arg(*test, 0)) > 0;
      };
      const auto first_test = std::find_if(given.body.begin(), given.body.end(), [&](TermId one) {
        return terms_.store.same_functor(one, *test);
      });
      if (*first_test == *test && was_met(given.body) && !was_met(reduced.body))
        return "a test lost its input; ";
    }
    const TermId written = clause_term(syntax_, reduced);
    if (!reduced.body.empty() && !syntax_.is(written, Word::kNeck)) return "no clause is written; ";
    Goal called = given.body;
    for (TermId& literal : called) literal = with_calls(syntax_, literal);
    Goal stripped = given.body;
    strip_inner_calls(syntax_, stripped);
    strip_inner_calls(syntax_, called);
    return stripped == called ? "" : "call/1 does not come off again; ";
  }

  std::string lgg_fault() {
    LiteralKinds kinds(syntax_);
    LggParams params{[&](TermId literal) { return kinds.kind(literal); }, false,
                     computing_literals(syntax_)};
    const Goal whole = lgg(terms_.store, clauses_, params, budget_).value().literals;
    params.reduced = true;
    const Goal reduced = lgg(terms_.store, clauses_, params, budget_).value().literals;
    size_t pairs = 1;
    for (const TermId left : clauses_[0].body) {
      for (const TermId right : clauses_[1].body) pairs += plain_kind(left) == plain_kind(right);
    }
    if (whole.size() != pairs) return "the product has the wrong size; ";
    for (const Clause& clause : clauses_) {
      if (!subsumes(reduced, with_head(clause))) return "the lgg does not subsume a clause; ";
    }
    return whole.size() > 8 || subsumes(whole, reduced) ? "" : "the reduced lgg is not least; ";
  }

  std::string pairing_fault(const Criteria& criteria) {
    const PairedClauses paired =
        pair_clauses(syntax_, Unleased<Clause>{clauses_[0], clauses_[1]}, {criteria}).value();
    const Generalization& general = paired.answer.general;
    if (general.variables != variables_of(terms_.store, general.literals, budget_))
      return "the variables are not in order; ";
    for (size_t side = 0; side < 2; ++side) {
      Matcher matcher(terms_.store, criteria.matching(), budget_);
      for (size_t i = 0; i < general.variables.size(); ++i)
        matcher.match(general.variables[i], general.images[side][i]);
      for (size_t i = 0; i < general.literals.size(); ++i) {
        const TermId partner = paired.literals[side][general.partners[side][i]];
        if (plain_kind(general.literals[i]) != plain_kind(partner)) return "two kinds pair; ";
        if (!matcher.match(general.literals[i], partner)) return "an image does not fit; ";
      }
    }
    const bool counts_kinds =
        criteria.relation == Relation::kSubstitution && !criteria.injective && !criteria.ordered;
    std::multiset<std::string> unpaired;
    for (const TermId literal : clauses_[1].body) unpaired.insert(plain_kind(literal));
    size_t most = 1;
    for (const TermId literal : clauses_[0].body)
      most += !unpaired.extract(plain_kind(literal)).empty();
    return !counts_kinds || general.literals.size() == most ? "" : "a pair is missed; ";
  }

  std::string modes_fault() {
    Modes modes;
    modes.head.emplace_back(syntax_, terms_.term("h(in(t))"), 1);
    for (const char* atom : {"p(in(t))", "p(f(out(t)))", "q(in(t),out(t))", "q(const(t),in(t))",
                             "r(in(t),out(t),in(t))", "mod(m,q(out(t),in(t)))"}) {
      const uint64_t recall = random_.below(2) == 0 ? 1 : Mode::kAll;
      if (random_.below(3) > 0) modes.body.emplace_back(syntax_, terms_.term(atom), recall);
    }
    const uint32_t depth = random_.below(4);
    const auto bottom = [&](const Clause& example) {
      return saturate(syntax_, modes.head[0], modes.body, example, depth).lifted;
    };
    const Goal general = moded_lgg(syntax_, modes.head[0], modes.body, bottom(clauses_[0]),
                                   bottom(clauses_[1]), true)
                             .literals;
    InputCheck check(syntax_, modes, general[0]);
    for (size_t i = 1; i < general.size(); ++i) {
      if (!check.has_inputs(general[i])) return "the moded lgg lacks an input; ";
      check.run(general[i]);
    }
    for (const Clause& clause : clauses_) {
      if (!subsumes(general, with_head(clause))) return "the moded lgg misses an example; ";
    }
    return "";
  }

  Random random_;
  Terms terms_;
  Budget budget_;
  NamedSyntax syntax_;
  Unleased<Clause> clauses_{2};
};

}  // namespace

NamedSyntax::NamedSyntax(Terms& terms, Budget& allowance)
    : Syntax(terms.store, allowance),
      terms_(terms),
      computing_(store.symbol(terms.term("gt(a,a)"))) {
  const std::pair<Word, const char*> samples[] = {
      {Word::kTrue, "true"},      {Word::kAnd, "and(a,a)"},  {Word::kOr, "or(a,a)"},
      {Word::kIfThen, "if(a,a)"}, {Word::kNot, "not(a)"},    {Word::kModule, "mod(a,a)"},
      {Word::kCall, "call(a)"},   {Word::kUnify, "eq(a,a)"}, {Word::kNeck, "neck(a,a)"},
      {Word::kInput, "in(a)"},    {Word::kOutput, "out(a)"}, {Word::kConstant, "const(a)"}};
  for (const auto& [word, sample] : samples) symbols_[word] = store.symbol(terms.term(sample));
}

Symbol NamedSyntax::new_symbol() {
  // Terms numbers its symbols by name. The store grows with each, so no name comes twice.
  return store.symbol(terms_.term("$" + std::to_string(store.size()) + "(a)"));
}

Conduct NamedSyntax::conduct(TermId goal) {
  if (store.is_variable(goal) || is(goal, Word::kCall)) return Conduct::kNonlogical;
  if (goal == terms_.term("cut")) return Conduct::kCut;
  if (store.same_functor(goal, terms_.term("var(a)"))) return Conduct::kNonlogical;
  if (!is_control(*this, goal))
    return may_compute(store.symbol(goal)) ? Conduct::kLogical : Conduct::kLookup;
  const Conduct last = conduct(store.arg(goal, store.arity(goal) - 1));
  if (is(goal, Word::kModule)) return last;
  const bool commits = is(goal, Word::kNot) || is(goal, Word::kIfThen);
  return std::max(
      {commits ? Conduct::kNonlogical : Conduct::kLogical, conduct(store.arg(goal, 0)), last});
}

bool NamedSyntax::grounds(TermId goal) {
  const TermId inner = under_wrappers(*this, goal);
  return !is_control(*this, inner) && conduct(goal) <= Conduct::kLogical;
}

Word NamedSyntax::word_of(Symbol symbol) const {
  for (const auto& [word, known] : symbols_) {
    if (known == symbol) return word;
  }
  return Word::kOther;
}

Clause clause_of(Terms& terms, const std::string& text) {
  const Goal literals = terms.goal(text);
  return {literals[0], {literals.begin() + 1, literals.end()}};
}

std::string clauses_fault(uint64_t seed, const Criteria& criteria) {
  return ClauseTrial(seed).fault(criteria);
}

}  // namespace generalize::testing
