:- module(generalize_clones_variables,
          [ best_renaming/4,            % +Goal1, +Goal2, -General, +Options
            broken_occurrences/2        % +Occurrences, -Broken
          ]).
:- use_module('../../../../generalize', [msg/4]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [clumped/2, member/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, pairs_values/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).

/** <module> The best one-to-one correspondence of two clauses' variables */

:- record seen(pair, same_name, data).
:- record vote(pair, filling, variable).

%!  best_renaming(+Goal1, +Goal2, -General, +Options) is det.
%
%   The msg under injective renaming, or the best that a fixed number of steps
%   finds. More steps would serve generated clauses, and slow down their reports.

best_renaming(Goal1, Goal2, General, Options) :-
    msg(Goal1, Goal2, General, [relation(renaming), injective(true), step_limit(20000)|Options]).

%!  broken_occurrences(+Occurrences:list, -Broken:list) is det.
%
%   Each of Occurrences is seen(Variable1-Variable2, SameName, Data), in the order
%   of the text. Broken has the Data of as few as possible, without which the
%   variables correspond one to one.
%
%   A variable that occurs twice, and is changed once, leaves a tie. Then the one
%   with the same name is taken to be right, or else the earlier occurrence.

broken_occurrences(Occurrences, Broken) :-
    maplist(seen_pair, Occurrences, Pairs),
    sort(Pairs, Distinct),
    maplist(disputed_variables(Distinct), [1, 2], [Disputed1, Disputed2]),
    include(is_disputed(Disputed1, Disputed2), Occurrences, Disputed),
    (   Disputed == []
    ->  Broken = []
    ;   rejected(Disputed, Rejected),
        findall(Data, ( member(seen(Pair, _, Data), Disputed), memberchk(Pair, Rejected) ), Broken)
    ).

disputed_variables(Pairs, Side, Variables) :-
    maplist(arg(Side), Pairs, All),
    msort(All, Sorted),
    clumped(Sorted, Counts),
    findall(Variable, ( member(Variable-Count, Counts), Count > 1 ), Variables).

is_disputed(Disputed1, Disputed2, seen(Variable1-Variable2, _, _)) :-
    ( ord_memberchk(Variable1, Disputed1) -> true ; ord_memberchk(Variable2, Disputed2) ).

% Each pair of variables is one literal on each side, whose tau is its weight. The weight of an
% occurrence is more than all that breaks ties.
rejected(Occurrences, Rejected) :-
    findall(Pair-SameName, member(seen(Pair, SameName, _), Occurrences), Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_keys(Keyed, InOrder),
    sort(1, @<, InOrder, Earliest),
    length(Groups, Count),
    Unit is 3 * Count + 1,
    maplist(literals(Unit, Earliest), Groups, Numbered1, Numbered2),
    maplist(with_variables, [Numbered1, Numbered2], [Goal1, Goal2]),
    best_renaming(Goal1, Goal2, _, [unmatched([Unmatched, _])]),
    maplist(vote_pair, Unmatched, Rejected).

literals(Unit, Earliest, Pair-Names, Variable1-vote(Pair, Filling), Variable2-vote(Pair, Filling)) :-
    Pair = Variable1-Variable2,
    length(Names, Count),
    ( memberchk(true, Names) -> ForName = 2 ; ForName = 0 ),
    ( memberchk(Pair, Earliest) -> ForPlace = 1 ; ForPlace = 0 ),
    Arity is Count * Unit + ForName + ForPlace - 5,     % the rest of the literal has a tau of 5
    length(Zeros, Arity),
    maplist(=(0), Zeros),
    compound_name_arguments(Filling, filling, Zeros).

with_variables(Numbered, Goal) :-
    keysort(Numbered, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Lists),
    foldl(on_one_variable, Lists, Goal, []).

on_one_variable(Votes) -->
    foldl(vote(_Variable), Votes).

vote(Variable, vote(Pair, Filling)) -->
    [vote(Pair, Filling, Variable)].
