% The searches, bounds and heuristics for injective renaming.
:- module(techniques_subgraph, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../../../bench/support/graph_goals', [shape_goal/2, repeated/3]).
:- use_module('../../../bench/support/instances', [flat_goal/2]).

:- multifile test_techniques:fires/4, test_techniques:family/2, test_techniques:random_call/4.

test_techniques:fires(Name, Options, techniques_subgraph:Goal, Value) :- fires(Name, Options, Goal, Value).
test_techniques:random_call(Family, Options, techniques_subgraph:Goal, Value) :- random_call(Family, Options, Goal, Value).
test_techniques:family(kswap, [swap_restarts]).
test_techniques:family(subgraph, Names) :-
    findall(Name, ( shows(Shown, _), member(Name, Shown) ), Names).

:- public renamed_tau/4.

fires(Name, O, renamed_tau(Left, Right, O, Tau), Tau) :-
    shows(Names, Kind),
    memberchk(Name, Names),
    goals(Kind, Left, Right).
fires(swap_restarts, O, kswap_gen(Left, Right, 0, _, [status(stable)|O]), stable) :-
    goals(flat(30), Left, Right).

shows([label_parts, greedy_mapping, degree_bound, clique_search, clique_reordering, clique_propagation], flat(40)).
shows([degree_filter], near_copies(100)).
shows([twins], stars).
shows([greedy_colours], tree(2, 7)-tree(2, 7)).
shows([bundles, mapping_annealing, uneven_shares, edge_order, degree_sequences, passes, surveys, fragment_orbits],
      undirected(grid(3, 6))-undirected(grid(4, 4))).
shows([reversed_search, cancellation], undirected(grid(5, 5))-undirected(5*grid(2, 3))).
shows([pendant_edges, transpositions], undirected(4*tree(2, 2))-undirected(5*grid(2, 2))).
shows([mapping_search], undirected(tree(3, 2))-undirected(grid(4, 4))).
shows([matching_bound], ring(29)-grid(4, 5)).
shows([cycle_bound], undirected(ring(15))-undirected(grid(4, 4))).
shows([piece_bound, piece_rounding], 6*ring(5)-5*ring(6)).

goals(flat(Size), Left, Right) :-
    maplist(flat_goal(Size), [Left, Right]).
goals(near_copies(Size), Left, Right) :-
    flat_goal(Size, Goal),
    length(Dropped, 12),
    findall(Kept, ( between(1, 2, _), random_permutation(Goal, Shuffled), append(Dropped, Kept, Shuffled) ), [Left, Right]).
goals(stars, Left, Right) :-
    repeated(4, [c(X), h(X, _), h(X, _), h(X, _)], Left),
    repeated(5, [c(X), h(X, _), h(X, _)], Right).
goals(One-Other, Left, Right) :-
    maplist(shape_goal, [One, Other], [Left, Right]).

random_call(subgraph, O, renamed_tau(Left, Right, O, Tau), Tau) :-
    maplist(small_shape, [One, Other]),
    random_member(Kind, [flat(14), One-Other, undirected(One)-undirected(Other)]),
    goals(Kind, Left, Right).
random_call(kswap, O, ( kswap_gen(Left, Right, 1, _, [status(Status)|O]), Status \== limit ), stable) :-
    goals(flat(10), Left, Right).

small_shape(Shape) :-
    random_member(Shape, [path(9), ring(9), 2*ring(5), 3*ring(3), 3*path(3), tree(3, 2), 2*tree(2, 2), grid(3, 3), 2*grid(2, 2)]).

renamed_tau(Left, Right, Options, Tau) :-
    msg(Left, Right, General, [injective(true), relation(renaming), status(optimal)|Options]),
    goal_tau(General, Tau).
