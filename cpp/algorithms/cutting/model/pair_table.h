// Every way to generalize every candidate, as one AND/OR graph: a site needs one of its ways, and
// an expansion needs all of its children. optimizer.h defines these words. A site that recurs is
// stored once, so shared subterms are never unfolded.
//
// The relaxation has to score each candidate on its own, and needs a tree for that. So the table
// also lists the occurrences of sites in each candidate, as *entries*. A *link* is the constraint
// that ties the two together: a literal may cut at a site only if that site is a variable.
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

  // A pair of subterms. A ground term with itself is no site, since it is simply kept.
  struct Site {
    uint32_t form_count() const { return end_form - first_form; }

    TermPair terms;
    // These are the two terms again, numbered densely within each goal.
    std::array<uint32_t, 2> term_numbers;
    uint32_t first_form;
    uint32_t end_form;
    bool may_cut;
  };

  // One order of the arguments of a site; without laws there is only one. To expand the site in
  // this form, all the children must be generalized. They are sites with lower numbers.
  struct Form {
    uint32_t first_child;
    uint32_t end_child;
    // The expansion adds this to the value, not counting its children.
    Value value;
  };

  // An occurrence of a site in one candidate. A candidate's entries are a tree, in breadth-first
  // order. Its expansions are numbered: 0 is that of the two literals, and those of the entries
  // follow.
  struct Entry {
    uint32_t site;
    // This is the expansion that has the entry as a child.
    uint32_t parent;
    // The entry has one expansion for each form of its site, unless it is a repeat.
    uint32_t first_expansion;
    // These are the links of the left and the right literal. All entries of one literal, site and
    // rank share a link. A link that the other one implies is left out, as 0.
    Links links;
    // Entries of one site that an answer could cut together have different ranks. They must not
    // share a link, which allows one cut in all.
    uint16_t rank;
    // An earlier entry of the candidate has this site, so its children are not listed again.
    bool repeat;
    // A cut here would clash with a variable that the candidate always has.
    bool barred;
  };

  // A match in one form.
  struct Candidate {
    Match match;
    uint32_t first_entry;
    uint32_t end_entry;
    uint32_t expansions;
    Value value;  // It does not count the entries.
  };

  // Throws LimitReached and OverMemoryLimit.
  PairTable(const Problem& solved, const Array<Block>& solved_blocks, Budget& budget);

  uint32_t link_count() const { return first_link.back(); }
  Span<Form> forms_of(const Site& site) const {
    return {forms.data() + site.first_form, site.form_count()};
  }
  Span<uint32_t> children_of(const Form& form) const {
    return {children.data() + form.first_child, form.end_child - form.first_child};
  }
  Span<Entry> entries_of(const Candidate& candidate) const {
    return {entries.data() + candidate.first_entry, candidate.end_entry - candidate.first_entry};
  }

  // best_form() gives the form of the highest value, children included, or nullptr if each form has
  // an impossible child. `values` has the value of each site, or kImpossible.
  static constexpr Value kImpossible = -1;
  std::pair<const Form*, Value> best_form(const Site& site, const Value* values) const;

  const Problem& problem;
  const Array<Block>& blocks;
  // Without injectivity all values are 0, since pairing the required literals reaches the optimum.
  const bool injective;
  const bool counts_tau;
  Array<Site> sites;
  Array<Form> forms;
  Array<uint32_t> children;
  Array<Entry> entries;
  // The candidates of one left literal are adjacent.
  Array<Candidate> candidates;
  // Site n has the links from first_link[n] up to first_link[n + 1].
  Array<uint32_t> first_link;
  // These are the sites that may be cut, sorted by their left terms.
  Array<uint32_t> cuttable;
  std::array<uint32_t, 2> term_counts{};
  Required required;
  Value most_value = 0;  // No answer has a higher value.
  Value value_step = 1;  // It divides the value of every answer.
};

}  // namespace generalize::cutting
