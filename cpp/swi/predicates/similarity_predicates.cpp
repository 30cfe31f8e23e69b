// The predicates behind library(generalize/similarity) and library(generalize/clones).
#include "algorithms/similarity/similar_pairs.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/outputs.h"
#include "swi/predicates/guard.h"

namespace generalize::swi {
namespace {

constexpr double kSecondsBetweenReports = 0.1;
constexpr size_t kBytesPerMadeTerm = 64;

// Goals that are ground and alike add nothing to the store, so the reader does not count them.
GoalGroup read_group(TermReader& reader, term_t goals, Lease& lease) {
  GoalGroup group;
  reader.for_each(goals, "goals", [&](term_t goal) {
    group.push_back(read_goal(reader, goal));
    lease.grow(bytes_for(group.back().capacity(), sizeof(TermId)) + 2 * sizeof(Goal));
  });
  return group;
}

Unleased<GoalGroup> read_groups(Call& call, term_t list, Lease& lease) {
  TermReader reader(call);
  Unleased<GoalGroup> groups;
  reader.for_each(list, "groups",
                  [&](term_t group) { groups.push_back(read_group(reader, group, lease)); });
  return groups;
}

// Calls `visit` on each element of a list that the library itself made.
template <class Visit>
void for_each_element(Call& call, term_t list, const Visit& visit) {
  const term_t rest = must(PL_copy_term_ref(list));
  const term_t element = new_ref();
  while (PL_get_list(rest, element, rest)) {
    call.budget.poll(64);
    visit(element);
  }
  must(PL_get_nil_ex(rest));
}

// Reads I-J, from 1. `scratch` is one reference.
Match read_match(term_t pair, size_t group_count, term_t scratch) {
  const auto position = [&](size_t side) {
    const bool is_pair = PL_is_functor(pair, names().minus) && PL_get_arg(side, pair, scratch);
    const uint64_t number = is_pair ? read_count(scratch, "position") : 0;
    if (number < 1 || number > group_count) {
      throw domain_error("pair", Culprit::given(pair),
                         "Write I-J, with the positions of two groups");
    }
    return static_cast<uint32_t>(number - 1);
  };
  return {position(1), position(2)};
}

bool unify_float(term_t term, double value) {
  const term_t number = new_ref();
  must(PL_put_float(number, value));
  return PL_unify(term, number);
}

// Assigns I-J to `term`, counting from 1. `scratch` is two references.
void put_match(term_t term, Match match, term_t scratch) {
  must(PL_put_int64(scratch, int64_t{match.left} + 1) &&
       PL_put_int64(scratch + 1, int64_t{match.right} + 1) &&
       PL_cons_functor_v(term, names().minus, scratch));
}

void make_normal(Call& call, GoalGroup& group) {
  if (call.store.laws() == nullptr) return;
  const size_t before = call.store.size();
  normalize_group(call.store, group, call.options.criteria, call.budget);
  call.input_memory.grow(bytes_for(call.store.size() - before, kBytesPerMadeTerm));
}

Array<SimilarPair> search(Call& call, Array<GoalGroup> groups, PairQuery query) {
  for (GoalGroup& group : groups) make_normal(call, group);
  query.criteria = call.options.criteria;
  query.threshold = call.options.threshold;
  query.contained = call.options.contained;
  return find_similar_pairs(call.store, groups, query, call.budget);
}

term_t write_pairs(Call& call, const Array<SimilarPair>& pairs) {
  const term_t scratch = must(PL_new_term_refs(4));
  return TermWriter(call).list(pairs.size(), [&](size_t i, term_t element) {
    put_match(scratch, pairs[i].groups, scratch + 2);
    must(PL_put_float(scratch + 1, pairs[i].similarity) &&
         PL_cons_functor_v(element, names().minus, scratch));
  });
}

// One common(General, Substitutions, Unmatched) for each pair. A call of msg/4 for each would
// convert every goal again and again.
term_t write_common_parts(Call& call, const Array<GoalGroup>& groups, const Pairing& pairs) {
  const functor_t common = functor_named("common", 3);
  const size_t input_nodes = call.store.size();
  Lease lease(call.budget);
  TermWriter writer(call);
  return writer.list(pairs.size(), [&](size_t i, term_t element) {
    const Match match = pairs[i];
    const CommonPart part = find_common_part(call.store, groups[match.left], groups[match.right],
                                             call.options.criteria, call.budget);
    lease.resize(bytes_for(call.store.size() - input_nodes, kBytesPerMadeTerm));
    const term_t general = writer.list(part.literals);
    const term_t substitutions = writer.list(2, [&](size_t side, term_t one) {
      must(PL_put_term(one, writer.pairs(names().equals, part.variables, part.images[side])));
    });
    const term_t unmatched = writer.list(2, [&](size_t side, term_t one) {
      must(PL_put_term(one, writer.list(part.unmatched[side])));
    });
    must(PL_cons_functor(element, common, general, substitutions, unmatched));
  });
}

void call_with_number(term_t closure, double number) {
  const fid_t frame = must(PL_open_foreign_frame());
  const term_t args = PL_new_term_refs(2);
  const bool went_on =
      args != 0 && PL_put_term(args, closure) && PL_put_float(args + 1, number) &&
      PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION, PL_predicate("call", 2, "system"), args);
  PL_close_foreign_frame(frame);
  must(went_on);
}

// Shard counts from 1.
PairQuery read_share(Call& call, term_t shard, term_t shards, term_t on_progress) {
  PairQuery query;
  query.shard = read_count(shard, "shard") - 1;
  query.shards = std::max<uint64_t>(read_count(shards, "shard"), 1);
  query.on_progress = [&call, on_progress, next_report = 0.0](double done) mutable {
    if (call.budget.seconds_used() < next_report) return;
    call_with_number(on_progress, done);
    next_report = call.budget.seconds_used() + kSecondsBetweenReports;
  };
  return query;
}

}  // namespace

PREDICATE(core_goal_similarity, 4) {
  return run_predicate({"goal_similarity", 4}, Family::kSimilarity, A4.C_, [&](Call& call) {
    const bool describes = !call.options.outputs.empty();
    call.options.criteria.measure = Measure::kTau;
    call.options.criteria.min_vars &= describes;
    const Problem problem = read_problem(call, A1.C_, A2.C_);
    const Value left = checked(call.store.tau(problem.left));
    const Value right = checked(call.store.tau(problem.right));
    const Solution solution = solve_to_optimum(problem, call.budget);
    const auto score = call.options.contained ? containment : similarity;
    return (!describes || unify_solution(call, problem, solution, new_ref())) &&
           unify_float(A3.C_, score(solution.bound, left, right));
  });
}

PREDICATE(core_similar_pairs, 3) {
  return run_predicate({"similar_pairs", 3}, Family::kSimilarPairs, A3.C_, [&](Call& call) {
    Lease lease(call.budget);
    Unleased<GoalGroup> groups;
    {
      TermReader reader(call);
      for (Goal& goal : read_group(reader, A1.C_, lease)) {
        call.budget.poll(64);
        groups.emplace_back().push_back(std::move(goal));
      }
    }
    return PL_unify(A2.C_, write_pairs(call, search(call, std::move(groups), {})));
  });
}

// core_join_groups(+Groups, +Parts, +Shard, +Shards, :OnProgress, -Pairs, +Options)
PREDICATE(core_join_groups, 7) {
  return run_predicate({"find_clones", 3}, Family::kSimilarPairs, A7.C_, [&](Call& call) {
    Lease lease(call.budget);
    Array<GoalGroup> groups = read_groups(call, A1.C_, lease);
    PairQuery query = read_share(call, A3.C_, A4.C_, A5.C_);
    for_each_element(call, A2.C_,
                     [&](term_t part) { query.parts.push_back(read_count(part, "part")); });
    if (!query.parts.empty() && query.parts.size() != groups.size()) {
      throw domain_error("parts", Culprit::given(A2.C_), "Give one part for each group, or none");
    }
    return PL_unify(A6.C_, write_pairs(call, search(call, std::move(groups), std::move(query))));
  });
}

// core_common_parts(+Groups, +Pairs, -Commons, +Options)
PREDICATE(core_common_parts, 4) {
  return run_predicate({"find_clones", 3}, Family::kSimilarPairs, A4.C_, [&](Call& call) {
    Lease lease(call.budget);
    const Array<GoalGroup> groups = read_groups(call, A1.C_, lease);
    Pairing pairs;
    const term_t scratch = new_ref();
    for_each_element(call, A2.C_, [&](term_t pair) {
      pairs.push_back(read_match(pair, groups.size(), scratch));
    });
    return PL_unify(A3.C_, write_common_parts(call, groups, pairs));
  });
}

// core_match_groups(+Goals1, +Goals2, -Pairs, +Options)
PREDICATE(core_match_groups, 4) {
  return run_predicate({"find_clones", 3}, Family::kSimilarPairs, A4.C_, [&](Call& call) {
    Lease lease(call.budget);
    auto [left, right] = [&] {
      TermReader reader(call);
      return std::pair{read_group(reader, A1.C_, lease), read_group(reader, A2.C_, lease)};
    }();
    make_normal(call, left);
    make_normal(call, right);
    const Pairing pairs =
        match_groups(call.store, left, right, call.options.criteria, call.budget).goals;
    const term_t scratch = must(PL_new_term_refs(2));
    return PL_unify(A3.C_, TermWriter(call).list(pairs.size(), [&](size_t i, term_t element) {
      put_match(element, pairs[i], scratch);
    }));
  });
}

}  // namespace generalize::swi
