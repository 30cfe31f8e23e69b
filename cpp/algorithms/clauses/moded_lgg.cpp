// Both steps are forward chaining. Saturation takes a fact once the terms at its inputs are known,
// and then knows those at its outputs. The product does the same with pairs of literals and pairs
// of terms, so it never looks at a pair that the head does not lead to.
//
// A substitution keeps inputs bound. So a clause that obeys the modes and subsumes both bottom
// clauses maps into this part of their product: nothing of use is lost.
#include "algorithms/clauses/moded_lgg.h"

#include <cassert>

#include "algorithms/clauses/lgg.h"
#include "base/containers/lists.h"
#include "base/containers/polled.h"

namespace generalize {
namespace {

// Each literal of a body with each mode that it fits, by literal.
struct Fits {
  struct Fit {
    uint32_t mode;
    uint32_t position;
  };

  Fits(Syntax& syntax, const Array<Mode>& modes, const Goal& body)
      : all(syntax.budget), terms(syntax.budget) {
    Goal found;
    for (uint32_t position = 0; position < body.size(); ++position) {
      syntax.budget.poll();
      for (uint32_t mode = 0; mode < modes.size(); ++mode) {
        if (!modes[mode].fits(syntax, body[position], found)) continue;
        all.push_back({mode, position});
        for (const TermId term : found) terms.add(term);
        terms.close();
      }
    }
  }

  Array<Fit> all;
  Lists<TermId> terms;  // at the places of each
};

// Lists of fits, by what they wait for.
class Watchers {
 public:
  // `each(add)` calls add(key, fit), and is run twice.
  template <class Each>
  Watchers(Budget& budget, const Each& each) : keys_(budget) {
    each([&](uint64_t key, uint32_t /*fit*/) { keys_(key); });
    lists_ = Lists<uint32_t>::gather(keys_.size(), budget, [&](auto&& add) {
      each([&](uint64_t key, uint32_t fit) { add(keys_(key), fit); });
    });
  }

  Span<uint32_t> operator[](uint64_t key) const {
    const uint32_t* list = keys_.find(key);
    return list != nullptr ? lists_[*list] : Span<uint32_t>(nullptr, 0);
  }

 private:
  Numbering keys_;
  Lists<uint32_t> lists_;
};

template <class Visit>
void each_input(const Mode& mode, const Visit& visit) {
  for (uint32_t place = 0; place < mode.places.size(); ++place) {
    if (mode.places[place].role == Word::kInput) visit(place);
  }
}

class Saturation {
 public:
  Saturation(Syntax& syntax, const Array<Mode>& modes, const Goal& facts)
      : syntax_(syntax),
        budget_(syntax.budget),
        modes_(modes),
        facts_(facts),
        fits_(syntax, modes, facts),
        missing_(count_inputs()),
        watchers_(budget_, [&](auto&& add) { each_typed_input(add); }),
        known_(budget_),
        variables_(budget_),
        ready_(budget_) {}

  BottomClause run(const Mode& head, TermId example, uint64_t depth) {
    for (uint32_t fit = 0; fit < missing_.size(); ++fit) {
      if (missing_[fit] == 0) ready_.push_back(fit);
    }
    Goal terms;
    head.fits(syntax_, example, terms);
    BottomClause bottom{{lift(head, terms, Word::kInput), {}}, {example, {}}};
    FlatMap<bool> seen(budget_);
    for (; depth > 0 && !ready_.empty(); --depth) {
      Array<uint32_t> layer = std::exchange(ready_, Array<uint32_t>(budget_));
      polled_sort(layer, budget_, [&](uint32_t fit) { return pair_key(fits_.all[fit].mode, fit); });
      for (const uint32_t fit : layer) {
        const auto [mode, position] = fits_.all[fit];
        if (facts_[position] == example) continue;
        const TermId literal = lift(modes_[mode], fits_.terms[fit], Word::kOutput);
        if (!seen.insert(literal, true).second) continue;
        bottom.lifted.body.push_back(literal);
        bottom.ground.body.push_back(facts_[position]);
      }
    }
    return bottom;
  }

 private:
  // A fact past the recall of its mode waits for one input more than it has.
  Array<uint32_t> count_inputs() {
    Array<uint32_t> counts(budget_, fits_.all.size());
    Numbering calls(budget_);
    FlatMap<uint64_t> answers(budget_);
    for (uint32_t fit = 0; fit < counts.size(); ++fit) {
      const Mode& mode = modes_[fits_.all[fit].mode];
      budget_.poll(16 * (1 + mode.places.size()));
      each_input(mode, [&](uint32_t /*place*/) { ++counts[fit]; });
      if (mode.recall == Mode::kAll) continue;
      uint32_t call = calls(pair_key(kNoTerm, fits_.all[fit].mode));
      each_input(mode,
                 [&](uint32_t place) { call = calls(pair_key(call, fits_.terms[fit][place])); });
      if (++answers[call] > mode.recall) ++counts[fit];
    }
    return counts;
  }

  template <class Add>
  void each_typed_input(const Add& add) {
    for (uint32_t fit = 0; fit < fits_.all.size(); ++fit) {
      const Mode& mode = modes_[fits_.all[fit].mode];
      budget_.poll(16 * (1 + mode.places.size()));
      each_input(mode, [&](uint32_t place) {
        add(pair_key(mode.places[place].type, fits_.terms[fit][place]), fit);
      });
    }
  }

  // The terms at the places of the role `gives` become known, and in the body those at -#Type too.
  // An input that only -#Type has given stays a constant, since no variable is bound to it.
  TermId lift(const Mode& mode, Span<TermId> terms, Word gives) {
    const bool is_body = gives == Word::kOutput;
    const auto typed = [&](size_t i) { return pair_key(mode.places[i].type, terms[i]); };
    Goal lifted(terms.begin(), terms.end());
    for (size_t i = 0; i < terms.size(); ++i) {
      const ModePlace& place = mode.places[i];
      if (place.is_constant() || (is_body && place.role == Word::kInput && !known_[typed(i)]))
        continue;
      const auto [variable, is_new] = variables_.insert(typed(i), kNoTerm);
      if (is_new) *variable = syntax_.store.new_variable();
      lifted[i] = *variable;
    }
    for (size_t i = 0; i < terms.size(); ++i) {
      const Word role = mode.places[i].role;
      if (role == gives || (is_body && role == Word::kConstantOutput))
        know(typed(i), role == gives);
    }
    return mode.fill(syntax_, lifted);
  }

  void know(uint64_t typed, bool as_variable) {
    const auto [is_bound, is_new] = known_.insert(typed, false);
    *is_bound = *is_bound || as_variable;
    if (!is_new) return;
    for (const uint32_t fit : watchers_[typed]) {
      budget_.poll();
      if (--missing_[fit] == 0) ready_.push_back(fit);
    }
  }

  Syntax& syntax_;
  Budget& budget_;
  const Array<Mode>& modes_;
  const Goal& facts_;
  Fits fits_;
  Array<uint32_t> missing_;  // for each fit, its inputs that are not known yet
  Watchers watchers_;        // by type and term, as are the next two
  FlatMap<bool> known_;      // true once its variable is bound
  FlatMap<TermId> variables_;
  Array<uint32_t> ready_;
};

class OutwardProduct {
 public:
  OutwardProduct(Syntax& syntax, const Array<Mode>& modes, const Clause& left, const Clause& right)
      : budget_(syntax.budget),
        modes_(modes),
        left_(syntax, modes, left.body),
        right_(syntax, modes, right.body),
        left_watchers_(budget_,
                       [&](auto&& add) {
                         each_wait(left_, [&](uint32_t fit, TermId term) { add(term, fit); });
                       }),
        right_watchers_(budget_,
                        [&](auto&& add) {
                          each_wait(right_, [&](uint32_t fit, TermId term) {
                            add(pair_key(right_.all[fit].mode, term), fit);
                          });
                        }),
        known_(budget_),
        queue_(budget_),
        paired_(budget_) {
    know({kNoTerm, kNoTerm});
  }

  void know(TermPair pair) {
    if (known_.insert(pair_key(pair.left, pair.right), true).second) queue_.push_back(pair);
  }

  void run(const AddPair& add) {
    for (size_t next = 0; next < queue_.size(); ++next) {
      const TermPair known = queue_[next];
      for (const uint32_t left : left_watchers_[known.left]) {
        budget_.poll();
        for (const uint32_t right : right_watchers_[pair_key(left_.all[left].mode, known.right)])
          try_pair(left, right, add);
      }
    }
  }

 private:
  // A fit with no input waits for kNoTerm, which is known from the start.
  template <class Visit>
  void each_wait(const Fits& fits, const Visit& visit) {
    for (uint32_t fit = 0; fit < fits.all.size(); ++fit) {
      budget_.poll(16 * (1 + fits.terms[fit].size()));
      bool has_input = false;
      each_input(modes_[fits.all[fit].mode], [&](uint32_t place) {
        has_input = true;
        visit(fit, fits.terms[fit][place]);
      });
      if (!has_input) visit(fit, kNoTerm);
    }
  }

  void try_pair(uint32_t left, uint32_t right, const AddPair& add) {
    const Span<TermId> lefts = left_.terms[left];
    const Span<TermId> rights = right_.terms[right];
    budget_.poll(16 * (1 + lefts.size()));
    bool has_inputs = true;
    each_input(modes_[left_.all[left].mode], [&](uint32_t place) {
      has_inputs = has_inputs && known_.contains(pair_key(lefts[place], rights[place]));
    });
    if (!has_inputs) return;
    const Match match{left_.all[left].position, right_.all[right].position};
    if (paired_.insert(match.key(), true).second) add(match);
    for (size_t place = 0; place < lefts.size(); ++place) know({lefts[place], rights[place]});
  }

  Budget& budget_;
  const Array<Mode>& modes_;
  Fits left_;
  Fits right_;
  Watchers left_watchers_;   // by term
  Watchers right_watchers_;  // by mode and term
  FlatMap<bool> known_;
  Array<TermPair> queue_;
  FlatMap<bool> paired_;
};

}  // namespace

BottomClause saturate(Syntax& syntax, const Mode& head, const Array<Mode>& body,
                      const Clause& example, uint64_t depth) {
  return Saturation(syntax, body, example.body).run(head, example.head, depth);
}

Generalization moded_lgg(Syntax& syntax, const Mode& head, const Array<Mode>& body,
                         const Clause& left, const Clause& right, bool reduced,
                         ModeSpeller* speller) {
  LggParams params;
  params.kind_of = [&](TermId literal) { return syntax.store.symbol(literal); };
  params.reduced = reduced;
  params.needs_inputs = [](TermId) { return true; };
  params.spellings = [&](const Goal& literals, bool are_heads) {
    return speller->spellings(literals, are_heads ? Span<Mode>(&head, 1) : Span<Mode>(body));
  };
  params.each_pair = [&](const Clause& first, const Clause& second, const AddPair& add) {
    OutwardProduct product(syntax, body, first, second);
    Goal lefts;
    Goal rights;
    [[maybe_unused]] const bool both_fit =
        head.fits(syntax, first.head, lefts) && head.fits(syntax, second.head, rights);
    assert(both_fit);
    for (size_t place = 0; place < lefts.size(); ++place) {
      if (head.places[place].role != Word::kOutput) product.know({lefts[place], rights[place]});
    }
    product.run(add);
  };
  return *lgg(syntax.store, Unleased<Clause>{left, right}, params, syntax.budget);
}

}  // namespace generalize
