:- module(bench_sizes, [run/1]).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../support/instances').
:- use_module('../support/measure').

/** <module> Practical sizes: up to where two of three random problems are proved in a second */

run(_) :-
    forall(work(Predicate, Options, Shape, Step),
           (   practical_size(Predicate, Options, Shape, Step, Size),
               format(atom(Work), '~w with ~q, ~w goals', [Predicate, Options, Shape]),
               row(Work, '~d literals', [Size])
           )).

work(lcg, [injective(true)],                 flat,   5).
work(lcg, [min_vars(true)],                  flat,   5).
work(lcg, [min_vars(true)],                  nested, 10).
work(msg, [min_vars(true)],                  nested, 10).
work(lcg, [injective(true)],                 nested, 10).
work(msg, [injective(true)],                 nested, 10).
work(msg, [injective(true), min_vars(true)], nested, 10).
work(lcg, [min_vars(true)],                  cover,  10).

practical_size(Predicate, Options, Shape, Step, Size) :-
    between(1, 50, Count),
    Size is Count * Step,
    Next is Size + Step,
    Kind =.. [Shape, Next],
    seeded(3, goal_pair(Kind, Goals), Goals, Instances),
    (   Count == 50
    ;   \+ call_nth(( member(Goal1-Goal2, Instances),
                      call(Predicate, Goal1, Goal2, _, [time_limit(1), status(optimal)|Options])
                    ), 2)
    ),
    !.
