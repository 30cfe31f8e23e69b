/*  Run under ulimit -v: asks for more memory than the system has, in several ways.
*/
:- module(starve, [starve/0]).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(shapes).

starve :-
    forall(greedy_call(Goal),
           (   catch(( Goal -> writeln(answered) ), error(resource_error(_), _), writeln(refused)),
               msg([p(a, a)], [p(b, b)], General),
               General =@= [p(V, V)]
           )).

greedy_call(msg(A, B, _)) :-
    findall(p(a, I), between(1, 20000, I), A),
    findall(p(I, b), between(1, 20000, I), B).
greedy_call(lgg((h :- Body), (h :- Body), _, [reduce(false)])) :-
    findall(p(I), between(1, 1500, I), Literals),
    comma_list(Body, Literals).
greedy_call(lcg(A, B, _, [injective(true), relation(renaming), threads(Threads), step_limit(200000)])) :-
    member(Size-Threads, [290-2, 70-200]),
    flat_goal(1, Size, A),
    flat_goal(2, Size, B).
greedy_call(lcg(A, B, _, [min_vars(true), threads(64), step_limit(20000)])) :-
    flat_goal(1, 60, A),
    flat_goal(2, 60, B).
