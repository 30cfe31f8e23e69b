#include "algorithms/clauses/lgg.h"

#include <algorithm>
#include <map>

#include "algorithms/many_goals/lineage.h"
#include "terms/excerpt.h"

namespace generalize {
namespace {

// What AntiUnifier charges for a term, and what this file keeps for a literal.
constexpr size_t kBytesPerNode = 128;
constexpr size_t kBytesPerLiteral = 24;

// A clause, with the two literals that each of its body literals came from.
struct Selection {
  Clause clause;
  Pairing sources;
};

class LggBuilder {
 public:
  LggBuilder(TermStore& store, const KindOf& kind_of, bool reduced, Budget& budget)
      : store_(store), kind_of_(kind_of), reduced_(reduced), budget_(budget), lease_(budget) {}

  Generalization run(const std::vector<Clause>& clauses) {
    // Equivalent clauses have equivalent lggs, so the inputs are reduced first.
    std::vector<Selection> inputs;
    for (const Clause& clause : clauses) {
      inputs.push_back({clause, {}});
      for (uint32_t i = 0; i < clause.body.size(); ++i) inputs.back().sources.push_back({0, i + 1});
      shrink(inputs.back());
    }
    Lineage lineage(budget_);
    Selection current = inputs[0];
    if (inputs.size() == 1) rename(current.clause);
    lineage.add(with_heads(current.sources));
    bool checked_all = false;
    for (size_t next = 1; next < inputs.size(); ++next) {
      if (!checked_all) {
        // Once nothing is reduced any more, the size of the last product is known too.
        checked_all = !reduced_ || budget_.stopped();
        require_room(current.clause, &inputs[next], checked_all ? inputs.size() - next : 1);
      }
      Selection made = product(current.clause, inputs[next]);
      if (reduced_) drop_background(made, current.clause, inputs[next].clause);
      current = std::move(made);
      shrink(current);
      lineage.add(with_heads(current.sources));
    }
    Generalization result;
    result.literals = with_head(current.clause);
    result.partners = lineage.partners();
    result.status = status_;
    return result;
  }

 private:
  using Groups = std::map<uint32_t, std::vector<uint32_t>>;

  static Pairing with_heads(Pairing sources) {
    sources.insert(sources.begin(), {0, 0});
    return sources;
  }

  Groups by_kind(const Goal& body) const {
    Groups groups;
    for (uint32_t i = 0; i < body.size(); ++i) {
      budget_.poll(64);
      groups[kind_of_(body[i])].push_back(i);
    }
    return groups;
  }

  // For each position, how many different arguments stand there.
  std::vector<size_t> distinct_arguments(const Goal& body, const std::vector<uint32_t>& members) {
    std::vector<size_t> counts(store_.arity(body[members[0]]));
    for (uint32_t position = 0; position < counts.size(); ++position) {
      seen_.clear();
      for (const uint32_t member : members) {
        budget_.poll();
        seen_(store_.arg(body[member], position));
      }
      counts[position] = seen_.size();
    }
    return counts;
  }

  // A lower bound: a term for each tuple of literals, and for each tuple of arguments at one place.
  void require_room(const Clause& first, const Selection* others, size_t count) {
    struct Size {
      size_t literals;
      std::vector<size_t> arguments;
    };
    std::map<uint32_t, Size> sizes;
    for (const auto& [kind, members] : by_kind(first.body)) {
      sizes[kind] = {members.size(), distinct_arguments(first.body, members)};
    }
    for (const Selection* other = others; other != others + count; ++other) {
      std::map<uint32_t, Size> shared;
      for (const auto& [kind, members] : by_kind(other->clause.body)) {
        if (sizes.count(kind) == 0) continue;
        Size& size = shared[kind] = std::move(sizes[kind]);
        size.literals = bytes_for(size.literals, members.size());
        const std::vector<size_t> counts = distinct_arguments(other->clause.body, members);
        std::transform(counts.begin(), counts.end(), size.arguments.begin(), size.arguments.begin(),
                       bytes_for);
      }
      sizes = std::move(shared);
    }
    size_t bytes = 0;
    size_t arguments = 0;
    for (const auto& [kind, size] : sizes) {
      const size_t each = kBytesPerNode + kBytesPerLiteral + size.arguments.size() * sizeof(TermId);
      bytes = std::min(bytes + bytes_for(size.literals, each), SIZE_MAX / 4);
      for (const size_t tuples : size.arguments) arguments = std::max(arguments, tuples);
    }
    const Lease room(budget_, bytes + bytes_for(arguments, kBytesPerNode));
  }

  Selection product(const Clause& left, const Selection& right) {
    const uint32_t nodes_before = store_.size();
    const size_t arguments_before = store_.argument_count();
    Selection made;
    {
      AntiUnifier unifier(store_, false, budget_);
      made.clause.head = unifier.literal({left.head, right.clause.head});
      Groups groups = by_kind(right.clause.body);
      for (uint32_t i = 0; i < left.body.size(); ++i) {
        budget_.poll(64);
        for (const uint32_t j : groups[kind_of_(left.body[i])]) {
          made.clause.body.push_back(unifier.literal({left.body[i], right.clause.body[j]}));
          made.sources.push_back({i + 1, right.sources[j].right});
        }
      }
    }
    // The store keeps the product, even when reduction drops most of it.
    lease_.grow(bytes_for(store_.size() - nodes_before, kBytesPerNode / 2) +
                bytes_for(store_.argument_count() - arguments_before, sizeof(TermId)));
    return made;
  }

  // Ground literals that both clauses have are in their product too. So a part of it that stems
  // from those alone, and is not linked to the head, maps onto them. That is most of an rlgg.
  void drop_background(Selection& made, const Clause& left, const Clause& right) {
    seen_.clear();
    for (const TermId literal : right.body) {
      budget_.poll();
      if (store_.is_ground(literal)) seen_(literal);
    }
    const auto is_common = [&](TermId literal) { return seen_.find(literal) != nullptr; };
    if (std::none_of(left.body.begin(), left.body.end(), is_common)) return;
    Goal& body = made.clause.body;
    const Excerpt excerpt(store_, with_head(made.clause), budget_);
    LinkWalk walk(excerpt.store, budget_);
    walk.spread(excerpt.terms[0]);
    for (size_t i = 0; i < body.size(); ++i) {
      budget_.poll();
      if (!is_common(left.body[made.sources[i].left - 1])) walk.spread(excerpt.terms[i + 1]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < body.size(); ++i) {
      if (!store_.is_ground(body[i]) && !walk.has_reached(excerpt.terms[i + 1])) continue;
      body[kept] = body[i];
      made.sources[kept++] = made.sources[i];
    }
    body.resize(kept);
    made.sources.resize(kept);
  }

  void rename(Clause& clause) {
    AntiUnifier unifier(store_, false, budget_);
    clause.head = unifier.literal({clause.head, clause.head});
    for (TermId& literal : clause.body) literal = unifier.literal({literal, literal});
  }

  void shrink(Selection& selection) {
    if (!reduced_) return;
    const Goal before = selection.clause.body;
    status_ = reduce(store_, selection.clause, budget_);
    const Goal& after = selection.clause.body;
    size_t kept = 0;
    for (size_t i = 0; kept < after.size(); ++i) {
      if (before[i] == after[kept]) selection.sources[kept++] = selection.sources[i];
    }
    selection.sources.resize(kept);
  }

  TermStore& store_;
  const KindOf& kind_of_;
  bool reduced_;
  Budget& budget_;
  Lease lease_;
  Numbering seen_;
  Status status_ = Status::kOptimal;  // of the last reduction
};

}  // namespace

std::optional<Generalization> lgg(TermStore& store, const std::vector<Clause>& clauses,
                                  const KindOf& kind_of, bool reduced, Budget& budget) {
  for (const Clause& clause : clauses) {
    if (kind_of(clause.head) != kind_of(clauses[0].head)) return std::nullopt;
  }
  return LggBuilder(store, kind_of, reduced, budget).run(clauses);
}

}  // namespace generalize
