// kswap_gen/5 and kswap_stable/5.
#include "algorithms/kswap.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/outputs.h"
#include "swi/predicates/guard.h"
#include "terms/normal_form.h"

namespace generalize::swi {
namespace {

InputError not_a_pairing(term_t pairing, const char* advice) {
  return domain_error("pairing", Culprit::given(pairing), advice);
}

FlatMap<uint32_t> positions_in(const Goal& goal, Budget& budget) {
  FlatMap<uint32_t> positions;
  for (uint32_t i = 0; i < goal.size(); ++i) {
    budget.poll();
    positions[goal[i]] = i;
  }
  return positions;
}

Pairing read_pairing(TermReader& reader, const Problem& problem, term_t list) {
  Call& call = reader.call();
  const FlatMap<uint32_t> left = positions_in(problem.left, call.budget);
  const FlatMap<uint32_t> right = positions_in(problem.right, call.budget);
  std::optional<Normalizer> normalizer;
  if (call.store.laws() != nullptr) normalizer.emplace(call.store, call.budget);
  const auto normal = [&](TermId literal) {
    return normalizer ? normalizer->literal(literal) : literal;
  };
  Pairing pairing;
  reader.for_each(list, "pairs", [&](term_t element) {
    const TermId pair = reader.read(element);
    if (!call.symbols.has_functor(call.store, pair, names().minus)) {
      throw type_error("pair", Culprit::stored(pair), "Write each pair as Literal1-Literal2");
    }
    const uint32_t* i = left.find(normal(call.store.arg(pair, 0)));
    const uint32_t* j = right.find(normal(call.store.arg(pair, 1)));
    if (i == nullptr || j == nullptr) {
      throw not_a_pairing(
          list, "Each pair must hold a literal of each goal, with the goal's own variables");
    }
    pairing.push_back({*i, *j});
  });
  return pairing;
}

}  // namespace

PREDICATE(core_kswap_gen, 5) {
  return run_predicate({"kswap_gen", 5}, Family::kKswap, A5.C_, [&](Call& call) {
    const uint64_t k = read_count(A3.C_, "K");
    const Problem problem = read_problem(call, A1.C_, A2.C_);
    return unify_solution(call, problem, solve_kswap(problem, k, call.budget), A4.C_);
  });
}

PREDICATE(core_kswap_stable, 5) {
  return run_predicate({"kswap_stable", 5}, Family::kKswapStable, A5.C_, [&](Call& call) {
    const uint64_t k = read_count(A4.C_, "K");
    Problem problem(call.store, {}, {}, call.options.criteria);
    const Pairing pairing = [&] {
      TermReader reader(call);
      problem.left = read_goal(reader, A1.C_);
      problem.right = read_goal(reader, A2.C_);
      normalize(call.store, problem, call.budget);
      return read_pairing(reader, problem, A3.C_);
    }();
    const std::optional<bool> stable = is_kswap_stable(problem, pairing, k, call.budget);
    if (!stable) {
      throw not_a_pairing(A3.C_,
                          "The pairs must be one-to-one, and agree on one injective renaming");
    }
    return *stable;
  });
}

}  // namespace generalize::swi
