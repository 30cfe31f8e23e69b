// Where a generalization of many goals has its variables, with a way back from each choice.
//
// A node is a tuple of subterms, one from each goal. It is cut, which makes it a variable, or
// expanded into the tuples of its arguments. Each node is decided once, for all its occurrences:
// where one of them can be expanded, so can the others, with no further variable.
#pragma once

#include "algorithms/problem/problem.h"
#include "base/containers/lists.h"

namespace generalize {

class TupleCuts {
 public:
  using Node = uint32_t;
  struct Mark {
    size_t cursor;
    size_t agenda;
    size_t trail;
    size_t choices;
  };

  TupleCuts(const TermStore& store, const Criteria& criteria, Budget& budget);

  Node node(const Goal& terms);

  // The searches give up after so much more work, in visits to a term, or at a limit.
  void allow(uint64_t effort) { effort_ = effort; }
  // False once they have.
  bool spend(uint64_t work);

  // Enumerate the ways to generalize a tuple of literals, given those before it. `start` is the
  // mark from before the first way. After the last, undo() to it.
  bool first_way(Node literals);
  bool next_way(const Mark& start) { return retry(start.choices) && settle(start.choices); }
  Mark mark() const { return {cursor_, agenda_.size(), trail_.size(), choices_.size()}; }
  void undo(const Mark& mark);

  // Starts over from a valid answer.
  void load(const Array<Node>& literals, const Array<Node>& variables);
  // Expands variables until none can be without breaking injectivity or, under min_vars, adding to
  // their number. It goes on after a limit. No search may follow without a load().
  void deepen();

  size_t variable_count() const { return variable_count_; }
  Array<Node> variables() const;
  Value tau(Node literals);
  // `store` is the one that holds the goals.
  Goal build(TermStore& store, const Array<Node>& literals, bool keep_shared);

 private:
  enum class State : uint8_t { kOpen, kCut, kExpanded };
  struct Entry {
    State state;
    bool has_one_functor;
    uint32_t children;  // a list of children_, or kUnlisted
  };
  static constexpr uint32_t kUnlisted = UINT32_MAX;

  bool is_constant(Node node) const;
  Span<Node> children(Node node);
  bool is_worth_cutting(Node node);
  bool cut(Node node);
  void set_cut(Node node, bool is_cut);
  void expand(Node node);
  void schedule_children(Node node);
  bool settle(size_t floor);
  bool retry(size_t floor);
  template <class Result, class Variable, class Combine>
  Result fold(Node root, FlatMap<Result>& done, const Variable& variable, const Combine& combine);

  const TermStore& store_;
  Criteria criteria_;
  Budget& budget_;
  uint64_t effort_ = UINT64_MAX;
  bool is_deepening_ = false;
  Numbering prefixes_;
  Numbering nodes_;
  Lists<TermId> terms_;
  Array<Entry> entries_;
  Lists<Node> children_;
  FlatMap<bool> taken_;  // by goal and term, under injectivity
  size_t variable_count_ = 0;

  Array<Node> agenda_;  // the nodes before the cursor are decided
  size_t cursor_ = 0;
  Array<Node> trail_;
  Array<Mark> choices_;  // each from just before a cut that could be an expansion
  FlatMap<Value> taus_;
};

}  // namespace generalize
