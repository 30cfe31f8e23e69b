#include "swi/convert/outputs.h"

namespace generalize::swi {
namespace {

// In the order of Status.
constexpr const char* kStatusNames[] = {"optimal", "stable", "limit", "approximate"};

Goal paired_literals(const Goal& goal, const Array<uint32_t>& partners) {
  Goal literals;
  literals.reserve(partners.size());
  for (const uint32_t partner : partners) literals.push_back(goal[partner]);
  return literals;
}

Goal unpaired_literals(const Goal& goal, const Array<uint32_t>& partners) {
  Unleased<bool> paired(goal.size());
  for (const uint32_t partner : partners) paired[partner] = true;
  Goal literals;
  for (size_t i = 0; i < goal.size(); ++i) {
    if (!paired[i]) literals.push_back(goal[i]);
  }
  return literals;
}

term_t write_pairing(TermWriter& writer, const Array<const Goal*>& goals,
                     const Generalization& result, PairingStyle style) {
  if (style == PairingStyle::kPairs) {
    return writer.pairs(names().minus, paired_literals(*goals[0], result.partners[0]),
                        paired_literals(*goals[1], result.partners[1]));
  }
  Goal row(goals.size());
  return writer.list(result.literals.size(), [&](size_t i, term_t element) {
    for (size_t side = 0; side < goals.size(); ++side)
      row[side] = (*goals[side])[result.partners[side][i]];
    must(PL_put_term(element, writer.list(row)));
  });
}

bool unify_output(Options::Request request, TermWriter& writer, const Array<const Goal*>& goals,
                  const Generalization& result, PairingStyle style) {
  const auto substitution = [&](size_t side) {
    return writer.pairs(names().equals, result.variables, result.images[side]);
  };
  switch (request.output) {
    case Output::kPairing:
      return PL_unify(request.value, write_pairing(writer, goals, result, style));
    case Output::kSubstitution:
      return PL_unify(request.value, substitution(0));
    case Output::kSubstitutions:
      return PL_unify(request.value,
                      writer.list(result.images.size(), [&](size_t side, term_t element) {
                        must(PL_put_term(element, substitution(side)));
                      }));
    case Output::kUnmatched:
      return PL_unify(request.value, writer.list(goals.size(), [&](size_t side, term_t element) {
        must(PL_put_term(element,
                         writer.list(unpaired_literals(*goals[side], result.partners[side]))));
      }));
    case Output::kStatus:
      return PL_unify_atom_chars(request.value, kStatusNames[static_cast<size_t>(result.status)]);
    case Output::kBound:
      return unify_integer(request.value, result.bound);
    case Output::kSupport:
      // It is left to unify_list_outputs().
      return true;
  }
  return false;
}

}  // namespace

bool unify_outputs(Call& call, TermWriter& writer, const Unleased<const Goal*>& goals,
                   const Generalization& result, PairingStyle style) {
  for (const Options::Request request : call.options.outputs) {
    if (!unify_output(request, writer, goals, result, style)) return false;
  }
  return true;
}

ListRequest list_request(const Call& call, size_t goal_count) {
  const Options& options = call.options;
  ListRequest request{
      options.criteria, options.keep_shared, {}, options.exact.value_or(call.budget.has_limit())};
  if (options.min_support == 0) return request;
  const uint64_t least = read_positive(options.min_support, "min_support");
  if (least > goal_count) {
    throw domain_error(
        "min_support", Culprit::given(options.min_support),
        "min_support can't exceed the length of the list, which is " + std::to_string(goal_count));
  }
  request.min_support = static_cast<size_t>(least);
  return request;
}

bool unify_list_outputs(Call& call, TermWriter& writer, const Array<Goal>& goals,
                        const ManyAnswer& answer, PairingStyle style) {
  Unleased<const Goal*> chosen;
  for (const uint32_t goal : answer.support) chosen.push_back(&goals[goal]);
  const auto put_position = [&](size_t i, term_t element) {
    must(PL_put_int64(element, int64_t{answer.support[i]} + 1));
  };
  for (const Options::Request request : call.options.outputs) {
    if (request.output == Output::kSupport &&
        !PL_unify(request.value, writer.list(chosen.size(), put_position)))
      return false;
  }
  return unify_outputs(call, writer, chosen, answer.general, style);
}

bool unify_solution(Call& call, const Problem& problem, const Solution& solution, term_t general) {
  const Generalization result =
      build_generalization(call.store, problem, solution, call.options.keep_shared, call.budget);
  TermWriter writer(call);
  const term_t literals = writer.list(result.literals);
  return unify_outputs(call, writer, {&problem.written(0), &problem.written(1)}, result) &&
         PL_unify(general, literals);
}

}  // namespace generalize::swi
