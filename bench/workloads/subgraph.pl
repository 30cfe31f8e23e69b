:- module(workloads_subgraph, [workload/4]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(random)).
:- use_module('../support/graph_goals').
:- use_module('../support/instances').

/** <module> Workloads for injective renaming */

:- public best_size/5, swapped_size/4.

%!  workload(-Name, -Techniques:list, +Options:list, -Calls:list) is nondet.

workload(Name, Techniques, Options, Calls) :-
    goals(Name, Techniques, Options, Pairs),
    lcg_calls([], Pairs, Calls).
workload(Name, [mapping_annealing, greedy_mapping], _, Calls) :-
    member(Size-Count, [100-6, 2000-2]),
    format(atom(Name), '~D flat literals, stopped early', [Size]),
    seeded(Count, goal_pair(flat(Size), Pair), Pair, Pairs),
    lcg_calls([time_limit(0.05)], Pairs, Calls).
% Under a limit the technique `parts` would split these first, so the calls have none.
workload('three unrelated flat problems in one call, without a limit', [label_parts], _, Calls) :-
    seeded(10, maplist(unrelated_goals(3, flat_goal(25)), [Left, Right]), Left-Right, Pairs),
    findall(call(_, workloads_subgraph:best_size(A, B, [], [], Value), Value), member(A-B, Pairs), Calls).
workload('`kswap_gen`, 20 flat literals', [swap_restarts], _, Calls) :-
    seeded(50, goal_pair(flat(20), Pair), Pair, Pairs),
    findall(call(Limits, workloads_subgraph:swapped_size(Left, Right, Limits, Value), Value), member(Left-Right, Pairs), Calls).

goals('molecules, bonds both ways', [bundles, edge_order, degree_sequences, greedy_mapping], Options, Pairs) :-
    option(mutagenesis(Folder), Options),
    heavy_atom_molecules(Folder, Molecules),
    maplist(bond_goal(both_ways), Molecules, Goals),
    seeded(300, random_pair(Goals, Pair), Pair, Pairs).
goals('molecules with hydrogen', [twins, degree_bound, uneven_shares], Options, Pairs) :-
    molecules(Options, Molecules),
    seeded(100, random_pair(Molecules, Pair), Pair, Pairs).
goals('molecules with hydrogen, of 60 literals or more', [twins, clique_reordering, clique_propagation], Options, Pairs) :-
    molecules(Options, Molecules),
    findall(Goal, ( member(Goal, Molecules), length(Goal, Size), Size >= 60 ), Large),
    seeded(12, random_pair(Large, Pair), Pair, Pairs).
goals('50 flat literals', [clique_search, clique_reordering, clique_propagation, uneven_shares], _, Pairs) :-
    seeded(4, goal_pair(flat(50), Pair), Pair, Pairs).
goals('dense directed graphs', [clique_reordering, clique_propagation], _, Pairs) :-
    seeded(3, maplist(random_arcs(10, 40), [Left, Right]), Left-Right, Pairs).
goals('near copies of 150 flat literals', [degree_bound, degree_filter], _, Pairs) :-
    seeded(10, ( flat_goal(150, Goal), near_copies(12, Goal, Pair) ), Pair, Pairs).
goals('near copies of random trees', [passes, pendant_edges, degree_sequences], _, Pairs) :-
    seeded(10, ( random_forest(1, 80, Goal), near_copies(2, Goal, Pair) ), Pair, Pairs).
goals('a random tree and its copy', [greedy_colours, greedy_mapping], _, Pairs) :-
    seeded(5, ( random_forest(1, 1000, Goal), near_copies(0, Goal, Pair) ), Pair, Pairs).
goals('random forests', [surveys, cancellation, piece_bound], _, Pairs) :-
    seeded(20, maplist(random_forest(20, 3), [Left, Right]), Left-Right, Pairs).
goals(Name, Techniques, _, Pairs) :-
    shapes(Name, Techniques, Shapes),
    findall(Left-Right, ( member(A-B, Shapes), maplist(shape_goal, [A, B], [Left, Right]) ), Pairs).

shapes('copies of rings and paths', [mapping_search, piece_bound, piece_rounding],
       [12*ring(5)-10*ring(6), path(100)-20*path(6), 9*path(4)-7*ring(6)]).
shapes('copies of trees and of squares', [surveys, fragment_orbits, transpositions],
       [undirected(4*tree(2, 2))-undirected(5*grid(2, 2)), undirected(3*tree(3, 2))-undirected(5*grid(2, 2))]).
shapes('a path and a tree or a grid', [matching_bound], [path(60)-grid(6, 6), undirected(path(30))-undirected(tree(3, 3))]).
shapes('an odd ring and a grid', [cycle_bound],
       [undirected(ring(49))-undirected(grid(7, 7)), undirected(ring(31))-undirected(grid(6, 6))]).
shapes('grids of different widths', [edge_order, uneven_shares], [undirected(grid(3, 8))-undirected(grid(5, 5))]).
shapes('a path through a whole grid', [reversed_search],
       [undirected(path(48))-undirected(grid(7, 7)), undirected(path(63))-undirected(grid(8, 8))]).

unrelated_goals(Count, Generator, Goal) :-
    findall(Own, ( between(1, Count, Tag), call(Generator, Plain), maplist(tagged(Tag), Plain, Own) ), Goals),
    append(Goals, Goal).

tagged(Tag, Literal, Tagged) :-
    Literal =.. [Name|Arguments],
    atom_concat(Name, Tag, Own),
    Tagged =.. [Own|Arguments].

% Each of the two lacks some literals of Goal.
near_copies(Missing, Goal, Left-Right) :-
    length(Dropped, Missing),
    findall(Kept, ( between(1, 2, _), random_permutation(Goal, Shuffled), append(Dropped, Kept, Shuffled) ), [Left, Right]).

random_arcs(Vertices, Count, Goal) :-
    length(Variables, Vertices),
    findall(From-To, ( between(1, Vertices, From), between(1, Vertices, To), From \== To ), All),
    random_permutation(All, Shuffled),
    length(Arcs, Count),
    append(Arcs, _, Shuffled),
    maplist(arc_literal(Variables), Arcs, Goal).

arc_literal(Variables, From-To, e(X, Y)) :-
    nth1(From, Variables, X),
    nth1(To, Variables, Y).

random_forest(Trees, Arcs, Goal) :-
    length(New, Arcs),
    findall(Tree, ( between(1, Trees, _), foldl(attached, New, Tree, [_], _) ), Forest),
    append(Forest, Goal).

attached(Child, e(Parent, Child), Nodes, [Child|Nodes]) :-
    random_member(Parent, Nodes).

lcg_calls(Options, Pairs, Calls) :-
    findall(call(Limits, workloads_subgraph:best_size(Left, Right, Options, Limits, Value), Value), member(Left-Right, Pairs), Calls).

best_size(Left, Right, Options, Limits, Value) :-
    ( option(time_limit(_), Options) -> Rest = Options ; Rest = Limits ),
    lcg(Left, Right, General, [injective(true), relation(renaming), status(Status)|Rest]),
    length(General, Size),
    ( Status == optimal -> Value = proved(Size) ; Value = early(Size) ).

swapped_size(Left, Right, Limits, early(Size)) :-
    kswap_gen(Left, Right, 2, General, Limits),
    length(General, Size).
