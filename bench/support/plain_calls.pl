:- module(bench_plain_calls, [print_times/0]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(instances).
:- use_module(measure).

/** <module> Times calls that take no laws, in whichever version of the pack is loaded */

%!  print_times is det.
%
%   Prints a list of Work-Seconds.

print_times :-
    findall(Work-Seconds, ( work(Work, Count, Goal), best_seconds(Goal, All), Seconds is All / Count ), Times),
    format('~q.~n', [Times]).

work(Work, 20, forall(member(A-B, Cases), call(Best, A, B, _))) :-
    member(Best-Size, [msg-3, msg-10, lcg-10, msg-100]),
    format(atom(Work), '~w/3, ~d nested literals', [Best, Size]),
    seeded(20, maplist(nested_goal(Size), [A, B]), A-B, Cases).
work('msg/4 with relation(renaming), 10 nested literals', 20,
     forall(member(A-B, Cases), msg(A, B, _, [relation(renaming)]))) :-
    seeded(20, maplist(nested_goal(10), [A, B]), A-B, Cases).
work('msg/3, 2,000 nested literals of one predicate', 1, msg(Left, Right, _)) :-
    seeded(1, maplist(nested_goal(2000, [p/3], 3), [A, B]), A-B, [Left-Right]).
work('similar_pairs/3, 1,000 goals of 6 nested literals', 1, similar_pairs(Goals, _, [threads(1)])) :-
    seeded(1000, nested_goal(6, [p/2, q/1, r/3, s/2], 2, Goal), Goal, Goals).
