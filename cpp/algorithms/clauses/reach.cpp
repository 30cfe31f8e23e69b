// A breadth-first search through the indexes of the facts, so unrelated ones cost nothing. It
// ignores types, and all inputs of a mode but one, so it finds a fact no later than saturation
// does. The answers to one call agree in that input: they are found together, and a recall counts
// the same ones.
#include "algorithms/clauses/reach.h"

#include "base/containers/polled.h"
#include "base/techniques.h"

namespace generalize {
namespace {

class Reach {
 public:
  explicit Reach(World& world)
      : world_(world),
        facts_(world.facts),
        budget_(world.budget),
        known_(budget_),
        terms_(budget_),
        taken_(budget_),
        found_(budget_) {}

  Goal run(const TermStore& store, const Array<Mode>& modes, const Goal& start, uint64_t depth) {
    for (const TermId term : start) know(term);
    for (const Mode& mode : modes) add_lookup(store, mode);
    for (size_t next = 0; depth > 0 && next < terms_.size(); --depth) {
      for (size_t i = next; i < terms_.size(); ++i) {
        for (uint32_t k = 0; k < world_.terms.arity(terms_[i]); ++k)
          know(world_.terms.arg(terms_[i], k));
      }
      for (const size_t end = terms_.size(); next < end; ++next) look_up(terms_[next]);
    }
    if (!lookups_.empty()) budget_.count(Technique::kReach, facts_.size() - found_.size());
    polled_sort(found_, budget_, [](const Found& found) { return found.position; });
    Array<TermId> literals(budget_);
    for (const Found& found : found_) literals.push_back(found.literal);
    return std::move(literals).release();
  }

 private:
  struct Lookup {
    Symbol symbol;
    const FactIndex::Predicate* predicate;
    uint32_t argument = 0;
    FactIndex::Key* key = nullptr;
  };
  struct Found {
    uint32_t position;
    TermId literal;
  };

  // By the input that tells the most. If no whole argument is one, every fact is taken.
  void add_lookup(const TermStore& store, const Mode& mode) {
    const Symbol symbol = world_.host->translate(store.symbol(mode.pattern));
    Lookup lookup{symbol, facts_.predicate(symbol)};
    if (lookup.predicate == nullptr) return;
    float most = -1;
    for (const ModePlace& place : mode.places) {
      for (uint32_t i = 0; i < lookup.predicate->arity; ++i) {
        budget_.poll();
        if (place.role != Word::kInput || store.arg(mode.pattern, i) != place.variable) continue;
        const float information = facts_.information(*lookup.predicate, i);
        if (information > most) lookup.argument = i;
        most = std::max(most, information);
      }
    }
    if (most >= 0 && budget_.uses(Technique::kReach))
      lookup.key = facts_.key(*lookup.predicate, {lookup.argument, FactIndex::kEndOfPlace});
    if (lookup.key != nullptr) {
      lookups_.push_back(lookup);
    } else {
      for (const uint32_t row : facts_.all(*lookup.predicate)) take(lookup, row);
    }
  }

  void look_up(TermId term) {
    for (const Lookup& lookup : lookups_) {
      budget_.poll();
      for (const uint32_t row : facts_.candidates(*lookup.key, hash_in(0, term), budget_)) {
        if (facts_.cells()[row + 1 + lookup.argument] == term) take(lookup, row);
      }
    }
  }

  void take(const Lookup& lookup, uint32_t row) {
    budget_.poll(32);
    if (!taken_.insert(row, true).second) return;
    const TermId* args = facts_.cells() + row + 1;
    const uint32_t arity = lookup.predicate->arity;
    found_.push_back({facts_.cells()[row], world_.terms.find(lookup.symbol, args, arity)});
    for (uint32_t i = 0; i < arity; ++i) know(args[i]);
  }

  void know(TermId term) {
    budget_.poll();
    if (known_.insert(term, true).second) terms_.push_back(term);
  }

  World& world_;
  const FactIndex& facts_;
  Budget& budget_;
  Unleased<Lookup> lookups_;
  FlatMap<bool> known_;
  Array<TermId> terms_;  // the known ones, by layer
  FlatMap<bool> taken_;  // by row
  Array<Found> found_;
};

}  // namespace

Goal facts_in_reach(const TermStore& store, const Array<Mode>& modes, const Goal& start,
                    uint64_t depth, World& world) {
  return Reach(world).run(store, modes, start, depth);
}

}  // namespace generalize
