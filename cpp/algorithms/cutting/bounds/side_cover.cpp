// By Menger's theorem the smallest cover is as large as the most paths from literals to variables
// that share no subterm. Those are a matching: each compound term is a row, matched to the next
// term of its path or else to itself, and each argument of a literal has a row that starts a path.
#include "algorithms/cutting/bounds/side_cover.h"

#include "algorithms/cutting/model/variable_set.h"
#include "base/techniques.h"
#include "solvers/sparse_matching.h"

namespace generalize::cutting {
namespace {

// The matching can take quadratic time. Past this many subterms, only the variables that are
// arguments of literals are counted.
constexpr size_t kMostMatchedTerms = 1 << 15;

// The literals of one goal that every optimum pairs.
struct Obligation {
  Goal literals;
  // If set, an optimum keeps all their functors, so it can cut only at their variables.
  bool uncut;
};

Obligation always_paired(const Problem& problem, const Array<Block>& blocks,
                         const Solution& optimum, size_t side) {
  const Criteria& criteria = problem.criteria;
  const Goal& goal = goal_of(problem, side);
  Goal paired;
  for (const Match match : problem.forced) paired.push_back(image(problem.literals(match), side));
  Goal pairable = paired;
  size_t capacity = paired.size();
  for (const Block& block : blocks) {
    capacity += block.capacity();
    for (const uint32_t member : members(block, side)) {
      pairable.push_back(goal[member]);
      if (members(block, side).size() == block.capacity()) paired.push_back(goal[member]);
    }
  }
  const bool by_size = criteria.measure == Measure::kSize;
  if (!by_size && optimum.bound == problem.store.tau(pairable)) return {pairable, true};
  const bool fills_blocks = by_size ? optimum.pairing.size() == capacity
                                    : !criteria.injective && problem.forbidden.empty();
  if (!fills_blocks) paired.resize(problem.forced.size());
  return {paired, criteria.relation == Relation::kRenaming};
}

// The subterms that hold a variable. The first `arguments` are arguments of literals.
struct Subterms {
  Subterms(const TermStore& store, const Goal& literals, Budget& budget) {
    const auto add_arguments = [&](TermId term) {
      for (uint32_t i = 0; i < store.arity(term); ++i) {
        budget.poll();
        const TermId arg = store.arg(term, i);
        if (!store.is_ground(arg) && numbers(arg) == terms.size()) terms.push_back(arg);
      }
    };
    for (const TermId literal : literals) add_arguments(literal);
    arguments = terms.size();
    for (size_t at = 0; at < terms.size(); ++at) add_arguments(terms[at]);
  }

  Numbering numbers;
  Unleased<TermId> terms;
  uint32_t arguments = 0;
};

SideCover smallest_cover(const TermStore& store, const Subterms& all, Budget& budget) {
  const uint32_t count = all.terms.size();
  SparseMatching paths(budget);
  paths.reset(count);
  Unleased<uint32_t> term_of_row;
  Unleased<int64_t> excess(count);
  for (uint32_t n = 0; n < count; ++n) {
    const TermId term = all.terms[n];
    if (store.is_variable(term)) continue;
    paths.add_edge(term_of_row.size(), n, 1);
    for (uint32_t i = 0; i < store.arity(term); ++i) {
      budget.poll();
      const uint32_t* next = all.numbers.find(store.arg(term, i));
      if (next != nullptr) paths.add_edge(term_of_row.size(), *next, 1);
    }
    term_of_row.push_back(n);
    excess[n] = -1;
  }
  for (uint32_t n = 0; n < all.arguments; ++n) {
    paths.add_edge(term_of_row.size(), n, 1);
    term_of_row.push_back(n);
  }
  paths.solve();

  // The dual prices of the matching mark a smallest cover, as in König's theorem.
  for (uint32_t row = 0; row < term_of_row.size(); ++row) {
    excess[term_of_row[row]] += paths.row_price(row);
  }
  SideCover cover;
  for (uint32_t n = 0; n < count; ++n) {
    if (excess[n] + paths.column_price(n) > 0) cover.terms[all.terms[n]] = true;
  }
  cover.size = cover.terms.size();
  return cover;
}

}  // namespace

SideCover cover_side(const Problem& problem, const Array<Block>& blocks, const Solution& optimum,
                     size_t side, Budget& budget) {
  SideCover cover;
  if (!budget.uses(Technique::kSideCover)) return cover;
  const TermStore& store = problem.store;
  const auto [literals, uncut] = always_paired(problem, blocks, optimum, side);
  const Subterms all(store, literals, budget);
  if (!uncut && all.terms.size() <= kMostMatchedTerms) {
    cover = smallest_cover(store, all, budget);
  } else {
    const TermId* end = uncut ? all.terms.end() : all.terms.begin() + all.arguments;
    cover.size =
        std::count_if(all.terms.begin(), end, [&](TermId term) { return store.is_variable(term); });
  }
  budget.count(Technique::kSideCover, cover.size);
  return cover;
}

}  // namespace generalize::cutting
