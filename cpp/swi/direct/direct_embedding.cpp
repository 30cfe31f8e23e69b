#include "swi/direct/direct_embedding.h"

#include <array>

#include "algorithms/single_terms/embedding_walk.h"
#include "base/exception_state.h"
#include "swi/call/words.h"
#include "swi/convert/prepared_goal.h"

namespace generalize::swi {
namespace {

// Nothing here polls, shares subterms or remembers pairs. More is left to the store, which does.
constexpr uint32_t kMostDirectLiterals = 32;
constexpr uint32_t kMostDirectSubterms = 512;
constexpr uint32_t kMostDirectPairs = 8192;

// A stack that allocates and initializes nothing.
template <class Item, size_t kCapacity>
class FixedStack {
 public:
  uint32_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Item& operator[](uint32_t index) { return items_[index]; }
  const Item& operator[](uint32_t index) const { return items_[index]; }
  Item& back() { return items_[size_ - 1]; }
  void push_back(const Item& item) {
    assert(size_ < kCapacity);
    items_[size_++] = item;
  }
  void pop_back() { --size_; }
  void clear() { size_ = 0; }

 private:
  uint32_t size_ = 0;
  std::array<Item, kCapacity> items_;
};

// Literals as trees, breadth first, so that the arguments of a term are adjacent.
class FlatTerms {
 public:
  explicit FlatTerms(Numbers numbers) : numbers_(numbers) {}

  // kNoTerm if it does not fit, or holds more than variables, atoms, small integers and compounds.
  TermId add(term_t literal) {
    const TermId root = nodes_.size();
    if (!add_node(literal)) return kNoTerm;
    for (TermId next = root; next < nodes_.size(); ++next) {
      Subterm& node = nodes_[next];
      node.first_arg = nodes_.size();
      for (uint32_t i = 1; i <= node.arity; ++i) {
        static_cast<void>(_PL_get_arg(i, node.ref, spare_));
        if (!add_node(spare_)) return kNoTerm;
      }
    }
    for (TermId term = nodes_.size(); term-- > root;) {
      Subterm& node = nodes_[term];
      for (uint32_t i = 0; i < node.arity; ++i) {
        node.size += nodes_[node.first_arg + i].size;
        node.symbols |= nodes_[node.first_arg + i].symbols;
      }
    }
    return root;
  }

  uint32_t arity(TermId term) const { return nodes_[term].arity; }
  TermId arg(TermId term, uint32_t index) const { return nodes_[term].first_arg + index; }
  bool same_functor(TermId a, TermId b) const {
    return nodes_[a].key == nodes_[b].key && nodes_[a].type == nodes_[b].type;
  }

  std::optional<bool> known(TermPair pair) const {
    const Subterm& small = nodes_[pair.left];
    const Subterm& large = nodes_[pair.right];
    if (small.size > large.size || (small.symbols & ~large.symbols) != 0) return false;
    if (large.arity > 0) return std::nullopt;
    if (numbers_ == Numbers::kMagnitude && small.type == PL_INTEGER && large.type == PL_INTEGER)
      return small.key <= large.key;
    return same_functor(pair.left, pair.right);
  }

 private:
  struct Subterm {
    uint64_t key;      // a functor, an atom, or what counts of an integer
    uint64_t symbols;  // a bit for each below it
    term_t ref;
    int type;
    uint32_t arity;
    uint32_t first_arg;
    uint32_t size;
  };

  bool add_node(term_t term) {
    if (nodes_.size() == kMostDirectSubterms) return false;
    Subterm node{0, 1, term, PL_term_type(term), 0, 0, 1};
    int64_t value = 0;
    functor_t functor = 0;
    if (node.type == PL_TERM || node.type == PL_LIST_PAIR) {
      must(PL_get_functor(term, &functor));
      node.key = functor;
      node.arity = std::min<size_t>(PL_functor_arity(functor), kMostDirectSubterms);
      if (term == spare_) spare_ = new_ref();
    } else if (node.type == PL_ATOM || node.type == PL_NIL) {
      node.key = word_of(term);
    } else if (node.type == PL_INTEGER && PL_get_int64(term, &value)) {
      const auto bits = static_cast<uint64_t>(value);
      if (numbers_ != Numbers::kAny)
        node.key = numbers_ == Numbers::kMagnitude && value < 0 ? 0 - bits : bits;
    } else if (node.type != PL_VARIABLE) {
      return false;
    }
    if (node.type != PL_INTEGER) node.symbols <<= mix(node.key + 1) % 64;
    nodes_.push_back(node);
    return true;
  }

  Numbers numbers_;
  term_t spare_ = new_ref();  // a compound keeps the reference that it came in
  FixedStack<Subterm, kMostDirectSubterms> nodes_;
};

class DirectWhistle {
 public:
  explicit DirectWhistle(Numbers numbers) : terms_(numbers) {}

  std::optional<term_t> run(term_t earlier, term_t later) {
    if (!read(earlier, left_) || !read(later, right_)) return std::nullopt;
    const auto fits = [&](Match match) { return has_predicate(match) && embeds(match); };
    FixedStack<uint32_t, kMostDirectLiterals> first;
    if (!take_first_partners(
            left_.size(), right_.size(), [&](Match match) { return has_predicate(match); },
            [](Match) {}) ||
        !take_first_partners(left_.size(), right_.size(), fits,
                             [&](Match match) { first.push_back(match.right); })) {
      return gave_way_ ? std::nullopt : std::optional<term_t>(0);
    }
    // In any other pairing, the last literal that differs has a partner before the next one's.
    const term_t partners = new_ref();
    must(PL_put_nil(partners));
    for (uint32_t left = left_.size(), end = right_.size(); left-- > 0; end = first[left]) {
      for (uint32_t right = first[left] + 1; right < end; ++right) {
        if (fits({left, right})) return std::nullopt;
      }
      must(PL_cons_list(partners, right_[first[left]].ref, partners));
    }
    return gave_way_ || has_unread_cycle() ? std::nullopt : std::optional(partners);
  }

 private:
  struct Literal {
    term_t ref;
    uint64_t predicate;
    TermId flat;  // kNoTerm until it is needed
  };
  using Literals = FixedStack<Literal, kMostDirectLiterals>;

  static bool read(term_t goal, Literals& literals) {
    const term_t rest = must(PL_copy_term_ref(goal));
    for (term_t literal = new_ref(); PL_get_list(rest, literal, rest); literal = new_ref()) {
      const int type = PL_term_type(literal);
      functor_t functor = 0;
      if (type == PL_TERM) must(PL_get_functor(literal, &functor));
      if ((type != PL_TERM && type != PL_ATOM) || functor == handle_functor() ||
          literals.size() == kMostDirectLiterals) {
        return false;
      }
      literals.push_back({literal, type == PL_TERM ? functor : word_of(literal), kNoTerm});
    }
    return PL_get_nil(rest);
  }

  // What has been read is finite, and that includes every paired literal.
  bool has_unread_cycle() const {
    for (uint32_t i = 0; i < right_.size(); ++i) {
      if (right_[i].flat != kNoTerm) continue;
      must(PL_handle_signals() >= 0);
      if (!PL_is_acyclic(right_[i].ref)) return true;
    }
    return false;
  }

  bool has_predicate(Match match) const {
    return left_[match.left].predicate == right_[match.right].predicate;
  }

  bool embeds(Match match) {
    for (Literal* literal : {&left_[match.left], &right_[match.right]}) {
      if (!gave_way_ && literal->flat == kNoTerm) literal->flat = terms_.add(literal->ref);
      gave_way_ = gave_way_ || literal->flat == kNoTerm;
    }
    const auto known = [&](TermPair pair) {
      gave_way_ = gave_way_ || ++pairs_ > kMostDirectPairs;
      return gave_way_ ? false : terms_.known(pair);
    };
    return walk_embedding(terms_, {left_[match.left].flat, right_[match.right].flat}, frames_,
                          known, [](TermPair, bool) {});
  }

  Literals left_;
  Literals right_;
  FlatTerms terms_;
  FixedStack<EmbeddingFrame, kMostDirectSubterms> frames_;
  uint32_t pairs_ = 0;
  bool gave_way_ = false;
};

}  // namespace

std::optional<term_t> direct_partners(term_t earlier, term_t later, Numbers numbers) {
  allocate_exception_state();
  return DirectWhistle(numbers).run(earlier, later);
}

}  // namespace generalize::swi
