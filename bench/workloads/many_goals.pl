:- module(workloads_many_goals, [workload/4]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module('../support/instances').

/** <module> Workloads for the search for a pattern of many goals */

:- public best_size/4.

%!  workload(-Name, -Techniques:list, +Options:list, -Calls:list) is nondet.

workload('3 goals of 12 flat literals, `min_vars`', [pattern_turns], _, Calls) :-
    flat_groups(6, 3, 12, Groups),
    calls([min_vars(true), exact(true)], Groups, Calls).
workload('4 goals of 200 flat literals, `injective`, in 0.1 s', [chains], _, Calls) :-
    flat_groups(3, 4, 200, Groups),
    calls([injective(true), time_limit(0.1)], Groups, Calls).
workload('5 goals of 24 flat literals, `min_vars`, in 60,000 steps', [climbing], _, Calls) :-
    flat_groups(4, 5, 24, Groups),
    calls([min_vars(true), step_limit(60000)], Groups, Calls).

flat_groups(Count, Size, Length, Groups) :-
    seeded(Count, ( length(Goals, Size), maplist(flat_goal(Length), Goals) ), Goals, Groups).

calls(Options, Groups, Calls) :-
    findall(call(Limits, workloads_many_goals:best_size(Goals, Options, Limits, Value), Value), member(Goals, Groups), Calls).

best_size(Goals, Options, Limits, Value) :-
    append([status(Status)|Options], Limits, All),
    lcg_list(Goals, General, All),
    length(General, Size),
    term_variables(General, Variables),
    % With min_vars alone, the size is the best from the start.
    ( memberchk(min_vars(true), Options) -> length(Variables, Count), Score is -Count ; Score = Size ),
    ( Status == optimal -> Value = proved(Score) ; Value = early(Score) ).
