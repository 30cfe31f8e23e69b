#include "algorithms/many_goals/tuple_cuts.h"

#include <algorithm>
#include <iterator>
#include <numeric>

namespace generalize {
namespace {

// For the backtracking below one variable, which seldom needs more than a few visits.
constexpr uint64_t kEffortPerVariable = 1 << 12;

}  // namespace

TupleCuts::TupleCuts(const TermStore& store, const Criteria& criteria, Budget& budget)
    : store_(store),
      criteria_(criteria),
      budget_(budget),
      prefixes_(budget),
      nodes_(budget),
      terms_(budget),
      entries_(budget),
      children_(budget),
      taken_(budget),
      agenda_(budget),
      trail_(budget),
      choices_(budget),
      taus_(budget) {}

TupleCuts::Node TupleCuts::node(const Goal& terms) {
  budget_.poll(16 * terms.size());
  uint32_t prefix = UINT32_MAX;
  for (const TermId term : terms) prefix = prefixes_(pair_key(prefix, term));
  const Node found = nodes_(prefix);
  if (found < entries_.size()) return found;
  for (const TermId term : terms) terms_.add(term);
  terms_.close();
  const auto agrees = [&](TermId term) { return store_.same_functor(terms[0], term); };
  entries_.push_back({State::kOpen, std::all_of(terms.begin(), terms.end(), agrees), kUnlisted});
  return found;
}

bool TupleCuts::spend(uint64_t work) {
  budget_.poll(8 * work);
  effort_ = effort_ > work && (is_deepening_ || budget_.step()) ? effort_ - work : 0;
  return effort_ != 0;
}

// One ground term in all goals.
bool TupleCuts::is_constant(Node node) const {
  const Span<TermId> terms = terms_[node];
  return store_.is_ground(terms[0]) && std::equal(terms.begin() + 1, terms.end(), terms.begin());
}

// Lasts until the next call.
Span<TupleCuts::Node> TupleCuts::children(Node node) {
  assert(entries_[node].has_one_functor);
  if (entries_[node].children == kUnlisted) {
    Goal args(terms_[node].size());
    for (uint32_t i = 0; i < store_.arity(terms_[node][0]); ++i) {
      for (size_t goal = 0; goal < args.size(); ++goal)
        args[goal] = store_.arg(terms_[node][goal], i);
      children_.add(this->node(args));
    }
    entries_[node].children = children_.size();
    children_.close();
  }
  return children_[entries_[node].children];
}

bool TupleCuts::is_worth_cutting(Node node) {
  if (criteria_.relation == Relation::kRenaming) {
    return std::all_of(terms_[node].begin(), terms_[node].end(),
                       [&](TermId term) { return store_.is_variable(term); });
  }
  if (!entries_[node].has_one_functor || criteria_.injective) return true;
  if (criteria_.measure == Measure::kTau) return false;
  // To save a variable, it must stand for two.
  const Span<Node> below = children(node);
  return std::count_if(below.begin(), below.end(), [&](Node n) { return !is_constant(n); }) > 1;
}

void TupleCuts::set_cut(Node node, bool is_cut) {
  entries_[node].state = is_cut ? State::kCut : State::kOpen;
  variable_count_ = is_cut ? variable_count_ + 1 : variable_count_ - 1;
  for (size_t goal = 0; criteria_.injective && goal < terms_[node].size(); ++goal)
    taken_[pair_key(goal, terms_[node][goal])] = is_cut;
}

bool TupleCuts::cut(Node node) {
  for (size_t goal = 0; criteria_.injective && goal < terms_[node].size(); ++goal) {
    const bool* is_taken = taken_.find(pair_key(goal, terms_[node][goal]));
    if (is_taken != nullptr && *is_taken) return false;
  }
  trail_.push_back(node);
  set_cut(node, true);
  return true;
}

void TupleCuts::schedule_children(Node node) {
  for (const Node child : children(node)) {
    budget_.poll();
    if (!is_constant(child)) agenda_.push_back(child);
  }
}

void TupleCuts::expand(Node node) {
  trail_.push_back(node);
  entries_[node].state = State::kExpanded;
  schedule_children(node);
}

void TupleCuts::undo(const Mark& mark) {
  for (; trail_.size() > mark.trail; trail_.pop_back()) {
    budget_.poll();
    if (entries_[trail_.back()].state == State::kCut) set_cut(trail_.back(), false);
    entries_[trail_.back()].state = State::kOpen;
  }
  cursor_ = mark.cursor;
  agenda_.resize(mark.agenda);
  choices_.resize(mark.choices);
}

// Decides the agenda, cuts first, and backtracks to all but the first `floor` choices.
bool TupleCuts::settle(size_t floor) {
  while (cursor_ < agenda_.size()) {
    const Node node = agenda_[cursor_++];
    if (!spend(terms_[node].size())) return false;
    if (entries_[node].state != State::kOpen) continue;
    const Mark before = mark();
    const bool is_cut = is_worth_cutting(node) && cut(node);
    if (!entries_[node].has_one_functor) {
      if (!is_cut && !retry(floor)) return false;
    } else if (is_cut) {
      choices_.push_back(before);
    } else {
      expand(node);
    }
  }
  return true;
}

bool TupleCuts::retry(size_t floor) {
  if (choices_.size() == floor) return false;
  undo(Mark(choices_.back()));
  expand(agenda_[cursor_ - 1]);
  return true;
}

bool TupleCuts::first_way(Node literals) {
  schedule_children(literals);
  return settle(choices_.size());
}

void TupleCuts::load(const Array<Node>& literals, const Array<Node>& variables) {
  undo({});
  for (const Node variable : variables) {
    budget_.poll();
    [[maybe_unused]] const bool is_cut = cut(variable);
    assert(is_cut);
  }
  for (const Node tuple : literals) schedule_children(tuple);
  for (; cursor_ < agenda_.size(); ++cursor_) {
    if (entries_[agenda_[cursor_]].state == State::kOpen) expand(agenda_[cursor_]);
  }
}

void TupleCuts::deepen() {
  is_deepening_ = true;
  // An expansion frees terms, which one that has been tried may have lacked.
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < trail_.size(); ++i) {
      budget_.poll();
      const Node node = trail_[i];
      if (entries_[node].state != State::kCut || !entries_[node].has_one_functor) continue;
      const size_t most = criteria_.min_vars ? variable_count_ : SIZE_MAX;
      allow(kEffortPerVariable + pairs_of(terms_[node].size(), children(node).size()));
      const Mark start = mark();
      set_cut(node, false);
      expand(node);
      bool found = settle(start.choices);
      while (found && variable_count_ > most) found = next_way(start);
      changed = changed || found;
      if (found) continue;
      undo(start);
      set_cut(node, true);
    }
  }
  is_deepening_ = false;
}

Array<TupleCuts::Node> TupleCuts::variables() const {
  budget_.poll(trail_.size());
  Array<Node> nodes;
  std::copy_if(trail_.begin(), trail_.end(), std::back_inserter(nodes),
               [&](Node node) { return entries_[node].state == State::kCut; });
  return nodes;
}

// `variable(node)` gives the result of a cut, and `combine(node, results)` that of an expansion,
// or of a constant, which gets no results. The root is a literal, and so never a variable.
template <class Result, class Variable, class Combine>
Result TupleCuts::fold(Node root, FlatMap<Result>& done, const Variable& variable,
                       const Combine& combine) {
  Array<Result> results;
  for (Array<Node> pending{root};;) {
    budget_.poll(32);
    const Node node = pending.back();
    const size_t depth = pending.size();
    if (depth > 1 && done.contains(node)) {
      pending.pop_back();
      continue;
    }
    results.clear();
    const bool is_variable = depth > 1 && entries_[node].state == State::kCut;
    if (!is_variable && !is_constant(node)) {
      for (const Node child : children(node)) {
        const Result* known = done.find(child);
        known != nullptr ? results.push_back(*known) : pending.push_back(child);
      }
      if (pending.size() > depth) continue;
    }
    const Result result = is_variable ? variable(node) : combine(node, results);
    if (depth == 1) return result;
    done[node] = result;
  }
}

Value TupleCuts::tau(Node literals) {
  taus_.clear();
  return fold(
      literals, taus_, [](Node) { return Value{0}; },
      [&](Node node, const Array<Value>& below) {
        if (below.empty()) return store_.tau(terms_[node][0]);
        return std::accumulate(below.begin(), below.end(), Value{1}, add_values);
      });
}

Goal TupleCuts::build(TermStore& store, const Array<Node>& literals, bool keep_shared) {
  const auto variable = [&](Node node) {
    const Span<TermId> terms = terms_[node];
    const bool keep = keep_shared && std::equal(terms.begin() + 1, terms.end(), terms.begin());
    return keep && store.is_variable(terms[0]) ? terms[0] : store.new_variable();
  };
  const auto combine = [&](Node node, const Goal& args) {
    const TermId model = terms_[node][0];
    return args.empty() ? model : store.make(store.symbol(model), args);
  };
  FlatMap<TermId> done(budget_);
  Goal built;
  for (const Node tuple : literals) built.push_back(fold(tuple, done, variable, combine));
  return built;
}

}  // namespace generalize
