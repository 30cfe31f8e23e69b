% Subsumption, coverage, armg, reduction and the constraint solver.
:- module(techniques_matching, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(varnumbers)).
:- use_module('../support/clauses').

:- multifile test_techniques:fires/4, test_techniques:family/2, test_techniques:random_call/4.

test_techniques:fires(Name, Options, techniques_matching:Goal, Value) :- fires(Name, Options, Goal, Value).
test_techniques:random_call(Family, Options, techniques_matching:Goal, Value) :- random_call(Family, Options, Goal, Value).
test_techniques:family(Family, Names) :- family(Family, Names).

:- public maps/4, substitutions/4, body_size/3, near/2.

family(lists, [list_scan, unmatched_literal, copy_match]).
family(substitutions, [backtracking, join_ordering, backjumping, fact_indexes, row_rotation, tabulation, table_pruning,
                       table_sharing, single_rows]).
family(coverage, [backtracking, join_ordering, sampling, backjumping, fact_indexes, previews, remembered_answers,
                  batch_search, tabulation, table_pruning, table_narrowing, single_rows]).
family(armg, [armg_witness, armg_probe]).
family(rlgg, [loose_folding, branch_folding, background_drop, reach]).
family(networks, [tabulation, restarts, complete_search, failure_weights, network_parts, parallel_merging, orbit_pruning,
                  clique_bound, hall_sets, value_degrees, value_order, lazy_propagation, root_consistency,
                  common_neighbours, packing_bound]).

% The substitution is asked for, since that keeps the call from the direct route.
maps(General, Specific, Options, Answer) :-
    (   generalizes(General, Specific, [substitution(_)|Options])
    ->  Answer = yes
    ;   Answer = no
    ).

substitutions(General, Specific, Options, Sorted) :-
    findall(Images, ( each_substitution(General, Specific, Pairs, Options), maplist(arg(2), Pairs, Images) ), All),
    msort(All, Sorted).

body_size(Goal, Clause, Size) :-
    call(Goal),
    ( Clause = (_ :- Body) -> comma_list(Body, Literals), length(Literals, Size) ; Size = 0 ).

near(A, B) :-
    abs(A - B) < 2.

                 /*******************************
                 *            GRAPHS            *
                 *******************************/

% Each edge is an arc in both directions.
graph(Shape, Arcs) :-
    findall(Arc, ( edge(Shape, A, B), member(Arc, [e(A, B), e(B, A)]) ), Arcs).

edge(random(Count, Density), A, B) :-
    between(1, Count, B),
    between(1, B, A),
    A < B,
    random_float < Density.
edge(clique(Count), A, B) :-
    edge(random(Count, 1), A, B).
edge(grid(Side), X-Y, To) :-
    maplist(between(1, Side), [X, Y]),
    ( X < Side, succ(X, Next), To = Next-Y ; Y < Side, succ(Y, Next), To = X-Next ).
edge(Count*Shape, Copy:A, Copy:B) :-
    between(1, Count, Copy),
    edge(Shape, A, B).
edge(Left+Right, A, B) :-
    ( edge(Left, X, Y), A = left(X), B = left(Y) ; edge(Right, A, B) ).

pattern(Shape, Goal) :-
    graph(Shape, Arcs),
    findall(e('$VAR'(X), '$VAR'(Y)), ( member(e(A, B), Arcs), maplist(term_to_atom, [A, B], [X, Y]) ), Named),
    varnumbers_names(Named, Goal, _).

% Statistics come only with success, so a question that may be refuted is put as coverage.
refuted(Small, Large, Options, coverage((h :- General), Facts, [h], Covered, Options), Covered) :-
    pattern(Small, General),
    graph(Large, Facts).

embedded(Small, Large, Options, maps(General, Specific, [injective(true)|Options], Answer), Answer) :-
    pattern(Small, General),
    graph(Large, Specific).

                 /*******************************
                 *          EACH FIRES          *
                 *******************************/

fires(list_scan, O, maps([p(X), q(X)], [p(a), p(b), q(b)], O, Answer), Answer).
% This only refutes, so it is shown on a clause that is tried twice: as written, and then without call/1.
fires(unmatched_literal, O, theta_subsumes((h :- Body), (h :- [(a ; b)|Facts]), [substitution(_)|O]), yes) :-
    pattern(grid(2), Square),
    append(Square, [(call(_) ; b)], Body),
    graph(clique(6), Facts).
fires(copy_match, O, maps(General, Specific, O, Answer), Answer) :-
    pattern(random(40, 0.2), General),
    copy_term(General, Copy),
    random_permutation(Copy, Specific).
fires(Name, O, coverage(Clause, Facts, Examples, Covered, O), Covered) :-
    member(Name-Clause,
           [ backtracking-(h(X) :- part(X, Y), Y > 3),
             join_ordering-(h(X) :- part(Y, _), part(X, Y)),
             sampling-(h(X) :- part(X, Y), kind(Y, common)),
             backjumping-(h(X) :- part(X, Y), kind(Y, _), part(X, Z), kind(Z, _)),
             fact_indexes-(h(X) :- part(X, _)),
             previews-(h(X) :- part(X, Y), kind(Y, _), near(Y, 7), near(X, 0)),
             remembered_answers-(h(X) :- part(X, Y), near(Y, 7)),
             batch_search-(h(X) :- part(X, _))
           ]),
    findall(h(N), between(1, 20, N), Examples),
    findall(Fact,
            (   between(1, 300, N),
                ( Kind = common, N mod 2 =:= 0 -> Fact = kind(N, Kind) ; Fact = kind(N, N) )
            ;   between(1, 20, N), between(1, 8, M), Fact = part(N, M)
            ),
            Facts).
fires(table_narrowing, O, coverage((h(X) :- Body), Facts, [h(1:1)], Covered, O), Covered) :-
    pattern(clique(6), Body),
    Body = [e(X, _)|_],
    graph(30*clique(5)+random(2, 1), Arcs),
    graph(40*random(14, 0.5), Others),
    append(Arcs, Others, Facts).
fires(table_pruning, O, once(each_substitution(General, Specific, _, O)), yes) :-
    pattern(random(26, 0.25), General),
    graph(clique(4), Specific).
fires(single_rows, O, coverage((h :- [start(X), next(X, _)|General]), [start(a), next(a, b)|Facts], [h], Covered, O), Covered) :-
    refuted(clique(7), clique(6), _, coverage((h :- General), Facts, _, _, _), _).
fires(Name, O, armg((h(X) :- p(X, Y), q(Y), r(Y)), [p(a, b), q(b), r(c)], h(a), General, O), General) :-
    memberchk(Name, [armg_witness, armg_probe]).
fires(loose_folding, O, reduce_clause((h(X) :- p(X, _), p(X, a)), Reduced, O), Reduced).
fires(branch_folding, O, body_size(reduce_clause((h :- Body), Reduced, O), Reduced, Size), Size) :-
    findall([p(X), q(X)], between(1, 4100, _), Branches),
    append(Branches, Body).
fires(background_drop, O, body_size(rlgg(h(a), h(b), [p(a), p(b), q(c), q(d)], Clause, O), Clause, Size), Size).
fires(reach, O, rlgg(h(a), h(b), Handle, Clause, [modes([modeh(1, h(+t)), modeb(*, p(+t, -t))])|O]), Clause) :-
    prepare_goal([p(a, 1), p(b, 2), p(c, 3), p(d, 4), p(e, 5)], Handle).
fires(Name, O, Goal, Value) :-
    refutation(Names, Small, Large),
    memberchk(Name, Names),
    refuted(Small, Large, O, Goal, Value).
fires(Name, O, Goal, Value) :-
    embedding(Names, Small, Large),
    memberchk(Name, Names),
    embedded(Small, Large, O, Goal, Value).

refutation([tabulation, table_sharing, parallel_merging, failure_weights, restarts, orbit_pruning], clique(8), clique(7)).
refutation([clique_bound], clique(9), random(50, 0.5)).
refutation([network_parts], 2*random(40, 0.3), clique(4)).
refutation([complete_search], random(130, 0.068), clique(4)).

embedding([row_rotation], grid(2), clique(9)+grid(9)).
embedding([value_degrees, value_order, lazy_propagation, hall_sets, common_neighbours, root_consistency],
          grid(6), random(60, 0.1)+grid(6)).
embedding([packing_bound], 12*clique(2), random(24, 0.15)).

                 /*******************************
                 *         RANDOM CALLS         *
                 *******************************/

random_call(lists, O, maps(General, Specific, [injective(Injective)|O], Answer), Answer) :-
    random_member(Injective, [true, false]),
    random_member(Count, [4, 60]),
    random_literals(Count, 20, 0, General),
    (   maybe
    ->  copy_term(General, Copy),
        random_permutation(Copy, Specific)
    ;   random_literals(60, 4, 0, Specific)
    ).
random_call(substitutions, O, substitutions(General, Specific, [Option|O], All), All) :-
    random_member(Option, [injective(true), injective(false), ordered(true)]),
    random_literals(4, 4, 0, General),
    random_literals(40, 5, 0, Specific),
    numbervars(Specific, 0, _).
random_call(coverage, O, coverage(Clause, Facts, Examples, Covered, O), Covered) :-
    random_problem(Clause, Facts),
    findall(h(N), between(1, 10, N), Examples).
random_call(armg, O, armg(Clause, Facts, h(1), General, O), General) :-
    random_problem(Clause, Facts).
random_call(rlgg, O, body_size(rlgg(h(1), h(2), Handle, Clause, Options), Clause, Size), Size) :-
    findall(e(A, B), ( between(1, 7, _), random_between(1, 7, A), random_between(1, 7, B) ), Facts),
    prepare_goal(Facts, Handle),
    random_member(Options, [O, [modes([modeh(1, h(+t)), modeb(*, e(+t, -t))])|O]]).
random_call(networks, O, maps(General, Specific, [injective(Injective)|O], Answer), Answer) :-
    random_member(Injective-Small-Large,
                  [ false-random(14, 0.45)-clique(4), false-(2*random(7, 0.8))-random(12, 0.6),
                    true-random(8, 0.7)-random(14, 0.5), true-(3*clique(3)+clique(4))-random(14, 0.45)
                  ]),
    pattern(Small, General),
    graph(Large, Specific).

% Arcs from the head's variable on, and a rule among them.
random_problem((h(X) :- Body), Facts) :-
    foldl(random_step, [Y, Z, _, _], Groups, [X], _),
    append(Groups, Arcs),
    random_between(1, 10, Constant),
    random_member(Test, [near(Y, Z), near(X, Constant), \+ e(Z, X), e(Y, Constant)]),
    append(Arcs, [Test, near(X, Z)], Body),
    findall(e(A, B), ( between(1, 10, A), between(1, 10, B), maybe(0.3) ), Facts).

random_step(New, [e(From, New), e(One, Other)], Known, [New|Known]) :-
    random_member(From, Known),
    random_member(One, Known),
    random_member(Other, [New, From]).
