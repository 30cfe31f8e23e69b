// Graph isomorphism, as a symmetry of the disjoint union. Each goal is a root with an arc to each
// literal, and each term has arcs to its arguments. The goals are copies exactly when an
// automorphism swaps the roots. The matcher has the last word on each pair of literals.
//
// The constraint solver would hold a set of values for each variable, which is quadratic.
#include "algorithms/clauses/copy_match.h"

#include "solvers/symmetry/symmetry.h"
#include "terms/excerpt.h"

namespace generalize {
namespace {

// A term's vertex is the root's, plus one, plus its number in the excerpt.
// `name(leaf)` is kNoTerm where the name makes no difference.
template <class Name>
uint32_t add_rooted_goal(ColouredGraph& graph, const TermStore& store, const Excerpt& goal,
                         const Name& name) {
  enum Kind : uint32_t { kRoot, kLeaf, kCompound };
  const uint32_t root = graph.add_vertex(pair_key(kRoot, 0));
  for (TermId term = 0; term < goal.store.size(); ++term) {
    const TermId original = goal.originals[term];
    const uint32_t arity = store.arity(original);
    const uint32_t vertex = graph.add_vertex(
        arity == 0 ? pair_key(kLeaf, name(original)) : pair_key(kCompound, store.symbol(original)));
    for (uint32_t i = 0; i < arity; ++i)
      graph.add_arc(vertex, i, root + 1 + goal.store.arg(term, i));
  }
  for (const TermId literal : goal.terms) graph.add_arc(root, 0, root + 1 + literal);
  return root;
}

bool match_by_symmetry(const Goal& patterns, const Goal& targets, Matcher& matcher,
                       Budget& budget) {
  const TermStore& store = matcher.store();
  const Excerpt left(store, patterns, budget);
  const Excerpt right(store, targets, budget);
  if (left.store.size() != right.store.size()) return false;
  budget.poll_or_throw();
  ColouredGraph graph(budget);
  Numbering named(budget);  // the patterns' constants, and the images of their bound variables
  const uint32_t left_root = add_rooted_goal(graph, store, left, [&](TermId leaf) {
    named(matcher.image(leaf));
    return matcher.image(leaf);
  });
  const uint32_t right_root = add_rooted_goal(graph, store, right, [&](TermId leaf) {
    return named.find(leaf) != nullptr ? leaf : kNoTerm;
  });
  graph.close();
  budget.poll_or_throw();
  Symmetry symmetry(graph, budget);
  if (symmetry.orbit(left_root, symmetry.ample_effort()).size() == 1) return false;
  Array<TermId> copies(budget, left.store.size());
  for (const auto [from, to] : symmetry.generators()[0]) {
    budget.poll();
    if (left_root < from && from < right_root)
      copies[from - left_root - 1] = right.originals[to - right_root - 1];
  }
  for (size_t i = 0; i < patterns.size(); ++i) {
    budget.step_or_throw();
    if (!matcher.match(patterns[i], copies[left.terms[i]])) return false;
  }
  return true;
}

}  // namespace

bool match_as_copy(const Goal& patterns, const Goal& targets, Matcher& matcher, Budget& budget) {
  const size_t mark = matcher.mark();
  const auto matches = [&](TermId pattern, TermId target) {
    return matcher.match(pattern, target);
  };
  if (std::equal(patterns.begin(), patterns.end(), targets.begin(), targets.end(), matches))
    return true;
  matcher.undo(mark);
  if (match_by_symmetry(patterns, targets, matcher, budget)) return true;
  matcher.undo(mark);
  return false;
}

}  // namespace generalize
