// The table of techniques: each search, heuristic, bound and shortcut has a row here, which gives
// it a switch and counters. Code asks Budget::uses() before it runs one, and Budget::count() after.
//
// No technique is needed for a right answer. With any one of them off, every proved value is the
// same, which test_techniques.pl checks; bench/suites/ablation.pl measures what each is worth.
#pragma once

#include <iterator>

#include "base/statistics.h"

namespace generalize {

// A row has the enumerator, the key in statistics/1, and the key for its gains, which says what
// they count.
// clang-format off
#define GENERALIZE_TECHNIQUES(ROW)                                       \
  /* These answer small calls on Prolog's stacks: swi/direct/. */        \
  ROW(kDirectSubsumption,   "direct_subsumption",    "answers")          \
  ROW(kDirectMsg,           "direct_msg",            "answers")          \
  ROW(kDirectEmbedding,     "direct_embedding",      "answers")          \
                                                                         \
  /* These choose a method or are polynomial: algorithms/solve.cpp. */   \
  ROW(kParts,               "parts",                 "parts")            \
  ROW(kAsRenaming,          "as_renaming",           "answers")          \
  ROW(kShapeMatching,       "shape_matching",        "pairs")            \
  ROW(kPathIndex,           "path_index",            "rows")             \
  ROW(kDensePaths,          "dense_paths",           "paths")            \
  ROW(kNarrowWeights,       "narrow_weights",        "rows")             \
                                                                         \
  /* These generalize many goals: algorithms/many_goals/. */             \
  ROW(kPatternTurns,        "pattern_turns",         "cores")            \
  ROW(kChains,              "chains",                "answers")          \
  ROW(kConnectedCore,       "connected_core",        "answers")          \
  ROW(kBindingGoals,        "binding_goals",         "goals_spared")     \
  ROW(kPerfectEdges,        "perfect_edges",         "edges")            \
  ROW(kParallelEdges,       "parallel_edges",        "arcs")             \
  ROW(kTwinLeaves,          "twin_leaves",           "leaves")           \
  ROW(kClimbing,            "climbing",              "answers")          \
                                                                         \
  /* These find similar pairs: algorithms/similarity/. */                \
  ROW(kFeatureIndex,        "feature_index",         "pairs_spared")     \
  ROW(kOverlapFilter,       "overlap_filter",        "pairs_spared")     \
                                                                         \
  /* These choose cuts: algorithms/cutting/. */                          \
  ROW(kCutSearchTurns,      "cut_search_turns",      "bounds")           \
  ROW(kCutGrowth,           "cut_growth",            "pairs")            \
  ROW(kPlainOptimum,        "plain_optimum",         "improvements")     \
  ROW(kSideCover,           "side_cover",            "variables")        \
  ROW(kCutAtCover,          "cut_at_cover",          "answers")          \
  ROW(kLikenessPairing,     "likeness_pairing",      "answers")          \
  ROW(kCutAnnealer,         "cut_annealer",          "answers")          \
  ROW(kCutFirstGuess,       "cut_first_guess",       "answers")          \
  ROW(kCutGuesses,          "cut_guesses",           "answers")          \
  ROW(kCutRelaxation,       "cut_relaxation",        "prunings")         \
  ROW(kCutFixing,           "cut_fixing",            "candidates")       \
  ROW(kCutRounding,         "cut_rounding",          "answers")          \
  ROW(kCutCounting,         "cut_counting",          "prunings")         \
  ROW(kCutOrbits,           "cut_orbits",            "sites")            \
  ROW(kCutSplitting,        "cut_splitting",         "parts")            \
  ROW(kCutProbing,          "cut_probing",           "bounds")           \
  ROW(kForcedSites,         "forced_sites",          "changes")          \
  ROW(kDominatedCuts,       "dominated_cuts",        "sites")            \
  ROW(kUnfoldedRepeats,     "unfolded_repeats",      "entries")          \
  ROW(kValueStep,           "value_step",            "divisors")         \
  ROW(kSetCover,            "set_cover",             "answers")          \
                                                                         \
  /* These align sequences: algorithms/ordered/. */                      \
  ROW(kTrimmedEnds,         "trimmed_ends",          "pairs")            \
  ROW(kReachFilter,         "reach_filter",          "pairs")            \
  ROW(kOneChain,            "one_chain",             "answers")          \
  ROW(kChainSubgradient,    "chain_subgradient",     "moves")            \
                                                                         \
  /* These find common subgraphs: solvers/subgraph/. */                  \
  ROW(kLabelParts,          "label_parts",           "parts")            \
  ROW(kBundles,             "bundles",               "edges")            \
  ROW(kGreedyMapping,       "greedy_mapping",        "pairs")            \
  ROW(kGreedyColours,       "greedy_colours",        "seeds")            \
  ROW(kMappingAnnealing,    "mapping_annealing",     "improvements")     \
  ROW(kSwapRestarts,        "swap_restarts",         "improvements")     \
  ROW(kUnevenShares,        "uneven_shares",         "turns")            \
  ROW(kDegreeBound,         "degree_bound",          "weight")           \
  ROW(kDegreeFilter,        "degree_filter",         "pairs")            \
  ROW(kCliqueSearch,        "clique_search",         "weight")           \
  ROW(kTwins,               "twins",                 "vertices")         \
  ROW(kCliqueReordering,    "clique_reordering",     "branches")         \
  ROW(kCliquePropagation,   "clique_propagation",    "branches")         \
  ROW(kMappingSearch,       "mapping_search",        "weight")           \
  ROW(kReversedSearch,      "reversed_search",       "weight")           \
  ROW(kEdgeOrder,           "edge_order",            "edges")            \
  ROW(kDegreeSequences,     "degree_sequences",      "pairs")            \
  ROW(kPasses,              "passes",                "refutations")      \
  ROW(kPendantEdges,        "pendant_edges",         "edges")            \
  ROW(kSurveys,             "surveys",               "fragments")        \
  ROW(kFragmentOrbits,      "fragment_orbits",       "edges")            \
  ROW(kCancellation,        "cancellation",          "edges")            \
  ROW(kTranspositions,      "transpositions",        "nodes")            \
  ROW(kMatchingBound,       "matching_bound",        "weight")           \
  ROW(kCycleBound,          "cycle_bound",           "weight")           \
  ROW(kPieceBound,          "piece_bound",           "weight")           \
  ROW(kPieceRounding,       "piece_rounding",        "weight")           \
                                                                         \
  /* These match and cover: algorithms/matching/ and learning/. */       \
  ROW(kListScan,            "list_scan",             "answers")          \
  ROW(kUnmatchedLiteral,    "unmatched_literal",     "answers")          \
  ROW(kCopyMatch,           "copy_match",            "answers")          \
  ROW(kBacktracking,        "backtracking",          "answers")          \
  ROW(kJoinOrdering,        "join_ordering",         "moved")            \
  ROW(kSampling,            "sampling",              "corrections")      \
  ROW(kBackjumping,         "backjumping",           "shortcuts")        \
  ROW(kFactIndexes,         "fact_indexes",          "lookups")          \
  ROW(kRowRotation,         "row_rotation",          "lookups")          \
  ROW(kPreviews,            "previews",              "previews")         \
  ROW(kRememberedAnswers,   "remembered_answers",    "goals")            \
  ROW(kBatchSearch,         "batch_search",          "examples")         \
  ROW(kTabulation,          "tabulation",            "answers")          \
  ROW(kTablePruning,        "table_pruning",         "jumps")            \
  ROW(kTableNarrowing,      "table_narrowing",       "tables")           \
  ROW(kTableSharing,        "table_sharing",         "tables")           \
  ROW(kSingleRows,          "single_rows",           "tables")           \
  ROW(kArmgWitness,         "armg_witness",          "literals")         \
  ROW(kArmgProbe,           "armg_probe",            "literals")         \
  ROW(kLooseFolding,        "loose_folding",         "literals")         \
  ROW(kBranchFolding,       "branch_folding",        "literals")         \
  ROW(kBackgroundDrop,      "background_drop",       "literals")         \
  ROW(kReach,               "reach",                 "skipped")          \
                                                                         \
  /* These solve table constraints: solvers/constraints/. */             \
  ROW(kRestarts,            "restarts",              "answers")          \
  ROW(kCompleteSearch,      "complete_search",       "answers")          \
  ROW(kFailureWeights,      "failure_weights",       "failures")         \
  ROW(kNetworkParts,        "network_parts",         "splits")           \
  ROW(kParallelMerging,     "parallel_merging",      "merged")           \
  ROW(kOrbitPruning,        "orbit_pruning",         "values")           \
  ROW(kCliqueBound,         "clique_bound",          "answers")          \
  ROW(kHallSets,            "hall_sets",             "failures")         \
  ROW(kValueDegrees,        "value_degrees",         "values")           \
  ROW(kValueOrder,          "value_order",           "values")           \
  ROW(kLazyPropagation,     "lazy_propagation",      "networks")         \
  ROW(kRootConsistency,     "root_consistency",      "values")           \
  ROW(kCommonNeighbours,    "common_neighbours",     "tables")           \
  ROW(kPackingBound,        "packing_bound",         "answers")          \
                                                                         \
  /* The table ends here. */
// clang-format on

enum class Technique : uint8_t {
#define GENERALIZE_ENUMERATOR(enumerator, name, gain) enumerator,
  GENERALIZE_TECHNIQUES(GENERALIZE_ENUMERATOR)
#undef GENERALIZE_ENUMERATOR
};

struct TechniqueRow {
  Technique technique;
  const char* name;
  const char* gain;
};

inline constexpr TechniqueRow kTechniques[] = {
#define GENERALIZE_ROW(enumerator, name, gain) {Technique::enumerator, name, gain},
    GENERALIZE_TECHNIQUES(GENERALIZE_ROW)
#undef GENERALIZE_ROW
};
static_assert(std::size(kTechniques) <= kMostTechniques);

}  // namespace generalize
