/*  each_substitution/4, and the options ordered/1 and modulo/1 of generalizes/3, against enumeration. */
:- module(test_substitutions, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(support/clauses).
:- use_module(support/shapes, [mycielski_graph/2]).

some_law(q(X, Y) = q(Y, X)).
some_law(g(X, Y) = g(Y, X)).
some_law(r(X, Y, Z) = r(Y, Z, X)).
some_law(r(X, Y, Z) = r(X, Z, Y)).
some_law(q(X, Y) = g(Y, X)).
some_law(p(X) = f(X)).

% Every way to write the ground Term under Laws.
spelling(Laws, Term, Spelling) :-
    (   compound(Term),
        Term \= '$VAR'(_)
    ->  root_closure(Laws, [Term], Roots),
        member(Root, Roots),
        Root =.. [Name|Arguments],
        maplist(spelling(Laws), Arguments, Spelt),
        Spelling =.. [Name|Spelt]
    ;   Spelling = Term
    ).

root_closure(Laws, Known, All) :-
    findall(New, ( member(Old, Known), member(Law, Laws), ( Law = (Old = New) ; Law = (New = Old) ) ), Found),
    append(Known, Found, Both),
    sort(Both, More),
    ( More == Known -> All = Known ; root_closure(Laws, More, All) ).

least_spelling(Laws, Term, Least) :-
    findall(Spelling, spelling(Laws, Term, Spelling), Spellings),
    min_member(Least, Spellings).

% The values of General's variables, each tuple once. Goal is ground, with '$VAR'(N) for a variable.
all_images(General, Goal, Options, Tuples) :-
    memberchk(modulo(Laws), Options),
    findall(Spellings, ( member(Literal, Goal), setof(Spelling, spelling(Laws, Literal, Spelling), Spellings) ), Targets),
    term_variables(General, Variables),
    findall(Images,
            (   takes(General, Targets, Options),
                maplist(least_spelling(Laws), Variables, Images),
                ( memberchk(injective(true), Options) -> is_set(Images) ; true ),
                ( memberchk(relation(renaming), Options) -> maplist(subsumes_term('$VAR'(_)), Images) ; true )
            ),
            All),
    sort(All, Tuples).

takes([], _, _).
takes([Literal|Literals], Targets, Options) :-
    append(_, [Spellings|Later], Targets),
    member(Literal, Spellings),
    ( memberchk(ordered(true), Options) -> Rest = Later ; Rest = Targets ),
    takes(Literals, Rest, Options).

random_question(Laws, question(General, Goal, [modulo(Chosen)|Options])) :-
    findall(Law, ( Laws == true, some_law(Law), maybe(0.35) ), Chosen),
    findall(Option, ( member(Option-Chance, [ordered(true)-0.4, injective(true)-0.25, relation(renaming)-0.15]), maybe(Chance) ), Options),
    random_between(0, 1, Depth),
    random_between(1, 3, Length),
    random_literals(Length, 5, Depth, General),
    random_literals(14, 3, Depth, Goal).

agrees_with_enumeration(question(General, Goal, Options)) :-
    memberchk(modulo(Laws), Options),
    copy_term(Goal, Ground),
    numbervars(Ground),
    all_images(General, Ground, Options, Expected),
    prepare_goal(Goal, Handle),
    forall(member(Target, [Goal, Handle]),
           (   findall(Images, ( each_substitution(General, Target, S, Options), images(Laws, Goal, S, Images) ), Found),
               msort(Found, Expected),
               (   generalizes(General, Target, [substitution(One)|Options])
               ->  images(Laws, Goal, One, Images),
                   memberchk(Images, Expected)
               ;   Expected == []
               )
           )),
    ( Expected == [] -> true ; flag(test_substitutions, Count, Count + 1) ).

images(Laws, Goal, Substitution, Images) :-
    numbervars(Goal),
    maplist(arg(2), Substitution, Values),
    maplist(least_spelling(Laws), Values, Images).

:- meta_predicate yes_count(0, -).

yes_count(Goal, Count) :-
    flag(test_substitutions, _, 0),
    Goal,
    flag(test_substitutions, Count, Count).

:- begin_tests(each_substitution).

test(agrees_with_enumeration, [forall(member(Laws, [false, true])), true(Yes > 50)]) :-
    yes_count(for_cases(300, random_question(Laws, Question), agrees_with_enumeration(Question)), Yes).

test(is_lazy) :-
    findall(p(_), between(1, 30, _), General),
    aggregate_all(count, limit(5, each_substitution(General, [p(a), p(b), p(c)], _, [step_limit(100)])), 5).

test(gives_the_users_variables, S == [X=f(Y), Z=Y]) :-
    once(each_substitution([p(X, Z)], [p(f(Y), Y)], S)).

test(a_bound_output_selects) :-
    once(each_substitution([p(X, Y)], [p(a, b), p(b, c), p(c, c)], [_=Same, _=Same])),
    Same == c,
    var(X),
    var(Y).

test(the_empty_goal_has_one, All == [[]]) :-
    findall(S, each_substitution([], [], S), All).

test(survives_collections_between_answers, Names == [kept_1-"1", kept_2-"2"]) :-
    findall(p(Atom, String), ( between(1, 2, N), atom_concat(kept_, N, Atom), number_string(N, String) ), Goal),
    findall(A-B, ( each_substitution([p(_, _)], Goal, [_=A, _=B]), garbage_collect, garbage_collect_atoms ), Names).

test(limits_count_over_all_answers) :-
    findall(p(_), between(1, 30, _), General),
    raises(forall(each_substitution(General, [p(a), p(b)], _, [step_limit(1000)]), true), resource_error(step_limit)),
    mycielski_graph(8, Large),
    all_edges(7, Small),
    raises(each_substitution(Large, Small, _, [time_limit(0.02)]), resource_error(time_limit)).

test(bad_input) :-
    raises(each_substitution(_, [], _), instantiation_error),
    raises(each_substitution([p], [f(x), 1], _), type_error(callable, 1)),
    raises(each_substitution([p], [p], _, [min_vars(true)]), domain_error(_, _)).

:- end_tests(each_substitution).

:- begin_tests(subsumption_modulo).

test(in_order_repeats_count) :-
    generalizes([p(X), q(X)], [q(a), p(a), p(b), q(b)], [ordered(true), substitution([_=b])]),
    \+ generalizes([p(X), p(X)], [p(a)], [ordered(true)]),
    generalizes([p(X), p(X)], [p(a), q, p(a)], [ordered(true)]).

test(heads_too, forall(( Body = [b > a] ; prepare_goal([b > a], Body) ))) :-
    theta_subsumes((h(X+Y) :- X < Y), (h(b+a) :- Body), [modulo(constraints), substitution(S)]),
    S == [X=a, Y=b],
    \+ theta_subsumes((h(X-Y) :- X < Y), (h(b-a) :- Body), [modulo(constraints)]).

test(braces_and_modules_are_read_apart, forall(( List = [{B = 1, 0 < A}, m:(p(A), q(B))], ( Goal = List ; prepare_goal(List, Goal) ) ))) :-
    generalizes([m:q(Y), {X > 0, 1 = Y}], Goal, [modulo(constraints), substitution(S)]),
    S == [Y=B, X=A].

test(values_are_as_the_goal_has_them, Value == b+a) :-
    generalizes([p(X), q(X)], [p(b+a), q(b+a)], [modulo(constraints), substitution([_=Value])]).

test(many_commutative_nodes) :-
    numlist(1, 300, Numbers),
    foldl([N, Sum, Sum+N]>>true, Numbers, _, Left),
    foldl([N, Sum, N+Sum]>>true, Numbers, x, Right),
    generalizes([p(Left)], [p(Right)], [modulo(constraints), step_limit(10000)]).

:- end_tests(subsumption_modulo).
