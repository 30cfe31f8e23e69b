// What is left of a PairTable once some of its nodes and candidates are decided: constraint
// propagation, and the rest laid out flat for the loops of the relaxation.
#pragma once

#include <array>

#include "algorithms/cutting/model/aim.h"
#include "algorithms/cutting/model/pair_table.h"
#include "base/containers/array.h"
#include "base/containers/polled.h"
#include "solvers/fast_math.h"

namespace generalize::cutting {

// Of a node. One that is in is a variable, and counts whether it is used or not. One that is given
// is a variable that a larger search has counted already.
enum class State : uint8_t { kOpen, kOut, kIn, kGiven };

inline bool is_variable(State state) { return state >= State::kIn; }

struct Decisions {
  static Decisions none(const PairTable& table);

  Array<State> nodes;
  Array<uint8_t> is_dropped;  // of each candidate
  // Under injectivity, a required literal has candidates with one partner only, and that with it.
  Required required;
};

// What an answer must have to be of use, in the table's terms.
struct Demand {
  Value value;
  int64_t more_variables;  // than those that are in, at most; if they are counted
};

// An option is a candidate that is still possible. It is an AND/OR tree: a conjunction has a
// value, cuts at open nodes, and choices between two further conjunctions.
class Residual {
 public:
  using Links = PairTable::Links;
  // Links are numbered anew here. Those under this stand for none; with a single one, additions
  // to it would wait for each other.
  static constexpr uint32_t kFirstLink = 8;

  struct Cut {
    uint32_t parent;
    uint32_t open;
    Links links;
  };
  struct Choice {
    uint32_t parent;
    uint32_t first;  // the other is first + 1
  };
  struct Option {
    uint32_t candidate;
    Match match;
    uint32_t root;
    uint32_t first_cut;
    uint32_t end_cut;
    uint32_t first_choice;
    uint32_t end_choice;
  };
  struct Open {
    uint32_t node;
    uint32_t first_link;
    uint32_t end_link;
  };

  // Unless `counts_variables`, a variable that clashes with no other costs nothing.
  Residual(const PairTable& table, bool counts_variables, Budget& budget);

  // Adds to the decisions what follows from them, and what no best answer has to go against.
  // False if they contradict each other.
  bool build(Decisions& decisions);

  Demand demand(const Aim& aim, const Incumbent<Answer>& best) const;

  Span<Cut> cuts_of(const Option& option) const {
    return {cuts.data() + option.first_cut, option.end_cut - option.first_cut};
  }

  // Scores each conjunction from the leaves up: `unit` for each point of value, less `cost(cut)`
  // for each cut, plus `choose(index, score, score)` for each choice.
  template <class Number, class Cost, class Choose>
  void score(Number unit, const Cost& cost, const Choose& choose, Number* scores) const {
    polled_loop(values.size(), budget_, [=, own = values.data()](size_t i) {
      scores[i] = unit * static_cast<Number>(own[i]);
    });
    fast::each_apart(cuts.size(), budget_,
                     [=, all = cuts.data()](size_t i) { scores[all[i].parent] -= cost(all[i]); });
    polled_loop(choices.size(), budget_, [&](size_t i) {
      const size_t index = choices.size() - 1 - i;
      const Choice choice = choices[index];
      scores[choice.parent] += choose(index, scores[choice.first], scores[choice.first + 1]);
    });
  }

  Array<Option> options;  // those of one left literal are adjacent
  Array<Value> values;    // of each conjunction
  Array<Cut> cuts;
  Array<Choice> choices;                         // each before those below it
  Array<Open> open;                              // by their left terms
  Array<uint32_t> in;                            // nodes
  Array<uint32_t> table_links;                   // the table's number of each link
  std::array<Array<uint32_t>, 2> option_counts;  // of each literal

 private:
  static constexpr uint32_t kDead = UINT32_MAX;
  static constexpr uint32_t kUnreached = UINT32_MAX - 1;

  bool exclude_clashes(Decisions& decisions);
  void rate_nodes(Decisions& decisions);
  void list_options(Decisions& decisions);
  bool rate_expansions(const Decisions& decisions, const PairTable::Candidate& candidate);
  void add_option(const Decisions& decisions, uint32_t index);
  void add_entry(const PairTable::Entry& entry, State state, uint32_t parent);
  bool can_pair_required(const Decisions& decisions) const;
  bool force_required(Decisions& decisions);
  void drop_unused_nodes(Decisions& decisions);
  void mark_live_repeats(const Decisions& decisions);
  bool take_uncontested(Decisions& decisions);
  void list_open(const Decisions& decisions);

  const PairTable& table_;
  bool counts_variables_;
  Budget& budget_;
  Array<Value> best_values_;  // of each node, if every open node could be a variable
  Array<uint8_t> marks_;
  Array<uint32_t> conjunctions_;  // of each expansion of one candidate
  Array<uint32_t> repeats_;
  Array<uint32_t> node_numbers_;
  Array<uint32_t> link_numbers_;
  std::array<Array<uint32_t>, 2> term_tallies_;
};

}  // namespace generalize::cutting
