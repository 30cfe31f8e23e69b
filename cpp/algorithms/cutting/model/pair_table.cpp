#include "algorithms/cutting/model/pair_table.h"

#include <algorithm>
#include <numeric>

#include "base/containers/polled.h"
#include "base/techniques.h"
#include "terms/forms.h"

namespace generalize::cutting {
namespace {

using Entry = PairTable::Entry;
using Form = PairTable::Form;
using Site = PairTable::Site;

// Building takes a step of the budget for every so many items.
void count_item(size_t count, Budget& budget) {
  constexpr size_t kItemsPerStep = 128;
  if (count % kItemsPerStep != 0) return;
  budget.step_or_throw(16 * kItemsPerStep);
  // Items are numbered in 32 bits, so past that no memory limit is enough.
  const Lease refusal(budget, count > PairTable::kNone / 4 ? kHopelessSize : 0);
}

// Finds the sites, their forms and the candidates, by a walk in post-order.
class GraphBuilder {
 public:
  GraphBuilder(PairTable& table, Budget& budget)
      : table_(table),
        store_(table.problem.store),
        criteria_(table.problem.criteria),
        budget_(budget),
        forms_(store_, budget),
        site_of_(budget),
        numbers_{Numbering(budget), Numbering(budget)},
        frames_(budget),
        results_(budget),
        taus_(budget),
        form_taus_(budget) {}

  // Adds a candidate for each possible form of the match. Until add_entries() runs, its
  // `first_entry` and `end_entry` are a range of table_.children.
  void add_candidates(Match match) {
    const TermPair root = table_.problem.literals(match);
    frames_.push_back({root, forms_.of(root.right), 0, 0});
    while (frames_.size() > 1 || !is_walked(frames_[0])) advance();
    const uint32_t own = add_forms();
    for (uint32_t k = own; k < table_.forms.size(); ++k) {
      const Form& form = table_.forms[k];
      const Value value = table_.counts_tau ? form.value : Value{table_.injective};
      table_.candidates.push_back({match, form.first_child, form.end_child, 1, value});
    }
    table_.forms.resize(own);
    // The bound `most_value` adds up the best match of each left literal.
    if (match.left != last_left_) best_of_left_ = 0;
    last_left_ = match.left;
    const Value most = table_.counts_tau ? tau_ : Value{table_.injective};
    if (most > best_of_left_) {
      table_.most_value = add_values(table_.most_value, most - best_of_left_);
      best_of_left_ = most;
    }
    table_.term_counts = {numbers_[0].size(), numbers_[1].size()};
  }

 private:
  // A site whose arguments are being walked. Their sites lie on results_, form after form, with
  // kNone for a ground term that is paired with itself.
  struct Frame {
    TermPair pair;
    std::optional<Forms::List> forms;
    uint32_t form;
    uint32_t argument;
  };

  bool is_walked(const Frame& frame) const {
    return frame.form == frame.forms->size() || store_.arity(frame.pair.left) == 0;
  }

  void advance() {
    count_item(++items_, budget_);
    Frame& top = frames_.back();
    if (is_walked(top)) {
      const TermPair pair = top.pair;
      results_.push_back(add_site(pair, add_forms()));
      return;
    }
    const TermPair pair{store_.arg(top.pair.left, top.argument),
                        top.forms->arg(top.form, top.argument)};
    if (++top.argument == store_.arity(top.pair.left)) {
      top.argument = 0;
      ++top.form;
    }
    if (pair.left == pair.right && store_.is_ground(pair.left)) {
      results_.push_back(PairTable::kNone);
    } else if (const uint32_t* site = site_of_.find(pair.key())) {
      results_.push_back(*site);
    } else if (store_.same_functor(pair.left, pair.right)) {
      frames_.push_back({pair, forms_.of(pair.right), 0, 0});
    } else {
      tau_ = 0;
      results_.push_back(add_site(pair, table_.forms.size()));
    }
  }

  uint32_t add_site(TermPair terms, uint32_t first_form) {
    const bool may_cut = store_.same_functor(terms.left, terms.right)
                             ? chooses_cuts(criteria_)
                             : may_be_variable(table_.problem, terms);
    table_.sites.push_back({terms,
                            {numbers_[0](terms.left), numbers_[1](terms.right)},
                            first_form,
                            static_cast<uint32_t>(table_.forms.size()),
                            may_cut});
    taus_.push_back(tau_);
    return site_of_[terms.key()] = table_.sites.size() - 1;
  }

  // Ends the top frame. Gives the first of its forms, and leaves their highest τ in tau_.
  uint32_t add_forms() {
    const Frame frame = frames_.back();
    frames_.pop_back();
    const uint32_t arity = store_.arity(frame.pair.left);
    const size_t base = results_.size() - size_t{frame.forms->size()} * arity;
    const auto first = static_cast<uint32_t>(table_.forms.size());
    form_taus_.clear();
    tau_ = 0;
    for (size_t k = 0; k < frame.forms->size(); ++k) {
      add_form(frame.pair.left, results_.data() + base + k * arity);
    }
    results_.resize(base);
    if (!table_.injective && criteria_.measure == Measure::kTau) {
      // Nothing competes for terms, so an answer of the best τ takes the best forms.
      uint32_t kept = first;
      for (size_t k = 0; k < form_taus_.size(); ++k) {
        if (form_taus_[k] == tau_) table_.forms[kept++] = table_.forms[first + k];
      }
      table_.forms.resize(kept);
    }
    return first;
  }

  // Adds no form if one of its children has no way at all, or if two that must be cut clash.
  void add_form(TermId left, const uint32_t* args) {
    const auto first = static_cast<uint32_t>(table_.children.size());
    Value own = 1;
    Value below = 0;
    leaves_.clear();
    for (uint32_t i = 0; i < store_.arity(left); ++i) {
      budget_.poll();
      if (args[i] == PairTable::kNone) {
        own = add_values(own, store_.tau(store_.arg(left, i)));
        continue;
      }
      const Site& child = table_.sites[args[i]];
      if (child.form_count() == 0) {
        if (!child.may_cut || !leaves_.admits(child.terms)) return table_.children.resize(first);
        if (table_.injective) leaves_.add(child.terms);
      }
      below = add_values(below, taus_[args[i]]);
      table_.children.push_back(args[i]);
    }
    table_.forms.push_back(
        {first, static_cast<uint32_t>(table_.children.size()), table_.counts_tau ? own : 0});
    form_taus_.push_back(add_values(own, below));
    tau_ = std::max(tau_, form_taus_.back());
  }

  PairTable& table_;
  const TermStore& store_;
  const Criteria& criteria_;
  Budget& budget_;
  Forms forms_;
  FlatMap<uint32_t> site_of_;
  std::array<Numbering, 2> numbers_;
  Array<Frame> frames_;
  Array<uint32_t> results_;
  // It holds the highest τ that each site can have.
  Array<Value> taus_;
  Array<Value> form_taus_;
  Value tau_ = 0;
  VariableSet leaves_{true};
  size_t items_ = 0;
  uint32_t last_left_ = PairTable::kNone;
  Value best_of_left_ = 0;
};

// This holds without injectivity. If a site occurs only as a child of one other site, a cut at that
// parent serves the same literals with no more variables. So the child need never be cut.
void drop_dominated_cuts(PairTable& table, Budget& budget) {
  // A site with several parents gets this mark, and so does an argument of a literal.
  constexpr uint32_t kSeveral = PairTable::kNone - 1;
  Array<uint32_t> parents(budget, table.sites.size(), PairTable::kNone);
  const auto adopt = [&](const Form& form, uint32_t by) {
    budget.poll(4 + 4 * table.children_of(form).size());
    for (const uint32_t child : table.children_of(form)) {
      parents[child] = parents[child] == PairTable::kNone || parents[child] == by ? by : kSeveral;
    }
  };
  for (const auto& root : table.candidates) adopt({root.first_entry, root.end_entry, 0}, kSeveral);
  for (uint32_t n = 0; n < table.sites.size(); ++n) {
    for (const Form& form : table.forms_of(table.sites[n])) adopt(form, n);
  }
  size_t dropped = 0;
  const auto is_impossible = [&](uint32_t n) {
    budget.poll(4);
    return !table.sites[n].may_cut && table.sites[n].form_count() == 0;
  };
  for (uint32_t n = 0; n < table.sites.size(); ++n) {
    Site& site = table.sites[n];
    Form* forms = table.forms.data();
    site.end_form = std::remove_if(forms + site.first_form, forms + site.end_form,
                                   [&](const Form& form) {
                                     const Span<uint32_t> below = table.children_of(form);
                                     return std::any_of(below.begin(), below.end(), is_impossible);
                                   }) -
                    forms;
    // Children come first, so the parent will lose its forms that have become impossible.
    if (parents[n] < kSeveral) dropped += std::exchange(site.may_cut, false) ? 1 : 0;
  }
  budget.count(Technique::kDominatedCuts, dropped);
}

// The relaxation takes a repeat to be free, which weakens it. So a site is unfolded wherever it
// occurs if that adds only a few entries.
bool is_cheap_to_unfold(const TermStore& store, const Site& site) {
  constexpr Value kMostTau = 2;
  constexpr uint32_t kMostArity = 3;
  if (site.form_count() == 0) return true;
  const TermId term = site.terms.left;
  if (store.tau(term) > kMostTau || store.arity(term) > kMostArity) return false;
  for (uint32_t i = 0; i < store.arity(term); ++i) {
    if (store.arity(store.arg(term, i)) > kMostArity) return false;
  }
  return true;
}

// Unfolds each candidate into a tree of entries, as far as it meets no large site twice.
void add_entries(PairTable& table, Budget& budget) {
  // The last entry that was made for a site.
  struct Sighting {
    uint32_t candidate = PairTable::kNone;
    uint32_t owner;  // This entry has the expansion `parent`.
    uint32_t parent;
    uint16_t rank;
  };
  Array<Sighting> sightings(budget, table.sites.size());
  VariableSet leaves(true);
  for (uint32_t index = 0; index < table.candidates.size(); ++index) {
    PairTable::Candidate& candidate = table.candidates[index];
    const Form root{candidate.first_entry, candidate.end_entry, 0};
    leaves.clear();
    for (const uint32_t child : table.children_of(root)) {
      budget.poll();
      const Site& site = table.sites[child];
      if (table.injective && site.form_count() == 0) leaves.add(site.terms);
    }
    const auto add_children = [&](const Form& form, uint32_t owner, uint32_t parent) {
      for (const uint32_t child : table.children_of(form)) {
        count_item(table.entries.size() + 1, budget);
        const Site& site = table.sites[child];
        Sighting& last = sightings[child];
        bool repeat = false;
        if (last.candidate != index) {
          last = {index, owner, parent, 0};
        } else {
          // A site that must be cut adds nothing if the candidate, or this expansion, has it
          // already.
          const bool is_implied =
              site.form_count() == 0 && (last.parent == 0 || last.parent == parent);
          repeat = is_implied || last.rank == UINT16_MAX ||
                   !budget.uses(Technique::kUnfoldedRepeats) ||
                   !is_cheap_to_unfold(table.problem.store, site);
          if (!repeat) budget.count(Technique::kUnfoldedRepeats, 1);
          // Forms of one entry exclude each other, so they may share a link.
          const bool is_exclusive = last.owner == owner && last.parent != parent;
          if (!repeat)
            last = {index, owner, parent,
                    static_cast<uint16_t>(last.rank + (is_exclusive ? 0 : 1))};
        }
        table.entries.push_back({child,
                                 parent,
                                 candidate.expansions,
                                 {0, 0},
                                 last.rank,
                                 repeat,
                                 !leaves.admits(site.terms)});
        if (!repeat) candidate.expansions += site.form_count();
      }
    };
    candidate.first_entry = table.entries.size();
    add_children(root, PairTable::kNone, 0);
    for (uint32_t at = candidate.first_entry; at < table.entries.size(); ++at) {
      if (table.entries[at].repeat) continue;
      uint32_t expansion = table.entries[at].first_expansion;
      for (const Form& form : table.forms_of(table.sites[table.entries[at].site])) {
        add_children(form, at, expansion++);
      }
    }
    candidate.end_entry = table.entries.size();
  }
}

// Gives a link to each literal, site and rank. If a literal has just one entry there and its
// partner has several, the partner's link implies its own, which is left out. If both have one, the
// left link is kept.
void add_links(PairTable& table, Budget& budget) {
  struct Use {
    uint32_t entry;
    Match match;
  };
  struct Tally {
    uint32_t uses = 0;
    uint32_t link = 0;
  };
  const auto uses = Lists<Use>::gather(table.sites.size(), budget, [&](auto&& add) {
    for (const PairTable::Candidate& candidate : table.candidates) {
      for (uint32_t at = candidate.first_entry; at < candidate.end_entry; ++at) {
        budget.poll();
        const Entry& entry = table.entries[at];
        if (entry.repeat || entry.barred || !table.sites[entry.site].may_cut) continue;
        add(entry.site, Use{at, candidate.match});
      }
    }
  });
  Array<Tally> lefts(budget, table.problem.left.size());
  Array<Tally> rights(budget, table.problem.right.size());
  uint32_t next = 1;
  const auto link = [&](Span<Use> of_one_rank) {
    for (const Use& use : of_one_rank) lefts[use.match.left] = rights[use.match.right] = {};
    for (const Use& use : of_one_rank) {
      ++lefts[use.match.left].uses;
      ++rights[use.match.right].uses;
    }
    for (const Use& use : of_one_rank) {
      Tally& left = lefts[use.match.left];
      Tally& right = rights[use.match.right];
      if (left.link == 0 && (left.uses > 1 || right.uses == 1)) left.link = next++;
      if (right.link == 0 && right.uses > 1) right.link = next++;
      table.entries[use.entry].links = {left.link, right.link};
    }
  };
  Array<Use> sorted(budget);
  table.first_link.reserve(table.sites.size() + 1);
  table.first_link.push_back(next);
  for (uint32_t n = 0; n < table.sites.size(); ++n) {
    const auto rank = [&](const Use& use) { return table.entries[use.entry].rank; };
    budget.poll(16 + 16 * uses[n].size());
    if (std::none_of(uses[n].begin(), uses[n].end(), rank)) {
      link(uses[n]);
    } else {
      sorted.resize(uses[n].size());
      std::copy(uses[n].begin(), uses[n].end(), sorted.begin());
      polled_sort(sorted, budget, [&](const Use& use) { return pair_key(rank(use), use.entry); });
      for (const Use* first = sorted.begin(); first != sorted.end();) {
        const Use* end = first;
        while (end != sorted.end() && rank(*end) == rank(*first)) ++end;
        link({first, static_cast<size_t>(end - first)});
        first = end;
      }
    }
    table.first_link.push_back(next);
  }
}

void list_cuttable(PairTable& table, Budget& budget) {
  const auto by_term = Lists<uint32_t>::gather(table.term_counts[0], budget, [&](auto&& add) {
    polled_loop(table.sites.size(), budget, [&](size_t n) {
      if (table.sites[n].may_cut) add(table.sites[n].term_numbers[0], n);
    });
  });
  table.cuttable.reserve(by_term.item_count());
  for (uint32_t term = 0; term < by_term.size(); ++term) {
    budget.poll(4 + by_term[term].size());
    for (const uint32_t site : by_term[term]) table.cuttable.push_back(site);
  }
}

Value common_divisor_of_values(const PairTable& table) {
  Value divisor = 0;
  const auto divide = [&](const auto& items) {
    for (size_t i = 0; i < items.size() && divisor != 1; ++i)
      divisor = std::gcd(divisor, items[i].value);
  };
  divide(table.candidates);
  divide(table.forms);
  return std::max<Value>(divisor, 1);
}

}  // namespace

PairTable::PairTable(const Problem& solved, const Array<Block>& solved_blocks, Budget& budget)
    : problem(solved),
      blocks(solved_blocks),
      injective(solved.criteria.injective),
      counts_tau(injective && solved.criteria.measure == Measure::kTau),
      sites(budget),
      forms(budget),
      children(budget),
      entries(budget),
      candidates(budget),
      first_link(budget),
      cuttable(budget) {
  {
    CandidateMatches listed = list_candidates(problem, blocks, budget);
    required = std::move(listed.required);
    GraphBuilder builder(*this, budget);
    candidates.reserve(listed.matches.size());
    for (const Match match : listed.matches) builder.add_candidates(match);
  }
  if (!injective && chooses_cuts(problem.criteria) && budget.uses(Technique::kDominatedCuts))
    drop_dominated_cuts(*this, budget);
  add_entries(*this, budget);
  add_links(*this, budget);
  list_cuttable(*this, budget);
  if (counts_tau && budget.uses(Technique::kValueStep)) {
    value_step = common_divisor_of_values(*this);
    budget.count(Technique::kValueStep, value_step > 1 ? 1 : 0);
  }
}

std::pair<const PairTable::Form*, Value> PairTable::best_form(const Site& site,
                                                              const Value* values) const {
  std::pair<const Form*, Value> best{nullptr, kImpossible};
  for (const Form& form : forms_of(site)) {
    Value value = form.value;
    for (const uint32_t child : children_of(form)) {
      value = values[child] == kImpossible ? kImpossible : add_values(value, values[child]);
      if (value == kImpossible) break;
    }
    if (value > best.second) best = {&form, value};
  }
  return best;
}

}  // namespace generalize::cutting
