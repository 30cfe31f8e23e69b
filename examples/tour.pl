/*  Prints generalizations of the paper's examples, and of real clauses from SWI-Prolog's library.
    scripts/demo runs it.
*/
:- module(tour, [tour/0]).
:- use_module(library(generalize/show)).
:- use_module(library(lists)).
:- use_module(library(random), []).
:- use_module(library(readutil), []).

%!  tour is det.

tour :-
    forall(paper_example(Title, Text, Options),
           (   term_string(Goal1-Goal2, Text, [variable_names(Names)]),
               show(Title, Goal1, Goal2, [variable_names(Names)|Options])
           )),
    forall(library_example(First, Second),
           (   longest_body(First, Body1),
               longest_body(Second, Body2),
               format(atom(Title), 'From the library: ~q and ~q', [First, Second]),
               show(Title, Body1, Body2, [injective(true)])
           )).

show(Title, Goal1, Goal2, Options) :-
    format('~n== ~w~n~n', [Title]),
    show_generalization(Goal1, Goal2, Options).

paper_example('The most specific generalization',
              "[p(t(X),Y), q(3,f(X))] - [p(5,Z), q(3,f(Z))]", []).
paper_example('The same, if variables may only be renamed',
              "[p(t(X),Y), q(3,f(X))] - [p(5,Z), q(3,f(Z))]", [relation(renaming)]).
paper_example('The fewest variables keep the dataflow',
              "[X=or(Y,Z), V=and(Y,Z)] - [B=or(C,D), E=and(F,G), A=and(C,D)]", [min_vars(true)]).
paper_example('The largest generalization under injective renaming',
              "[add(X,Y,Z), even(X), odd(Z), p(Z)] - [add(A,B,C), add(C,B,A), even(C), odd(A), p(C)]",
              [measure(size), relation(renaming), injective(true)]).

library_example(read_util:read_file_to_codes/3, read_util:read_file_to_terms/3).
library_example(random:random_select/3, random:random_member/2).

longest_body(Module:Name/Arity, Body) :-
    functor(Head, Name, Arity),
    findall(Size-Any, ( clause(Module:Head, Any), term_size(Any, Size) ), Bodies),
    max_member(_-Body, Bodies).
