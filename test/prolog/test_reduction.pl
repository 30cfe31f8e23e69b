:- module(test_reduction, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(prolog_wrap)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(support/clauses).
:- use_module(support/switches).

/** <module> A clause that runs still runs, with the same answers, once it is reduced */

edge(0, 1). edge(1, 2). edge(2, 0). edge(2, 2). edge(1, 3). edge(3, 1).
inverse(1, a). inverse(2, b). inverse(3, a).
odd(1). odd(3).
% A rule of this name in any module would count.
only_a_fact(1).
at_least(X, Y) :- X >= Y.
reach(X, Y) :- edge(X, Y), X < Y.
reach(X, Z) :- edge(X, Y), X < Y, reach(Y, Z).

% Rules that are not what a lookup is.
first_edge(X, Y) :- edge(X, Y), !.
is_even(X) :- \+ odd(X).
is_open(X) :- var(X).
through(X) :- is_open(X).
catches(X) :- catch(X > 1, _, true).
throws(X) :- ( X == 3 -> throw(three) ; true ).
recovers(X) :- catch(throws(X), three, fail).
autoloads(X) :- ord_add_element([1], X, [_]).
differs(X, Y) :- dif(X, Y).
waits(X, Y) :- freeze(X, var(Y)).
same(X, Y) :- X = Y.
anything(_).
counts(X) :- flag(test_reduction, X, X + 1).
commits(1) => true.
commits(_) => fail.
from_one(X) :- between(1, 3, X).

:- table path/2, least(_, min).

path(X, Y) :- edge(X, Y).
path(X, Z) :- path(X, Y), edge(Y, Z).
least(X, Y) :- edge(X, Y).

% Mostly lookups, so that there is something to reduce.
random_step(Pool, Literal) :-
    maplist(random_member, [X, Y, Z], [Pool, Pool, Pool]),
    (   maybe(0.6)
    ->  random_member(Literal, [edge(X,Y), edge(X,_), edge(_,X), inverse(X,_), odd(X)])
    ;   maybe(0.5)
    ->  random_member(Literal,
                      [ first_edge(X,Y), first_edge(X,_), is_even(X), is_even(_), through(X), catches(X), throws(X),
                        recovers(X), autoloads(X), differs(X,Y), waits(X,Y), same(X,Y), anything(X), from_one(X),
                        path(X,Y), path(X,_), least(X,Y), least(X,_), reach(X,_), dif(X,Y), not(odd(X)),
                        call(not, odd(X)), catch(\+ odd(X), _, fail), selectchk(X, [1,2], _), member(X, [Y,1]),
                        between(1, 2, X), succ(X, Y), inverse(_,X), maplist(is_even, [X])
                      ])
    ;   random_member(Literal,
                      [ X > 1, X < Y, X is Y + 1, _ is 1 / X, X = Y, X \= Y, X \= _, X == Y, var(X),
                        nonvar(X), \+ odd(X), \+ edge(X,_), \+ edge(X,Y), at_least(X, 1), !,
                        ( odd(X) ; edge(X,Y) ), ( odd(X) -> Y = 1 ; Y = 2 ), once(edge(X,Y)),
                        aggregate_all(count, edge(X,Z), Y), test_reduction:(X >= Y)
                      ])
    ).

% The head has an input and an output. A second body makes for much that is redundant.
random_program((h(In, Out) :- Body)) :-
    Pool = [In, Out, _, _],
    random_between(1, 4, Count),
    length(Steps, Count),
    maplist(random_step(Pool), Steps),
    random_subseq(Pool, Shared, _),
    copy_term(Shared-Steps, Shared-Copies),
    random_subseq(Copies, Some, _),
    interleaved(Some, Steps, Literals),
    ( maybe(0.5) -> All = [edge(_, Out)|Literals] ; append(Literals, [edge(_, Out)], All) ),
    comma_list(Body, All).

interleaved(As, Bs, Mixed) :-
    (   ( As == [] ; Bs == [] )
    ->  append(As, Bs, Mixed)
    ;   ( maybe(0.6) -> As = [First|Rest], Other = Bs ; Bs = [First|Other], Rest = As ),
        Mixed = [First|More],
        interleaved(Rest, Other, More)
    ).

answers(Clause, Answers) :-
    copy_term(Clause, (h(In, Out) :- Body)),
    findall(In-Out, ( between(0, 3, In), call(Body) ), All),
    copy_term_nat(All, Plain),
    sort(Plain, Answers).

runs(Clause, Answers) :-
    catch(answers(Clause, Answers), Ball, ( \+ memberchk(Ball, [error(_, _), three]), throw(Ball) )).

% A long body of small parts. Each hangs from the head or, now and then, from an earlier part.
random_parts((h(In, Out) :- Body)) :-
    length(Parts, 130),
    foldl(random_part, Parts, [In], _),
    append([[edge(In, Out)]|Parts], Literals),
    comma_list(Body, Literals).

random_part([edge(Owner, Part), Property], Owners, [Part|Owners]) :-
    ( maybe(0.3) -> random_member(Owner, Owners) ; last(Owners, Owner) ),
    random_member(Other, Owners),
    random_member(Property, [odd(Part), inverse(Part, _), inverse(Part, a), Part > 0, edge(Part, _), edge(Part, Other)]).

size(Clause, Size) :-
    clause_literals(Clause, _, Body),
    length(Body, Size).

is_logical(Clause) :-
    clause_literals(Clause, _, Body),
    forall(member(Literal, Body),
           ( functor(Literal, Name, _), memberchk(Name, [edge, inverse, odd, >, <, is, at_least, :]) )).

:- begin_tests(reduction_keeps_answers).

test(a_binder_moves_up, Reduced == (h(M) :- atm(M,A,Q), Q > 1, ring(A))) :-
    reduce_clause((h(M) :- atm(M,_,Q), Q > 1, atm(M,A,Q), ring(A)), Reduced).

test(in_the_lgg_too, Lgg =@= (h(M) :- atm(M,A,Q), Q > 1, ring(A))) :-
    Clause = (h(N) :- atm(N,_,R), R > 1, atm(N,B,R), ring(B)),
    lgg(Clause, Clause, Lgg),
    lgg_list([Clause], Single),
    Single =@= Lgg.

test(where_only_the_product_is_redundant, Lgg =@= (h :- atm(A,Q), Q > 1, ring(A))) :-
    lgg((h :- atm(a,X), X > 1, atm(b,X), ring(b)), (h :- atm(c,Y), Y > 1, atm(d,Y), ring(d)), Lgg).

test(a_test_that_the_product_left_unbound_moves_nothing, Lgg =@= (h :- p(A), A < 5, q(B), B > 1)) :-
    lgg((h :- r(Z), Z > 1, p(X), X < 5, q(Y), Y > 1, s(Y)), (h :- p(U), U < 5, q(V), V > 1), Lgg).

test(for_a_rule, Reduced == (h :- edge(A,Q), at_least(Q, 1), odd(A))) :-
    reduce_clause((h :- edge(_,Q), at_least(Q, 1), edge(A,Q), odd(A)), Reduced).

test(not_for_facts, Reduced == (h :- only_a_fact(Q), edge(A,Q), odd(A))) :-
    reduce_clause((h :- edge(_,Q), only_a_fact(Q), edge(A,Q), odd(A)), Reduced).

test(for_a_library_predicate, Reduced == (h :- edge(A,Q), sumlist([Q], 1), odd(A))) :-
    reduce_clause((h :- edge(_,Q), sumlist([Q], 1), edge(A,Q), odd(A)), Reduced).

test(for_a_rule_that_is_loaded_later, cleanup(retractall(elsewhere:loaded_later(_)))) :-
    Clause = (h :- edge(_,Q), loaded_later(Q), edge(A,Q), odd(A)),
    reduce_clause(Clause, (h :- loaded_later(_), _)),
    assertz((elsewhere:loaded_later(X) :- X > 1)),
    reduce_clause(Clause, (h :- edge(_,_), _)).

test(a_guard_moves_up, Reduced == (h(X) :- inverse(X,Y), Z is 1 / X, p(Y,Z))) :-
    reduce_clause((h(X) :- inverse(X,_), Z is 1 / X, inverse(X,Y), p(Y,Z)), Reduced).

test(what_only_looks_redundant_stays,
     forall(member(Clause, [ (h(X) :- \+ odd(_), \+ odd(X)),
                             (h :- odd(_), !, odd(X), X > 1),
                             (h(X) :- odd(X), !, edge(X,_), !),
                             (h :- var(X), odd(X), var(X)),
                             (h :- edge(X,_), X > 1, \+ odd(Y), edge(X,Y))
                           ]))) :-
    reduce_clause(Clause, Reduced),
    Reduced == Clause.

test(only_what_is_shown_to_be_safe_goes,
     forall(member(Clause, [ (h(A) :- dif(A,B), odd(_), \+ inverse(B,b), odd(B)),
                             (h(X) :- catch(\+ odd(_), _, fail), catch(\+ odd(X), _, fail)),
                             (h(X) :- call(not, odd(_)), call(not, odd(X))),
                             (h(X) :- selectchk(_, [1,2], X), selectchk(2, [1,2], X)),
                             (h(X) :- is_even(_), is_even(X)),
                             (h(X) :- through(_), through(X)),
                             (h(X) :- first_edge(_,X), first_edge(1,X)),
                             (h(X) :- least(1,_), least(1,X)),
                             (h(X) :- autoloads(_), autoloads(X)),
                             (h(X) :- X \== 1, odd(X), X \== 1),
                             (h :- X = Y, odd(_), var(X), odd(Y)),
                             (h :- anything(X), var(X), odd(X), var(X)),
                             (h :- inverse(_,_), from_one(X), inverse(_,X)),
                             (h(X) :- counts(_), counts(X)),
                             (h(X) :- _ is random(9), X is random(9)),
                             (h(X) :- generalize_core:core_goal_tau([p], _), generalize_core:core_goal_tau([p], X)),
                             (h(X) :- commits(_), commits(X)),
                             (h :- nl, nl)
                           ]))) :-
    reduce_clause(Clause, Reduced),
    Reduced == Clause.

test(logical_rules_do_not_stop_it, forall(member(Name, [reach, path, differs, same, succ, member, undefined_here]))) :-
    Loose =.. [Name, X, _],
    Linked =.. [Name, X, Y],
    reduce_clause((h(X) :- Loose, Linked, odd(Y)), Reduced),
    Reduced == (h(X) :- Linked, odd(Y)).

test(nor_does_a_test_of_ground_terms, Reduced =@= (h(X) :- reach(X,Y), is_even(Y))) :-
    reduce_clause((h(X) :- reach(X,Y), is_even(Y), reach(X,Z), is_even(Z)), Reduced).

test(a_negation_counts_once_and_keeps_its_spelling, Reduced == (h(X) :- not(odd(X)), edge(X,X))) :-
    reduce_clause((h(X) :- not(odd(X)), edge(X,X), \+ odd(X)), Reduced).

test(a_changed_rule_is_judged_again, cleanup(( retractall(elsewhere:outer(_)), retractall(elsewhere:inner(_)) ))) :-
    Clause = (h(X) :- outer(_), outer(X)),
    assertz(elsewhere:(outer(Y) :- inner(Y))),
    assertz(elsewhere:inner(1)),
    reduce_clause(Clause, (h(_) :- outer(_))),
    assertz((elsewhere:inner(Y) :- var(Y))),
    reduce_clause(Clause, Reduced),
    Reduced == Clause.

test(a_wrapper_may_have_a_side_effect, [cleanup(unwrap_predicate(elsewhere:wrapped/1, logged)), Reduced == Clause]) :-
    assertz(elsewhere:wrapped(1)),
    wrap_predicate(elsewhere:wrapped(_), logged, Wrapped, (nl, Wrapped)),
    Clause = (h(X) :- wrapped(_), wrapped(X)),
    reduce_clause(Clause, Reduced).

test(a_built_expression_may_be_random, [cleanup(retractall(elsewhere:rolls(_))), Reduced == Clause]) :-
    assertz(elsewhere:(rolls(Y) :- E = random(9), Y is E)),
    Clause = (h(X) :- rolls(_), rolls(X)),
    reduce_clause(Clause, Reduced).

test(negations_and_aggregates_do_not_stop_it) :-
    reduce_clause((h :- odd(X), \+ edge(X,_), odd(Y), \+ edge(Y,_)), First),
    First =@= (h :- odd(X), \+ edge(X,_)),
    reduce_clause((h(N) :- odd(_), findall(Z, odd(Z), L), length(L, N), odd(Y), edge(Y,Y)), Second),
    Second == (h(N) :- odd(Y), findall(Z, odd(Z), L), length(L, N), edge(Y,Y)).

test(random_programs, true(Shrunk > 300)) :-
    aggregate_all(count,
                  (   seeded_case(4000, random_program(Clause)),
                      runs(Clause, Answers),
                      reduce_clause(Clause, Reduced),
                      assertion(answers(Reduced, Answers)),
                      assertion(( theta_subsumes(Clause, Reduced), theta_subsumes(Reduced, Clause) )),
                      size(Clause, Before),
                      size(Reduced, After),
                      After < Before
                  ),
                  Shrunk).

test(the_lgg_of_a_logical_program_with_itself, true(Count > 100)) :-
    aggregate_all(count,
                  (   seeded_case(2000, random_program(Clause)),
                      is_logical(Clause),
                      runs(Clause, Answers),
                      lgg(Clause, Clause, Lgg),
                      assertion(answers(Lgg, Answers))
                  ),
                  Count).

test(a_long_body_stays_equivalent_and_keeps_its_inputs) :-
    for_cases(20, random_parts(Clause),
              (   switched([branch_folding-eager], reduce_clause(Clause, Reduced)),
                  theta_subsumes(Clause, Reduced),
                  clause_literals(Reduced, _, Body),
                  forall(append(Before, [Input > 0|_], Body), contains_var(Input, Before))
              )).

test(at_every_limit) :-
    Clause = (h(In, Out) :- edge(_,Out), Out > 0, edge(In,X), X > 1, edge(A,Out), odd(A), edge(In,Y), Y > 1),
    answers(Clause, Answers),
    forall(between(0, 40, Steps),
           ( reduce_clause(Clause, Reduced, [step_limit(Steps)]), answers(Reduced, Answers) )).

:- end_tests(reduction_keeps_answers).

:- begin_tests(variable_goals).

test(a_clause_is_equivalent_to_its_output,
     forall(member(Clause, [ (h(X) :- (X ; b)), (h(X) :- (a -> X ; \+ X)), (h(X) :- \+ (X, b)),
                             (h(X) :- m:(X ; b)), (h :- (_:a ; b)), (h(X) :- (_:X ; call(b))),
                             (h(X) :- X, (call(X) ; X))
                           ]))) :-
    reduce_clause(Clause, Reduced),
    lgg(Clause, Clause, Lgg),
    forall(member(Output, [Reduced, Lgg]),
           ( theta_subsumes(Clause, Output), theta_subsumes(Output, Clause) )).

test(both_spellings_are_one_literal) :-
    Clause = (h(X) :- (X ; b), (call(X) ; b)),
    lgg(Clause, Clause, Lgg),
    Lgg =@= (h(X) :- (call(X) ; b)).

test(a_written_lgg_is_generalized_further, Lgg =@= (h(X) :- (call(X) ; b))) :-
    lgg((h(a) :- (a ; b)), (h(c) :- (c ; b)), Two),
    lgg(Two, (h(d) :- (d ; b)), Lgg).

test(calls_still_pair, Lgg =@= (h(X) :- (call(X) ; b))) :-
    lgg((h(Y) :- (call(Y) ; b)), (h(a) :- (call(a) ; b)), Lgg).

:- end_tests(variable_goals).
