#include "algorithms/clauses/subsumption.h"

#include "algorithms/clauses/copy_match.h"
#include "algorithms/matching/prover.h"

namespace generalize {

bool subsume(const Goal& general, const Goal& specific, const Criteria& criteria, Matcher& matcher,
             Budget& budget, SubsumptionMethod method) {
  const TermStore& store = matcher.store();
  Goal given;
  Goal values;
  Goal wanted;
  for (const TermId variable : variables_of(store, general, budget)) {
    const TermId image = matcher.image(variable);
    (image != kNoTerm ? given : wanted).push_back(variable);
    if (image != kNoTerm) values.push_back(image);
  }
  const FactIndex facts(store, specific, FactIndex::Use::kOnce, budget);
  const Spellings no_laws;
  TermLayer terms(store, no_laws, budget);
  World world{facts, terms, budget};
  const Query query = lookups(store, given, general, wanted, world);
  Prover prover(query, {criteria.matching(), criteria.ordered}, world);
  if (method == SubsumptionMethod::kConstraints) prover.be_impatient();
  prover.start(values.data());
  Outcome outcome = prover.prove_briefly();
  if (outcome == Outcome::kUnfinished) {
    // A goal of the same size may be a copy, on which the solver takes quadratic time or more.
    const bool may_be_copy = general.size() == specific.size() && !criteria.ordered;
    if (may_be_copy && match_as_copy(general, specific, matcher, budget)) return true;
    outcome = prover.prove();
  }
  for (size_t i = 0; outcome == Outcome::kYes && i < wanted.size(); ++i)
    matcher.match(wanted[i], prover.value(query.wanted[i]));
  return outcome == Outcome::kYes;
}

}  // namespace generalize
