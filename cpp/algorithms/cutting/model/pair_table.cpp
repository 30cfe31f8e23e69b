#include "algorithms/cutting/model/pair_table.h"

#include <algorithm>
#include <numeric>

#include "base/lists.h"
#include "base/polled.h"

namespace generalize::cutting {
namespace {

using Entry = PairTable::Entry;
using Node = PairTable::Node;
constexpr uint32_t kNone = PairTable::kNone;

// With room for growing arrays, and for the maps of the builder.
constexpr size_t kBytesPerNode = 192;
constexpr size_t kBytesPerEntry = 64;
constexpr size_t kBytesPerCandidate = 64;
constexpr size_t kBytesPerGrant = 1 << 14;

class Builder {
 public:
  Builder(PairTable& table, Budget& budget)
      : table_(table),
        problem_(table.problem),
        store_(problem_.store),
        criteria_(problem_.criteria),
        counts_tau_(criteria_.injective && criteria_.measure == Measure::kTau),
        budget_(budget) {}

  void build(const Pairing& matches) {
    for (const Match match : problem_.forced) add_root(match, true);
    for (const Match match : matches) add_root(match, false);
    if (!criteria_.injective) drop_dominated_cuts();
    polled_assign(seen_by_, table_.nodes.size(), kNone, budget_);
    for (uint32_t index = 0; index < table_.candidates.size(); ++index) add_entries(index);
    number_slots();
    sort_cuttable();
  }

 private:
  void spend(size_t bytes) {
    budget_.poll(bytes / 4);
    unleased_ += bytes;
    if (unleased_ < kBytesPerGrant) return;
    table_.lease.grow(std::exchange(unleased_, 0));
    budget_.step_or_throw();
    // Numbers have 32 bits, whatever the memory limit.
    if (std::max(table_.entries.size(), table_.children.size()) > kNone / 4) {
      table_.lease.grow(SIZE_MAX / 4);
    }
  }

  uint32_t add_node(TermPair terms, Node node) {
    spend(kBytesPerNode);
    node.terms = terms;
    node.sides = {numbers_[0](terms.left), numbers_[1](terms.right)};
    polled_append(table_.nodes, node, budget_);
    return node_of_[pair_key(terms.left, terms.right)] = table_.nodes.size() - 1;
  }

  // The node of an expansion, without its terms.
  Node expansion(TermPair terms, const uint32_t* args) {
    Node node{};
    node.first_child = table_.children.size();
    node.may_cut = chooses_cuts(criteria_);
    node.may_expand = true;
    Value tau = 1;
    leaves_.clear();
    for (uint32_t i = 0; i < store_.arity(terms.left); ++i) {
      spend(2 * sizeof(uint32_t));
      if (args[i] == kNone) {
        tau = add_values(tau, store_.tau(store_.arg(terms.left, i)));
        continue;
      }
      polled_append(table_.children, args[i], budget_);
      if (!add_if_leaf(table_.nodes[args[i]])) node.may_expand = false;
    }
    node.end_child = table_.children.size();
    node.worth = counts_tau_ ? tau : 0;
    return node;
  }

  bool add_if_leaf(const Node& node) {
    if (!criteria_.injective || node.may_expand) return true;
    if (!leaves_.admits(node.terms)) return false;
    leaves_.add(node.terms);
    return true;
  }

  void add_root(Match match, bool forced) {
    const TermPair root = problem_.literals(match);
    Node top{};
    const auto known = [&](TermPair pair) -> std::optional<uint32_t> {
      budget_.poll();
      if (pair.left == pair.right && store_.is_ground(pair.left)) return kNone;
      if (const uint32_t* node = node_of_.find(pair_key(pair.left, pair.right))) return *node;
      if (store_.same_functor(pair.left, pair.right)) return std::nullopt;
      return add_node(pair, {{}, {}, 0, 0, 0, true, false});
    };
    fold_.expand(store_, root, known, [&](TermPair pair, const uint32_t* args) {
      top = expansion(pair, args);
      return pair.left == root.left ? kNone : add_node(pair, top);
    });
    if (!top.may_expand && !forced) return;
    spend(kBytesPerCandidate);
    Value worth = counts_tau_ ? top.worth : 1;
    if (!criteria_.injective) {
      worth = Value{table_.required[0][match.left]} + Value{table_.required[1][match.right]};
    }
    // Until add_entries(), the range is one of children.
    polled_append(table_.candidates, {match, top.first_child, top.end_child, worth, forced},
                  budget_);
  }

  // If one cuttable node is the only way to a child, cutting there is as good as at the child.
  void drop_dominated_cuts() {
    if (!chooses_cuts(criteria_)) return;
    constexpr uint32_t kSeveral = kNone - 1;
    std::vector<uint32_t> parent = polled_vector(table_.nodes.size(), kNone, budget_);
    const auto adopt = [&](uint32_t first, uint32_t end, uint32_t by) {
      budget_.poll(4 + 4 * size_t{end - first});
      for (uint32_t k = first; k < end; ++k) {
        uint32_t& known = parent[table_.children[k]];
        known = known == kNone || known == by ? by : kSeveral;
      }
    };
    for (const auto& root : table_.candidates) adopt(root.first_entry, root.end_entry, kSeveral);
    for (uint32_t n = 0; n < parent.size(); ++n) {
      adopt(table_.nodes[n].first_child, table_.nodes[n].end_child, n);
    }
    for (uint32_t n = 0; n < parent.size(); ++n) {
      budget_.poll(4);
      if (parent[n] >= kSeveral) continue;
      table_.nodes[n].may_cut = false;
      if (!table_.nodes[n].may_expand) table_.nodes[parent[n]].may_expand = false;
    }
  }

  void add_entries(uint32_t index) {
    PairTable::Candidate& candidate = table_.candidates[index];
    const auto first = static_cast<uint32_t>(table_.entries.size());
    leaves_.clear();
    for (uint32_t k = candidate.first_entry; k < candidate.end_entry; ++k) {
      budget_.poll();
      add_if_leaf(table_.nodes[table_.children[k]]);
    }
    const auto add_children = [&](uint32_t from, uint32_t to, uint32_t parent) {
      for (uint32_t k = from; k < to; ++k) {
        spend(kBytesPerEntry);
        const uint32_t node = table_.children[k];
        const bool repeat = std::exchange(seen_by_[node], index) == index;
        const bool barred = !leaves_.admits(table_.nodes[node].terms);
        polled_append(table_.entries, {node, parent, {0, 0}, repeat, barred}, budget_);
      }
    };
    add_children(candidate.first_entry, candidate.end_entry, kNone);
    for (uint32_t at = first; at < table_.entries.size(); ++at) {
      const Node& node = table_.nodes[table_.entries[at].node];
      if (table_.entries[at].repeat || !node.may_expand) continue;
      add_children(node.first_child, node.end_child, at - first);
    }
    candidate.first_entry = first;
    candidate.end_entry = table_.entries.size();
  }

  struct Use {
    uint32_t entry;
    std::array<uint32_t, 2> literals;
  };

  void number_slots() {
    const auto uses = Lists<Use>::gather(table_.nodes.size(), budget_, [&](auto&& visit) {
      for (const auto& [match, first, end, worth, forced] : table_.candidates) {
        for (uint32_t at = first; at < end; ++at) {
          budget_.poll();
          const Entry& entry = table_.entries[at];
          if (entry.repeat || entry.barred || !table_.nodes[entry.node].may_cut) continue;
          visit(entry.node, Use{at, {match.left, match.right}});
        }
      }
    });

    tallies_[0].resize(problem_.left.size());
    tallies_[1].resize(problem_.right.size());
    table_.first_slot.reserve(table_.nodes.size() + 1);
    table_.first_slot.push_back(1);
    for (uint32_t n = 0; n < table_.nodes.size(); ++n) add_slots(uses[n]);
  }

  // A literal that has the node in one candidate only needs no slot, if its partner there has one.
  void add_slots(Span<Use> uses) {
    budget_.poll(16 + 16 * uses.size());
    uint32_t next = table_.first_slot.back();
    for (size_t side = 0; side < 2; ++side) {
      for (const Use& use : uses) tallies_[side][use.literals[side]] = {};
      for (const Use& use : uses) ++tallies_[side][use.literals[side]].uses;
    }
    for (const Use& use : uses) {
      Tally& left = tallies_[0][use.literals[0]];
      Tally& right = tallies_[1][use.literals[1]];
      if (left.slot == 0 && (left.uses > 1 || right.uses == 1)) left.slot = next++;
      if (right.slot == 0 && right.uses > 1) right.slot = next++;
      table_.entries[use.entry].slots = {left.slot, right.slot};
    }
    table_.first_slot.push_back(next);
  }

  void sort_cuttable() {
    table_.term_counts = {numbers_[0].size(), numbers_[1].size()};
    std::vector<uint32_t> start(numbers_[0].size() + 1, 0);
    for (const Node& node : table_.nodes) start[node.sides[0] + 1] += node.may_cut ? 1 : 0;
    std::partial_sum(start.begin(), start.end(), start.begin());
    polled_assign(table_.cuttable, start.back(), 0, budget_);
    for (uint32_t n = 0; n < table_.nodes.size(); ++n) {
      budget_.poll();
      if (table_.nodes[n].may_cut) table_.cuttable[start[table_.nodes[n].sides[0]]++] = n;
    }
  }

  struct Tally {
    uint32_t uses = 0;
    uint32_t slot = 0;
  };

  PairTable& table_;
  const Problem& problem_;
  const TermStore& store_;
  const Criteria& criteria_;
  bool counts_tau_;
  Budget& budget_;
  size_t unleased_ = 0;
  FlatMap<uint32_t> node_of_;
  std::array<Numbering, 2> numbers_;
  Fold<TermPair, uint32_t> fold_;
  VariableSet leaves_{true};
  std::vector<uint32_t> seen_by_;
  std::array<std::vector<Tally>, 2> tallies_;
};

}  // namespace

PairTable::PairTable(const Problem& solved, const std::vector<Block>& blocks, Budget& budget)
    : problem(solved), lease(budget) {
  Lease for_list(budget);
  Candidates listed = list_candidates(problem, blocks, for_list, budget);
  required = std::move(listed.required);
  Builder(*this, budget).build(listed.matches);
}

}  // namespace generalize::cutting
