#include "algorithms/many_goals/patterns/encoding.h"

#include <algorithm>

#include "algorithms/many_goals/patterns/matching.h"
#include "base/containers/sequence_numbering.h"

namespace generalize::patterns {

using sat::kFalse;
using sat::kTrue;

Encoding::Encoding(const ManyProblem& problem, const Members& classes, const Viewpoint& viewpoint,
                   sat::Solver& solver, Budget& budget)
    : problem_(problem),
      classes_(classes),
      viewpoint_(viewpoint),
      solver_(solver),
      budget_(budget),
      forms_(problem.store, budget),
      places_(problem, classes, viewpoint, forms_, budget),
      kept_(budget),
      cut_(budget),
      cuttable_(budget),
      joins_(budget) {
  state_pattern();
  list_joins();
  Matching matching(*this);
  for (size_t other = 0; other < viewpoint.others.size(); ++other)
    sources_.push_back(matching.state(other));
  if (problem.criteria.connected) forbid_constant_variables();
}

void Encoding::state_pattern() {
  const size_t spare = viewpoint_.others.size() - viewpoint_.needed;
  Unleased<Bit> left_out;
  for (size_t i = 0; i < viewpoint_.others.size(); ++i)
    left_out.push_back(~selections_.emplace_back(spare == 0 ? kTrue : solver_.add_variable(true)));
  if (spare > 0) solver_.add_clause({~sat::Counter(left_out).at_least(spare + 1, solver_)});

  for (const Places::Place& place : places_.all) {
    const Bit reached = place.parent == Places::kNone ? kTrue : kept_[place.parent];
    if (place.parent == Places::kNone || place.freedom != Places::Freedom::kEither) {
      const bool is_cut = place.freedom == Places::Freedom::kCut;
      kept_.push_back(place.parent == Places::kNone ? solver_.add_variable(true)
                      : is_cut                      ? kFalse
                                                    : reached);
      cut_.push_back(is_cut ? reached : kFalse);
      continue;
    }
    const Bit kept = kept_.emplace_back(solver_.add_variable(true));
    const Bit cut = cut_.emplace_back(solver_.add_variable());
    solver_.add_clause({~reached, kept, cut});
    solver_.add_clause({~kept, ~cut});
    for (const Bit either : {kept, cut}) solver_.add_clause({~either, reached});
  }
  const Array<uint32_t>& positions = places_.positions;
  for (const uint32_t position : problem_.forced[viewpoint_.reference]) {
    const uint32_t* found = std::lower_bound(positions.begin(), positions.end(), position);
    solver_.add_clause({found != positions.end() && *found == position
                            ? kept_[found - positions.begin()]
                            : kFalse});
  }
}

// Under injectivity, two places that are cut and have one term are joined in any case.
void Encoding::list_joins() {
  Numbering terms(budget_);
  for (uint32_t place = 0; place < cut_.size(); ++place) {
    if (cut_[place] != kFalse) terms(places_.all[place].term);
  }
  cuttable_ = Lists<uint32_t>::gather(terms.size(), budget_, [&](auto&& add) {
    for (uint32_t place = 0; place < cut_.size(); ++place) {
      if (cut_[place] != kFalse) add(terms(places_.all[place].term), place);
    }
  });
  const Criteria& criteria = problem_.criteria;
  const bool saves_variables = criteria.min_vars && !criteria.injective;
  if (!saves_variables && !criteria.connected) return;
  for (uint32_t term = 0; term < cuttable_.size(); ++term) {
    const Span<uint32_t> alike = cuttable_[term];
    for (const uint32_t& later : alike) {
      for (const uint32_t earlier : Span<uint32_t>(alike.begin(), &later - alike.begin())) {
        budget_.poll_or_throw();
        if (!saves_variables && places_.all[earlier].literal == places_.all[later].literal)
          continue;
        const Bit bit =
            joins_.emplace_back(Join{earlier, later, solver_.add_variable(criteria.connected)}).bit;
        for (const uint32_t place : {earlier, later}) solver_.add_clause({~bit, cut_[place]});
      }
    }
  }
}

// A variable for one ground term of all goals would link literals that share nothing. Under laws,
// so would variables inside it, which another of its forms allows: a+b beside b+a.
void Encoding::forbid_constant_variables() {
  Unleased<Bit> clause;
  Array<Bit> has_variable = cut_;
  for (auto place = static_cast<uint32_t>(cut_.size()); place-- > 0;) {
    const Places::Place& own = places_.all[place];
    if (!problem_.store.is_ground(own.term)) continue;
    const uint32_t arity = places_.child_count(problem_.store, own);
    if (arity > 0 && problem_.store.laws() != nullptr) {
      has_variable[place] = solver_.add_variable();
      solver_.add_clause({~cut_[place], has_variable[place]});
      for (uint32_t i = 0; i < arity; ++i)
        solver_.add_clause({~has_variable[own.first_child + i], has_variable[place]});
    }
    if (has_variable[place] == kFalse) continue;
    clause.assign(1, ~has_variable[place]);
    for (size_t other = 0; other < sources_.size(); ++other) {
      const Goal& goal = problem_.goals[viewpoint_.others[other]];
      for (const Source source : sources_[other][place]) {
        if ((own.parent == Places::kNone ? goal[source.target] : source.target) != own.term)
          clause.push_back(source.bit);
      }
    }
    solver_.add_clause(clause);
  }
}

// The places of a path are counted together, and those beyond its capacity are lost in any case.
// Clause learning would take exponential time to find that out.
Value Encoding::count_losses(sat::CoreGuided& search) {
  const Lists<Bit> losses = Lists<Bit>::gather(places_.paths.size(), budget_, [&](auto&& add) {
    for (uint32_t place = 0; place < kept_.size(); ++place) {
      if (places_.all[place].path != Places::kNone) add(places_.all[place].path, ~kept_[place]);
    }
  });
  const Criteria& criteria = problem_.criteria;
  // Every msg is then an lcg, and has as many literals of each class as there is room for.
  const bool fills_classes =
      !criteria.injective && !criteria.connected && !criteria.ordered && problem_.needs_all_goals();
  if (fills_classes) fill_classes();

  // Paths that are kept together, with the same counts, share one sum.
  SequenceNumbering numbers(budget_);
  Unleased<std::pair<uint32_t, Value>> sums;
  Unleased<uint32_t> key;
  Value most = 0;
  for (uint32_t number = 0; number < losses.size(); ++number) {
    const Places::Path& path = places_.paths[number];
    if (path.weight == 0) continue;
    most = add_values(most, multiply_values(path.weight, std::min(path.capacity, path.size)));
    key = path.counts;
    for (const Bit loss : losses[number]) key.push_back(loss.code);
    const uint32_t sum = numbers(key);
    if (sum == sums.size()) sums.push_back({number, 0});
    sums[sum].second = add_values(sums[sum].second, path.weight);
  }
  checked(most);
  for (const auto& [number, weight] : sums) {
    const Places::Path& path = places_.paths[number];
    if (path.capacity == 0) continue;
    const uint32_t fewest =
        path.counts.empty() ? path.size : *std::min_element(path.counts.begin(), path.counts.end());
    if (fewest >= path.size || path.size == 1) {
      for (const Bit loss : losses[number]) search.add_fault(loss, weight);
      continue;
    }
    const uint32_t lost = path.size - std::min(path.capacity, path.size);
    sat::Counter& counter = search.counter(search.add_faults(losses[number], lost, weight));
    for (size_t other = 0; other < path.counts.size(); ++other) {
      for (size_t count = lost + 1; count + path.counts[other] <= path.size; ++count)
        solver_.add_clause({~selections_[other], counter.at_least(count, solver_)});
    }
  }
  return most;
}

// A goal that has no literal of a class to spare must then give all of them.
void Encoding::fill_classes() {
  const Array<uint32_t>& own = classes_[viewpoint_.reference];
  Numbering numbers(budget_);
  for (const uint32_t position : places_.positions) numbers(own[position]);
  const Lists<uint32_t> members = Lists<uint32_t>::gather(numbers.size(), budget_, [&](auto&& add) {
    for (uint32_t literal = 0; literal < places_.positions.size(); ++literal)
      add(numbers(own[places_.positions[literal]]), literal);
  });
  Unleased<Bit> bits;
  for (uint32_t number = 0; number < members.size(); ++number) {
    const Span<uint32_t> literals = members[number];
    const Places::Path& path = places_.paths[places_.all[literals[0]].path];
    const size_t filled = std::min<size_t>(path.capacity, literals.size());
    bits.clear();
    for (const uint32_t literal : literals) bits.push_back(~kept_[literal]);
    solver_.add_clause({~sat::Counter(bits).at_least(literals.size() - filled + 1, solver_)});
    for (size_t other = 0; other < sources_.size(); ++other) {
      if (path.counts[other] > filled) continue;
      FlatMap<uint32_t> columns(budget_);
      Unleased<Unleased<Bit>> takers;
      for (const uint32_t literal : literals) {
        for (const Source source : sources_[other][literal]) {
          const auto [column, is_new] =
              columns.insert(source.target, static_cast<uint32_t>(takers.size()));
          (is_new ? takers.emplace_back() : takers[*column]).push_back(source.bit);
        }
      }
      for (const Array<Bit>& clause : takers) solver_.add_clause(clause);
    }
  }
}

// A place needs a variable of its own if it is cut, and joined to no earlier one.
void Encoding::count_variables(sat::CoreGuided& search) {
  const Join* join = joins_.begin();
  Unleased<Bit> clause;
  for (uint32_t term = 0; term < cuttable_.size(); ++term) {
    const Span<uint32_t> alike = cuttable_[term];
    if (problem_.criteria.injective) {
      const Bit used = alike.size() == 1 ? cut_[alike[0]] : solver_.add_variable();
      for (const uint32_t place : alike) solver_.add_clause({~cut_[place], used});
      search.add_fault(used, 1);
      continue;
    }
    search.add_fault(cut_[alike[0]], 1);
    for (const uint32_t place : Span<uint32_t>(alike.begin() + 1, alike.size() - 1)) {
      clause = {solver_.add_variable(), ~cut_[place]};
      for (; join != joins_.end() && join->later == place; ++join) clause.push_back(join->bit);
      solver_.add_clause(clause);
      search.add_fault(clause[0], 1);
    }
  }
}

}  // namespace generalize::patterns
