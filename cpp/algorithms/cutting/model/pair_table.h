// Every way to generalize every candidate pair of literals, as one graph over pairs of subterms.
#pragma once

#include <array>
#include <vector>

#include "algorithms/cutting/model/candidate_list.h"
#include "algorithms/cutting/model/variable_set.h"

namespace generalize::cutting {

struct PairTable {
  static constexpr uint32_t kNone = UINT32_MAX;

  // A pair of subterms, other than a ground term with itself. It is generalized by being cut, which
  // makes it a variable, or by being expanded, which needs all of its children to be generalized.
  struct Node {
    TermPair terms;
    std::array<uint32_t, 2> sides;  // the terms again, numbered densely
    uint32_t first_child;           // children have lower numbers
    uint32_t end_child;
    Value worth;  // what expanding it adds to the value, without its children
    bool may_cut;
    bool may_expand;
  };

  // A node as part of one candidate. A candidate's entries are in breadth-first order.
  struct Entry {
    uint32_t node;
    uint32_t parent;  // relative to the candidate's first entry, or kNone below the literal itself
    // A slot is a node as used by one literal, of the left and of the right goal. Slot 0 stands in
    // where the other slot says all.
    std::array<uint32_t, 2> slots;
    bool repeat;  // an earlier entry has this node, and its children
    bool barred;  // cutting here would clash with a variable that the candidate always has
  };

  struct Candidate {
    Match match;
    uint32_t first_entry;
    uint32_t end_entry;
    Value worth;  // without its entries
    bool forced;
  };

  // Throws LimitReached and OverMemoryLimit.
  PairTable(const Problem& solved, const std::vector<Block>& blocks, Budget& budget);

  uint32_t slot_count() const { return first_slot.back(); }

  const Problem& problem;
  Lease lease;
  std::vector<Node> nodes;
  std::vector<uint32_t> children;
  std::vector<Entry> entries;
  std::vector<Candidate> candidates;  // those of one left literal are adjacent
  std::vector<uint32_t> first_slot;   // node n has the slots [first_slot[n], first_slot[n + 1])
  std::vector<uint32_t> cuttable;     // nodes, by their left terms
  std::array<uint32_t, 2> term_counts{};
  // Without injectivity, a candidate is worth the number of required literals that it pairs.
  std::array<std::vector<bool>, 2> required;
};

}  // namespace generalize::cutting
