#include "algorithms/many_goals/patterns/places.h"

#include <algorithm>
#include <functional>
#include <tuple>

namespace generalize::patterns {
namespace {

using Depth = Places::Depth;
using Freedom = Places::Freedom;

// A subterm of another goal that may come to face a place.
struct Facing {
  uint32_t other;
  uint32_t literal;
  TermId term;

  auto key() const { return std::tie(other, literal, term); }
  bool operator<(const Facing& next) const { return key() < next.key(); }
  bool operator==(const Facing& next) const { return key() == next.key(); }
};

class PlaceFinder {
 public:
  PlaceFinder(const ManyProblem& problem, const Viewpoint& viewpoint, Forms& forms, Places& places,
              Budget& budget)
      : problem_(problem),
        criteria_(problem.criteria),
        store_(problem.store),
        viewpoint_(viewpoint),
        forms_(forms),
        places_(places),
        budget_(budget),
        facings_(budget),
        slots_(budget),
        branches_(budget),
        branch_numbers_(budget),
        path_numbers_(budget),
        below_(budget),
        path_lease_(budget) {}

  void run(const Members& classes) {
    list_literals(classes);
    for (uint32_t number = 0; number < places_.all.size(); ++number) {
      budget_.poll_or_throw(64);
      settle(number);
    }
  }

 private:
  // A *slot* is a path and then an argument's position. A branch is a slot and a functor in it.
  struct Branch {
    Unleased<uint32_t> counts;
    uint32_t capacity = 0;
    bool all_agree = true;       // nothing else faces the slot
    TermId only_term = kNoTerm;  // if one term alone has the functor there
    uint32_t first_slot = Places::kNone;
  };

  // The slots of literals are their classes.
  void list_literals(const Members& classes) {
    const Array<uint32_t>& own = classes[viewpoint_.reference];
    const size_t count = own.empty() ? 0 : *std::max_element(own.begin(), own.end()) + 1;
    facings_ = Lists<Facing>::gather(count, budget_, [&](auto&& add) {
      for (uint32_t other = 0; other < viewpoint_.others.size(); ++other) {
        const uint32_t goal = viewpoint_.others[other];
        budget_.poll(4 * classes[goal].size());
        for (uint32_t i = 0; i < classes[goal].size(); ++i) {
          if (classes[goal][i] < count) add(classes[goal][i], {other, i, problem_.goals[goal][i]});
        }
      }
    });
    for (uint32_t position = 0; position < own.size(); ++position) {
      const TermId literal = problem_.goals[viewpoint_.reference][position];
      if (branch_for(own[position], literal).capacity == 0) continue;
      places_.all.push_back({literal, static_cast<uint32_t>(places_.all.size())});
      places_.positions.push_back(position);
      slots_.push_back(own[position]);
    }
  }

  Branch& branch_for(uint32_t slot, TermId term) {
    const uint32_t number = branch_numbers_(pair_key(slot, store_.symbol(term)));
    if (number < branches_.size()) return branches_[number];
    budget_.poll(64 + 4 * facings_[slot].size());
    path_lease_.grow(bytes_for(viewpoint_.others.size(), 3 * sizeof(uint32_t)));
    Branch& branch = branches_.emplace_back();
    branch.counts.resize(viewpoint_.others.size());
    const Facing* last = nullptr;
    for (const Facing& facing : facings_[slot]) {
      branch.all_agree &= store_.same_functor(term, facing.term);
      if (!store_.same_functor(term, facing.term)) continue;
      if (last == nullptr || last->other != facing.other || last->literal != facing.literal)
        ++branch.counts[facing.other];
      branch.only_term = last == nullptr || branch.only_term == facing.term ? facing.term : kNoTerm;
      last = &facing;
    }
    branch.capacity = capacity_among(branch.counts, viewpoint_.needed);
    return branch;
  }

  void list_slots(Branch& branch, uint32_t slot, TermId model) {
    branch.first_slot = facings_.size();
    for (uint32_t i = 0; i < store_.arity(model); ++i) {
      below_.clear();
      for (const Facing& facing : facings_[slot]) {
        if (!store_.same_functor(model, facing.term)) continue;
        const Forms::List forms = forms_.of(facing.term);
        budget_.poll_or_throw(8 * forms.size());
        for (uint32_t form = 0; form < forms.size(); ++form)
          below_.push_back({facing.other, facing.literal, forms.arg(form, i)});
      }
      // Forms would otherwise multiply the list at each level.
      if (has_forms(store_, model)) {
        std::sort(below_.begin(), below_.end());
        below_.erase(std::unique(below_.begin(), below_.end()), below_.end());
      }
      for (const Facing& facing : below_) facings_.add(facing);
      facings_.close();
    }
  }

  Depth depth_of(const Places::Place& place, const Branch& branch) const {
    const bool renames = criteria_.relation == Relation::kRenaming;
    if (place.parent == Places::kNone && !criteria_.injective && !criteria_.min_vars &&
        !criteria_.connected && (renames || criteria_.measure == Measure::kSize)) {
      return Depth::kTuple;
    }
    const bool is_whole = renames || branch.only_term == place.term || viewpoint_.others.empty();
    return is_whole && store_.is_ground(place.term) ? Depth::kWhole : Depth::kFunctor;
  }

  // A cut where all goals agree can only serve injectivity, or stand for several variables.
  Freedom freedom_of(const Places::Place& place, const Branch& branch) const {
    if (place.parent == Places::kNone) return Freedom::kEither;
    if (criteria_.relation == Relation::kRenaming) return Freedom::kKept;
    if (branch.capacity == 0) return Freedom::kCut;
    const bool may_save =
        criteria_.min_vars && criteria_.measure == Measure::kSize && store_.arity(place.term) > 1;
    const bool cut_may_help = place.depth != Depth::kWhole && (criteria_.injective || may_save);
    return branch.all_agree && !cut_may_help ? Freedom::kKept : Freedom::kEither;
  }

  Value weight_of(const Places::Place& place) const {
    if (criteria_.measure == Measure::kSize) return place.parent == Places::kNone ? 1 : 0;
    return place.depth == Depth::kFunctor ? 1 : checked(store_.tau(place.term));
  }

  void settle(uint32_t number) {
    Places::Place& place = places_.all[number];
    if (store_.is_variable(place.term)) {
      place.freedom = Freedom::kCut;
      return;
    }
    Branch& branch = branch_for(slots_[number], place.term);
    place.depth = depth_of(place, branch);
    place.freedom = freedom_of(place, branch);
    if (place.freedom == Freedom::kCut) return;
    // The size counts literals of a class alike. Whole terms of one path may differ in τ.
    const uint64_t key =
        criteria_.measure == Measure::kTau && place.depth == Depth::kWhole ? place.term : kNoTerm;
    place.path = path_numbers_(pair_key(static_cast<uint32_t>(&branch - branches_.data()), key));
    if (place.path == places_.paths.size())
      places_.paths.push_back({weight_of(place), branch.counts, branch.capacity});
    ++places_.paths[place.path].size;
    if (place.depth != Depth::kFunctor) return;
    if (branch.first_slot == Places::kNone) list_slots(branch, slots_[number], place.term);
    place.first_child = static_cast<uint32_t>(places_.all.size());
    const Places::Place parent = place;
    for (uint32_t i = 0; i < store_.arity(parent.term); ++i) {
      places_.all.push_back({store_.arg(parent.term, i), parent.literal, number});
      slots_.push_back(branch.first_slot + i);
    }
  }

  const ManyProblem& problem_;
  const Criteria& criteria_;
  const TermStore& store_;
  const Viewpoint& viewpoint_;
  Forms& forms_;
  Places& places_;
  Budget& budget_;
  Lists<Facing> facings_;  // by slot, and in order of goal and literal
  Array<uint32_t> slots_;  // by place
  Array<Branch> branches_;
  Numbering branch_numbers_;
  Numbering path_numbers_;
  Array<Facing> below_;
  Lease path_lease_;
};

}  // namespace

Places::Places(const ManyProblem& problem, const Members& classes, const Viewpoint& viewpoint,
               Forms& forms, Budget& budget)
    : all(budget), paths(budget) {
  PlaceFinder(problem, viewpoint, forms, *this, budget).run(classes);
}

uint32_t capacity_among(Array<uint32_t> counts, size_t needed) {
  if (needed == 0) return UINT32_MAX;
  std::nth_element(counts.begin(), counts.begin() + needed - 1, counts.end(), std::greater<>());
  return counts[needed - 1];
}

}  // namespace generalize::patterns
