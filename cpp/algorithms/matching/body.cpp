// A slot can only hold a finished term, so a query can't unify two terms that both have unbound
// variables. An equation with one bound side becomes a match of the other side against it. Any
// other is solved here, once for all examples, by Martelli and Montanari's rules: it is decomposed,
// or its variable is replaced in the literals that follow.
#include "algorithms/matching/body.h"

#include <algorithm>

#include "algorithms/matching/answers.h"
#include "terms/matcher.h"

namespace generalize {
namespace {

// Shared subterms can make a body exponentially large as a tree. If reading it takes more goals and
// equations than this for each term of the store, it is left to the host.
constexpr size_t kPartsPerTerm = 8;

bool is_comparison(Builtin builtin) {
  return builtin >= Builtin::kLess && builtin <= Builtin::kUnequal;
}

class BodyReader {
 public:
  BodyReader(TermStore& store, const Goal& given, World& world)
      : store_(store), world_(world), builder_(store, given, world) {}

  std::optional<Query> run(const Goal& body, const Goal& wanted) {
    pending_.reserve(body.size() + 4);
    for (size_t i = body.size(); i-- > 0;) pending_.push_back({body[i], kNoTerm});
    for (size_t left = kPartsPerTerm * store_.size() + body.size(); !pending_.empty(); --left) {
      if (left == 0) return std::nullopt;
      const TermPair part = pending_.back();
      pending_.pop_back();
      if (part.left == kNoTerm) {
        builder_.end_not();
      } else if (!(part.right == kNoTerm ? read_goal(part.left) : unify(part))) {
        return std::nullopt;
      }
    }
    return std::move(builder_).finish(wanted);
  }

 private:
  Builtin builtin(TermId term) const {
    return store_.is_variable(term) ? Builtin::kNone : world_.host->builtin(store_.symbol(term));
  }
  TermPair sides(TermId term) const { return {store_.arg(term, 0), store_.arg(term, 1)}; }

  void begin_not() {
    builder_.begin_not();
    pending_.push_back({kNoTerm, kNoTerm});
  }

  // This and the other readers give false if only the host can run the body.
  bool read_goal(TermId goal) {
    if (store_.is_variable(goal)) return false;
    const bool is_fact = is_looked_up(store_, goal, world_);
    const Builtin kind = builtin(goal);
    if (kind == Builtin::kControl) return false;
    if (kind == Builtin::kAnd) {
      pending_.push_back({store_.arg(goal, 1), kNoTerm});
      pending_.push_back({store_.arg(goal, 0), kNoTerm});
    } else if (kind == Builtin::kNot) {
      begin_not();
      pending_.push_back({store_.arg(goal, 0), kNoTerm});
    } else if (is_fact) {
      builder_.look_up(goal);
    } else if (kind == Builtin::kModule && is_transparent(goal)) {
      return false;
    } else if (kind == Builtin::kUnify || (kind == Builtin::kSame && builder_.is_bound(goal))) {
      pending_.push_back(sides(goal));
    } else if (kind == Builtin::kNotUnify ||
               (kind == Builtin::kNotSame && builder_.is_bound(goal))) {
      begin_not();
      pending_.push_back(sides(goal));
    } else if (is_comparison(kind) && is_computable(goal) && builder_.is_bound(goal)) {
      builder_.compare(goal);
    } else if (kind != Builtin::kTrue) {
      const Trust trust = world_.answers->trust(goal);
      if (trust == Trust::kOpaque) return false;
      builder_.call(goal, trust == Trust::kHarmless);
    }
    return true;
  }

  // Whether a cut inside a qualified goal could cut the clause.
  bool is_transparent(TermId goal) const {
    while (builtin(goal) == Builtin::kModule) goal = store_.arg(goal, 1);
    return builtin(goal) == Builtin::kControl || builtin(goal) == Builtin::kAnd;
  }

  // Whether the comparison has only variables, and numbers and functions that arithmetic.h knows.
  bool is_computable(TermId comparison) {
    Goal parts{store_.arg(comparison, 0), store_.arg(comparison, 1)};
    for (size_t i = 0; i < parts.size(); ++i) {
      const TermId part = parts[i];
      if (store_.is_variable(part)) continue;
      const bool is_known =
          store_.arity(part) == 0
              ? world_.host->number(world_.host->translate(store_.symbol(part))).kind !=
                    Number::Kind::kNone
              : builtin(part) >= Builtin::kPlus;
      if (!is_known || i > kPartsPerTerm * store_.size()) return false;
      for (uint32_t k = 0; k < store_.arity(part); ++k) parts.push_back(store_.arg(part, k));
    }
    return true;
  }

  bool unify(TermPair equation) {
    auto [left, right] = equation;
    if (left == right) return true;
    if (builder_.is_bound(left)) {
      builder_.match(right, left);
    } else if (builder_.is_bound(right)) {
      builder_.match(left, right);
    } else if (store_.is_variable(left) || store_.is_variable(right)) {
      if (!store_.is_variable(left)) std::swap(left, right);
      return substitute(left, right);
    } else if (spellings_of(world_.terms.spellings(),
                            world_.host->translate(store_.symbol(left))) != nullptr) {
      return false;
    } else if (store_.same_functor(left, right)) {
      for (uint32_t i = store_.arity(left); i-- > 0;)
        pending_.push_back({store_.arg(left, i), store_.arg(right, i)});
    } else {
      // The functors clash, so the equation fails, as the negation of an empty conjunction does.
      begin_not();
    }
    return true;
  }

  // Replaces the variable up to the end of the innermost negation, where Prolog would undo its
  // binding. Gives false if the value contains the variable.
  bool substitute(TermId variable, TermId value) {
    const Goal inside = variables_of(store_, {value}, world_.budget);
    if (std::find(inside.begin(), inside.end(), variable) != inside.end()) return false;
    FlatMap<TermId> changed(world_.budget);
    changed[variable] = value;
    Fold<TermId, TermId> fold;
    const auto change = [&](TermId root) {
      const auto known = [&](TermId term) -> std::optional<TermId> {
        world_.budget.poll_or_throw(32);
        if (const TermId* seen = changed.find(term)) return *seen;
        if (store_.is_ground(term) || store_.is_variable(term)) return term;
        return std::nullopt;
      };
      return fold.run(store_, root, known, [&](TermId term, const TermId* args) {
        return changed[term] = store_.make(store_.symbol(term), args, store_.arity(term));
      });
    };
    for (auto part = pending_.rbegin(); part != pending_.rend() && part->left != kNoTerm; ++part) {
      part->left = change(part->left);
      if (part->right != kNoTerm) part->right = change(part->right);
    }
    return true;
  }

  TermStore& store_;
  World& world_;
  QueryBuilder builder_;
  // This stack has what is still to be read. A goal is paired with kNoTerm, an equation is its two
  // sides, and a pair of kNoTerm marks the end of a negation.
  Unleased<TermPair> pending_;
};

}  // namespace

std::optional<Query> read_body(TermStore& store, const Goal& given, const Goal& body,
                               const Goal& wanted, World& world) {
  return BodyReader(store, given, world).run(body, wanted);
}

bool is_looked_up(const TermStore& store, TermId literal, World& world) {
  const FactIndex& facts = world.facts;
  const Symbol symbol = world.host->translate(store.symbol(literal));
  if (const Array<Law>* spellings = spellings_of(world.terms.spellings(), symbol)) {
    return std::any_of(spellings->begin(), spellings->end(), [&](const Law& spelling) {
      return facts.predicate(spelling.right) != nullptr;
    });
  }
  const FactIndex::Predicate* predicate = facts.predicate(symbol);
  if (predicate == nullptr || world.host->builtin(store.symbol(literal)) != Builtin::kModule)
    return predicate != nullptr;
  const TermId inner = store.arg(literal, 1);
  return !store.is_variable(inner) &&
         world.host->has_qualified_fact(world.host->translate(store.symbol(inner)));
}

}  // namespace generalize
