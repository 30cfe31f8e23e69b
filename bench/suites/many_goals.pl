:- module(bench_many_goals, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../support/measure').

/** <module> What the bounded search over tuples costs, on three random goals */

:- public run/1.

run(_) :-
    forall(( member(Options, [[], [injective(true)], [min_vars(true)]]),
             member(Predicate, [lcg_list, msg_list]),
             member(Length, [4, 7, 10, 20]) ),
           three_goals(Predicate, Options, Length)).

three_goals(Predicate, Options, Length) :-
    set_random(seed(1)),
    Count = 20,
    findall(Goals,
            ( between(1, Count, _), length(Goals, 3), maplist(random_literals(Length), Goals) ),
            Cases),
    best_seconds(proved(Predicate, Options, Cases, _), Seconds),
    proved(Predicate, Options, Cases, Proved),
    Each is Seconds / Count,
    duration(Each, Time),
    format(atom(Work), '~w ~q, 3 goals of ~d literals', [Predicate, Options, Length]),
    row(Work, '~w a call, ~d of ~d proved', [Time, Proved, Count]).

proved(Predicate, Options, Cases, Proved) :-
    aggregate_all(count,
                  (   member(Goals, Cases),
                      call(Predicate, Goals, _, [status(Status)|Options]),
                      Status == optimal
                  ),
                  Proved).

random_literals(Length, Goal) :-
    Variables is Length // 2 + 1,
    length(Pool, Variables),
    length(Goal, Length),
    maplist(random_binary(Pool), Goal).

random_binary(Pool, Literal) :-
    random_member(Literal, [p(A, B), q(A, B), r(A, B)]),
    random_member(A, Pool),
    random_member(B, Pool).
