// What is left of a PairTable once some of its nodes and candidates are decided.
#pragma once

#include <array>
#include <vector>

#include "algorithms/cutting/model/pair_table.h"

namespace generalize::cutting {

enum class State : uint8_t { kOpen, kIn, kOut };

// A node that is in is a variable, paid for whether it is used or not. A candidate that is in is
// paired.
struct Decisions {
  static Decisions none(const PairTable& table);

  std::vector<State> nodes;
  std::vector<State> candidates;
};

// Each candidate that is still possible, with its options flattened into groups. A group is a part
// of the candidate that is expanded or not as a whole; its first group is the literal itself.
class Residual {
 public:
  using Slots = std::array<uint32_t, 2>;

  // An open node that a group cannot do without.
  struct Need {
    uint32_t group;
    uint32_t node;
    Slots slots;
  };
  // A node that may be cut, or else expanded as the group `inner`.
  struct Fork {
    uint32_t group;
    uint32_t node;
    Slots slots;
    uint32_t inner;
  };
  struct Option {
    uint32_t candidate;
    uint32_t group;
    uint32_t first_need;
    uint32_t end_need;
    uint32_t first_fork;
    uint32_t end_fork;
  };
  // An open node. Slots are numbered anew here, and slot 0 is still a stand-in.
  struct Open {
    uint32_t node;
    uint32_t first_slot;
    uint32_t end_slot;
  };

  // Unless `counts_variables`, a variable that clashes with no other costs nothing.
  Residual(const PairTable& table, bool counts_variables, Budget& budget);

  // Adds to the decisions what follows from them. False if they contradict each other.
  bool build(Decisions& decisions);

  std::vector<Option> options;  // the first `paired` are in
  uint32_t paired = 0;
  std::vector<Value> worths;  // of the groups
  std::vector<Need> needs;
  std::vector<Fork> forks;
  std::vector<Open> open;             // by their left terms
  std::vector<uint32_t> table_slots;  // the table's number of each slot
  uint32_t variables_in = 0;

 private:
  static constexpr Value kImpossible = -1;

  struct Place {
    uint32_t group;
    bool may_cut;
    bool may_expand;
  };

  bool exclude_clashes(Decisions& decisions);
  void rate_nodes(Decisions& decisions);
  Value expanded_worth(const PairTable::Node& node) const;
  bool list_options(Decisions& decisions);
  bool add_option(const Decisions& decisions, uint32_t index);
  bool rate_entries(const Decisions& decisions, const PairTable::Candidate& candidate);
  bool force_what_is_left(Decisions& decisions);
  void list_open(Decisions& decisions);
  void mark_live_repeats(const Decisions& decisions);

  const PairTable& table_;
  bool counts_variables_;
  bool counts_tau_;
  bool has_expansions_;
  Budget& budget_;
  std::vector<Value> best_worth_;  // of each node, if every open node could be a variable
  std::vector<uint8_t> marks_;
  std::vector<uint8_t> is_live_;
  std::vector<Place> places_;
  std::vector<uint32_t> repeats_;
  std::vector<uint32_t> slot_numbers_;
  std::array<std::vector<uint32_t>, 2> term_tally_;
  std::array<std::vector<uint32_t>, 2> literal_tally_;
};

}  // namespace generalize::cutting
