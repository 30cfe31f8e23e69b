// What is left of a PairTable in one subproblem. Residual draws the consequences of the
// subproblem's decisions, and lays out the candidates that remain in flat arrays, over which the
// bounds and heuristics loop. ../optimizer.h defines the words.
//
// Each candidate is a tree of ways. A way has a value, and needs some cuts at open sites and some
// forks. A *fork* is a choice between two further ways. Where an entry has just one way left, that
// way is merged into the one above, so a candidate with nothing to choose is a single way.
#pragma once

#include <array>

#include "algorithms/cutting/model/aim.h"
#include "algorithms/cutting/model/pair_table.h"
#include "base/containers/array.h"
#include "base/containers/polled.h"
#include "solvers/fast_math.h"

namespace generalize::cutting {

// What a subproblem has decided about a site.
enum class State : uint8_t {
  kOpen,   // It is undecided.
  kOut,    // It is not a variable.
  kIn,     // It is a variable, and counts as one even if no literal cuts there.
  kGiven,  // It is a variable that an enclosing search has counted, so it is free in this one.
};

inline bool is_variable(State state) { return state >= State::kIn; }

struct Decisions {
  static Decisions none(const PairTable& table);

  Unleased<State> sites;
  // It says for each candidate of the table whether it is ruled out.
  Unleased<uint8_t> is_dropped;
  // Under injectivity a literal is only ever required together with its one remaining partner.
  Required required;
};

// What an answer must achieve to beat the incumbent.
struct Demand {
  Value value;  // It needs at least this value.
  // If variables are counted, it may have at most so many besides the sites that are in.
  int64_t more_variables;
};

class Residual {
 public:
  using Links = PairTable::Links;
  // The links that remain are numbered anew, from this number on. Lower numbers are dummies for a
  // link that is left out. There are several, since additions to a single one would wait for each
  // other in the processor.
  static constexpr uint32_t kFirstLink = 8;

  struct Cut {
    uint32_t parent;  // This way needs the cut.
    uint32_t open;    // This is the site, as an index into Residual::open.
    Links links;
  };
  struct Fork {
    uint32_t parent;  // This way needs one of the two ways `first` and `first + 1`.
    uint32_t first;
  };
  struct Candidate {
    uint32_t index;  // This is its number in the table.
    Match match;
    uint32_t root;  // This way is always taken. Its other ways have the numbers that follow.
    uint32_t first_cut;
    uint32_t end_cut;
    uint32_t first_fork;
    uint32_t end_fork;
  };
  struct OpenSite {
    uint32_t site;
    uint32_t first_link;
    uint32_t end_link;
  };

  Residual(const PairTable& table, Budget& budget);

  // Adds to the decisions what follows from them, and fills the arrays below. Gives false if the
  // decisions contradict each other.
  bool build(Decisions& decisions);

  Demand demand(const Aim& aim, const Incumbent<Answer>& best) const;

  Span<Cut> cuts_of(const Candidate& candidate) const {
    return {cuts.data() + candidate.first_cut, candidate.end_cut - candidate.first_cut};
  }

  // Scores each way from the leaves up: `unit` for each point of value, less `cost(cut)` for each
  // cut, plus `choose(index, score, score)` for each fork.
  template <class Number, class Cost, class Choose>
  void score(Number unit, const Cost& cost, const Choose& choose, Number* scores) const {
    polled_loop(values.size(), budget_, [=, own = values.data()](size_t i) {
      scores[i] = unit * static_cast<Number>(own[i]);
    });
    fast::each_apart(cuts.size(), budget_,
                     [=, all = cuts.data()](size_t i) { scores[all[i].parent] -= cost(all[i]); });
    polled_loop(forks.size(), budget_, [&](size_t i) {
      const size_t index = forks.size() - 1 - i;
      const Fork fork = forks[index];
      scores[fork.parent] += choose(index, scores[fork.first], scores[fork.first + 1]);
    });
  }

  Array<Candidate> candidates;  // Those of one left literal are adjacent.
  Array<Value> values;          // Each way has one.
  Array<Cut> cuts;
  Array<Fork> forks;                                   // Each comes before those below it.
  Array<OpenSite> open;                                // They are sorted by their left terms.
  Array<uint32_t> in;                                  // These are the sites that are kIn.
  Array<uint32_t> table_links;                         // It gives the table's number for each link.
  std::array<Unleased<uint32_t>, 2> candidate_counts;  // Each literal of each goal has one.

 private:
  // Before an expansion has become a way, it is marked as impossible or as not yet reached.
  static constexpr uint32_t kDead = UINT32_MAX;
  static constexpr uint32_t kUnreached = UINT32_MAX - 1;

  bool exclude_clashes(Decisions& decisions);
  void rate_sites(const Decisions& decisions);
  void list_candidates(Decisions& decisions);
  bool rate_expansions(const Decisions& decisions, const PairTable::Candidate& candidate);
  void add_candidate(const Decisions& decisions, uint32_t index);
  void add_entry(const PairTable::Entry& entry, State state, uint32_t parent);
  bool can_pair_required(const Decisions& decisions) const;
  bool force_required(Decisions& decisions);
  void drop_unused_sites(Decisions& decisions);
  void mark_live_repeats(const Decisions& decisions);
  void list_open(const Decisions& decisions);

  const PairTable& table_;
  Budget& budget_;
  // It holds the value that each site could have if every open site were a variable.
  Array<Value> best_values_;
  // This is for the candidate that is being laid out.
  Array<uint32_t> way_of_expansion_;
  // The rest is scratch space, which is kept to save allocations.
  Array<uint32_t> keepers_;
  Array<uint32_t> repeats_;
  Array<uint32_t> site_numbers_;
  Array<uint32_t> link_numbers_;
  std::array<Unleased<uint32_t>, 2> term_tallies_;
};

}  // namespace generalize::cutting
