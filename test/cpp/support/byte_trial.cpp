#include "support/byte_trial.h"

#include <algorithm>

#include "algorithms/clauses/lgg.h"
#include "algorithms/clauses/subsumption.h"
#include "algorithms/each_optimum.h"
#include "algorithms/goal_lists.h"
#include "algorithms/kswap.h"
#include "algorithms/similarity/similar_pairs.h"
#include "algorithms/similarity/similarity.h"
#include "algorithms/solve.h"
#include "support/brute_force.h"
#include "support/clause_trials.h"
#include "support/eager_matching.h"
#include "support/goals.h"
#include "support/law_trials.h"
#include "support/list_trials.h"
#include "support/stability.h"
#include "support/structured_goals.h"
#include "support/verify.h"
#include "terms/classes.h"
#include "terms/matcher.h"

namespace generalize::testing {
namespace {

// Keeps every trial short, whatever the bytes ask for.
constexpr uint64_t kMostSteps = 3000;

class ByteTrial {
 public:
  ByteTrial(const Array<uint8_t>& bytes, const Around& around) : bytes_(bytes), around_(around) {}

  std::string run() {
    const uint32_t operation = next(8);
    const uint32_t flags = next(256);
    criteria_ = all_criteria()[flags % 16];
    criteria_.ordered = (flags & 16) != 0 && !criteria_.injective && operation < 3;
    limits_.steps = (flags & 32) != 0 ? next(256) : kMostSteps;
    if ((flags & 64) != 0) limits_.isa = Isa::kPortable;
    if ((flags & 128) != 0) limits_.memory = size_t{1} << (10 + next(12));
    const uint32_t mode = next(64);
    limits_.threads = mode % 16 == 15 ? 2 : 1;
    const uint32_t variant = next(256);
    // These trials draw their own input, and call the core too often to fail each allocation.
    if (operation == 7 && mode / 16 == 1 && !around_) return laws_fault(seed(), criteria_);
    if (operation == 7 && mode / 16 == 2 && !around_) return clauses_fault(seed(), criteria_);
    if (operation == 2 && mode / 16 == 1 && !around_) return drawn_list();
    criteria_.connected = operation < 3 && variant >= 192 && !criteria_.ordered;
    mode / 16 == 3 ? read_structured_goals() : read_goals();
    Problem problem(store_, goals_[0], goals_[1], criteria_);
    try {
      switch (operation) {
        case 0:
          return exact(problem, variant);
        case 1:
          return each(problem);
        case 2:
          return many(variant);
        case 3:
          return kswap(problem, variant % 6 == 5 ? kInfiniteK : variant % 6);
        case 4:
          return subsumption(variant);
        case 5:
          return plotkin();
        case 6:
          return similar(variant);
        default:
          return exact(problem, 0);
      }
    } catch (const OverMemoryLimit&) {
      return (flags & 128) != 0 ? "" : "out of memory on a small input";
    } catch (const ValueOverflow&) {
      return std::any_of(goals_.begin(), goals_.end(),
                         [&](const Goal& goal) { return store_.tau(goal) > kMaxValue / 1024; })
                 ? ""
                 : "an overflow on small terms";
    } catch (const LimitReached&) {
      const bool is_anytime =
          (operation == 2 && !has_heads_) || operation == 3 || operation == 5 || operation == 7;
      return is_anytime || (operation == 0 && problem.forced.empty()) ? "no answer at a limit" : "";
    }
  }

 private:
  uint32_t next(size_t range) { return at_ < bytes_.size() ? bytes_[at_++] % range : 0; }

  uint64_t seed() {
    uint64_t seed = 0;
    for (int i = 0; i < 4; ++i) seed = seed * 256 + next(256);
    return seed;
  }

  // Each instruction makes a term from earlier ones, so that sharing is common, or a literal.
  void read_goals() {
    Unleased<TermId> terms{store_.new_variable(), store_.new_variable(), store_.make(0, {})};
    while (at_ < bytes_.size()) {
      const uint32_t code = next(256);
      const bool is_literal = code % 8 >= 3;
      if (code % 8 == 0) {
        terms.push_back(store_.new_variable());
        continue;
      }
      Unleased<TermId> args(code / 8 % 4);
      for (TermId& arg : args) arg = terms[terms.size() - 1 - next(terms.size())];
      const TermId term =
          store_.make(4 * (code / 32 % 2 + (is_literal ? code / 64 % 2 : 0)) + args.size(), args);
      (is_literal ? goals_[code % 8 == 7 ? 2 : code % 2] : terms).push_back(term);
    }
    for (Goal& goal : goals_) {
      if (!criteria_.ordered) goal = without_repeats(goal);
    }
  }

  // Copies of small blocks, which instructions at random would seldom make.
  void read_structured_goals() {
    terms_.goal("h(X,Y)");  // plotkin() takes the first two terms for variables
    const uint32_t literals = 3 + next(10);
    const bool nested = next(2) == 1;
    const auto [left, right] =
        structured_goals([&](uint32_t range) { return next(range); }, literals, nested);
    goals_ = {terms_.goal(left), terms_.goal(right), terms_.goal(left)};
  }

  template <class Call>
  void call_core(Call&& call) {
    const std::function<void()> job = [&] {
      Budget budget(limits_);
      call(budget);
      stopped_ = budget.stopped();
    };
    around_ ? around_(job) : job();
  }

  Value tree_size(const Goal& goal) const {
    return add_values(store_.tau(goal), static_cast<Value>(goal.size()));
  }
  bool is_small() const {
    return goals_[0].size() * goals_[1].size() <= 20 && goals_[0].size() <= 6 &&
           tree_size(goals_[0]) <= 16;
  }

  std::string judge(const Problem& problem, const std::optional<Solution>& solution) const {
    if (solution && solution->status == Status::kLimit && !stopped_ &&
        limits_.memory == Limits().memory)
      return "a limit that was not reached";
    if (is_small()) return solution_fault(problem, solution, brute_force(problem));
    return solution ? validity_fault(problem, *solution) : "";
  }

  std::string exact(Problem& problem, uint32_t variant) {
    if (!problem.left.empty() && !problem.right.empty()) {
      if ((variant & 1) != 0) problem.forced.push_back({0, 0});
      const Match last{static_cast<uint32_t>(problem.left.size() - 1),
                       static_cast<uint32_t>(variant / 4 % problem.right.size())};
      if ((variant & 2) != 0 && !criteria_.ordered && last.key() != 0)
        problem.forbidden.push_back(last);
    }
    std::optional<Solution> solution;
    call_core([&](Budget& budget) { solution = solve(problem, budget); });
    return judge(problem, solution);
  }

  std::string each(const Problem& problem) {
    constexpr size_t kMostAnswers = 30;
    Unleased<Solution> answers;
    call_core([&](Budget& budget) {
      EachOptimum optima;
      answers.clear();
      while (answers.size() < kMostAnswers) {
        std::optional<Solution> solution = optima.next(problem, budget);
        if (!solution) break;
        answers.push_back(*solution);
      }
    });
    std::set<Pairing> distinct;
    for (Solution& answer : answers) {
      if (std::string fault = validity_fault(problem, answer); !fault.empty()) return fault;
      std::sort(answer.pairing.begin(), answer.pairing.end());
      if (!distinct.insert(answer.pairing).second) return "a pairing comes twice";
    }
    const bool is_complete = is_small() && answers.size() < kMostAnswers;
    return is_complete && distinct != brute_force(problem)->optimal_pairings
               ? "not the optimal pairings"
               : "";
  }

  std::string many(uint32_t variant) {
    ListRequest request{criteria_};
    if (variant % 4 > 0) request.min_support = variant % 4;
    request.has_heads = has_heads_ =
        (variant & 4) != 0 &&
        std::none_of(goals_.begin(), goals_.end(), [](const Goal& goal) { return goal.empty(); });
    Unleased<Goal> goals = goals_;
    std::optional<ManyAnswer> answer;
    call_core([&](Budget& budget) { answer = generalize_all(store_, goals, request, budget); });
    const auto is_tiny = [&](const Goal& goal) {
      return goal.size() <= 4 && tree_size(goal) <= 12;
    };
    if (std::all_of(goals_.begin(), goals_.end(), is_tiny))
      return list_answer_fault(store_, goals_, request, answer,
                               brute_force(store_, goals_, request));
    if (!answer) return has_heads_ ? "" : "no answer";
    return find_fault(store_, goals_, request, *answer);
  }

  // These may have laws, and one to four goals.
  std::string drawn_list() {
    Random random(seed());
    const ListTrial trial = small_list_trial(random, all_criteria()[next(16)]);
    limits_.memory = Limits().memory;
    return run_list(trial, brute_force(trial.terms.store, trial.goals, trial.request), limits_)
        .fault;
  }

  std::string kswap(Problem& problem, uint64_t k) {
    problem.criteria.injective = true;
    problem.criteria.min_vars = false;
    Solution solution;
    call_core([&](Budget& budget) { solution = solve_kswap(problem, k, budget); });
    if (std::string fault = judge(problem, solution); !fault.empty()) return fault;
    if (solution.status != Status::kStable || !is_small()) return "";
    std::sort(solution.pairing.begin(), solution.pairing.end());
    return is_stable_by_definition(score_all_pairings(problem), solution.pairing, k) ? ""
                                                                                     : "not stable";
  }

  // With every variable bound, matching is only a test.
  bool holds_all(const Goal& general, const Goal& specific, Matcher& matcher,
                 Budget& budget) const {
    Classifier classifier(store_, Likeness::kVariant, budget);
    return std::all_of(general.begin(), general.end(), [&](TermId literal) {
      classifier.classify(literal);
      const Array<TermId>& variables = classifier.variables();
      return std::all_of(variables.begin(), variables.end(),
                         [&](TermId variable) { return matcher.image(variable) != kNoTerm; }) &&
             std::any_of(specific.begin(), specific.end(),
                         [&](TermId target) { return matcher.match(literal, target); });
    });
  }

  bool tries_every_image(Matcher& matcher, size_t next_literal) const {
    if (next_literal == goals_[0].size()) return true;
    return std::any_of(goals_[1].begin(), goals_[1].end(), [&](TermId target) {
      const size_t mark = matcher.mark();
      const bool holds = matcher.match(goals_[0][next_literal], target) &&
                         tries_every_image(matcher, next_literal + 1);
      matcher.undo(mark);
      return holds;
    });
  }

  std::string subsumption(uint32_t variant) {
    if (variant % 2 == 1) limits_ = with_eager_solver(with_eager_tables(limits_));
    bool holds = false;
    bool is_witnessed = true;
    call_core([&](Budget& budget) {
      Matcher matcher(store_, criteria_.matching(), budget);
      holds = subsume(goals_[0], goals_[1], criteria_, matcher, budget);
      is_witnessed = !holds || holds_all(goals_[0], goals_[1], matcher, budget);
    });
    if (!is_witnessed) return "the substitution does not fit";
    if (goals_[0].size() > 5 || goals_[1].size() > 12) return "";
    Budget unlimited;
    Matcher matcher(store_, criteria_.matching(), unlimited);
    return tries_every_image(matcher, 0) == holds ? "" : "wrong about subsumption";
  }

  std::string plotkin() {
    constexpr Symbol kHead = 100;
    const Unleased<Clause> clauses{{store_.make(kHead, {0}), goals_[0]},
                                   {store_.make(kHead, {1}), goals_[1]}};
    Goal general;
    call_core([&](Budget& budget) {
      const KindOf by_symbol = [&](TermId literal) { return store_.symbol(literal); };
      general = lgg(store_, clauses, {by_symbol}, budget).value().literals;
    });
    for (const Clause& clause : clauses) {
      Budget budget({std::nullopt, kMostSteps});
      Matcher matcher(store_, {}, budget);
      try {
        if (!subsume(general, with_head(clause), {}, matcher, budget))
          return "the lgg does not subsume a clause";
      } catch (const LimitReached&) {
        break;
      }
    }
    return "";
  }

  std::string similar(uint32_t variant) {
    PairQuery query;
    query.criteria = criteria_;
    query.criteria.measure = Measure::kTau;
    query.threshold = variant / 255.0;
    const Unleased<GoalGroup> groups{{goals_[0]}, {goals_[1]}, {goals_[2]}};
    Unleased<SimilarPair> found;
    call_core([&](Budget& budget) { found = find_similar_pairs(store_, groups, query, budget); });
    Pairing expected;
    for (const Match match : Pairing{{0, 1}, {0, 2}, {1, 2}}) {
      const Problem problem(store_, goals_[match.left], goals_[match.right], query.criteria);
      Budget budget({std::nullopt, kMostSteps});
      const Value common = solve_to_optimum(problem, budget).bound;
      if (similarity(common, store_.tau(problem.left), store_.tau(problem.right)) >=
          query.threshold)
        expected.push_back(match);
    }
    const auto is_pair = [](Match match, const SimilarPair& pair) { return match == pair.groups; };
    return std::equal(expected.begin(), expected.end(), found.begin(), found.end(), is_pair)
               ? ""
               : "not the similar pairs";
  }

  const Array<uint8_t>& bytes_;
  const Around& around_;
  size_t at_ = 0;
  Terms terms_;
  TermStore& store_ = terms_.store;
  Unleased<Goal> goals_ = Unleased<Goal>(3);
  Criteria criteria_;
  Limits limits_;
  bool stopped_ = false;
  bool has_heads_ = false;
};

}  // namespace

std::string fault_on_bytes(const Unleased<uint8_t>& bytes, const Around& around) {
  return ByteTrial(bytes, around).run();
}

}  // namespace generalize::testing
