// A *site* is a tuple of subterms, one from each goal. It is cut, which makes it a variable, or
// expanded into the sites of its arguments. To expand a variable, each of those is cut if it can
// be, and otherwise expanded in turn, with a little backtracking. The new variables then get their
// own try. Each site is decided once: where one of its occurrences can be expanded, so can all.
#include "algorithms/many_goals/answers/deepening.h"

#include <algorithm>

#include "algorithms/many_goals/answers/instances.h"
#include "algorithms/problem/weights.h"
#include "base/containers/sequence_numbering.h"
#include "terms/forms.h"
#include "terms/matcher.h"

namespace generalize {
namespace {

// The backtracking below one variable seldom needs more than a few.
constexpr size_t kMostRetries = 1 << 10;

class Deepening {
 public:
  using Site = uint32_t;

  Deepening(TermStore& store, const Criteria& criteria, Budget& budget)
      : store_(store),
        criteria_(criteria),
        budget_(budget),
        numbers_(budget),
        terms_(budget),
        sites_(budget),
        children_(budget),
        taken_(budget),
        agenda_(budget),
        trail_(budget) {}

  void run(Generalization& general) {
    Array<Site> roots(budget_);
    Goal tuple(general.images.size());
    for (size_t i = 0; i < general.variables.size(); ++i) {
      for (size_t goal = 0; goal < tuple.size(); ++goal) tuple[goal] = general.images[goal][i];
      const Site site = roots.emplace_back(site_of(tuple));
      [[maybe_unused]] const bool fits = sites_[site].state != State::kOpen || cut(site);
      assert(fits);
    }
    // An expansion frees terms, which one that has been tried may have lacked.
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      for (size_t i = 0; i < trail_.size(); ++i) has_changed |= try_expanding(trail_[i]);
    }
    const Goal old = std::exchange(general.variables, {});
    for (Goal& images : general.images) images.clear();
    Goal replacements;
    for (const Site site : roots) replacements.push_back(build(site, general));
    general.literals = Instances(store_, old, replacements, budget_).of(general.literals);
    relist_variables(store_, general, budget_);
  }

 private:
  enum class State : uint8_t { kOpen, kCut, kExpanded, kConstant };
  static constexpr uint32_t kUnlisted = UINT32_MAX;
  struct Entry {
    State state;
    bool has_one_functor;
    uint32_t children = kUnlisted;  // a list of `children_`
    TermId built = kNoTerm;
  };
  struct Mark {
    size_t cursor;
    size_t agenda;
    size_t trail;
  };

  Site site_of(const Goal& terms) {
    budget_.poll(16 + 8 * terms.size());
    const Site site = numbers_(terms);
    if (site < sites_.size()) return site;
    for (const TermId term : terms) terms_.add(term);
    terms_.close();
    const auto agrees = [&](TermId term) { return store_.same_functor(terms[0], term); };
    const bool is_constant =
        store_.is_ground(terms[0]) && std::equal(terms.begin() + 1, terms.end(), terms.begin());
    sites_.push_back({is_constant ? State::kConstant : State::kOpen,
                      std::all_of(terms.begin(), terms.end(), agrees)});
    return site;
  }

  // The arguments of `term`, in the form that has the most in common with `model`.
  Goal best_form(TermId model, TermId term) {
    if (!forms_) forms_.emplace(store_, budget_);
    if (!common_tau_) common_tau_.emplace(store_, budget_);
    const Forms::List forms = forms_->of(term);
    std::pair<Value, uint32_t> best{-1, 0};
    for (uint32_t form = 0; form < forms.size(); ++form) {
      Value tau = 0;
      for (uint32_t i = 0; i < store_.arity(term); ++i)
        tau = add_values(tau, (*common_tau_)({store_.arg(model, i), forms.arg(form, i)}));
      if (tau > best.first) best = {tau, form};
    }
    return forms.args(best.second);
  }

  // It lasts until the next call.
  Span<Site> children(Site site) {
    if (sites_[site].children != kUnlisted) return children_[sites_[site].children];
    const Goal terms(terms_[site].begin(), terms_[site].end());
    Unleased<Goal> forms;
    if (has_forms(store_, terms[0])) {
      for (const TermId term : terms) forms.push_back(best_form(terms[0], term));
    }
    Goal args(terms.size());
    for (uint32_t i = 0; i < store_.arity(terms[0]); ++i) {
      for (size_t goal = 0; goal < args.size(); ++goal)
        args[goal] = forms.empty() || goal == 0 ? store_.arg(terms[goal], i) : forms[goal][i];
      children_.add(site_of(args));
    }
    sites_[site].children = children_.size();
    children_.close();
    return children_[sites_[site].children];
  }

  void set_cut(Site site, bool is_cut) {
    sites_[site].state = is_cut ? State::kCut : State::kOpen;
    variable_count_ = is_cut ? variable_count_ + 1 : variable_count_ - 1;
    for (uint32_t goal = 0; criteria_.injective && goal < terms_[site].size(); ++goal)
      taken_[pair_key(goal, terms_[site][goal])] = is_cut;
  }

  bool cut(Site site) {
    for (uint32_t goal = 0; criteria_.injective && goal < terms_[site].size(); ++goal) {
      const bool* is_taken = taken_.find(pair_key(goal, terms_[site][goal]));
      if (is_taken != nullptr && *is_taken) return false;
    }
    trail_.push_back(site);
    set_cut(site, true);
    return true;
  }

  void expand(Site site) {
    trail_.push_back(site);
    sites_[site].state = State::kExpanded;
    const Span<Site> below = children(site);
    agenda_.append(below.begin(), below.end());
  }

  void undo(Mark mark) {
    for (; trail_.size() > mark.trail; trail_.pop_back()) {
      if (sites_[trail_.back()].state == State::kCut) set_cut(trail_.back(), false);
      sites_[trail_.back()].state = State::kOpen;
    }
    agenda_.resize(mark.agenda);
  }

  bool try_expanding(Site variable) {
    budget_.poll();
    if (sites_[variable].state != State::kCut || !sites_[variable].has_one_functor) return false;
    const bool counts = criteria_.min_vars && criteria_.measure == Measure::kSize;
    const size_t most = counts ? variable_count_ : SIZE_MAX;
    const Mark start{0, 0, trail_.size()};
    agenda_.clear();
    set_cut(variable, false);
    expand(variable);
    if (settle(most)) return true;
    undo(start);
    set_cut(variable, true);
    return false;
  }

  // Decides the sites of the agenda, with at most `most` variables in all.
  bool settle(size_t most) {
    Unleased<Mark> could_expand;
    for (size_t cursor = 0, retries = 0; cursor < agenda_.size();) {
      budget_.poll();
      const Site site = agenda_[cursor++];
      if (sites_[site].state != State::kOpen) continue;
      const Mark before{cursor, agenda_.size(), trail_.size()};
      const bool is_cut = variable_count_ < most && cut(site);
      if (sites_[site].has_one_functor) {
        is_cut ? could_expand.push_back(before) : expand(site);
      } else if (!is_cut) {
        if (could_expand.empty() || ++retries > kMostRetries) return false;
        cursor = could_expand.back().cursor;
        undo(could_expand.back());
        could_expand.pop_back();
        expand(agenda_[cursor - 1]);
      }
    }
    return true;
  }

  // It adds each new variable to `general`.
  TermId build(Site root, Generalization& general) {
    Goal args;
    for (agenda_.assign(1, root); !agenda_.empty();) {
      budget_.poll(32);
      const Site site = agenda_.back();
      const size_t depth = agenda_.size();
      const TermId model = terms_[site][0];
      if (sites_[site].built != kNoTerm) {
        agenda_.pop_back();
      } else if (sites_[site].state == State::kConstant) {
        sites_[site].built = model;
      } else if (sites_[site].state == State::kCut) {
        sites_[site].built = general.variables.emplace_back(store_.new_variable());
        for (size_t goal = 0; goal < general.images.size(); ++goal)
          general.images[goal].push_back(terms_[site][goal]);
      } else {
        args.clear();
        for (const Site child : children(site))
          sites_[child].built == kNoTerm ? agenda_.push_back(child)
                                         : args.push_back(sites_[child].built);
        if (agenda_.size() == depth) sites_[site].built = store_.make(store_.symbol(model), args);
      }
    }
    return sites_[root].built;
  }

  TermStore& store_;
  const Criteria criteria_;
  Budget& budget_;
  std::optional<Forms> forms_;
  std::optional<CommonTau> common_tau_;
  SequenceNumbering numbers_;
  Lists<TermId> terms_;
  Array<Entry> sites_;
  Lists<Site> children_;
  FlatMap<bool> taken_;  // by goal and term, under injectivity
  size_t variable_count_ = 0;
  Array<Site> agenda_;
  Array<Site> trail_;
};

}  // namespace

void deepen(TermStore& store, const Criteria& criteria, Generalization& general, Budget& budget) {
  Deepening(store, criteria, budget).run(general);
}

// It starts with a variable for each whole literal.
Generalization generalize_tuples(TermStore& store, const Array<const Goal*>& goals,
                                 Array<Unleased<uint32_t>> partners, Budget& budget) {
  Generalization general;
  general.images.resize(goals.size());
  for (size_t goal = 0; goal < goals.size(); ++goal) {
    for (const uint32_t partner : partners[goal])
      general.images[goal].push_back((*goals[goal])[partner]);
  }
  while (general.variables.size() < partners[0].size())
    general.variables.push_back(store.new_variable());
  general.literals = general.variables;
  general.partners = std::move(partners);
  deepen(store, {}, general, budget);
  return general;
}

}  // namespace generalize
