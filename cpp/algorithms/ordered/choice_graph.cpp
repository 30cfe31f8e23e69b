#include "algorithms/ordered/choice_graph.h"

#include "algorithms/problem/weights.h"
#include "base/containers/polled.h"
#include "terms/forms.h"

namespace generalize::ordered {
namespace {

class GraphBuilder {
 public:
  GraphBuilder(const Problem& problem, ChoiceGraph& graph, Budget& budget)
      : problem_(problem),
        store_(problem.store),
        graph_(graph),
        budget_(budget),
        forms_(problem.store, budget),
        common_tau_(problem.store, budget),
        taus_(budget),
        pairs_(budget),
        places_(budget),
        variables_(budget),
        slots_{FlatMap<uint32_t>(budget), FlatMap<uint32_t>(budget)} {}

  void add(Match match) {
    places_.clear();
    pairs_.assign(1, problem_.literals(match));
    for (size_t next = 0; next < pairs_.size(); ++next) {
      for_each_expansion(
          pairs_[next],
          [&](TermPair child) {
            if (places_.insert(child.key(), {}).second) pairs_.push_back(child);
          },
          [] {});
    }
    // Arguments have lower ids than their parents, so the literals come last.
    polled_sort(pairs_, budget_, [](TermPair pair) { return pair.key(); });
    for (size_t k = 0; k < pairs_.size(); ++k) add_site(pairs_[k], match, k + 1 == pairs_.size());
    graph_.roots.push_back(graph_.sites.size() - 1);
  }

 private:
  static constexpr uint32_t kNone = ChoiceGraph::kNone;

  struct Place {
    uint32_t site = kNone;
    uint32_t parent = kNone;     // the one that counts it
    uint32_t expansion = kNone;  // the last that holds it
  };

  bool is_constant(TermPair pair) const {
    return pair.left == pair.right && store_.is_ground(pair.left);
  }
  bool may_lose_tau() const {
    return problem_.criteria.measure == Measure::kSize &&
           problem_.criteria.relation == Relation::kSubstitution;
  }

  // For each expansion, calls `child` on the pairs of arguments that need a site, and then `done`.
  // Only laws give a pair more than one.
  template <class Child, class Done>
  void for_each_expansion(TermPair pair, const Child& child, const Done& done) {
    budget_.poll_or_throw(32);
    if (!store_.same_functor(pair.left, pair.right)) return;
    if (is_constant(pair)) return done();
    const Forms::List forms = forms_.of(pair.right);
    const auto for_each_child = [&](uint32_t form, const auto& visit) {
      for (uint32_t i = 0; i < store_.arity(pair.left); ++i) {
        budget_.poll_or_throw();
        visit(TermPair{store_.arg(pair.left, i), forms.arg(form, i)});
      }
    };
    taus_.assign(forms.size(), 0);
    for (uint32_t form = 0; forms.size() > 1 && !may_lose_tau() && form < forms.size(); ++form) {
      for_each_child(
          form, [&](TermPair args) { taus_[form] = add_values(taus_[form], common_tau_(args)); });
    }
    const Value most = *std::max_element(taus_.begin(), taus_.end());
    for (uint32_t form = 0; form < forms.size(); ++form) {
      if (taus_[form] < most) continue;
      for_each_child(form, [&](TermPair args) {
        if (!is_constant(args)) child(args);
      });
      done();
    }
  }

  bool may_cut(TermPair pair) const {
    if (problem_.criteria.relation == Relation::kRenaming)
      return store_.is_variable(pair.left) && store_.is_variable(pair.right);
    return may_lose_tau() || !store_.same_functor(pair.left, pair.right);
  }

  void add_site(TermPair pair, Match match, bool is_literal) {
    const auto number = static_cast<uint32_t>(graph_.sites.size());
    Lists<ChoiceGraph::Arc>& expansions = graph_.expansions;
    ChoiceGraph::Site site{kNone, {}, expansions.size(), 0};
    for_each_expansion(
        pair,
        [&](TermPair child) {
          Place& place = places_[child.key()];
          assert(place.site < number);
          if (std::exchange(place.expansion, expansions.size()) == expansions.size()) return;
          if (place.parent == kNone) place.parent = number;
          expansions.add({place.site, place.parent == number});
        },
        [&] { expansions.close(); });
    site.end_expansion = expansions.size();
    if (!is_literal && may_cut(pair)) {
      site.variable = variables_(pair.key());
      if (site.variable == graph_.variables.size()) graph_.variables.push_back(pair);
      site.slots = {slot(site.variable, 0, match.left), slot(site.variable, 1, match.right)};
    }
    places_[pair.key()].site = number;
    graph_.sites.push_back(site);
  }

  uint32_t slot(uint32_t variable, uint32_t side, uint32_t literal) {
    const auto [number, is_new] =
        slots_[side].insert(pair_key(variable, literal), graph_.slots.size());
    if (is_new) graph_.slots.push_back({variable, side});
    return *number;
  }

  const Problem& problem_;
  const TermStore& store_;
  ChoiceGraph& graph_;
  Budget& budget_;
  Forms forms_;
  CommonTau common_tau_;
  Array<Value> taus_;      // by form
  Array<TermPair> pairs_;  // of the current link, as are the places
  FlatMap<Place> places_;
  Numbering variables_;
  std::array<FlatMap<uint32_t>, 2> slots_;
};

}  // namespace

ChoiceGraph::ChoiceGraph(const Problem& problem, Span<Link> links, Budget& budget)
    : sites(budget), expansions(budget), roots(budget), variables(budget), slots(budget) {
  GraphBuilder builder(problem, *this, budget);
  for (const Link& link : links) builder.add(link.match);
}

}  // namespace generalize::ordered
