:- module(bench_graphs, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module('../support/clique_peers').
:- use_module('../support/graph_goals').
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/python_peers').

/** <module> The exact lcg of symmetric, sparse and undirected goals */

%!  run(+Options) is det.

run(Options) :-
    forall(shapes(Left, Right), shape_row(Left, Right)),
    symmetric_law,
    forall(python(Options, Python), against_cp_sat(Python)).

shapes(12*ring(5), 10*ring(6)).
shapes(path(100), 20*path(6)).
shapes(path(120), tree(3, 4)).
shapes(path(60), grid(6, 6)).
shapes(tree(2, 5), tree(3, 3)).
shapes(grid(4, 9), grid(6, 6)).
shapes(tree(2, 4), grid(6, 6)).
shapes(undirected(ring(49)), undirected(grid(7, 7))).
shapes(undirected(ring(31)), undirected(grid(6, 6))).
shapes(undirected(path(63)), undirected(grid(8, 8))).
shapes(undirected(grid(3, 8)), undirected(grid(5, 5))).
shapes(undirected(tree(3, 3)), undirected(grid(6, 6))).

shape_row(Left, Right) :-
    seeded(1, maplist(shape_goal, [Left, Right], Goals), Goals, [[Goal1, Goal2]]),
    seconds(lcg(Goal1, Goal2, General, [injective(true), time_limit(2), bound(Bound)]), Seconds),
    length(General, Size),
    duration(Seconds, Time),
    format(atom(Work), 'injective lcg, ~w and ~w', [Left, Right]),
    row(Work, '~d literals, bound ~d, ~w', [Size, Bound, Time]).

symmetric_law :-
    seeded(10, goal_pair(flat(30), Case), Case, Cases),
    maplist(race_under_law, Cases, Times),
    ratio_row('injective lcg, 30 flat literals, g/2 symmetric', clingo, Times, 10).

race_under_law(Left-Right, Ours-Theirs) :-
    peer_lcg(clingo(symmetric(g)), Left-Right, 10, Expected, Theirs),
    our_time(Left-Right, [injective(true), modulo([g(X, Y) = g(Y, X)])], clingo, Expected, Ours).

against_cp_sat(Python) :-
    seeded(12, ( goal_pair(flat(8), Block1-Block2), maplist(repeated(6), [Block1, Block2], [A, B]) ), A-B, Cases),
    cp_sat(Python, injective, 5, Cases, Results),
    maplist(race_cp_sat, Cases, Results, Times),
    ratio_row('injective lcg, a flat block of 8 literals six times', 'CP-SAT', Times, 1),
    aggregate_all(min(Theirs / Ours), member(Ours-Theirs, Times), Least),
    verdict(Least >= 1, Verdict),
    row('the same at worst', '~1fx, target 1x, ~w', [Least, Verdict]).

race_cp_sat(Case, Expected-Theirs, Ours-Theirs) :-
    our_time(Case, [injective(true)], 'CP-SAT', Expected, Ours).

our_time(Left-Right, Options, Peer, Expected, Seconds) :-
    lcg(Left, Right, General, Options),
    length(General, Size),
    agree(Peer, Size, Expected),
    best_seconds(lcg(Left, Right, _, Options), Seconds).
