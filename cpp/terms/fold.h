// Bottom-up walks over a term or a pair of terms, with an explicit stack: depth costs heap only.
#pragma once

#include <optional>

#include "base/containers/array.h"
#include "terms/term_store.h"

namespace generalize {

struct TermPair {
  TermId left;
  TermId right;

  uint64_t key() const { return uint64_t{left} << 32 | right; }
};

// Node is TermId or TermPair. An object keeps its stacks, so reuse it for many walks.
template <class Node, class Result>
class Fold {
 public:
  // `known(node)` gives a result, or nullopt to walk the node's arguments, left to right, and then
  // call `combine(node, results_of_arguments)`. To stay linear on terms that share subterms, let
  // `combine` remember what `known` returns next time.
  template <class Known, class Combine>
  Result run(const TermStore& store, Node root, Known&& known, Combine&& combine) {
    if (const std::optional<Result> result = known(root)) return *result;
    return expand(store, root, known, combine);
  }

  // As run(), but the root's arguments are walked without asking `known`.
  template <class Known, class Combine>
  Result expand(const TermStore& store, Node root, Known&& known, Combine&& combine) {
    return expand(store, root, known, combine,
                  [&](Node node, uint32_t i) { return arg(store, node, i); });
  }

  // As expand(), where `child_of(node, i)` says which terms go with argument i of the left one.
  template <class Known, class Combine, class ChildOf>
  Result expand(const TermStore& store, Node root, Known&& known, Combine&& combine,
                ChildOf&& child_of) {
    frames_.clear();
    results_.clear();
    Frame top{root, 0, arity(store, root)};
    for (;;) {
      if (top.next < top.arity) {
        const Node child = child_of(top.node, top.next++);
        if (const std::optional<Result> result = known(child)) {
          results_.push_back(*result);
        } else {
          frames_.push_back(top);
          top = {child, 0, arity(store, child)};
        }
        continue;
      }
      const size_t first = results_.size() - top.arity;
      const Result result = combine(top.node, results_.data() + first);
      if (frames_.empty()) return result;
      results_.resize(first);
      results_.push_back(result);
      top = frames_.back();
      frames_.pop_back();
    }
  }

 private:
  struct Frame {
    Node node;
    uint32_t next;
    uint32_t arity;
  };

  static uint32_t arity(const TermStore& store, TermId term) { return store.arity(term); }
  static uint32_t arity(const TermStore& store, TermPair pair) { return store.arity(pair.left); }
  static TermId arg(const TermStore& store, TermId term, uint32_t i) { return store.arg(term, i); }
  static TermPair arg(const TermStore& store, TermPair pair, uint32_t i) {
    return {store.arg(pair.left, i), store.arg(pair.right, i)};
  }

  PagedArray<Frame> frames_;
  Unleased<Result> results_;
};

}  // namespace generalize
