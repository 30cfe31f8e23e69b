:- module(test_subsumption, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(time)).
:- use_module(support/clauses).
:- use_module(support/shapes, [mycielski_graph/2]).

clause_pair(General, Specific) :-
    random_between(0, 1, Depth),
    random_between(1, 4, Short),
    random_between(1, 30, Long),
    random_clause(Short, Depth, General),
    random_clause(Long, Depth, Specific).

answer(Goal, Answer) :-
    (   Goal
    ->  Answer = yes
    ;   Answer = no
    ).

% Applies a substitution once, although its terms may hold its variables.
substituted(Substitution, Term, Instance) :-
    maplist(arg(1), Substitution, Variables),
    maplist(arg(2), Substitution, Images),
    copy_term(Variables-Term, Images-Instance).

holds(List, Member) :-
    member(Other, List),
    Other == Member,
    !.

path(Length, Goal) :-
    length(Goal, Length),
    foldl(edge, Goal, _, _).

edge(e(From, To), From, To).

tree(Size, Goal) :-
    numlist(1, Size, Children),
    Count is Size + 1,
    functor(Vertices, vertices, Count),
    maplist(branch(Vertices), Children, Goal).

branch(Vertices, Earlier, e(Parent, Child)) :-
    random_between(1, Earlier, From),
    To is Earlier + 1,
    arg(From, Vertices, Parent),
    arg(To, Vertices, Child).

:- begin_tests(generalizes).

test(shared_variables_count_as_two, S == [X=Y, Y=X]) :-
    generalizes([r(X,Y), s(X)], [r(Y,X), s(Y)]),
    generalizes([r(X,Y), s(X)], [r(Y,X), s(Y)], [substitution(S)]),
    var(X), var(Y), X \== Y.

test(is_no_pairing, G = [_]) :-
    generalizes([e(X,Y), e(Y,X)], [e(k,k)]),
    \+ generalizes([e(X,Y), e(Y,X)], [e(k,k)], [injective(true)]),
    lcg([e(X,Y), e(Y,X)], [e(k,k)], G).

test(renaming_maps_variables_to_variables) :-
    generalizes([p(_), q(a)], [p(a), p(_), q(a)], [relation(renaming)]),
    \+ generalizes([p(_)], [p(a), p(f(_))], [relation(renaming)]).

test(injective_compares_whole_terms) :-
    generalizes([p(_,_)], [p(f(X),X)], [injective(true)]),
    \+ generalizes([p(_), q(_)], [p(f(X)), q(f(X))], [injective(true)]).

test(empty_goals) :-
    generalizes([], []),
    generalizes(true, [p]),
    \+ generalizes([true], true),
    \+ generalizes([p], []).

test(symbols_are_compared_as_by_identity) :-
    Terms = [1, 1.0, 0.0, -0.0, a, "a", [], '[]', f, f(), 1r3, 5000000000, 100000000000000000000],
    duplicate_term(Terms, Copies),
    forall(( nth1(I, Terms, A), nth1(J, Copies, B) ),
           (   answer(I == J, Same),
               answer(generalizes([p(A)], [p(B)]), Same),
               answer(generalizes([p(X,X)], [p(A,B)]), Same)
           )),
    \+ generalizes([f], [f()]).

test(nothing_wakes) :-
    freeze(X, throw(woke)),
    freeze(Y, throw(woke)),
    generalizes([w(X,X)], [w(k,k)]),
    generalizes([w(X,X)], [w(Y,Y)], [substitution([V=Image])]),
    \+ generalizes([w(X,X)], [w(X,Y)]),
    V-Image == X-Y,
    attvar(X).

test(a_limit_is_never_a_no, forall(member(Limit, [step_limit(0), step_limit(5000), time_limit(0), time_limit(0.02)]))) :-
    mycielski_graph(8, Large),
    all_edges(7, Small),
    functor(Limit, Resource, _),
    raises(generalizes(Large, Small, [Limit]), resource_error(Resource)),
    raises(generalizes(Large, Small, [Limit, threads(2)]), resource_error(Resource)),
    raises(theta_subsumes((h :- Large), (h :- Small), [Limit]), resource_error(Resource)).

test(a_search_can_be_interrupted, forall(member(Threads, [1, 2]))) :-
    mycielski_graph(8, Large),
    all_edges(7, Small),
    catch(call_with_time_limit(0.1, generalizes(Large, Small, [threads(Threads)])), Error, true),
    Error == time_limit_exceeded,
    generalizes(Large, Large).

test(counting_refutes_an_injection) :-
    all_edges(12, Large),
    all_edges(11, Small),
    \+ generalizes(Large, Small, [injective(true), step_limit(1000)]).

test(counting_refutes_a_clique, forall(member(Count, [8, 12, 30]))) :-
    Fewer is Count - 1,
    all_edges(Count, Large),
    all_edges(Fewer, Small),
    \+ generalizes(Large, Small, [step_limit(20000)]),
    path(50, Path),
    Large = [e(Corner, _)|_],
    last(Path, e(_, Corner)),
    append(Path, Large, WithTail),
    \+ generalizes(WithTail, Small, [step_limit(200000)]).

test(a_shuffled_copy_takes_linear_steps,
     [forall(( member(Shape, [path, tree]), member(Injective, [false, true]) ))]) :-
    set_random(seed(1)),
    call(Shape, 20000, Goal),
    random_permutation(Goal, General),
    copy_term(Goal, Copy),
    term_variables(Copy, Vertices),
    numlist(0, 20000, Vertices),
    random_permutation(Copy, Facts),
    generalizes(General, Facts, [injective(Injective), step_limit(400000), substitution(S)]),
    substituted(S, General, Instance),
    sort(Instance, Used),
    sort(Facts, Given),
    ord_subset(Used, Given).

test(known_terms_inside_arguments_are_indexed) :-
    findall(holds(at(I, _)), between(1, 50000, I), General),
    findall(holds(Fluent), ( between(1, 50000, I), member(Fluent, [at(I, home), on(I, home), I]) ), Facts),
    call_with_time_limit(20, generalizes(General, Facts)),
    append(General, [holds(at(0, _))], More),
    \+ generalizes(More, Facts).

test(long_goals) :-
    path(100000, Path),
    generalizes(Path, Path, [injective(true)]),
    generalizes(Path, [e(a,b), e(b,a)]),
    \+ generalizes(Path, [e(a,b), e(b,c), e(c,d)]).

test(shared_subterms_are_matched_once) :-
    doubled(60, _, Pattern),
    doubled(60, a, Term),
    generalizes([p(Pattern)], [p(b), p(Term)]).

test(bad_input) :-
    Cyclic = f(Cyclic),
    Loop = (p, Loop),
    raises(generalizes(_, [p]), instantiation_error),
    raises(generalizes([p], [p|_]), instantiation_error),
    raises(generalizes([p], [p, _]), instantiation_error),
    raises(generalizes([p], [p, 3]), type_error(callable, 3)),
    raises(generalizes([p], (p :- q)), type_error(goal, _)),
    raises(generalizes([p], [p, q(Cyclic)]), type_error(acyclic_term, _)),
    raises(generalizes([p], Loop), type_error(acyclic_term, _)),
    raises(generalizes([p], [p], [min_vars(true)]), domain_error(generalize_option, _)).

:- end_tests(generalizes).

:- begin_tests(theta_subsumes).

test(equals_backtracking, true(Yes > 200)) :-
    aggregate_all(count,
                  (   seeded_case(1500, clause_pair(General, Specific)),
                      answer(plainly_subsumes(General, Specific), Truth),
                      assertion(answer(theta_subsumes(General, Specific), Truth)),
                      assertion(answer(theta_subsumes(General, Specific, [substitution(_)]), Truth)),
                      Truth == yes
                  ),
                  Yes).

test(the_substitution_is_one) :-
    forall(( seeded_case(300, clause_pair(General, Specific)),
             theta_subsumes(General, Specific, [substitution(S)])
           ),
           (   maplist(arg(1), S, Variables),
               term_variables(General, Listed),
               Listed == Variables,
               substituted(S, General, Instance),
               clause_literals(Instance, Head, Literals),
               clause_literals(Specific, SpecificHead, Body),
               Head == SpecificHead,
               maplist(holds(Body), Literals)
           )).

test(heads_and_bodies_stay_apart) :-
    \+ theta_subsumes(p(_), (q :- p(a))),
    \+ theta_subsumes((p(X) :- p(X)), (p(a) :- q)),
    theta_subsumes(p(_), (p(a) :- q)),
    theta_subsumes((p(_) :- true), p(a)).

test(signs_and_modules) :-
    \+ theta_subsumes((h :- p(_)), (h :- \+ p(a), m:p(a))),
    theta_subsumes((h :- \+ p(X), _:q(X)), (h :- \+ p(a), m:q(a))).

test(variable_goals) :-
    theta_subsumes((h(G) :- G), (h(a) :- call(a))),
    \+ theta_subsumes((h :- \+ call(_)), (h :- \+ a)),
    theta_subsumes((h :- (call(_) ; b)), (h :- (a ; b))).

test(bad_input) :-
    raises(theta_subsumes(_, p), instantiation_error),
    raises(theta_subsumes(p, (_ :- q)), instantiation_error),
    raises(theta_subsumes(p, (p :- [q|_])), instantiation_error),
    raises(theta_subsumes(p, (p :- q, 3)), type_error(callable, 3)),
    raises(theta_subsumes(p, (p :- \+ 3)), type_error(callable, 3)),
    raises(theta_subsumes([p], [p]), type_error(clause, [p])),
    raises(theta_subsumes((p, q), p), type_error(clause, _)),
    raises(theta_subsumes((p --> q), p), type_error(clause, _)),
    raises(theta_subsumes(p, p, [ordered(true)]), domain_error(generalize_option, _)).

:- end_tests(theta_subsumes).
