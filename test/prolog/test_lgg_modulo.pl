/*  The lgg, reduction and K-swap stability under laws, against their definitions.
*/
:- module(test_lgg_modulo, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(yall)).
:- use_module(support/clauses).
:- use_module(support/lawful).

clause_of(Head, Literals, Clause) :-
    ( Literals == [] -> Clause = Head ; comma_list(Body, Literals), Clause = (Head :- Body) ).

random_lawful_clause(Name, Count, Clause) :-
    random_member(Depth, [0, 0, 1]),
    random_literals(Count, 3, Depth, Literals),
    term_variables(Literals, Variables),
    random_member(A, [_|Variables]),
    random_member(B, [_|Variables]),
    Head =.. [Name, A, B],
    respelled(Literals, Body),
    clause_of(Head, Body, Clause).

% Clauses with a common generalization that is known, which has several ways into each.
random_instances(Name, Count, Common, Clauses) :-
    random_lawful_clause(Name, 2, Common),
    length(Clauses, Count),
    maplist(random_instance(Common), Clauses).

random_instance(Common, Clause) :-
    copy_term(Common, Instance),
    clause_literals(Instance, Head, Literals),
    term_variables(Instance, Variables),
    maplist(either([a, b, _, _, _, g(a, _)]), Variables),
    term_variables(Instance, Left),
    random_literals(1, 2, 0, [Extra]),
    term_variables(Extra, Own),
    maplist(either([a|Left]), Own),
    respelled([Head, Extra|Literals], [Turned|Body]),
    clause_of(Turned, Body, Clause).

either(Terms, Term) :-
    random_member(Term, Terms).

% Every clause that generalizes the two under the laws subsumes one of these: Plotkin's product of
% all spellings, for each spelling of the second head.
plain_product(Clause1, Clause2, Product) :-
    maplist(clause_literals, [Clause1, Clause2], [Head1, Head2], [Body1, Body2]),
    spelling(Head2, Turned),
    maplist(all_spellings, [Body1, Body2], [All1, All2]),
    lgg((Head1 :- All1), (Turned :- All2), Product).

all_spellings(Literals, All) :-
    term_variables(Literals, Variables),
    findall(Variables-Spelling, ( member(Literal, Literals), spelling(Literal, Spelling) ), Pairs),
    pairs_keys_values(Pairs, Keys, All),
    maplist(=(Variables), Keys).

is_sent_into(General, Substitution, Clause) :-
    instance(Substitution, General, Instance),
    clause_literals(Instance, Head1, Body1),
    clause_literals(Clause, Head2, Body2),
    is_equal(laws, Head1, Head2),
    forall(member(Literal, Body1), once(( member(Other, Body2), is_equal(laws, Literal, Other) ))).

is_reduced(Clause) :-
    clause_literals(Clause, Head, Body),
    \+ ( select(_, Body, Rest), clause_of(Head, Rest, Smaller), lawfully_subsumes(Clause, Smaller) ).

% No product is strictly below it, so it is the least if there is one.
is_minimal_lgg(Clause1, Clause2) :-
    test_laws(Laws),
    lgg(Clause1, Clause2, General, [modulo(Laws), substitutions(Substitutions), status(optimal)]),
    maplist(is_sent_into(General), Substitutions, [Clause1, Clause2]),
    is_reduced(General),
    forall(( plain_product(Clause1, Clause2, Product), lawfully_subsumes(General, Product) ),
           lawfully_subsumes(Product, General)),
    lgg(Clause1, Clause2, Whole, [modulo(Laws), reduce(false)]),
    lawfully_subsumes(General, Whole).

is_minimal_of_three(Name, Common, Clauses) :-
    test_laws(Laws),
    lgg_list(Clauses, General, [modulo(Laws), substitutions(Substitutions)]),
    maplist(is_sent_into(General), Substitutions, Clauses),
    ( Name == h -> lawfully_subsumes(Common, General) ; true ),
    reverse(Clauses, Reversed),
    lgg_list(Reversed, Other, [modulo(Laws)]),
    ( lawfully_subsumes(General, Other) -> lawfully_subsumes(Other, General) ; Name == q ).

is_least_reduction(Clause) :-
    test_laws(Laws),
    reduce_clause(Clause, Reduced, [modulo(Laws), status(optimal)]),
    is_sent_into(Reduced, [], Clause),
    lawfully_subsumes(Clause, Reduced),
    is_reduced(Reduced).

% Small graphs, whose facts are each given from one end.
random_facts(Facts) :-
    findall(Fact,
            ( between(1, 9, _),
              maplist(either([1, 2, 3, 4, 5]), [A, B]),
              either([g(a, b), g(b, a), g(a, c)], Label),
              either([q(A, B), q(A, B), lt(A, B), gt(A, B), o(A), label(A, Label)], Fact) ),
            Facts).

graph_modes([modeh(1, h(+node)), modeb(*, q(+node, -node)), modeb(*, lt(+node, -node)), modeb(*, p(+node)),
             modeb(*, label(+node, #(label)))]).

% Each literal has its input in the spelling that it has.
runs_in_order(Clause) :-
    clause_literals(Clause, h(Input), Body),
    foldl(has_input, Body, [Input], _).

has_input(Literal, Before, Literal-Before) :-
    functor(Literal, Name, _),
    memberchk(Name, [q, lt, p, label]),
    arg(1, Literal, Input),
    term_variables(Before, Bound),
    once(( member(Variable, Bound), Variable == Input )).

is_as_on_all_spellings(Facts, Options) :-
    test_laws(Laws),
    all_spellings(Facts, All),
    rlgg(h(1), h(2), Facts, General, [modulo(Laws), substitutions(Substitutions)|Options]),
    rlgg(h(1), h(2), All, Plain, Options),
    maplist(clause_of, [h(1), h(2)], [Facts, Facts], Examples),
    maplist(is_sent_into(General), Substitutions, Examples),
    (   Options == []
    ->  maplist(with_facts(Facts), [General, Plain], [Relative1, Relative2]),
        lawfully_subsumes(General, Relative2),
        lawfully_subsumes(Plain, Relative1)
    ;   lawfully_subsumes(Plain, General),
        runs_in_order(General),
        is_reduced(General)
    ).

with_facts(Facts, Clause, Relative) :-
    clause_literals(Clause, Head, Body),
    append(Body, Facts, Literals),
    clause_of(Head, Literals, Relative).

% The pairs are I-J, and some injective renaming makes each two literals equal.
is_renaming(Left, Right, Pairs) :-
    \+ \+ ( numbervars(Right),
            maplist(literal_pair(Left, Right), Pairs, Literals),
            pairs_keys_values(Literals, Patterns, Terms),
            term_variables(Patterns, Variables),
            maplist(spelling, Terms, Patterns),
            maplist(subsumes_term('$VAR'(_)), Variables),
            is_set(Variables) ).

literal_pair(Left, Right, I-J, Literal1-Literal2) :-
    nth1(I, Left, Literal1),
    nth1(J, Right, Literal2).

renaming(Left, Right, Pairs) :-
    length(Left, Count),
    numlist(1, Count, Positions),
    foldl(maybe_paired(Left, Right), Positions, [], Pairs).

maybe_paired(_, _, _, Pairs, Pairs).
maybe_paired(Left, Right, I, Pairs, [I-J|Pairs]) :-
    nth1(J, Right, _),
    \+ memberchk(_-J, Pairs),
    is_renaming(Left, Right, [I-J|Pairs]).

worth(size, _, Pairs, Size) :-
    length(Pairs, Size).
worth(tau, Left, Pairs, Tau) :-
    findall(Own, ( member(I-_, Pairs), nth1(I, Left, Literal), goal_tau([Literal], Own) ), Taus),
    sum_list(Taus, Tau).

is_stable(Measure, Left, All, Pairs, K) :-
    worth(Measure, Left, Pairs, Worth),
    \+ ( member(Other, All),
         subtract(Pairs, Other, Dropped), length(Dropped, Drops), Drops =< K,
         subtract(Other, Pairs, Added), length(Added, Additions), Additions =< K + 1,
         worth(Measure, Left, Other, Better), Better > Worth ).

random_graph(Goal) :-
    length(Pool, 5),
    length(Literals, 6),
    maplist(random_edge(Pool), Literals),
    once_each(laws, Literals, Goal).

random_edge(Pool, Literal) :-
    maplist(either(Pool), [A, B, C]),
    either([q(A, B), q(A, B), q(A, B), p(A), o(A), lt(A, B), r(A, B, C), s(g(A, B), f(a))], Literal).

judges_as_defined(Left, Right) :-
    test_laws(Laws),
    findall(Pairs, renaming(Left, Right, Pairs), All),
    forall(( member(Measure, [size, tau]), between(0, 2, K), member(Pairs, All), maybe(0.3) ),
           (   maplist(literal_pair(Left, Right), Pairs, Pairing),
               (   kswap_stable(Left, Right, Pairing, K, [modulo(Laws), measure(Measure)])
               ->  is_stable(Measure, Left, All, Pairs, K)
               ;   \+ is_stable(Measure, Left, All, Pairs, K)
               ) )),
    forall(( member(Pairs, All), maybe(0.1), nth1(I, Left, _), nth1(J, Right, _), \+ memberchk(I-J, Pairs),
             \+ is_renaming(Left, Right, [I-J|Pairs]) ),
           (   maplist(literal_pair(Left, Right), [I-J|Pairs], Pairing),
               raises(kswap_stable(Left, Right, Pairing, 0, [modulo(Laws)]), domain_error(pairing, _)) )).

sparse_graph(Size, Goal) :-
    Count is 3 * Size // 2,
    length(Pool, Count),
    length(Goal, Size),
    maplist(random_edge(Pool), Goal).

% These are true of their predicates.
edge(1, 2).
edge(2, 1).
edge(2, 3).
edge(3, 2).

random_running_clause((h(A) :- Body)) :-
    length(Literals, 4),
    maplist(random_call([A, _, _]), Literals),
    comma_list(Body, Literals).

random_call(Pool, Call) :-
    maplist(either(Pool), [A, B, C]),
    either([edge(A, B), edge(A, B), edge(B, A), \+ edge(A, B), (edge(A, B), A < B, B > A), A == B, B == A,
            (edge(A, B), C = A+B, C = B+A), (edge(A, B), A+B > 3, 3 < B+A)], Call).

answers((Head :- Body), Answers) :-
    findall(Head, ( member(Head, [h(1), h(2), h(3)]), catch(Body, error(_, _), fail) ), All),
    sort(All, Answers).

:- begin_tests(lgg_modulo).

test(both_forms_are_needed, Clause =@= (h :- e(A, _), e(B, _), p(A), q(B))) :-
    lgg((h :- e(a,b), p(a), q(a)), (h :- e(c,d), p(c), q(d)), Clause, [modulo([e(X,Y) = e(Y,X)])]).

test(least_or_minimal, forall(( member(Name, [h, q]), seeded_case(120, random_instances(Name, 2, _, [A, B])) ))) :-
    assertion(is_minimal_lgg(A, B)).

test(of_three, forall(( member(Name, [h, q]), seeded_case(60, random_instances(Name, 3, Common, Clauses)) ))) :-
    assertion(is_minimal_of_three(Name, Common, Clauses)).

test(the_heads_turn_where_that_is_lower, Clause =@= (e(A, _) :- p(A))) :-
    lgg((e(a,b) :- p(a)), (e(c,d) :- p(d)), Clause, [modulo([e(X,Y) = e(Y,X)])]).

test(without_a_least_clause_the_heads_pair_as_written, Clause =@= (e(A, _) :- p(A), q(_))) :-
    lgg((e(a,b) :- p(a), q(a)), (e(c,d) :- p(c), q(d)), Clause, [modulo([e(X,Y) = e(Y,X)])]).

test(signs_and_braces, Clause =@= (h(A) :- {A > _}, \+ A = 1)) :-
    lgg((h(X) :- {X > 0, X =< 9}, \+ X = 1), (h(Y) :- \+ 1 = Y, {2 < Y}), Clause, [modulo(constraints)]).

test(one_clause, Clause-Substitutions =@= (h(A) :- A < 1)-[[A = X]]) :-
    lgg_list([(h(X) :- X < 1, 1 > X, 1 > _)], Clause, [modulo(constraints), substitutions(Substitutions)]).

test(too_many_forms_meet_a_limit, forall(member(Limit, [memory_limit(10 000 000), step_limit(1000)]))) :-
    numlist(1, 40, Numbers),
    findall(Number + x, member(Number, Numbers), Sums),
    raises(lgg((h :- p(Sums)), (h :- p(Sums)), _, [modulo(constraints), Limit]), resource_error(_)).

test(relative, forall(seeded_case(40, random_facts(Facts)))) :-
    graph_modes(Modes),
    assertion(is_as_on_all_spellings(Facts, [])),
    assertion(is_as_on_all_spellings(Facts, [modes(Modes)])).

test(a_head_and_facts_are_turned_to_their_modes, Clause =@= (lt(A, _) :- q(A, B), p(B))) :-
    test_laws(Laws),
    prepare_goal([q(3, 1), q(2, 4), o(3), p(4)], Facts),
    rlgg(gt(8, 1), lt(2, 9), Facts, Clause,
         [modulo(Laws), modes([modeh(1, lt(+n, -n)), modeb(*, q(+n, -n)), modeb(*, p(+n))])]).

test(reduction, forall(( member(Name, [h, q]), seeded_case(200, random_lawful_clause(Name, 6, Clause)) ))) :-
    assertion(is_least_reduction(Clause)).

test(reduction_of_a_long_sum, Reduced == (h(X) :- X > Sum)) :-
    numlist(1, 200, Numbers),
    foldl([Number, Left, Left + Number]>>true, Numbers, 0, Sum),
    foldl([Number, Right, Number + Right]>>true, Numbers, _, Turned),
    reduce_clause((h(X) :- X > Sum, Turned < X), Reduced, [modulo(constraints)]).

test(reduction_at_a_limit_stays_equivalent, forall(seeded_case(50, random_lawful_clause(h, 8, Clause)))) :-
    test_laws(Laws),
    forall(member(Steps, [0, 3, 20]),
           ( reduce_clause(Clause, Reduced, [modulo(Laws), step_limit(Steps)]), lawfully_subsumes(Clause, Reduced) )).

test(reduction_keeps_the_answers, forall(seeded_case(400, random_running_clause(Clause)))) :-
    reduce_clause(Clause, Reduced, [modulo([constraints, edge(X,Y) = edge(Y,X)])]),
    assertion(( answers(Clause, Answers), answers(Reduced, Answers) )).

test(unification_knows_no_laws, Reduced == (h(T, X, Y) :- T = X+Y, T = Y+X)) :-
    reduce_clause((h(T, X, Y) :- T = X+Y, T = Y+X, Y+X = T), Reduced, [modulo(constraints)]).

test(arithmetic_does, Reduced == (h(Z, X, Y) :- Z is X+Y, X < Y)) :-
    reduce_clause((h(Z, X, Y) :- Z is X+Y, X < Y, Z is Y+X, Y > X), Reduced, [modulo(constraints)]).

test(kswap_stable, forall(seeded_case(30, maplist(random_graph, [Left, Right])))) :-
    assertion(judges_as_defined(Left, Right)).

test(a_kept_pair_may_turn) :-
    \+ kswap_stable([e(X,Y), p(X)], [e(A,B), p(B)], [e(Y,X)-e(B,A)], 0, [modulo([e(U,V) = e(V,U)])]).

test(kswap_gen_is_stable, forall(( member(Size, [12, 150]), seeded_case(10, maplist(sparse_graph(Size), [A, B])) ))) :-
    test_laws(Laws),
    forall(between(0, 1, K),
           ( kswap_gen(A, B, K, _, [modulo(Laws), pairing(Pairs)]), kswap_stable(A, B, Pairs, K, [modulo(Laws)]) )).

:- end_tests(lgg_modulo).
