:- module(test_term_msg, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(yall)).
:- use_module(support/clauses).

% term_msg/4 has a method for small terms, one for outputs, and one for limits.
method(Method) :- method_options(Method, _).

method_options(small, []).
method_options(outputs, [substitutions(_)]).
method_options(limits, [step_limit(100000000)]).

msg_by(Method, First, Second, General) :-
    msg_by(Method, First, Second, General, []).

msg_by(Method, First, Second, General, Options) :-
    method_options(Method, Own),
    append(Options, Own, All),
    term_msg(First, Second, General, All).

library_pair(First, Second) :-
    member(Module, [lists, apply, aggregate, plunit]),
    current_predicate(_, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ predicate_property(Module:Head, dynamic),
    findall((Head :- Body), clause(Module:Head, Body), Clauses),
    nextto(First, Second, Clauses).

% Equal but for the names of the variables that the inputs lack.
agrees_with_subsumer(First, Second, Method) :-
    term_subsumer(First, Second, Theirs),
    msg_by(Method, First, Second, Ours, [keep_shared(true)]),
    term_variables(First-Second, Shared),
    Shared-Ours =@= Shared-Theirs.

substitutions_hold(First, Second, Options) :-
    term_msg(First, Second, General, [substitutions([S1, S2])|Options]),
    term_variables(General, Variables),
    maplist(arg(1), S1, Listed),
    Listed == Variables,
    \+ \+ ( maplist(call, S1), General == First ),
    \+ \+ ( maplist(call, S2), General == Second ).

% Two nodes of a random graph.
cyclic_pair(First, Second) :-
    length(Nodes, 6),
    maplist(random_node([a, b, _|Nodes]), Nodes),
    Nodes = [First, Second|_].

random_node(Choices, Node) :-
    random_member(A, Choices),
    random_member(B, Choices),
    random_member(Node, [f(A), g(A,B), g(A,B), g(A,B)]).

images(_=A, _=B, A-B).

nested(Times, Leaf, Term) :-
    length(Steps, Times),
    foldl(wrap, Steps, Leaf, Term).

wrap(_, Term, s(Term)).

random_sum(Depth, Term) :-
    (   ( Depth =:= 0 ; maybe(0.2) )
    ->  random_member(Term, [a, b, c])
    ;   random_member(Term, [A+B, A+B, A*B, A-B]),
        Below is Depth - 1,
        maplist(random_sum(Below), [A, B])
    ).

reworded(Term, Form) :-
    (   Term =.. [Name, A, B]
    ->  maplist(reworded, [A, B], [C, D]),
        ( Form =.. [Name, C, D] ; Name \== (-), Form =.. [Name, D, C] )
    ;   Form = Term
    ).

:- begin_tests(term_msg).

test(one_variable_for_each_pair, [forall(method(Method)), General =@= f(X,X,_,g(Y),c,Y)]) :-
    msg_by(Method, f(a,a,a,g(Z),c,Z), f(h(1),h(1),h(2),g(Z),c,Z), General),
    \+ ( term_variables(General, Variables), member(V, Variables), V == Z ).

test(keep_shared, [forall(method(Method)), General == f(X,g(X))]) :-
    msg_by(Method, f(X,g(X)), f(X,g(X)), General, [keep_shared(true)]).

test(two_bare_variables, forall(method(Method))) :-
    msg_by(Method, X, X, Kept, [keep_shared(true)]),
    msg_by(Method, X, X, Fresh),
    Kept == X,
    var(Fresh),
    Fresh \== X.

test(agrees_with_term_subsumer_on_library_clauses, true(Count > 300)) :-
    aggregate_all(count,
                  (   library_pair(First, Second),
                      % The clauses then share variables too.
                      ignore(( First = (Head :- _), Second = (Other :- _), unify_with_occurs_check(Head, Other) )),
                      method(Method),
                      assertion(agrees_with_subsumer(First, Second, Method))
                  ),
                  Count).

test(any_term, forall(method(Method))) :-
    Terms = [1, 1.0, 0.0, -0.0, a, "a", [], '[]', f, f(), 1r3, 100000000000000000000, t{a:1}, t{b:1}],
    duplicate_term(Terms, Copies),
    forall(( nth1(I, Terms, A), nth1(J, Copies, B) ),
           (   msg_by(Method, A, B, General),
               ( I == J -> General == A ; var(General) )
           )),
    msg_by(Method, t{a:1, b:x}, u{a:2, b:x}, Dict),
    Dict =@= _{a:_, b:x}.

test(nothing_wakes, [forall(method(Method)), General =@= w(V,V)]) :-
    freeze(X, throw(woke)),
    msg_by(Method, w(X,X), w(k,k), General),
    msg_by(Method, w(X), w(X), Kept, [keep_shared(true)]),
    Kept == w(X),
    attvar(X).

test(the_result_is_unified_afterwards) :-
    term_msg(f(a,a), f(b,b), f(c,X)),
    X == c,
    \+ term_msg(f(a,a), f(b,b), f(c,d)).

test(cyclic_lists, forall(method(Method))) :-
    X = [a|X],
    Y = [b|Y],
    msg_by(Method, X, Y, General),
    General = [V|Tail],
    var(V),
    Tail == General,
    term_msg(X, Y, Again),
    Again =@= General.

test(cycles_that_unfold_alike_share_a_variable, [forall(method(Method)), General =@= p(V,V)]) :-
    X = f(X),
    Y = f(f(Y)),
    msg_by(Method, p(X,Y), p(c,c), General).

test(a_cycle_after_much_finite_input) :-
    findall(g("s", _, 1r3), between(1, 3000, _), Finite),
    Cycle = f("t", _, Cycle),
    substitutions_hold(p(Finite, a), p(Finite, Cycle), [keep_shared(true)]),
    substitutions_hold(p(Finite, Cycle), p(b, Cycle), []).

test(random_cycles) :-
    for_cases(400, cyclic_pair(First, Second),
        (   substitutions_hold(First, Second, []),
            substitutions_hold(First, Second, [keep_shared(true)]),
            % No variable could be expanded, and no two merged.
            term_msg(First, Second, _, [substitutions([S1, S2])]),
            maplist(images, S1, S2, Pairs),
            \+ ( member(A-B, Pairs), nonvar(A), nonvar(B), functor(A, Name, Arity), functor(B, Name, Arity) ),
            \+ ( select(P, Pairs, Others), member(Q, Others), P == Q )
        )).

test(long_cycles, Count == 1) :-
    length(As, 50000),
    maplist(=(a), As),
    append(As, [b|Long], Long),
    Short = [a|Short],
    term_msg(Long, Short, General),
    term_variables(General, Variables),
    length(Variables, Count).

test(sharing_is_kept, forall(method(Method))) :-
    maplist(doubled(40), [a, b, _], [First, Second, Expected]),
    msg_by(Method, First, Second, General),
    term_size(General, Size),
    Size < 1000,
    General =@= Expected.

test(deep_terms) :-
    maplist(nested(300000), [a, b, _], [First, Second, Expected]),
    term_msg(First, Second, General),
    General =@= Expected.

test(a_limit_leaves_a_generalization) :-
    First = f(g(a,h(b)), g(a,c)),
    Second = f(g(a,h(c)), g(b,c)),
    forall(between(0, 3, Steps), substitutions_hold(First, Second, [step_limit(Steps), status(limit)])),
    substitutions_hold(First, Second, [step_limit(4), status(optimal)]).

test(bad_options) :-
    raises(term_msg(a, b, _, [injective(true)]), domain_error(generalize_option, _)),
    raises(term_msg(a, b, _, _), instantiation_error).

:- end_tests(term_msg).

:- begin_tests(term_msg_modulo).

test(the_best_form, [forall(method(Method)), General =@= f(a,_)]) :-
    msg_by(Method, f(a,b), f(c,a), General, [modulo([f(X,Y) = f(Y,X)])]).

test(is_written_as_the_first_term, General =@= (_+1 > V*V)) :-
    term_msg(a+1 > x*x, y*y < 1+b, General, [modulo(constraints)]).

test(equal_pairs_get_one_variable, General =@= p(V,V)) :-
    term_msg(p(a+b, b+a), p(c, c), General, [modulo(constraints)]).

test(has_the_highest_tau_of_all_rewordings) :-
    for_cases(200, maplist(random_sum(3), [First, Second]),
        (   term_msg(First, Second, General, [modulo(constraints)]),
            goal_tau([t(General)], Tau),
            aggregate_all(max(Plain),
                          ( reworded(Second, Form), term_msg(First, Form, G), goal_tau([t(G)], Plain) ),
                          Tau)
        )).

test(long_sums, Ones == 2000) :-
    numlist(1, 2000, Numbers),
    foldl([_, Sum, Sum+f(1,a)]>>true, Numbers, x, First),
    foldl([_, Sum, f(1,b)+Sum]>>true, Numbers, y, Second),
    term_msg(First, Second, General, [modulo(constraints), status(optimal)]),
    aggregate_all(count, ( sub_term(One, General), One == 1 ), Ones).

test(cyclic_terms_are_refused_unless_there_is_no_law) :-
    Cycle = f(Cycle),
    raises(term_msg(Cycle, a, _, [modulo(constraints)]), type_error(acyclic_term, _)),
    term_msg(Cycle, Cycle, General, [modulo([])]),
    General == Cycle.

test(a_bad_law) :-
    raises(term_msg(a, a, _, [modulo([f(_) = g(_)])]), domain_error(law, _)).

:- end_tests(term_msg_modulo).

:- begin_tests(term_embeds).

test(couples_and_dives) :-
    term_embeds(f(a,b), g(f(h(a),k(c,b)))),
    \+ term_embeds(f(a,b), f(b,a)),
    \+ term_embeds(f(a), f(a,a)),
    \+ term_embeds(1, 2).

test(variables) :-
    term_embeds(p(X,X), p(_,f(_))),
    term_embeds(p(_,_), p(X,X)),
    \+ term_embeds(_, a),
    \+ term_embeds(a, _).

test(is_polynomial) :-
    maplist(doubled, [30, 60, 60], [f(a,b), g(f(a,b)), f(b,a)], [Small, Large, Other]),
    term_embeds(Small, Large),
    \+ term_embeds(Small, Other).

test(long_lists) :-
    findall(N, ( between(1, 100000, I), N is 2 * I ), Evens),
    numlist(1, 200000, All),
    term_embeds(Evens, All),
    append(Evens, [1], Longer),
    \+ term_embeds(Longer, [0, 0|All]).

test(cyclic, error(type_error(acyclic_term, _))) :-
    X = f(X),
    term_embeds(a, X).

:- end_tests(term_embeds).
