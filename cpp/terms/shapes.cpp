#include "terms/shapes.h"

namespace generalize {

Shapes::Shape Shapes::of(TermId term) {
  const auto known = [&](TermId below) -> std::optional<Shape> {
    budget_.poll();
    if (terms_.is_variable(below)) return blank_;
    if (const Shape* seen = of_term_.find(below)) return *seen;
    return std::nullopt;
  };
  return term_fold_.run(terms_, term, known, [&](TermId done, const Shape* args) {
    return of_term_[done] = make(terms_.symbol(done), args, terms_.arity(done));
  });
}

Shapes::Shape Shapes::meet(Shape a, Shape b) {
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
  return shapes_.make(symbol, args, arity);
}

}  // namespace generalize
