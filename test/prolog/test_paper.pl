/*  The examples and tables of Yernaux and Vanhoof, "Anti-unification of Unordered Goals", in order.
*/
:- module(test_paper, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(plunit)).

running_example([p(t(X), _), q(3, f(X))], [p(5, Z), q(3, f(Z))]).

common(General, Goal1, Goal2, Options) :-
    generalizes(General, Goal1, Options),
    generalizes(General, Goal2, Options).

swap_example([add(X, _, Z), even(X), odd(Z), p(Z)],
             [add(A, B, C), add(C, B, A), even(C), odd(A), p(C)]).

pairing_at(Goal1, Goal2, Positions, Pairing) :-
    maplist(pair_at(Goal1, Goal2), Positions, Pairing).

pair_at(Goal1, Goal2, I-J, Literal1-Literal2) :-
    nth1(I, Goal1, Literal1),
    nth1(J, Goal2, Literal2).

% The rows of the three tables: two literals, and the results of shallow, renaming and deep.
table_row(p(_, 5, q(_, 4)), p(_, t(_)), none, none, none).
table_row(p(r(_, 3), t(5)), p(_, t(_)), p(_, _), none, p(_, t(_))).
table_row(p(r(_, 3), t(_)), p(r(_, 3), t(_)), p(_, _), p(r(_, 3), t(_)), p(r(_, 3), t(_))).

operator_result(Literal1, Literal2, Operator, Result) :-
    (   literal_au(Operator, Literal1, Literal2, Literal)
    ->  Result = Literal
    ;   Result = none
    ).

:- begin_tests(paper).

test(terms_and_literals, Tau == 9) :-
    goal_tau([p(3), q(X), r(+(2, 4), +(3, X))], Tau).

test(generalizations, forall(member(General, [[p(_, _, _)], [q(a(_))], [p(t(1), _, u(_)), q(_)]]))) :-
    generalizes(General, [p(t(1), t(2), u(+(4, _))), q(a(t(u(1))))]).

test(renaming_keeps_constants) :-
    common([_ = _], [_ = true], [_ = false], []),
    \+ generalizes([_ = _], [_ = true], [relation(renaming)]).

test(common_generalizations,
     forall(member(General-Renaming,
                   [ []-true, [p(_, _)]-false, [q(3, f(_))]-true,
                     [p(_, _), q(_, _)]-false, [p(_, _), q(3, _)]-false ]))) :-
    running_example(Goal1, Goal2),
    common(General, Goal1, Goal2, []),
    (   common(General, Goal1, Goal2, [relation(renaming)])
    ->  Renaming == true
    ;   Renaming == false
    ).

test(tau, Tau == 4) :-
    goal_tau([p(f(x, Y)), q(Y, _)], Tau).

test(msg_and_lcg,
     forall(( member(Best, [msg, lcg]),
              member(Relation-Expected, [substitution-[p(_, _), q(3, f(_))], renaming-[q(3, f(_))]]) ))) :-
    running_example(Goal1, Goal2),
    call(Best, Goal1, Goal2, General, [relation(Relation), status(optimal)]),
    General =@= Expected.

test(one_structure_fits, forall(member(Best-Relation, [lcg-renaming, msg-renaming, msg-substitution]))) :-
    call(Best, [a(_, _), a(t(1), _)], [a(t(1), _)], General, [relation(Relation)]),
    General =@= [a(t(1), _)].

test(an_lcg_need_not_be_an_msg, Taus == [1, 3]) :-
    findall(Tau, ( each_lcg([a(_, _), a(t(1), _)], [a(t(1), _)], General, []), goal_tau(General, Tau) ), All),
    msort(All, Taus).

test(two_shapes_of_msg) :-
    findall(General, each_msg([p(t, u)], [p(t, X), p(X, u)], General, []), All),
    once(( permutation(All, Sorted), Sorted =@= [[p(t, _)], [p(_, u)]] )),
    lcg([p(t, u)], [p(t, X), p(X, u)], Smallest, [min_vars(true)]),
    term_variables(Smallest, [_]).

test(assignment_weights, Weights == [-1, -1, -1, 3, -1, 4]) :-
    findall(Weight,
            ( member(A, [p(_, t(4)), r(u(5, s(_)), 8), r(u(8, _), 5)]),
              member(B, [p(_), r(u(8, s(3)), 5)]),
              ( literal_au(deep, A, B, Literal) -> goal_tau([Literal], Weight) ; Weight = -1 )
            ),
            Weights).

test(assignment, General =@= [r(u(8, _), 5)]) :-
    msg([p(_, t(4)), r(u(5, s(_)), 8), r(u(8, _), 5)], [p(_), r(u(8, s(3)), 5)], General).

test(dataflow, forall(member(Relation, [renaming, substitution]))) :-
    Goal1 = [_ = or(Y, Z), _ = and(Y, Z)],
    Goal2 = [_ = or(C, D), _ = and(C, D), _ = and(_, _)],
    findall(Count,
            ( each_msg(Goal1, Goal2, Any, [relation(Relation)]), term_variables(Any, Vars), length(Vars, Count) ),
            Counts),
    msort(Counts, [4, 6]),
    msg(Goal1, Goal2, General, [relation(Relation), min_vars(true)]),
    General =@= [_ = or(U, V), _ = and(U, V)].

test(injective, Names == [and, or, xor]) :-
    findall(Name,
            ( each_lcg([and(A, B), or(B, C), xor(C, A)], [and(X, Z), or(Y, X), xor(Z, Y)], General,
                       [relation(renaming), injective(true)]),
              ( General = [Literal] -> functor(Literal, Name, 2) ; Name = General )
            ),
            All),
    msort(All, Names).

test(inj) :-
    generalizes([e(X, Y), e(Y, Z)], [e(A, B), e(B, A)]),
    \+ generalizes([e(X, Y), e(Y, Z)], [e(A, B), e(B, A)], [injective(true)]),
    generalizes([e(X, Y), e(Y, Z)], [e(A, B), e(B, _)], [injective(true), relation(renaming)]).

test(pairing, Pairing == [p(B)-p(X), q(A)-q(Y)]) :-
    lcg([p(A), p(B), q(A)], [p(X), q(Y)], _, [relation(renaming), injective(true), pairing(Pairing)]).

test(k_swap_stability,
     forall(member(Positions-StableUpTo, [[1-1]-(-1), [1-1, 4-5]-1, [1-2, 2-3, 3-4]-inf]))) :-
    swap_example(Goal1, Goal2),
    pairing_at(Goal1, Goal2, Positions, Pairing),
    forall(member(K, [0, 1, 2, 3, inf]),
           (   kswap_stable(Goal1, Goal2, Pairing, K)
           ->  K =< StableUpTo
           ;   K > StableUpTo
           )).

test(k_swap_generalization, [forall(member(K, [2, inf])), General =@= [add(X, _, Z), even(X), odd(Z)]]) :-
    swap_example(Goal1, Goal2),
    kswap_gen(Goal1, Goal2, K, General).

test(enforcement_drops_the_pair_in_conflict) :-
    Goal1 = [p(X, Y), q(X), r(Y)],
    Goal2 = [p(A, B), q(A), r(C)],
    kswap_stable(Goal1, Goal2, [q(X)-q(A), r(Y)-r(C)], inf),
    catch(kswap_stable(Goal1, Goal2, [p(X, Y)-p(A, B), r(Y)-r(C)], 0), error(Error, _), true),
    subsumes_term(domain_error(pairing, _), Error).

test(operator_tables, [forall(table_row(A, B, Shallow, Renaming, Deep)), Results =@= [Shallow, Renaming, Deep]]) :-
    maplist(operator_result(A, B), [shallow, renaming, deep], Results).

test(set_cover, [forall(member(Best, [lcg, msg])), Cover == [W1, W3]]) :-
    call(Best, [a(V), b(V), c(V), d(V)], [a(W1), b(W1), b(W2), c(W2), c(W3), d(W3)], _,
         [min_vars(true), substitutions([_, Substitution])]),
    maplist(arg(2), Substitution, Cover).

:- end_tests(paper).
