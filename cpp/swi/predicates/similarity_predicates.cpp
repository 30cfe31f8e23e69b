// The predicates behind library(generalize/similarity) and library(generalize/clones).
#include "algorithms/similarity/similar_pairs.h"
#include "swi/convert/goal_reader.h"
#include "swi/convert/outputs.h"

namespace generalize::swi {
namespace {

constexpr double kSecondsBetweenReports = 0.1;
constexpr size_t kBytesPerNode = 64;

// Goals that are ground and alike add nothing to the store, so the reader does not count them.
GoalGroup read_group(TermReader& reader, term_t goals, Lease& lease) {
  GoalGroup group;
  reader.for_each(goals, "goals", [&](term_t goal) {
    group.push_back(read_goal(reader, goal));
    lease.grow(bytes_for(group.back().capacity(), sizeof(TermId)) + 2 * sizeof(Goal));
  });
  return group;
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

std::vector<SimilarPair> search(Call& call, const std::vector<GoalGroup>& groups, PairQuery query) {
  query.criteria = call.options.criteria;
  query.threshold = call.options.threshold;
  return find_similar_pairs(call.store, groups, query, call.budget);
}

term_t write_pairs(Call& call, const std::vector<SimilarPair>& pairs) {
  const term_t scratch = must(PL_new_term_refs(4));
  return TermWriter(call).list(pairs.size(), [&](size_t i, term_t element) {
    put_match(scratch, pairs[i].groups, scratch + 2);
    must(PL_put_float(scratch + 1, pairs[i].similarity) &&
         PL_cons_functor_v(element, names().minus, scratch));
  });
}

// One common(General, Substitutions, Unmatched) for each pair. A call of msg/4 for each would
// convert every goal again and again.
term_t write_common_parts(Call& call, const std::vector<GoalGroup>& groups,
                          const std::vector<SimilarPair>& pairs) {
  const functor_t common = functor_named("common", 3);
  const size_t input_nodes = call.store.size();
  Lease lease(call.budget);
  TermWriter writer(call);
  return writer.list(pairs.size(), [&](size_t i, term_t element) {
    const Match match = pairs[i].groups;
    const CommonPart part = find_common_part(call.store, groups[match.left], groups[match.right],
                                             call.options.criteria, call.budget);
    lease.resize(bytes_for(call.store.size() - input_nodes, kBytesPerNode));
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
    return (!describes || unify_solution(call, problem, solution, new_ref())) &&
           unify_float(A3.C_, similarity(solution.bound, left, right));
  });
}

PREDICATE(core_similar_pairs, 3) {
  return run_predicate({"similar_pairs", 3}, Family::kSimilarPairs, A3.C_, [&](Call& call) {
    Lease lease(call.budget);
    std::vector<GoalGroup> groups;
    {
      TermReader reader(call);
      for (Goal& goal : read_group(reader, A1.C_, lease)) {
        call.budget.poll(64);
        groups.emplace_back().push_back(std::move(goal));
      }
    }
    return PL_unify(A2.C_, write_pairs(call, search(call, groups, {})));
  });
}

// core_similar_groups(+Groups, +Shard, +Shards, :OnProgress, -Pairs, ?Commons, +Options)
// Shard counts from 1. The common parts are only built if Commons is unbound.
PREDICATE(core_similar_groups, 7) {
  return run_predicate({"find_clones", 3}, Family::kSimilarPairs, A7.C_, [&](Call& call) {
    PairQuery query;
    query.shard = read_count(A2.C_, "shard") - 1;
    query.shards = std::max<uint64_t>(read_count(A3.C_, "shard"), 1);
    double next_report = 0;
    query.on_progress = [&](double done) {
      if (call.budget.seconds_used() < next_report) return;
      call_with_number(A4.C_, done);
      next_report = call.budget.seconds_used() + kSecondsBetweenReports;
    };
    Lease lease(call.budget);
    std::vector<GoalGroup> groups;
    {
      TermReader reader(call);
      reader.for_each(A1.C_, "groups",
                      [&](term_t group) { groups.push_back(read_group(reader, group, lease)); });
    }
    const std::vector<SimilarPair> pairs = search(call, groups, query);
    return (!PL_is_variable(A6.C_) || PL_unify(A6.C_, write_common_parts(call, groups, pairs))) &&
           PL_unify(A5.C_, write_pairs(call, pairs));
  });
}

// core_match_groups(+Goals1, +Goals2, -Pairs, +Options)
PREDICATE(core_match_groups, 4) {
  return run_predicate({"find_clones", 3}, Family::kSimilarPairs, A4.C_, [&](Call& call) {
    Lease lease(call.budget);
    const auto [left, right] = [&] {
      TermReader reader(call);
      return std::pair{read_group(reader, A1.C_, lease), read_group(reader, A2.C_, lease)};
    }();
    const Pairing pairs =
        match_groups(call.store, left, right, call.options.criteria, call.budget).goals;
    const term_t scratch = must(PL_new_term_refs(2));
    return PL_unify(A3.C_, TermWriter(call).list(pairs.size(), [&](size_t i, term_t element) {
      put_match(element, pairs[i], scratch);
    }));
  });
}

}  // namespace generalize::swi
