#include "algorithms/clauses/subsumption.h"

#include <algorithm>

#include "algorithms/clauses/copy_match.h"
#include "algorithms/matching/prover.h"
#include "base/techniques.h"

namespace generalize {
namespace {

// Up to these sizes and this many tries, backtracking over the lists is done before a query could
// be planned.
constexpr size_t kMostScannedPatterns = 16;
constexpr size_t kMostScannedLiterals = 256;
constexpr int kTriesBeforePlanning = 96;

// From general[next] on. Gives nullopt when the tries run out, and binds only with `true`.
// NOLINTNEXTLINE(misc-no-recursion): at most kMostScannedPatterns deep
std::optional<bool> scan_lists(const Goal& general, size_t next, const Goal& specific,
                               Matcher& matcher, int& tries) {
  if (next == general.size()) return true;
  const size_t mark = matcher.mark();
  for (const TermId literal : specific) {
    if (!matcher.store().same_functor(general[next], literal)) continue;
    if (--tries < 0) return std::nullopt;
    if (!matcher.match(general[next], literal)) continue;
    const std::optional<bool> rest = scan_lists(general, next + 1, specific, matcher, tries);
    if (rest != true) matcher.undo(mark);
    if (rest != false) return rest;
  }
  return false;
}

bool has_unmatched_literal(const Goal& general, const Goal& specific, Matcher& matcher) {
  const size_t mark = matcher.mark();
  return std::any_of(general.begin(), general.end(), [&](TermId pattern) {
    const auto matches = [&](TermId literal) { return matcher.match(pattern, literal); };
    const bool has_match = std::any_of(specific.begin(), specific.end(), matches);
    matcher.undo(mark);
    return !has_match;
  });
}

// Gives nullopt if the question needs a query.
std::optional<bool> answer_from_lists(const Goal& general, const Goal& specific, Matcher& matcher,
                                      Budget& budget) {
  budget.step_or_throw();
  if (budget.uses(Technique::kListScan)) {
    int tries = kTriesBeforePlanning;
    const std::optional<bool> holds = scan_lists(general, 0, specific, matcher, tries);
    budget.count(Technique::kListScan, holds ? 1 : 0);
    if (holds) return holds;
  }
  // A scan that runs out of tries has often been held up by a late literal that matches nothing.
  if (budget.uses(Technique::kUnmatchedLiteral)) {
    const bool is_refuted = has_unmatched_literal(general, specific, matcher);
    budget.count(Technique::kUnmatchedLiteral, is_refuted ? 1 : 0);
    if (is_refuted) return false;
  }
  return std::nullopt;
}

}  // namespace

bool subsume(const Goal& general, const Goal& specific, const Criteria& criteria, Matcher& matcher,
             Budget& budget) {
  if (!criteria.ordered && general.size() <= kMostScannedPatterns &&
      specific.size() <= kMostScannedLiterals) {
    if (const std::optional<bool> holds = answer_from_lists(general, specific, matcher, budget))
      return *holds;
  }
  const TermStore& store = matcher.store();
  Goal given;
  Goal values;
  Goal wanted;
  for (const TermId variable : variables_of(store, general, budget)) {
    const TermId image = matcher.image(variable);
    (image != kNoTerm ? given : wanted).push_back(variable);
    if (image != kNoTerm) values.push_back(image);
  }
  GoalWorld world(store, specific, budget);
  const Query query = lookups(store, given, general, wanted, *world);
  Prover prover(query, {criteria.matching(), criteria.ordered}, *world);
  prover.start(values.data());
  Outcome outcome = prover.prove_briefly();
  if (outcome == Outcome::kUnfinished) {
    // A goal of the same size may be a copy, on which the solver takes quadratic time or more.
    if (general.size() == specific.size() && !criteria.ordered &&
        budget.uses(Technique::kCopyMatch)) {
      const bool is_copy = match_as_copy(general, specific, matcher, budget);
      budget.count(Technique::kCopyMatch, is_copy ? 1 : 0);
      if (is_copy) return true;
    }
    outcome = prover.prove();
  }
  for (size_t i = 0; outcome == Outcome::kYes && i < wanted.size(); ++i)
    matcher.match(wanted[i], prover.value(query.wanted[i]));
  return outcome == Outcome::kYes;
}

}  // namespace generalize
