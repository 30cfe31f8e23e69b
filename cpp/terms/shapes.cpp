#include "terms/shapes.h"

namespace generalize {

Shapes::Shapes(const TermStore& terms, Budget& budget, Ground ground)
    : terms_(terms),
      budget_(budget),
      effort_(terms, budget),
      ground_(ground),
      shapes_(budget),
      blank_(shapes_.new_variable()),
      of_term_(budget),
      meets_(budget) {}

Shapes::Shape Shapes::of(TermId term) {
  const auto known = [&](TermId below) -> std::optional<Shape> {
    budget_.poll();
    if (terms_.is_variable(below)) return blank_;
    if (terms_.arity(below) == 0) return shapes_.make(terms_.symbol(below), nullptr, 0);
    if (const Shape* seen = of_term_.find(below)) return *seen;
    if (ground_ == Ground::kUnfolded || !terms_.is_ground(below)) return std::nullopt;
    return of_term_[below] = shapes_.new_variable();
  };
  return term_fold_.run(terms_, term, known, [&](TermId done, const Shape* args) {
    const Shape made = make(terms_.symbol(done), args, terms_.arity(done));
    // Those who classify ask once for each literal.
    if (done != term || ground_ == Ground::kUnfolded) of_term_[done] = made;
    return made;
  });
}

Shapes::Shape Shapes::meet(Shape a, Shape b) {
  assert(terms_.laws() == nullptr);
  const auto known = [&](TermPair pair) -> std::optional<Shape> {
    budget_.poll();
    if (pair.left == pair.right) return pair.left;
    if (!shapes_.same_functor(pair.left, pair.right)) return blank_;
    if (const Shape* seen = meets_.find(pair_key(pair.left, pair.right))) return *seen;
    return std::nullopt;
  };
  return pair_fold_.run(shapes_, {a, b}, known, [&](TermPair pair, const Shape* args) {
    const Shape made = make(shapes_.symbol(pair.left), args, shapes_.arity(pair.left));
    // Callers keep the meets of whole literals, in less space.
    if (pair.left != a || pair.right != b) meets_[pair_key(pair.left, pair.right)] = made;
    return made;
  });
}

Shapes::Shape Shapes::make(Symbol symbol, const Shape* args, uint32_t arity) {
  budget_.poll(64);
  const Laws* laws = terms_.laws();
  if (laws == nullptr || laws->group(symbol) == nullptr) return shapes_.make(symbol, args, arity);
  laws->arrange(shapes_, symbol, args, arity, order_, effort_);
  arranged_.clear();
  for (const uint32_t from : order_) arranged_.push_back(args[from]);
  return shapes_.make(symbol, arranged_);
}

}  // namespace generalize
