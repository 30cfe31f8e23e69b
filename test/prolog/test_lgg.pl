:- module(test_lgg, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(support/clauses).

small_clause(Clause) :-
    random_between(1, 4, Count),
    random_between(0, 1, Depth),
    random_clause(Count, Depth, Clause).

is_reduced(Clause) :-
    clause_literals(Clause, Head, Body),
    \+ ( select(_, Body, Rest), plainly_generalizes([head(Head)|Body], [head(Head)|Rest]) ).

equivalent(Clause1, Clause2) :-
    theta_subsumes(Clause1, Clause2),
    theta_subsumes(Clause2, Clause1).

body_size(Clause, Size) :-
    clause_literals(Clause, _, Body),
    length(Body, Size).

cycle(Name, Length, (h :- Edges)) :-
    findall(e(From, To),
            (   between(1, Length, I),
                J is I mod Length + 1,
                atom_concat(Name, I, From),
                atom_concat(Name, J, To)
            ),
            Edges).

:- begin_tests(lgg).

test(swells_and_is_reduced, Reduced =@= (h :- e(U,V), e(V,U))) :-
    lgg((h :- e(a,b), e(b,a)), (h :- e(c,d), e(d,c)), Raw, [reduce(false)]),
    body_size(Raw, 4),
    lgg((h :- e(a,b), e(b,a)), (h :- e(c,d), e(d,c)), Reduced).

test(generalizes_and_is_reduced) :-
    for_cases(400, maplist(small_clause, [A, B]),
        (   lgg(A, B, Lgg, [status(optimal)]),
            plainly_subsumes(Lgg, A),
            plainly_subsumes(Lgg, B),
            is_reduced(Lgg),
            lgg(A, B, Raw, [reduce(false)]),
            equivalent(Raw, Lgg)
        )).

test(is_least, true(Count > 100)) :-
    aggregate_all(count,
                  (   seeded_case(150, maplist(random_clause(6, 0), [A, B])),
                      lgg(A, B, Lgg),
                      between(1, 40, _),
                      random_clause(2, 0, Other),
                      plainly_subsumes(Other, A),
                      plainly_subsumes(Other, B),
                      assertion(plainly_subsumes(Other, Lgg))
                  ),
                  Count).

test(cycles_multiply, Size == 30) :-
    maplist(cycle, [a, b, c], [6, 10, 15], Cycles),
    lgg_list(Cycles, Lgg, []),
    body_size(Lgg, Size).

test(a_list_equals_its_pairs) :-
    for_cases(100, maplist(small_clause, [A, B, C]),
        (   lgg_list([A, B, C], Lgg, [substitutions(Substitutions)]),
            lgg(A, B, AB),
            lgg(AB, C, ABC),
            equivalent(Lgg, ABC),
            is_reduced(Lgg),
            forall(( nth1(I, Substitutions, S), nth1(I, [A, B, C], Clause) ),
                   (   maplist(call, S),
                       numbervars(Clause),
                       ground(Lgg),
                       plainly_subsumes(Lgg, Clause)
                   ))
        )).

test(one_clause_is_copied_and_reduced, Lgg =@= (h(Z) :- p(Z))) :-
    lgg_list([(h(X) :- p(X), p(_))], Lgg, []),
    term_variables(Lgg, [Fresh]),
    Fresh \== X.

test(heads_must_agree) :-
    \+ lgg(p(a), q(a), _),
    \+ lgg(p(a), p(a,b), _),
    \+ lgg(m:p(a), n:p(a), _),
    \+ lgg_list([p(a), p(b), q(c)], _, []).

test(facts, Lgg =@= p(X,f(X))) :-
    lgg(p(a,f(a)), (p(b,f(b)) :- q), Lgg).

test(signs_and_modules_agree, Lgg =@= (h(X) :- \+ p(X), m:q(X))) :-
    lgg((h(a) :- \+ p(a), m:q(a), \+ r, n:s), (h(b) :- \+ p(b), m:q(b), \+ t, o:s, p(b)), Lgg).

test(modules_that_differ_can_be_asserted, Lgg =@= (h :- (call(V:a) ; q(M), M:b ; call(V:_)))) :-
    Left = (h :- (m:a ; q(X), X:b ; m:c)),
    Right = (h :- (n:a ; q(Y), Y:b ; n:d)),
    lgg(Left, Right, Lgg),
    assertz(scratch:Lgg, Reference),
    erase(Reference),
    theta_subsumes(Lgg, Left),
    theta_subsumes(Lgg, Right).

test(can_be_asserted, Lgg =@= (h(G) :- (call(_) ; b), call(G))) :-
    First = (h(X) :- (a ; b), X),
    Second = (h(Y) :- (c ; b), Y),
    lgg(First, Second, Lgg),
    maplist(theta_subsumes(Lgg), [First, Second]),
    assertz(test_lgg_scratch:Lgg, Reference),
    erase(Reference).

test(a_limit_leaves_an_equivalent_clause) :-
    maplist(cycle, [a, b], [6, 9], [A, B]),
    lgg(A, B, Full),
    forall(member(Limit, [time_limit(0), step_limit(0), step_limit(150)]),
           (   lgg(A, B, Stopped, [Limit, status(limit)]),
               equivalent(Stopped, Full)
           )).

test(a_huge_product_is_refused) :-
    maplist(cycle, [a, b, c], [20000, 20000, 300], [A, B, C]),
    raises(lgg(A, B, _), resource_error(memory_limit)),
    raises(lgg(C, C, _, [memory_limit(1000000)]), resource_error(memory_limit)),
    raises(lgg_list([C, C, C, C], _, [reduce(false)]), resource_error(memory_limit)).

test(bad_input) :-
    raises(lgg_list([], _, []), domain_error(non_empty_list, [])),
    raises(lgg_list([p|_], _, []), instantiation_error),
    raises(lgg(p, 3, _), type_error(callable, 3)),
    raises(lgg(p, p, _, [keep_shared(true)]), domain_error(generalize_option, _)).

test(many_clauses, Lgg =@= (h(X) :- p(X), q)) :-
    findall((h(I) :- p(I), q), between(1, 50000, I), Clauses),
    lgg_list(Clauses, Lgg, []).

:- end_tests(lgg).

:- begin_tests(rlgg).

test(facts_reduce_and_leave, Rule =@= (daughter(X,ann) :- female(X), parent(ann,X))) :-
    rlgg(daughter(mia,ann), daughter(eve,ann),
         [female(mia), female(eve), female(ann), parent(ann,mia), parent(ann,eve)], Rule).

test(unreduced_has_no_fact, Rule =@= (p(X) :- q(X), q(_))) :-
    rlgg(p(a), p(b), [q(a), q(b)], Rule, [reduce(false)]).

test(no_facts, Rule =@= p(_)) :-
    rlgg(p(a), p(b), [], Rule).

test(equals_the_lgg_with_facts) :-
    for_cases(100, random_literals(5, 3, 0, Facts),
        (   term_variables(Facts, Variables),
            once(append(Variables, _, [x, y, z])),
            rlgg(h(x), h(y), Facts, Rule),
            clause_literals(Rule, Head, Body),
            \+ ( member(Literal, Body), ground(Literal) ),
            append(Body, Facts, Whole),
            lgg((h(x) :- Facts), (h(y) :- Facts), Lgg),
            equivalent((Head :- Whole), Lgg)
        )).

test(facts_that_are_not_linked_to_the_head_cost_no_search) :-
    findall(parent(Parent, Child), ( between(2, 300, Child), Parent is Child // 2 ), Facts),
    rlgg(grandparent(2, 8), grandparent(7, 28), Facts, Rule, [step_limit(2000000), status(optimal)]),
    theta_subsumes((grandparent(X,Z) :- parent(X,Y), parent(Y,Z)), Rule).

test(bad_facts) :-
    raises(rlgg(p(a), p(b), [q(_)], _), instantiation_error),
    raises(rlgg(p(a), p(b), [(q :- r)], _), type_error(fact, _)),
    raises(rlgg(p(a), p(b), q(a), _), type_error(list, _)).

:- end_tests(rlgg).

:- begin_tests(reduce_clause).

test(keeps_variables_and_order, Reduced == (h(X) :- q(Y), p(X,Y))) :-
    reduce_clause((h(X) :- p(X,_), q(Y), p(X,Y), q(_), q(Y)), Reduced).

test(is_equivalent_and_smallest) :-
    for_cases(300, random_clause(7, 1, Clause),
        (   reduce_clause(Clause, Reduced),
            plainly_subsumes(Clause, Reduced),
            plainly_subsumes(Reduced, Clause),
            is_reduced(Reduced)
        )).

test(a_complete_graph_is_proved_reduced, Size == 132) :-
    all_edges(12, Edges),
    comma_list(Body, Edges),
    reduce_clause((h :- Body), Reduced, [step_limit(100000), status(optimal)]),
    body_size(Reduced, Size).

test(a_limit_of_zero, Reduced-Status == Clause-limit) :-
    Clause = (h :- p(_), p(_)),
    reduce_clause(Clause, Reduced, [time_limit(0), status(Status)]).

:- end_tests(reduce_clause).
