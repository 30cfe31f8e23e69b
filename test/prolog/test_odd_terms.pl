/*  Every kind of term, through every predicate.
*/
:- module(test_odd_terms, []).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(support/probes).
:- use_module(support/shapes).

% No two are ==.
constant(Term) :-
    member(Expression, [2**100, 2**100 + 1, -(2**63), 2**63 - 1, 2**63, 1r3, 2r3, nan, inf, -inf]),
    Term is Expression.
constant(Term) :-
    member(Term, [ 1, -1, 1.0, 0.0, -0.0, 5.0e-324, a, "a", '', "", "1", '1', [], '[]', {}, 'é', "é", 'e\x301\',
                   '\x1F600\', "\x1F600\", "a\0\b", "a\0\c", 'a\0\b', f, f(), g() ]).
constant(Stream) :-
    stream_property(Stream, alias(user_error)).
constant(Reference) :-
    once(clause(constant(_), _, Reference)).

% Each holds the one variable X, or none.
odd(_, Term) :- constant(Term).
odd(X, '$VAR'(X, '$VAR'(1), '$VAR'('Name'))).
odd(X, [X{a:1, b:X, 3:"s"}, tag{}, point{x:inner{y:X}}]).
odd(X, [](X)).
odd(X, '$generalize_marker'(0, X)).
odd(X, (X :- \+ X, m:X ; call(X))).
odd(X, [a|X]).

comes_back_whole(Name, X, Term) :-
    A = w(Term, X),
    copy_term(A, B),
    copy_term_nat(A, Expected),
    probe(Name, [], A, B, General),
    General =@= Expected,
    var(X).

:- begin_tests(odd_terms).

test(they_come_back_whole, forall(probe(Name))) :-
    forall(odd(X, Term), assertion(comes_back_whole(Name, X, Term))).

test(attributed_variables_never_wake, forall(probe(Name))) :-
    freeze(X, throw(woke)),
    comes_back_whole(Name, X, f(X, [X])),
    frozen(X, Goal),
    Goal \== true.

test(symbols_are_equal_when_identical) :-
    forall(( constant(A), constant(B) ),
           (   ( A == B -> Same = true ; Same = false ),
               forall(member(Test, [ ( msg([p(A)], [p(B)], [p(G)]), nonvar(G) ),
                                     ( term_msg(A, B, G), nonvar(G) ),
                                     generalizes([p(A)], [p(B)]),
                                     theta_subsumes(p(A), p(B)),
                                     term_embeds(A, B)
                                   ]),
                      assertion(( Test -> Same == true ; Same == false )))
           )).

test(dicts_share_structure_only_with_the_same_keys, General =@= [p(_{a:_, b:2}, _, _)]) :-
    msg([p(t{a:1, b:2}, t{a:1}, t{a:1})], [p(u{b:2, a:3}, t{b:1}, t{a:1, b:2})], General).

test(sharing_fifty_levels_deep, forall(probe(Name))) :-
    shared_term(50, X, Term),
    comes_back_whole(Name, X, Term).

test(tau_is_exact_up_to_its_limit, Tau =:= 2**62) :-
    shared_term(61, a, Term),
    msg([p(Term)], [p(Term)], _, [bound(Tau)]),
    raises(goal_tau([p(Term), q], _), resource_error(tau)),
    raises(msg([p(Term, a)], [p(Term, a)], _), resource_error(tau)),
    lcg([p(Term, a)], [p(Term, a)], [_]).

test(cyclic_terms_are_refused, forall(( probe(Name), \+ memberchk(Name, [term_msg, term_msg_outputs]) ))) :-
    forall(member(Cyclic-Shape, [A-f(A), B-[a, b|B], C-g(1, h(C, C), _)]),
           (   Cyclic = Shape,
               assertion(raises(probe(Name, [], Cyclic, Cyclic, _), type_error(acyclic_term, _)))
           )).

test(a_wrong_output_fails, forall(probe(Name))) :-
    \+ probe(Name, [], w(a), w(a), w(b)).

test(the_occurs_check_changes_nothing, forall(probe(Name))) :-
    setup_call_cleanup(set_prolog_flag(occurs_check, error),
                       comes_back_whole(Name, X, f(X, g(X))),
                       set_prolog_flag(occurs_check, false)).

:- end_tests(odd_terms).
