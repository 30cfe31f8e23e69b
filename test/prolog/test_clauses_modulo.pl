:- module(test_clauses_modulo, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/clauses).

/** <module> clause_lcg/4 and clause_msg/4 under laws */

laws([constraints, q(X,Y) = q(Y,X), r(X,Y,Z) = s(Y,Z,X)]).

% Each literal with a wrapper, and as a plain one of the same tau whose name stands for that.
random_wrapped(Count, Wrapped, Plain) :-
    random_literals(Count, 3, 1, Literals),
    maplist(wrap, Literals, Wrapped, Plain).

wrap(Literal0, Wrapped, Plain) :-
    (   Literal0 = r(X,Y,Z), maybe
    ->  Literal = s(Y,Z,X)
    ;   Literal0 = q(X,Y), maybe
    ->  Literal = q(Y,X)
    ;   Literal = Literal0
    ),
    random_member(Kind-Wrapped, [none-Literal, not-(\+ Literal), m-(m:{Literal})]),
    Literal0 =.. [Name|Arguments],
    (   Kind == none
    ->  Plain = Literal0
    ;   ( Kind == not -> Padding = [x] ; Padding = [x, x, x] ),
        atom_concat(Kind, Name, Fused),
        append(Arguments, Padding, All),
        Plain =.. [Fused|All]
    ).

:- begin_tests(clauses_modulo).

test(heads_and_bodies, Clause =@= (e(a,B) :- 0 < B, _ = B + 1)) :-
    clause_msg((e(a,Y) :- 0 < Y, _ = Y + 1), (e(V,a) :- 1 + V = _, V > 0), Clause,
               [modulo([constraints, e(P,Q) = e(Q,P)])]).

test(converse_heads, Clause =@= parent(a,_)) :-
    clause_lcg(parent(a,b), child(c,a), Clause, [modulo([parent(X,Y) = child(Y,X)])]).

test(under_signs_and_modules, Clause-S =@= (h :- \+ e(a,P), m:lt(Q,1))-[P=d, Q=3]) :-
    clause_msg((h :- \+ e(a,b), m:lt(2,1), n:lt(2,1)), (h :- e(a,b), m:gt(1,3), o:lt(2,1), \+ e(d,a)), Clause,
               [modulo([e(X,Y) = e(Y,X), lt(X,Y) = gt(Y,X)]), substitutions([_, S])]).

test(braces_and_modules_are_read_apart, Clause =@= (h(A) :- clpq:{A > 0}, m:call(_))) :-
    clause_msg((h(X) :- clpq:{X > 0, X =< 5}, m:(_, a)), (h(Y) :- n:a, m:_, clpq:{Y = 1, 0 < Y}), Clause,
               [modulo(constraints), unmatched([Left, Right])]),
    Left == [clpq:{X =< 5}, m:a],
    Right == [n:a, clpq:{Y = 1}].

test(equal_literals_count_once, Pairs == [h-h, (\+ a = b)-(\+ b = a)]) :-
    clause_lcg((h :- \+ a = b, \+ b = a), (h :- \+ b = a, \+ a = b), _, [modulo(constraints), pairing(Pairs)]).

test(as_good_as_for_plain_literals) :-
    laws(Laws),
    PlainLaws = [notq(X,Y,Z) = notq(Y,X,Z), mq(X,Y,Z,U,V) = mq(Y,X,Z,U,V)|Laws],
    for_cases(200,
        (   random_wrapped(4, Body1, Plain1),
            random_wrapped(4, Body2, Plain2),
            random_member(Options, [[], [relation(renaming)], [ordered(true)]])
        ),
        (   clause_msg((h :- Body1), (h :- Body2), Clause, [modulo(Laws), bound(Tau)|Options]),
            msg([h|Plain1], [h|Plain2], _, [modulo(PlainLaws), bound(Tau)|Options]),
            clause_literals(Clause, h, General),
            goal_tau([h|General], Written),
            ( Options == [] -> Written == Tau ; true )
        )).

:- end_tests(clauses_modulo).
