// Every way to generalize every candidate pair of literals, as one AND/OR graph over pairs of
// subterms. A pair that recurs is one node, so shared subterms are never unfolded.
// docs/exact-search.md states the integer program that this table stands for.
#pragma once

#include <array>

#include "algorithms/cutting/model/candidate_list.h"
#include "algorithms/cutting/model/variable_set.h"
#include "base/containers/array.h"
#include "base/containers/lists.h"

namespace generalize::cutting {

struct PairTable {
  static constexpr uint32_t kNone = UINT32_MAX;
  using Links = std::array<uint32_t, 2>;

  // A pair of subterms, other than a ground term with itself. It is generalized by being cut, which
  // makes it a variable, or by being expanded in one of its forms.
  struct Node {
    uint32_t form_count() const { return end_form - first_form; }

    TermPair terms;
    std::array<uint32_t, 2> sides;  // the terms again, numbered densely
    uint32_t first_form;
    uint32_t end_form;
    bool may_cut;
  };

  // One way to pair the arguments: without laws, the only one. It needs all of its children to be
  // generalized, which are nodes with lower numbers.
  struct Form {
    uint32_t first_child;
    uint32_t end_child;
    Value value;  // what it adds to the value, without its children
  };

  // A node as part of one candidate. A candidate's entries are a tree, in breadth-first order.
  // Its expansions are numbered: 0 is that of the literals, and then come those of the entries.
  struct Entry {
    uint32_t node;
    uint32_t parent;           // the expansion that needs it
    uint32_t first_expansion;  // one for each form, unless it is a repeat
    // A link is the constraint that one literal cuts at one node, in its entries of one rank, only
    // if that is a variable. These are for the left and the right literal; 0 stands for one that
    // the other implies.
    Links links;
    uint16_t
        rank;     // entries of one node that can hold together differ in it, and so in their links
    bool repeat;  // an earlier entry has this node, and its children
    bool barred;  // cutting here would clash with a variable that the candidate always has
  };

  // Two literals, in one form.
  struct Candidate {
    Match match;
    uint32_t first_entry;
    uint32_t end_entry;
    uint32_t expansions;
    Value value;  // without its entries
  };

  // Throws LimitReached and OverMemoryLimit.
  PairTable(const Problem& solved, const Array<Block>& solved_blocks, Budget& budget);

  uint32_t link_count() const { return first_link.back(); }
  Span<Form> forms_of(const Node& node) const {
    return {forms.data() + node.first_form, node.form_count()};
  }
  Span<uint32_t> children_of(const Form& form) const {
    return {children.data() + form.first_child, form.end_child - form.first_child};
  }
  Span<Entry> entries_of(const Candidate& candidate) const {
    return {entries.data() + candidate.first_entry, candidate.end_entry - candidate.first_entry};
  }

  // The form of the highest value with its children, or nullptr. `values` has one for each node.
  static constexpr Value kImpossible = -1;
  std::pair<const Form*, Value> best_form(const Node& node, const Value* values) const;

  const Problem& problem;
  const Array<Block>& blocks;
  // Without injectivity all values are 0, since pairing the required literals reaches the optimum.
  const bool injective;
  const bool counts_tau;
  Array<Node> nodes;
  Array<Form> forms;
  Array<uint32_t> children;
  Array<Entry> entries;
  Array<Candidate> candidates;  // those of one left literal are adjacent
  Array<uint32_t> first_link;   // node n has the links [first_link[n], first_link[n + 1])
  Array<uint32_t> cuttable;     // nodes, by their left terms
  std::array<uint32_t, 2> term_counts{};
  Required required;
  Value most_value = 0;  // no answer has more
  Value value_step = 1;  // it divides the value of each answer
};

}  // namespace generalize::cutting
