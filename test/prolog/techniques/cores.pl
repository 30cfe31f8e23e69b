% The search for a connected core. With it off, the search for a pattern gives the value.
:- module(techniques_cores, []).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module('../support/small_graphs').

:- multifile test_techniques:fires/4, test_techniques:family/2, test_techniques:random_call/4.

test_techniques:family(cores, [connected_core, binding_goals, perfect_edges, parallel_edges, twin_leaves]).
test_techniques:fires(Name, O, techniques_cores:optimum([Goal, Goal, Goal], [connected(true), injective(true)|O], Tau), Tau) :-
    test_techniques:family(cores, Names),
    memberchk(Name, Names),
    Goal = [e(A, B), e(B, A), e(B, C), e(C, B), e(C, A), e(A, C), h(A, _), h(A, _)].
test_techniques:random_call(cores, O, techniques_cores:optimum(Goals, Options, Tau), Tau) :-
    random_core_problem(9, Goals, Problem),
    append(Problem, O, Options).

:- public optimum/3.

optimum(Goals, Options, Tau) :-
    msg_list(Goals, General, [exact(true), status(optimal)|Options]),
    goal_tau(General, Tau).
