:- module(small_graphs,
          [ random_core_problem/3       % +MostBonds, -Goals, -Options
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).

/** <module> Random goals whose literals have at most two variables */

% The goals are written in one of the ways that molecules are, or are any such literals.
random_core_problem(MostBonds, Goals, [connected(true), injective(true), relation(renaming), modulo(Laws), min_support(Least)]) :-
    random_between(2, 4, Count),
    random_between(1, Count, Drawn),
    random_member(Least, [Drawn, Count]),
    random_member(Style-Laws, [ both_ways-[], once-[b(X, Y, E, F) = b(Y, X, F, E)], atoms-[], atoms-[e(X, Y) = e(Y, X)],
                                mixed-[], mixed-[e(X, Y) = e(Y, X)], mixed-[e(X, Y) = d(Y, X)] ]),
    length(Goals, Count),
    maplist(random_goal(Style, MostBonds), Goals).

random_goal(Style, MostBonds, Goal) :-
    random_between(0, MostBonds, Count),
    random_between(2, MostBonds, Size),
    findall(_-Element, ( between(0, Size, _), random_member(Element, [c, c, c, n]) ), [Hub|Atoms]),
    length(Bonds, Count),
    maplist(random_bond(Style, Hub, Atoms), Bonds),
    append(Bonds, Literals),
    sort(Literals, Set),
    random_permutation(Set, Goal).

% The hub makes twins likely.
random_bond(Style, Hub, Atoms, Literals) :-
    random_select(One, Atoms, Rest),
    random_member(Near, [Hub|Rest]),
    random_member(Other, [Hub, Near, Near]),
    bond(Style, One, Other, Literals).

bond(both_ways, X-E, Y-F, [b(X, Y, E, F), b(Y, X, F, E)]).
bond(once, X-E, Y-F, [b(X, Y, E, F)]).
bond(atoms, X-E, Y-F, [e(X, Y), a(X, E), a(Y, F)]).
bond(mixed, X-E, Y-_, Literals) :-
    random_member(Literals, [ [e(X, Y)], [e(Y, X)], [e(X, Y), d(X, Y)], [e(X, X)], [a(X, E), u(X)], [g(E, f(E))],
                              [h(f(X), Y, X), k(Y, X)] ]).
