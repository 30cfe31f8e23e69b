:- module(bench_graphs,
          [ random_graph/3,             % +Vertices, +Density, -Edges
            lattice/3,                  % +Kind, +Side, -Edges
            scale_free/3,               % +Vertices, +EdgesEach, -Edges
            delaunay/2,                 % +Vertices, -Edges
            region/3,                   % +Edges, +Vertices, -Part
            thinned/3,                  % +Edges, +Share, -Kept
            with_chord/2,               % +Edges, -More
            shuffled/2,                 % +Edges, -Renumbered
            graph_goal/2                % +Edges, -Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(ugraphs)).
:- use_module(peers).

/** <module> Random undirected graphs, as lists with one A-B for each edge */

%!  random_graph(+Vertices, +Density, -Edges:list(pair)) is det.

random_graph(Vertices, Density, Edges) :-
    findall(A-B, ( between(1, Vertices, B), between(1, B, A), A < B, random_float < Density ), Edges).

%!  lattice(+Kind, +Side, -Edges:list(pair)) is det.
%
%   A mesh of `squares`, of `cubes`, or of `triangles`, in which each square has one of its diagonals.

lattice(Kind, Side, Edges) :-
    findall(A-B, lattice_edge(Kind, Side, A, B), Edges).

lattice_edge(squares, Side, [X, Y], To) :-
    maplist(between(1, Side), [X, Y]),
    one_step([X, Y], Side, To).
lattice_edge(cubes, Side, [X, Y, Z], To) :-
    maplist(between(1, Side), [X, Y, Z]),
    one_step([X, Y, Z], Side, To).
lattice_edge(triangles, Side, From, To) :-
    lattice_edge(squares, Side, From, To).
lattice_edge(triangles, Side, From, To) :-
    maplist(between(2, Side), [X, Y]),
    maplist(succ, [Left, Low], [X, Y]),
    random_member(From-To, [[Left, Low]-[X, Y], [Left, Y]-[X, Low]]).

one_step(From, Side, To) :-
    select(Here, From, Next, To),
    Here < Side,
    Next is Here + 1.

%!  scale_free(+Vertices, +EdgesEach, -Edges:list(pair)) is det.
%
%   By preferential attachment: each vertex links to the ends of random earlier edges.

scale_free(Vertices, Each, Edges) :-
    random_graph(Each, 1, Start),
    First is Each + 1,
    numlist(First, Vertices, Later),
    foldl(attach(Each), Later, Start, Edges).

attach(Each, Vertex, Before, After) :-
    findall(End-Vertex,
            ( between(1, Each, _), random_member(A-B, Before), random_member(End, [A, B]) ),
            Drawn),
    sort(Drawn, New),
    append(New, Before, After).

%!  delaunay(+Vertices, -Edges:list(pair)) is det.
%
%   The triangulation of random points in a square.

delaunay(Vertices, Edges) :-
    peer_file('delaunay.py', Script),
    run_peer('/usr/bin/python3', [Script], write_points(Vertices), 60, Output, _),
    term_string(Triangles, Output),
    setof(A-B, Triangle^( member(Triangle, Triangles), member(A, Triangle), member(B, Triangle), A < B ), Edges).

:- public write_points/1.

write_points(Count) :-
    forall(between(1, Count, _), format('~9f ~9f~n', [random_float, random_float])).

both_ways(Edges, Arcs) :-
    transpose_pairs(Edges, Reversed),
    append(Edges, Reversed, Arcs).

%!  region(+Edges:list(pair), +Vertices, -Part:list(pair)) is det.
%
%   The edges among the first Vertices of a breadth-first walk from a random one.

region(Edges, Count, Part) :-
    both_ways(Edges, Arcs),
    vertices_edges_to_ugraph([], Arcs, Graph),
    list_to_assoc(Graph, Neighbours),
    random_member(Seed-_, Edges),
    walk([Seed], Neighbours, Count, [], Reached),
    findall(A-B, ( member(A-B, Edges), ord_memberchk(A, Reached), ord_memberchk(B, Reached) ), Part).

walk(Queue, Neighbours, Count, Seen, Reached) :-
    (   ( Queue == [] ; Count =:= 0 )
    ->  Reached = Seen
    ;   Queue = [Vertex|Rest],
        ord_add_element(Seen, Vertex, More),
        get_assoc(Vertex, Neighbours, Around),
        ord_subtract(Around, More, Unseen),
        subtract(Unseen, Rest, New),
        random_permutation(New, Last),
        append(Rest, Last, Next),
        Left is Count - 1,
        walk(Next, Neighbours, Left, More, Reached)
    ).

%!  thinned(+Edges:list(pair), +Share:float, -Kept:list(pair)) is det.

thinned(Edges, Share, Kept) :-
    findall(Edge, ( member(Edge, Edges), random_float < Share ), Kept).

%!  with_chord(+Edges:list(pair), -More:list(pair)) is det.
%
%   Adds an edge between two random vertices.

with_chord(Edges, [A-B|Edges]) :-
    both_ways(Edges, Arcs),
    repeat,
    random_member(A-_, Arcs),
    random_member(B-_, Arcs),
    A \== B,
    \+ memberchk(A-B, Arcs),
    !.

%!  shuffled(+Edges:list(pair), -Renumbered:list(pair)) is det.
%
%   The same graph in a random order, on the numbers from 0.

shuffled(Edges, Renumbered) :-
    vertices_edges_to_ugraph([], Edges, Graph),
    vertices(Graph, Vertices),
    random_permutation(Vertices, Order),
    findall(Vertex-Number, nth0(Number, Order, Vertex), Pairs),
    list_to_assoc(Pairs, Numbers),
    findall(I-J, ( member(A-B, Edges), get_assoc(A, Numbers, I), get_assoc(B, Numbers, J) ), Ordered),
    random_permutation(Ordered, Renumbered).

%!  graph_goal(+Edges:list(pair), -Goal:list) is det.
%
%   Two literals e/2 for each edge.

graph_goal(Edges, Goal) :-
    findall(e(X, Y), ( member(A-B, Edges), member(X-Y, [A-B, B-A]) ), Goal).
