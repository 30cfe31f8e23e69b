/*  Run in a process of its own: prints by how much a million calls make it grow.
*/
:- module(many_calls, [print_growth/0]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).

print_growth :-
    % While the collector thread is at work, garbage_collect_atoms/0 returns without collecting.
    set_prolog_gc_thread(false),
    footprint_after(8, _),
    footprint_after(200000, Before),
    footprint_after(1000000, After),
    maplist(plus, Before, Growth, After),
    print(Growth).

footprint_after(Calls, [HeapBytes, Atoms, Functors, LocalBytes]) :-
    many_calls(Calls),
    garbage_collect,
    garbage_collect_atoms,
    garbage_collect_atoms,
    maplist(statistics, [heapused, atoms, functors, localused], [HeapBytes, Atoms, Functors, LocalBytes]).

% Calls that end in every way: success, failure, an error, a cut and an exception in an enumeration.
many_calls(Count) :-
    Rounds is Count // 8,
    forall(between(1, Rounds, I),
           (   atom_concat(a, I, Atom),
               msg([p(Atom, X), q("s")], [p(Atom, Y), q(1.5)], _, [substitutions(_)]),
               lcg([p(X), p(Y)], [p(Y), q(X)], _, [injective(true), relation(renaming)]),
               \+ generalizes([p(Atom)], [p(X)]),
               catch(msg([p(X), 1], [], _), error(_, _), true),
               once(each_lcg([p(X), p(Y)], [p(Atom)], _, [])),
               catch(( each_msg([p(X), p(Y)], [p(Atom)], _, []), throw(out) ), out, true),
               lgg(h(Atom), h(X), _),
               prepare_goal([p(Atom)], _)
           )).
