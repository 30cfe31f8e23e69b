% The search for a pattern, and what helps it.
:- module(techniques_many_goals, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../support/clauses').

:- multifile test_techniques:fires/4, test_techniques:family/2, test_techniques:random_call/4.

test_techniques:fires(Name, Options, techniques_many_goals:Goal, Value) :- fires(Name, Options, Goal, Value).
test_techniques:random_call(many_goals, Options, techniques_many_goals:Goal, Value) :- random_call(Options, Goal, Value).
test_techniques:family(many_goals, [pattern_turns, chains, climbing]).

:- public optimum/3.

fires(pattern_turns, O, optimum(Goals, [injective(true)|O], Value), Value) :-
    random_goals(3, 14, 0, Goals).
fires(climbing, O, optimum(Goals, [injective(true)|O], Value), Value) :-
    random_goals(4, 28, 1, Goals).
fires(chains, O, optimum([Goal, Goal, Goal], [injective(true)|O], Value), Value) :-
    random_literals(150, 40, 0, Goal).

random_call(O, optimum(Goals, Options, Value), Value) :-
    random_between(3, 4, Count),
    random_goals(Count, 5, 1, Goals),
    random_member(Problem, [[injective(true)], [min_vars(true)], [injective(true), min_vars(true)]]),
    random_member(More, [[], [], [connected(true)], [min_support(2)]]),
    append(Problem, More, Given),
    append(Given, O, Options).

random_goals(Count, Length, Depth, Goals) :-
    Variables is Length // 2 + 1,
    length(Goals, Count),
    maplist(random_literals(Length, Variables, Depth), Goals).

optimum(Goals, Options, Tau-Count) :-
    msg_list(Goals, General, [exact(true), status(optimal)|Options]),
    goal_tau(General, Tau),
    ( memberchk(min_vars(true), Options) -> term_variables(General, Variables), length(Variables, Count) ; Count = any ).
