:- module(workloads_routes, [workload/4]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../support/instances').
:- use_module('../support/library_rules').

/** <module> Workloads for the choice of a method, the polynomial msg, and similar pairs */

:- public best_tau/5, pair_count/4.

%!  workload(-Name, -Techniques:list, +Options:list, -Calls:list) is nondet.

workload('six unrelated flat problems in one call, `min_vars`', [parts], _, Calls) :-
    findall(Left-Right, ( between(1, 6, Tag), goal_pair(flat(20), A-B), maplist(maplist(tagged(Tag)), [A, B], [Left, Right]) ), Parts),
    foldl(joined, Parts, []-[], Pair),
    msg_calls([min_vars(true)], [Pair], Calls).
workload('ground random graphs, `injective`', [as_renaming], _, Calls) :-
    seeded(10, ( goal_pair(flat(30), A-B), numbervars(A, 0, _, [functor_name(a)]), numbervars(B, 0, _, [functor_name(b)]) ), A-B, Pairs),
    msg_calls([injective(true)], Pairs, Calls).
workload('a nested goal of 10,000 literals and its copy', [shape_matching], _, Calls) :-
    nested_goal(10000, [p/3], 3, Goal),
    reverse(Goal, Reversed),
    msg_calls([], [Goal-Reversed], Calls).
workload('2,000 nested literals of one predicate', [path_index, dense_paths, narrow_weights], _, Calls) :-
    seeded(2, maplist(nested_goal(2000, [p/3], 3), [A, B]), A-B, Pairs),
    msg_calls([], Pairs, Calls).
workload('2,000 facts with 60 attributes of two values', [path_index, dense_paths, narrow_weights], _, Calls) :-
    findall(Goal, ( between(1, 2, _), findall(Fact, ( between(1, 2000, _), attributes(Fact) ), Goal) ), [Left, Right]),
    msg_calls([], [Left-Right], Calls).
workload('molecules, without options', [shape_matching, path_index, dense_paths, narrow_weights], Options, Calls) :-
    molecules(Options, Molecules),
    seeded(300, random_pair(Molecules, Pair), Pair, Pairs),
    msg_calls([], Pairs, Calls).
workload(Name, [feature_index, overlap_filter], _, [call(Limits, workloads_routes:pair_count(Goals, Asked, Limits, Value), Value)]) :-
    library_rules([], Rules),
    rule_goals(Rules, All),
    member(Count-Asked, [10000-[], 2000-[threshold(0.6)], 4000-[injective(true)]]),
    evenly(Count, All, Goals),
    format(atom(Name), '~D clauses of SWI-Prolog\'s library, with `~q`', [Count, Asked]).

attributes(Fact) :-
    length(Values, 60),
    maplist(random_between(1, 2), Values),
    Fact =.. [row|Values].

tagged(Tag, Literal, Tagged) :-
    Literal =.. [Name|Arguments],
    atom_concat(Name, Tag, Own),
    Tagged =.. [Own|Arguments].

joined(Left-Right, Lefts0-Rights0, Lefts-Rights) :-
    append(Left, Lefts0, Lefts),
    append(Right, Rights0, Rights).

msg_calls(Options, Pairs, Calls) :-
    findall(call(Limits, workloads_routes:best_tau(Left, Right, Options, Limits, Value), Value), member(Left-Right, Pairs), Calls).

best_tau(Left, Right, Options, Limits, Value) :-
    append([status(Status), bound(Tau)|Options], Limits, All),
    msg(Left, Right, _, All),
    ( Status == optimal -> Value = proved(Tau) ; Value = capped ).

pair_count(Goals, Asked, Limits, proved(Count)) :-
    append([threads(1)|Asked], Limits, Options),
    similar_pairs(Goals, Pairs, Options),
    length(Pairs, Count).
