#include "algorithms/problem/generalization.h"

namespace generalize {
namespace {

constexpr size_t kBytesPerNode = 128;
constexpr size_t kLeaseEvery = 1024;

uint64_t key_of(TermPair pair) { return pair_key(pair.left, pair.right); }

}  // namespace

void AntiUnifier::cut(TermPair pair) {
  memo_[key_of(pair)] = kNoTerm;
  has_cuts_ = true;
}

// A small term is built again faster than it is looked up.
bool AntiUnifier::is_worth_remembering(TermPair pair) const {
  constexpr uint32_t kSmall = 6;
  return has_cuts_ || store_.tau(pair.left) > kSmall || store_.arity(pair.left) > kSmall;
}

TermId AntiUnifier::term(TermPair pair) {
  if (const std::optional<TermId> result = known(pair)) return *result;
  return literal(pair);
}

TermId AntiUnifier::literal(TermPair pair) {
  return fold_.expand(
      store_, pair, [&](TermPair below) { return known(below); },
      [&](TermPair done, const TermId* args) {
        const TermId made = combine(done, args);
        if (key_of(done) != key_of(pair) && is_worth_remembering(done)) memo_[key_of(done)] = made;
        return made;
      });
}

std::optional<TermId> AntiUnifier::known(TermPair pair) {
  budget_.poll(32);
  if (pair.left == pair.right && store_.is_ground(pair.left)) return pair.left;
  if (store_.same_functor(pair.left, pair.right) &&
      !(is_worth_remembering(pair) && memo_.contains(key_of(pair)))) {
    return std::nullopt;
  }
  TermId& result = *memo_.insert(key_of(pair), kNoTerm).first;
  if (result == kNoTerm) {
    count_node();
    const bool keep = keep_shared_ && pair.left == pair.right && store_.is_variable(pair.left);
    result = keep ? pair.left : store_.new_variable();
    variables_.push_back(result);
    left_images_.push_back(pair.left);
    right_images_.push_back(pair.right);
  }
  return result;
}

TermId AntiUnifier::combine(TermPair pair, const TermId* args) {
  budget_.poll(64);
  count_node();
  return store_.make(store_.symbol(pair.left), args, store_.arity(pair.left));
}

// Terms that share subterms can have a generalization quadratic in their size.
void AntiUnifier::count_node() {
  if (++nodes_ % kLeaseEvery == 0) lease_.resize(bytes_for(nodes_, kBytesPerNode));
}

Generalization AntiUnifier::finish(Goal literals) {
  Generalization result;
  result.literals = std::move(literals);
  result.variables = std::move(variables_);
  result.images.reserve(2);
  result.images.push_back(std::move(left_images_));
  result.images.push_back(std::move(right_images_));
  return result;
}

Generalization build_generalization(TermStore& store, const Problem& problem,
                                    const Solution& solution, bool keep_shared, Budget& budget) {
  AntiUnifier unifier(store, keep_shared, budget);
  for (const TermPair pair : solution.cuts) unifier.cut(pair);

  constexpr uint32_t kUnpaired = UINT32_MAX;
  std::vector<uint32_t> partner(problem.left.size(), kUnpaired);
  for (const Match match : solution.pairing) partner[match.left] = match.right;

  Goal literals;
  std::vector<std::vector<uint32_t>> partners(2);
  literals.reserve(solution.pairing.size());
  for (std::vector<uint32_t>& side : partners) side.reserve(solution.pairing.size());
  for (uint32_t left = 0; left < partner.size(); ++left) {
    if (partner[left] == kUnpaired) continue;
    literals.push_back(unifier.literal(problem.literals({left, partner[left]})));
    partners[0].push_back(left);
    partners[1].push_back(partner[left]);
  }

  Generalization result = unifier.finish(std::move(literals));
  result.partners = std::move(partners);
  result.status = solution.status;
  result.bound = solution.bound;
  return result;
}

Optimum evaluate(const Problem& problem, const Solution& solution, Budget& budget) {
  const TermStore& store = problem.store;
  constexpr Value kUnmetCut = -1;
  FlatMap<Value> memo;
  Lease lease(budget);
  for (const TermPair pair : solution.cuts) memo[key_of(pair)] = kUnmetCut;

  Optimum score{0, 0};
  const auto known = [&](TermPair pair) -> std::optional<Value> {
    budget.poll(32);
    if (pair.left == pair.right && store.is_ground(pair.left)) return store.tau(pair.left);
    if (store.same_functor(pair.left, pair.right) && !memo.contains(key_of(pair))) {
      return std::nullopt;
    }
    lease.resize(3 * memo.bytes());
    Value& tau = *memo.insert(key_of(pair), kUnmetCut).first;
    if (tau == kUnmetCut) {
      ++score.variables;
      tau = 0;
    }
    return tau;
  };
  Fold<TermPair, Value> fold;
  for (const Match match : solution.pairing) {
    const TermPair root = problem.literals(match);
    const Value tau = fold.expand(store, root, known, [&](TermPair pair, const Value* args) {
      budget.poll(32);
      Value sum = 1;
      for (uint32_t i = 0; i < store.arity(pair.left); ++i) sum = add_values(sum, args[i]);
      lease.resize(3 * memo.bytes());
      if (key_of(pair) != key_of(root)) memo[key_of(pair)] = sum;
      return sum;
    });
    score.value = add_values(score.value, problem.criteria.measure == Measure::kSize ? 1 : tau);
  }
  checked(score.value);
  return score;
}

}  // namespace generalize
