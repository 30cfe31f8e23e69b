#include "algorithms/problem/generalization.h"

#include <algorithm>

#include "algorithms/problem/expansions.h"
#include "base/containers/polled.h"
#include "terms/excerpt.h"
#include "terms/normal_form.h"

namespace generalize {
namespace {

// The call's store and the writer's tables hold no lease, so each node of G is charged for them.
constexpr size_t kBytesPerNode = 128;
constexpr size_t kLeaseEvery = 1024;

// Normalizes one side's goal. Gives the literals as written.
Goal normalize_side(Normalizer& normalizer, Goal& goal, Pairing& forced, uint32_t Match::*side,
                    bool keep_repeats) {
  Unleased<uint32_t*> places;
  for (Match& match : forced) places.push_back(&(match.*side));
  std::sort(places.begin(), places.end(), [](uint32_t* a, uint32_t* b) { return *a < *b; });
  // The forced literals go first, and the others keep their order.
  Goal apart;
  for (uint32_t* place : places) {
    apart.push_back(std::exchange(goal[*place], kNoTerm));
    *place = static_cast<uint32_t>(apart.size() - 1);
  }
  goal.erase(std::remove(goal.begin(), goal.end(), kNoTerm), goal.end());
  const NormalGoal rest = normalizer.goal(goal, keep_repeats);
  goal.clear();
  for (const TermId literal : apart) goal.push_back(normalizer.literal(literal));
  goal.append(rest.normal.begin(), rest.normal.end());
  apart.append(rest.written.begin(), rest.written.end());
  return apart;
}

// Where the forms are free, ties go to the one that was written: else X=Y and A=B could be paired
// crosswise for no gain, and lose what they share with other literals. Nullopt if nothing changes.
std::optional<Solution> prefer_written_forms(const Problem& problem, const Solution& solution,
                                             Normalizer& normalizer, Budget& budget) {
  if (problem.criteria.injective || problem.criteria.min_vars || solution.built ||
      budget.stopped()) {
    return std::nullopt;
  }
  const auto written = [&](Match match) {
    return TermPair{problem.written(0)[match.left], problem.written(1)[match.right]};
  };
  const auto is_normal = [&](Match match) {
    return written(match).key() == problem.literals(match).key();
  };
  if (std::all_of(solution.pairing.begin(), solution.pairing.end(), is_normal)) return std::nullopt;
  try {
    for (const Match match : solution.pairing) {
      normalizer.literal(written(match).left);
      normalizer.literal(written(match).right);
    }
    Solution preferred{solution.pairing, {}, solution.status, solution.bound};
    expand_for_most_tau(problem, preferred, budget, &normalizer);
    if (!budget.stopped()) return preferred;
  } catch (const LimitReached&) {
    // The solution is as good as it stands.
  }
  return std::nullopt;
}

Generalization copy_built(TermStore& store, const Solution& solution, bool keep_shared,
                          Budget& budget) {
  Generalization result = solution.built->general;
  FlatMap<TermId> variables(budget);
  for (size_t i = 0; i < result.variables.size(); ++i) {
    const TermId image = result.images[0][i];
    const bool keep = keep_shared && image == result.images[1][i] && store.is_variable(image);
    TermId& variable = result.variables[i];
    variable = variables[variable] = keep ? image : store.new_variable();
  }
  copy_terms(solution.built->store, result.literals, store, std::move(variables), budget);
  // An enumeration renumbers the pairing, and keeps its order.
  for (size_t i = 0; i < solution.pairing.size(); ++i) {
    result.partners[0][i] = solution.pairing[i].left;
    result.partners[1][i] = solution.pairing[i].right;
  }
  result.status = solution.status;
  result.bound = solution.bound;
  return result;
}

Generalization build_normal(TermStore& store, const Problem& problem, const Solution& solution,
                            bool keep_shared, Budget& budget) {
  if (solution.built) return copy_built(store, solution, keep_shared, budget);
  AntiUnifier unifier(store, keep_shared, budget);
  for (const TermPair pair : solution.cuts) unifier.cut(pair);
  unifier.expand_as(solution.expansions);

  constexpr uint32_t kUnpaired = UINT32_MAX;
  Unleased<uint32_t> partner(problem.left.size(), kUnpaired);
  for (const Match match : solution.pairing) partner[match.left] = match.right;

  Goal literals;
  Unleased<Unleased<uint32_t>> partners(2);
  literals.reserve(solution.pairing.size());
  for (Array<uint32_t>& side : partners) side.reserve(solution.pairing.size());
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

void respell(TermStore& store, const Problem& problem, Generalization& result,
             Normalizer& normalizer, Budget& budget) {
  bool has_moved = false;
  Goal right_spellings;
  for (size_t i = 0; i < result.literals.size(); ++i) {
    budget.poll();
    const Match match{result.partners[0][i], result.partners[1][i]};
    const TermPair normal = problem.literals(match);
    const TermPair written{problem.written(0)[match.left], problem.written(1)[match.right]};
    if (written.left != normal.left) {
      result.literals[i] = normalizer.respell_literal(result.literals[i], written.left);
      has_moved = true;
    }
    if (written.right != normal.right) right_spellings.push_back(written.right);
  }
  if (has_moved) relist_variables(store, result, budget);
  normalizer.respell_images(result.variables, result.images[0]);
  normalizer.find_spellings(result.images[1], right_spellings);
}

}  // namespace

void ChosenForms::add(const Array<Expansion>& expansions, Budget& budget) {
  for (const Expansion& expansion : expansions) {
    budget.poll();
    forms_.insert(expansion.pair.key(), &expansion.right_args);
  }
}

void AntiUnifier::cut(TermPair pair) {
  memo_[pair.key()] = kNoTerm;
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
        if (done.key() != pair.key() && is_worth_remembering(done)) memo_[done.key()] = made;
        return made;
      },
      [&](TermPair parent, uint32_t i) { return forms_.child(parent, i); });
}

std::optional<TermId> AntiUnifier::known(TermPair pair) {
  budget_.poll(32);
  if (pair.left == pair.right && store_.is_ground(pair.left)) return pair.left;
  if (store_.same_functor(pair.left, pair.right) &&
      !(is_worth_remembering(pair) && memo_.contains(pair.key()))) {
    return std::nullopt;
  }
  TermId& result = *memo_.insert(pair.key(), kNoTerm).first;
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
  if (!problem.spelling) return build_normal(store, problem, solution, keep_shared, budget);
  Normalizer normalizer(store, budget);
  const std::optional<Solution> preferred =
      prefer_written_forms(problem, solution, normalizer, budget);
  Generalization result =
      build_normal(store, problem, preferred ? *preferred : solution, keep_shared, budget);
  respell(store, problem, result, normalizer, budget);
  return result;
}

void relist_variables(const TermStore& store, Generalization& result, Budget& budget) {
  Array<TermId> variables = variables_of(store, result.literals, budget);
  if (variables == result.variables) return;
  Numbering old_place(budget);
  for (const TermId variable : result.variables) {
    budget.poll();
    old_place(variable);
  }
  for (Array<TermId>& images : result.images) {
    const Array<TermId> old = images;
    images.resize(variables.size());
    polled_loop(variables.size(), budget,
                [&](size_t i) { images[i] = old[old_place(variables[i])]; });
  }
  result.variables = std::move(variables);
}

void normalize(TermStore& store, Problem& problem, Budget& budget) {
  if (store.laws() == nullptr) return;
  assert(problem.forbidden.empty() && !problem.spelling);
  Normalizer normalizer(store, budget);
  const bool ordered = problem.criteria.ordered;
  problem.spelling = {
      normalize_side(normalizer, problem.left, problem.forced, &Match::left, ordered),
      normalize_side(normalizer, problem.right, problem.forced, &Match::right, ordered)};
}

Generalization generalize_terms(TermStore& store, TermPair written, bool keep_shared,
                                Budget& budget) {
  AntiUnifier unifier(store, keep_shared, budget);
  if (store.laws() == nullptr) return unifier.finish({unifier.term(written)});
  Normalizer normalizer(store, budget);
  const TermPair pair{normalizer.term(written.left), normalizer.term(written.right)};
  Solution solution;
  if (store.same_functor(pair.left, pair.right)) {
    solution.pairing = {{0, 0}};
    expand_for_most_tau({store, {pair.left}, {pair.right}, {Measure::kTau}}, solution, budget,
                        &normalizer);
  }
  unifier.expand_as(solution.expansions);
  Generalization result =
      unifier.finish({normalizer.respell_term(unifier.term(pair), written.left)});
  result.status = solution.status;
  relist_variables(store, result, budget);
  normalizer.respell_images(result.variables, result.images[0]);
  normalizer.find_spellings(result.images[1], {written.right});
  return result;
}

Optimum evaluate(const Problem& problem, const Solution& solution, Budget& budget) {
  if (const Built* built = solution.built.get()) {
    const Goal& literals = built->general.literals;
    const bool by_size = problem.criteria.measure == Measure::kSize;
    return {by_size ? static_cast<Value>(literals.size()) : checked(built->store.tau(literals)),
            built->general.variables.size()};
  }
  const TermStore& store = problem.store;
  constexpr Value kUnmetCut = -1;
  FlatMap<Value> memo(budget);
  ChosenForms forms(store);
  forms.add(solution.expansions, budget);
  for (const TermPair pair : solution.cuts) memo[pair.key()] = kUnmetCut;

  Optimum score{0, 0};
  const auto known = [&](TermPair pair) -> std::optional<Value> {
    budget.poll(32);
    if (pair.left == pair.right && store.is_ground(pair.left)) return store.tau(pair.left);
    if (store.same_functor(pair.left, pair.right) && !memo.contains(pair.key())) {
      return std::nullopt;
    }
    Value& tau = *memo.insert(pair.key(), kUnmetCut).first;
    if (tau == kUnmetCut) {
      ++score.variables;
      tau = 0;
    }
    return tau;
  };
  const auto child_of = [&](TermPair pair, uint32_t i) { return forms.child(pair, i); };
  Fold<TermPair, Value> fold;
  for (const Match match : solution.pairing) {
    const TermPair root = problem.literals(match);
    const auto combine = [&](TermPair pair, const Value* args) {
      budget.poll(32);
      Value sum = 1;
      for (uint32_t i = 0; i < store.arity(pair.left); ++i) sum = add_values(sum, args[i]);
      if (pair.key() != root.key()) memo[pair.key()] = sum;
      return sum;
    };
    const Value tau = fold.expand(store, root, known, combine, child_of);
    score.value = add_values(score.value, problem.criteria.measure == Measure::kSize ? 1 : tau);
  }
  checked(score.value);
  return score;
}

}  // namespace generalize
