#include "support/list_brute_force.h"

#include <algorithm>
#include <set>

#include "support/equality.h"

namespace generalize::testing {
namespace {

void keep_best(const Criteria& criteria, Optimum score, Optimum& best) {
  if (score.value > best.value ||
      (score.value == best.value && criteria.min_vars && score.variables < best.variables))
    best = score;
}

class TupleScorer {
 public:
  TupleScorer(const TermStore& store, const Array<Goal>& goals, const Criteria& criteria)
      : store_(store), goals_(goals), criteria_(criteria), equality_(store) {}

  std::map<TupleChoice, Optimum> run() {
    choose_from(0, {{{}, 0}});
    return std::move(scores_);
  }

 private:
  // A variable is known by the classes of the terms that it stands for, and has a number.
  using Numbers = std::set<uint32_t>;
  // The generalizations of a tuple of terms, by their variables, each with its highest τ.
  using TermWays = std::map<Numbers, Value>;
  // Likewise for goals, by the variables of each component. Unless the answer must be connected,
  // all literals count as one component.
  using GoalWays = std::map<std::multiset<Numbers>, Value>;

  template <class Ways>
  static void note(Ways& ways, const typename Ways::key_type& way, Value tau) {
    Value& best = ways[way];
    best = std::max(best, tau);
  }

  bool may_coexist(const Numbers& some, const Numbers& others) const {
    if (!criteria_.injective) return true;
    for (const uint32_t one : some) {
      for (const uint32_t other : others) {
        for (size_t goal = 0; one != other && goal < goals_.size(); ++goal) {
          if (meanings_[one][goal] == meanings_[other][goal]) return false;
        }
      }
    }
    return true;
  }

  TermWays both(const TermWays& first, const TermWays& second) const {
    TermWays ways;
    for (const auto& [variables, tau] : first) {
      for (auto [more, more_tau] : second) {
        if (!may_coexist(variables, more)) continue;
        Numbers all = variables;
        all.insert(more.begin(), more.end());
        note(ways, all, tau + more_tau);
      }
    }
    return ways;
  }

  // `forms` has the arguments of the first few terms, and the others take each of their forms.
  void expand(const Goal& terms, Array<Goal>& forms, TermWays& ways) {
    if (forms.size() < terms.size()) {
      const TermId term = terms[forms.size()];
      for (const auto& [symbol, args] : rewritings(store_, root_of(store_, term))) {
        if (store_.is_variable(term) || symbol != store_.symbol(terms[0])) continue;
        forms.push_back(args);
        expand(terms, forms, ways);
        forms.pop_back();
      }
      return;
    }
    TermWays of_forms{{{}, 1}};
    for (size_t i = 0; i < forms[0].size(); ++i) {
      Goal args;
      for (const Goal& form : forms) args.push_back(form[i]);
      of_forms = both(of_forms, ways_of(args, false));
    }
    for (const auto& [variables, tau] : of_forms) note(ways, variables, tau);
  }

  const TermWays& ways_of(const Goal& terms, bool is_literal) {
    if (const auto seen = known_.find({terms, is_literal}); seen != known_.end())
      return seen->second;
    TermWays ways;
    Unleased<Goal> forms{root_of(store_, terms[0]).second};
    if (!store_.is_variable(terms[0])) expand(terms, forms, ways);
    Goal classes;
    for (const TermId term : terms) classes.push_back(equality_.class_of(term));
    const bool is_constant = store_.is_ground(terms[0]) &&
                             std::equal(classes.begin() + 1, classes.end(), classes.begin());
    const bool may_cut = criteria_.relation == Relation::kSubstitution ||
                         std::all_of(terms.begin(), terms.end(),
                                     [&](TermId term) { return store_.is_variable(term); });
    if (is_constant && criteria_.connected) {
      ways = {{{}, store_.tau(terms[0])}};
    } else if (may_cut && !is_literal) {
      const auto number = static_cast<uint32_t>(
          std::find(meanings_.begin(), meanings_.end(), classes) - meanings_.begin());
      if (number == meanings_.size()) meanings_.push_back(classes);
      const bool matters = criteria_.injective || criteria_.min_vars || criteria_.connected;
      note(ways, matters ? Numbers{number} : Numbers{}, 0);
    }
    return known_[{terms, is_literal}] = ways;
  }

  GoalWays with_literal(const GoalWays& before, const TermWays& literal) const {
    GoalWays ways;
    for (const auto& [components, tau] : before) {
      for (const auto& [variables, more_tau] : literal) {
        std::multiset<Numbers> after;
        Numbers own = variables;
        bool fits = true;
        for (const Numbers& component : components) {
          fits = fits && may_coexist(component, variables);
          const bool is_linked =
              !criteria_.connected ||
              std::find_first_of(component.begin(), component.end(), variables.begin(),
                                 variables.end()) != component.end();
          is_linked ? own.insert(component.begin(), component.end())
                    : void(after.insert(component));
        }
        after.insert(own);
        if (fits) note(ways, after, tau + more_tau);
      }
    }
    return ways;
  }

  void choose_from(uint32_t first, const GoalWays& ways) {
    for (const auto& [components, tau] : ways) {
      if (components.size() > 1) continue;
      const Optimum score{
          criteria_.measure == Measure::kSize ? static_cast<Value>(chosen_.size()) : tau,
          components.empty() ? 0 : components.begin()->size()};
      keep_best(criteria_, score, scores_.emplace(chosen_, score).first->second);
    }
    for (uint32_t position = first; position < goals_[0].size(); ++position)
      finish_tuple({position}, ways);
  }

  void finish_tuple(Unleased<uint32_t> tuple, const GoalWays& ways) {
    const size_t goal = tuple.size();
    if (goal == goals_.size()) {
      Goal literals;
      for (size_t k = 0; k < goal; ++k) literals.push_back(goals_[k][tuple[k]]);
      const GoalWays more = with_literal(ways, ways_of(literals, true));
      chosen_.push_back(tuple);
      if (!more.empty()) choose_from(tuple[0] + 1, more);
      chosen_.pop_back();
      return;
    }
    tuple.push_back(0);
    for (uint32_t& position = tuple.back(); position < goals_[goal].size(); ++position) {
      const auto blocks = [&](const Array<uint32_t>& other) {
        return criteria_.ordered ? other[goal] >= position : other[goal] == position;
      };
      if (std::none_of(chosen_.begin(), chosen_.end(), blocks)) finish_tuple(tuple, ways);
    }
  }

  const TermStore& store_;
  const Array<Goal>& goals_;
  const Criteria criteria_;
  Equality equality_;
  Unleased<Goal> meanings_;
  std::map<std::pair<Goal, bool>, TermWays> known_;
  TupleChoice chosen_;
  std::map<TupleChoice, Optimum> scores_;
};

}  // namespace

std::map<TupleChoice, Optimum> score_all_tuples(const TermStore& store, const Array<Goal>& goals,
                                                const Criteria& criteria) {
  return TupleScorer(store, goals, criteria).run();
}

std::optional<Optimum> brute_force(const TermStore& store, const Array<Goal>& goals,
                                   const ListRequest& request) {
  std::optional<Optimum> best;
  for (uint32_t subset = 1; subset < 1U << goals.size(); ++subset) {
    Unleased<Goal> chosen;
    for (size_t goal = 0; goal < goals.size(); ++goal) {
      if ((subset >> goal & 1) != 0) chosen.push_back(goals[goal]);
    }
    if (chosen.size() < request.min_support.value_or(goals.size())) continue;
    const Unleased<uint32_t> heads(chosen.size(), 0);
    for (const auto& [tuples, score] : score_all_tuples(store, chosen, request.criteria)) {
      if (request.has_heads && (tuples.empty() || tuples[0] != heads)) continue;
      if (!best) best = score;
      keep_best(request.criteria, score, *best);
    }
  }
  return best;
}

}  // namespace generalize::testing
