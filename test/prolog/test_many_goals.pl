:- module(test_many_goals, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/clauses).

nested_goals(Goals) :-
    set_random(seed(1)),
    length(Goals, 3),
    maplist(nested_goal, Goals).

nested_goal(Goal) :-
    findall(p(A, B, C), ( between(1, 150, _), maplist(nested_term(3), [A, B, C]) ), Goal).

nested_term(Depth, Term) :-
    (   Depth =:= 0
    ->  random_member(Term, [a, b, c])
    ;   random_member(Term, [f(_), g(_, _), h(_, _), a]),
        term_variables(Term, Args),
        Below is Depth - 1,
        maplist(nested_term(Below), Args)
    ).

:- begin_tests(many_goals).

test(an_injective_answer_is_as_deep_as_it_can_be,
     [ forall(( permutation([[p(f(X)), q(X)], [p(f(_)), q(_)], [p(f(_))]], Goals),
                member(Name, [lcg_list, msg_list]) )),
       General =@= [p(f(_))]
     ]) :-
    call(Name, Goals, General, [injective(true), status(optimal)]).

test(an_early_pair_drops_no_literal_that_all_goals_have,
     [ forall(( permutation([[p(X), q(X)], [p(_), q(_)], [q(_)]], Goals),
                member(Name, [lcg_list, msg_list]),
                member(Relation, [substitution, renaming]) )),
       General =@= [q(_)]
     ]) :-
    call(Name, Goals, General, [injective(true), relation(Relation), status(optimal)]).

test(an_early_pair_picks_no_partner_that_a_later_goal_lacks,
     [ forall(permutation([[e(X, X), e(_, _)], [e(Y, Y), e(Y, _)], [e(_, _)]], Goals)),
       General =@= [e(_, _)]
     ]) :-
    lcg_list(Goals, General, [injective(true)]).

test(the_fewest_variables,
     [ forall(( permutation([[p(X), q(X)], [p(Y), q(_), q(Y)], [p(_), p(Z), q(Z)]], Goals),
                member(Ordered, [false, true]) )),
       General =@= [p(V), q(V)]
     ]) :-
    msg_list(Goals, General, [min_vars(true), ordered(Ordered), status(optimal)]).

test(keep_shared, General == [p(f(X))]) :-
    lcg_list([[p(f(X)), q(X)], [p(f(X)), q(_)], [p(f(X))]], General,
             [injective(true), keep_shared(true)]).

test(little_memory_gives_the_best_so_far,
     forall(member(Options, [[], [min_vars(true)], [ordered(true)], [threads(2)]]))) :-
    nested_goals(Goals),
    msg_list(Goals, General,
             [step_limit(300000), memory_limit(1000000), status(Status), bound(Bound)|Options]),
    assertion(memberchk(Status, [limit, approximate])),
    goal_tau(General, Tau),
    assertion(between(150, Bound, Tau)).

test(little_memory_and_no_limit_is_an_error) :-
    nested_goals(Goals),
    raises(msg_list(Goals, _, [memory_limit(1000000)]), resource_error(memory_limit)).

:- end_tests(many_goals).
