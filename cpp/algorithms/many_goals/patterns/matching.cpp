// A kept literal has one partner, and a kept place faces a term with its functor, in one form. So
// at most one source of each place holds, and nothing else needs to say so.
#include "algorithms/many_goals/patterns/matching.h"

#include <algorithm>

#include "algorithms/problem/blocks.h"

namespace generalize::patterns {
namespace {

// Calls visit(run) for each run of items with one key.
template <class Item, class Key, class Visit>
void for_each_run(Span<Item> items, const Key& key, const Visit& visit) {
  for (const Item* first = items.begin(); first != items.end();) {
    const Item* last = first + 1;
    while (last != items.end() && key(*last) == key(*first)) ++last;
    visit(Span<Item>(first, last - first));
    first = last;
  }
}

}  // namespace

Encoding::Matching::Matching(Encoding& owner)
    : owner_(owner),
      problem_(owner.problem_),
      store_(problem_.store),
      places_(owner.places_),
      solver_(owner.solver_),
      budget_(owner.budget_),
      sources_(budget_) {}

Lists<Encoding::Source> Encoding::Matching::state(size_t other) {
  goal_ = owner_.viewpoint_.others[other];
  selection_ = owner_.selections_[other];
  state_partners();
  if (problem_.criteria.ordered) state_order();
  for (uint32_t place = 0; place < places_.all.size(); ++place) state_kept(place);
  assert(sources_.size() == places_.all.size());
  problem_.criteria.injective ? state_injectivity() : state_joins();
  return std::exchange(sources_, Lists<Source>(budget_));
}

// Gives each of the options a bit. Exactly one of them holds if the other two bits do, and else
// none.
void Encoding::Matching::choose_one(Bit condition, Bit selection, Array<Bit>& options) {
  if (options.size() == 1 && selection == sat::kTrue) {
    options[0] = condition;
    return;
  }
  for (Bit& option : options) {
    budget_.poll_or_throw();
    option = solver_.add_variable(true);
    solver_.add_clause({~option, condition});
    if (selection != sat::kTrue) solver_.add_clause({~option, selection});
  }
  solver_.add_at_most_one(options);
  clause_ = options;
  clause_.append({~condition, ~selection});
  solver_.add_clause(clause_);
}

void Encoding::Matching::state_partners() {
  const uint32_t reference = owner_.viewpoint_.reference;
  const Array<uint32_t>& own = owner_.classes_[reference];
  const Array<uint32_t>& theirs = owner_.classes_[goal_];
  constexpr uint32_t kFree = UINT32_MAX;
  Unleased<uint32_t> forced_with(theirs.size(), kFree);
  Unleased<bool> is_forced(own.size());
  for (size_t i = 0; i < problem_.forced[goal_].size(); ++i) {
    forced_with[problem_.forced[goal_][i]] = problem_.forced[reference][i];
    is_forced[problem_.forced[reference][i]] = true;
  }
  FlatMap<bool> forbidden(budget_);
  for (const Match match : problem_.forbidden)
    forbidden[(reference == 0 ? match : Match{match.right, match.left}).key()] = true;

  Unleased<uint32_t> partners;
  for (uint32_t literal = 0; literal < places_.positions.size(); ++literal) {
    budget_.poll_or_throw(theirs.size());
    const uint32_t position = places_.positions[literal];
    partners.clear();
    for (uint32_t partner = 0; partner < theirs.size(); ++partner) {
      if (theirs[partner] == own[position] &&
          forced_with[partner] == (is_forced[position] ? position : kFree) &&
          !forbidden.contains(pair_key(position, partner))) {
        partners.push_back(partner);
      }
    }
    bits_.resize(partners.size());
    choose_one(owner_.kept_[literal], selection_, bits_);
    for (size_t i = 0; i < partners.size(); ++i) sources_.add({partners[i], bits_[i]});
    sources_.close();
  }
  const Lists<Bit> takers = Lists<Bit>::gather(theirs.size(), budget_, [&](auto&& add) {
    for (uint32_t literal = 0; literal < sources_.size(); ++literal) {
      for (const Source source : sources_[literal]) add(source.target, source.bit);
    }
  });
  for (uint32_t partner = 0; partner < takers.size(); ++partner)
    solver_.add_at_most_one(takers[partner]);
}

// passed[j] says that a literal so far has a partner at position j or later.
void Encoding::Matching::state_order() {
  Unleased<Bit> passed(problem_.goals[goal_].size(), sat::kFalse);
  for (uint32_t literal = 0; literal < sources_.size(); ++literal) {
    const Span<Source> sources = sources_[literal];
    if (sources.empty()) continue;
    for (const Source source : sources) solver_.add_clause({~source.bit, ~passed[source.target]});
    for (uint32_t j = 0; j <= sources[sources.size() - 1].target; ++j) {
      budget_.poll_or_throw();
      const Bit before = std::exchange(passed[j], solver_.add_variable());
      solver_.add_clause({~before, passed[j]});
      if (j > 0) solver_.add_clause({~passed[j], passed[j - 1]});
    }
    for (const Source source : sources) solver_.add_clause({~source.bit, passed[source.target]});
  }
}

// It lists the sources of the place's arguments, which are the next places that have none.
void Encoding::Matching::state_kept(uint32_t number) {
  const Places::Place& place = places_.all[number];
  const bool is_literal = place.parent == Places::kNone;
  const uint32_t arity = places_.child_count(store_, place);
  if (below_.size() < arity) below_.resize(arity, Array<Source>(budget_));
  const Bit kept = owner_.kept_[number];
  // A source of such a place holds only if the place is kept.
  const Bit condition = is_literal || place.freedom == Places::Freedom::kKept ? sat::kTrue : kept;
  for (const Source source : sources_[number]) {
    budget_.poll_or_throw();
    const TermId term = is_literal ? problem_.goals[goal_][source.target] : source.target;
    if (place.freedom == Places::Freedom::kCut) {
      if (problem_.criteria.relation == Relation::kRenaming && !store_.is_variable(term))
        solver_.add_clause({~source.bit});
    } else if (place.depth == Places::Depth::kWhole ? term != place.term
                                                    : !store_.same_functor(place.term, term)) {
      solver_.add_clause({~source.bit, ~condition});
    } else if (arity > 0) {
      const Forms::List forms = owner_.forms_.of(term);
      bits_.resize(forms.size());
      choose_one(source.bit, condition, bits_);
      for (uint32_t form = 0; form < forms.size(); ++form) {
        for (uint32_t i = 0; i < arity; ++i) below_[i].push_back({forms.arg(form, i), bits_[form]});
      }
    }
  }
  for (uint32_t i = 0; i < arity; ++i) {
    const Places::Place& child = places_.all[place.first_child + i];
    const bool is_joined = !problem_.criteria.injective && !owner_.joins_.empty() &&
                           child.freedom != Places::Freedom::kKept;
    add_sources(below_[i], is_joined || places_.child_count(store_, child) > 0);
  }
}

// If it `merges`, the sources that have one target become one.
void Encoding::Matching::add_sources(Array<Source>& found, bool merges) {
  std::sort(found.begin(), found.end(), [](Source a, Source b) {
    return pair_key(a.target, a.bit.code) < pair_key(b.target, b.bit.code);
  });
  for_each_run<Source>(
      found, [](Source source) { return source.target; },
      [&](Span<Source> run) {
        if (!merges || run.size() == 1) {
          for (const Source source : run) sources_.add(source);
          return;
        }
        const Bit any = solver_.add_variable();
        clause_.assign(1, ~any);
        for (const Source source : run) {
          solver_.add_clause({~source.bit, any});
          clause_.push_back(source.bit);
        }
        solver_.add_clause(clause_);
        sources_.add({run[0].target, any});
      });
  sources_.close();
  found.clear();
}

// A term of the reference has one variable at most. Here that gets one image, and no other has it.
void Encoding::Matching::state_injectivity() {
  Array<Source> all_images(budget_);
  FlatMap<Bit> images(budget_);
  for (uint32_t term = 0; term < owner_.cuttable_.size(); ++term) {
    images.clear();
    bits_.clear();
    for (const uint32_t place : owner_.cuttable_[term]) {
      const Bit cut = owner_.cut_[place];
      const Bit condition = places_.all[place].freedom == Places::Freedom::kCut ? sat::kTrue : cut;
      for_each_run(
          sources_[place], [](Source source) { return source.target; },
          [&](Span<Source> run) {
            budget_.poll_or_throw();
            const auto [found, is_new] = images.insert(run[0].target, sat::kFalse);
            if (is_new)
              all_images.push_back(
                  {run[0].target, bits_.emplace_back(*found = solver_.add_variable())});
            const Bit image = *found;
            clause_.clear();
            clause_.append({~image, ~cut});
            for (const Source source : run) {
              solver_.add_clause({~source.bit, ~condition, image});
              clause_.push_back(source.bit);
            }
            solver_.add_clause(clause_);
          });
    }
    solver_.add_at_most_one(bits_);
  }
  std::sort(all_images.begin(), all_images.end(), [](Source a, Source b) {
    return pair_key(a.target, a.bit.code) < pair_key(b.target, b.bit.code);
  });
  for_each_run<Source>(
      all_images, [](Source image) { return image.target; },
      [&](Span<Source> run) {
        bits_.clear();
        for (const Source image : run) bits_.push_back(image.bit);
        solver_.add_at_most_one(bits_);
      });
}

// Joined places face the same term.
void Encoding::Matching::state_joins() {
  for (const Join& join : owner_.joins_) {
    if (solver_.is_fixed(~join.bit)) continue;
    const Span<Source> sides[] = {sources_[join.earlier], sources_[join.later]};
    const auto in_other = [&](size_t side, Source source) {
      const Span<Source> others = sides[1 - side];
      const Source* found = std::partition_point(
          others.begin(), others.end(), [&](Source other) { return other.target < source.target; });
      return found != others.end() && found->target == source.target ? found->bit : sat::kFalse;
    };
    budget_.poll_or_throw(16 * sides[0].size());
    if (std::all_of(sides[0].begin(), sides[0].end(),
                    [&](Source source) { return in_other(0, source) == sat::kFalse; })) {
      solver_.add_clause({~join.bit, ~selection_});
      continue;
    }
    for (const size_t side : {0, 1}) {
      for (const Source source : sides[side])
        solver_.add_clause({~join.bit, ~source.bit, in_other(side, source)});
    }
  }
}

}  // namespace generalize::patterns
