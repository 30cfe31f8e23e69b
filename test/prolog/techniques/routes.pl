% The shortcuts for small calls, and the choice of a method.
:- module(techniques_routes, []).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../support/clauses').

:- multifile test_techniques:fires/4, test_techniques:family/2, test_techniques:random_call/4.

test_techniques:fires(Name, Options, techniques_routes:Goal, Value) :- fires(Name, Options, Goal, Value).
test_techniques:random_call(Family, Options, techniques_routes:Goal, Value) :- random_call(Family, Options, Goal, Value).
test_techniques:family(direct, [direct_subsumption, direct_msg, direct_embedding]).
test_techniques:family(methods, [parts, as_renaming]).
test_techniques:family(polynomial, [shape_matching, path_index, dense_paths, narrow_weights]).
test_techniques:family(similarity, [feature_index, overlap_filter]).

:- public best_tau/4.

fires(direct_subsumption, O, theta_subsumes((h(X) :- p(X, _)), (h(a) :- p(a, b)), O), yes).
fires(direct_msg, O, term_msg(f(a, a), f(b, b), G, O), G).
fires(direct_embedding, O, embedding_msg([p(a)], [p(f(a))], G, O), G).
fires(parts, O, best_tau(Left, Right, [min_vars(true)|O], Value), Value) :-
    findall(Literal, ( member(Name, [p, q]), between(1, 6, _), Literal =.. [Name, g(_, _), _] ), Left),
    findall(Literal, ( member(Name, [p, q]), between(1, 6, _), Literal =.. [Name, g(X, X), _] ), Right).
fires(as_renaming, O, best_tau(Left, Right, [injective(true)|O], Value), Value) :-
    findall(e(I, J), ( between(1, 10, I), J is I + 1 ), Left),
    findall(e(I, J), ( between(21, 30, I), J is 21 + I mod 10 ), Right).
fires(Name, O, best_tau(Left, Right, O, Value), Value) :-
    memberchk(Name, [shape_matching, path_index, dense_paths, narrow_weights]),
    random_literals(400, 50, 3, Left),
    random_literals(400, 50, 3, Right).
fires(Name, O, similar_pairs(Goals, Pairs, [threshold(0.6)|O]), Pairs) :-
    memberchk(Name, [feature_index, overlap_filter]),
    findall(Goal, ( between(1, 60, _), random_literals(4, 3, 2, Goal) ), Goals).

random_call(polynomial, O, best_tau(Left, Right, O, Value), Value) :-
    random_literals(20, 4, 2, Left),
    random_literals(16, 4, 2, Right).
random_call(similarity, O, similar_pairs(Goals, Pairs, [threshold(Least), contained(Contained)|O]), Pairs) :-
    random_member(Least, [0, 0.5, 0.8]),
    random_member(Contained, [true, false]),
    findall(Goal, ( between(1, 12, _), random_between(0, 4, Size), random_literals(Size, 3, 1, Goal) ), Goals).
random_call(direct, O, Goal, G) :-
    random_literals(3, 3, 1, Left),
    random_literals(3, 2, 2, Right),
    random_member(Goal, [generalizes(Left, Right, O), term_msg(Left, Right, G, O), embedding_msg(Left, Right, G, O)]).
random_call(methods, O, best_tau(Left, Right, [Option|O], Value), Value) :-
    random_member(Depth, [0, 1]),
    random_literals(6, 12, Depth, Left),
    random_literals(6, 12, Depth, Right),
    random_member(Option, [injective(true), min_vars(true)]).

best_tau(Left, Right, Options, Tau-Count) :-
    msg(Left, Right, General, [status(optimal)|Options]),
    goal_tau(General, Tau),
    ( memberchk(min_vars(true), Options) -> term_variables(General, Variables), length(Variables, Count) ; Count = any ).
