:- module(generalize_similarity,
          [ goal_similarity/3,          % +Goal1, +Goal2, -Similarity
            goal_similarity/4,          % +Goal1, +Goal2, -Similarity, +Options
            similar_pairs/2,            % +Goals, -Pairs
            similar_pairs/3             % +Goals, -Pairs, +Options
          ]).
:- use_module(internal/core, []).
:- use_module(library(lists), [append/3]).

/** <module> How alike goals are

The similarity of two goals is the share of their non-variable subterms that
their most specific generalization keeps:

    2 * tau(msg) / (tau(Goal1) + tau(Goal2))

It is symmetric, and runs from 0.0, for goals with no predicate in common, to
1.0, for goals that differ only in their variables and their order. It is always
exact: a time or step limit that comes first is a resource error.
*/

:- core_options(goal_similarity/4, 4, similarity).
:- core_options(similar_pairs/3, 3, similar_pairs).

%!  goal_similarity(+Goal1, +Goal2, -Similarity:float) is det.
%!  goal_similarity(+Goal1, +Goal2, -Similarity:float, +Options:list) is det.
%
%   Two empty goals have Similarity 1.0. The options are those of msg/4, and
%   its output options describe the generalization that was measured. Also:
%
%     - contained(+Bool)
%       Similarity is tau(msg) over the tau of the smaller goal, so it is 1.0
%       for a goal that was pasted into a larger one. Default `false`.

goal_similarity(Goal1, Goal2, Similarity) :-
    generalize_core:core_goal_similarity(Goal1, Goal2, Similarity, []).

goal_similarity(Goal1, Goal2, Similarity, Options) :-
    generalize_core:core_goal_similarity(Goal1, Goal2, Similarity, Options).

%!  similar_pairs(+Goals:list, -Pairs:list) is det.
%!  similar_pairs(+Goals:list, -Pairs:list, +Options:list) is det.
%
%   Pairs holds I-J-Similarity, in standard order, for all positions I < J in
%   Goals, from 1, whose goals are alike enough. It is what a loop over
%   goal_similarity/4 would give, but most pairs are ruled out by bounds and
%   never compared. The options are the input options of msg/4, whose limits
%   hold for the call as a whole, and:
%
%     - threshold(+Similarity)
%       The least similarity to report, from 0 to 1. Default 0.8.
%     - contained(+Bool)
%       As for goal_similarity/4.
%     - threads(+Count)
%       Default: one for each core. It does not change the result.

similar_pairs(Goals, Pairs) :-
    similar_pairs(Goals, Pairs, []).

similar_pairs(Goals, Pairs, Options0) :-
    on_all_cores(Options0, Options),
    generalize_core:core_similar_pairs(Goals, Pairs, Options).

:- public on_all_cores/2.

on_all_cores(Given, Options) :-
    generalize_core:core_checked_options(similar_pairs, 3, similar_pairs, Given, Checked),
    current_prolog_flag(cpu_count, Cores),
    append(Checked, [threads(Cores)], Options).
