:- module(test_negation, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(support/clauses).

/** <module> In a clause, not/1 is \+ */

% A literal with \+, and the same with either spelling.
literals(Pool, Standard, Mixed) :-
    maplist(random_member, [X, Y, Not], [Pool, Pool, [not, not, \+]]),
    random_member(Plain, [p(X), p(X), q(X,Y), X = Y]),
    Negated =.. [Not, Plain],
    random_member(Standard-Mixed,
                  [ Plain-Plain, (\+ Plain)-Negated, (\+ Plain)-Negated, (m:(\+ Plain))-(m:Negated),
                    (\+ \+ Plain)-not(Negated), (r ; \+ Plain)-(r ; Negated)
                  ]).

clauses((h(X) :- Standard), (h(X) :- Body)) :-
    random_between(1, 4, Count),
    length(Standard, Count),
    maplist(literals([X, _, a]), Standard, Mixed),
    random_member(Spell, [=, prepare_goal, conjunction]),
    call(Spell, Mixed, Body).

:- public conjunction/2.

conjunction(Literals, Body) :-
    comma_list(Body, Literals).

operation(C, D, R, Goal) :-
    member(Goal, [ lgg(C, D, R), lgg_list([C, D, C], R), rlgg(C, D, [p(a)], R), clause_lcg(C, D, R), clause_msg(C, D, R),
                   clause_msg(C, D, R, [modulo(constraints)]), theta_subsumes(C, D),
                   theta_subsumes(C, D, [modulo(constraints)])
                 ]).

results(C, D, Results) :-
    findall(R, ( operation(C, D, R, Goal), ( Goal -> true ; R = failed ) ), Results).

:- begin_tests(negation).

test(different_predicates_do_not_pair, forall(member(Name, [lgg, clause_lcg, clause_msg]))) :-
    call(Name, (ok(A) :- item(A), not(sold(A))), (ok(B) :- item(B), not(lost(B))), Clause),
    Clause =@= (ok(X) :- item(X)).

test(the_spelling_makes_no_difference) :-
    for_cases(400, ( clauses(C, MixedC), clauses(D, MixedD) ),
              (   results(C, D, Standard),
                  results(MixedC, MixedD, Mixed),
                  Standard =@= Mixed,
                  theta_subsumes(C, MixedC),
                  theta_subsumes(MixedC, C)
              )).

test(an_argument_is_no_goal) :-
    \+ theta_subsumes((h :- p(not(a))), (h :- p(\+ a))).

test(in_modes_and_facts, forall(( member(Mode, [not(p(+t)), \+ p(+t)]), member(Spell, [=, prepare_goal]) ))) :-
    call(Spell, [not(p(a)), \+ p(b)], Facts),
    rlgg(h(a), h(b), Facts, Clause, [modes([modeh(1, h(+t)), modeb(1, Mode)])]),
    Clause =@= (h(X) :- \+ p(X)).

test(armg_keeps_the_spelling, General == (h(X) :- not(p(X)))) :-
    armg((h(X) :- not(p(X)), q(X)), [p(a), q(a)], h(b), General).

test(a_mode_of_either_spelling_asks_for_inputs, General == (h(X) :- q(X,Y))) :-
    armg((h(X) :- not(p(Y,Y)), q(X,Y)), [p(a,c), q(b,b)], h(b), General,
         [modes([modeh(1, h(+t)), modeb(1, \+ p(+t, +t))])]).

:- end_tests(negation).
