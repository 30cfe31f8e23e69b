:- module(test_goals, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(time)).
:- use_module(library(yall)).
:- use_module(support/shapes).

twenty(Goal) :-
    findall(p(_), between(1, 20, _), Goal).

problem([relation(Relation), injective(Injective), min_vars(MinVars)]) :-
    member(Relation, [substitution, renaming]),
    member(Injective, [false, true]),
    member(MinVars, [false, true]).

kswap(K, Goal1, Goal2, General, Options) :-
    kswap_gen(Goal1, Goal2, K, General, Options).

:- begin_tests(goals).

test(a_conjunction_is_flattened_and_loses_true, General == [a, b, c]) :-
    lcg(((a, true), b, (true, c)), [c, b, a, true], General).

test(a_list_keeps_its_elements_whole, General == [true, (a, b)]) :-
    lcg([true, (a, b)], [(a, b), true, a], General).

test(equal_literals_count_once, Rests == [[q], []]) :-
    lcg([p(X), q, p(X), q], [p(1), p(1)], [_], [unmatched(Rests)]),
    var(X).

test(a_variable_in_both_goals_counts_as_two) :-
    msg([p(X, Y)], [p(X, X)], General, [substitutions(Substitutions)]),
    General = [p(A, B)],
    Substitutions == [[A=X, B=Y], [A=X, B=X]],
    A \== X.

test(keep_shared) :-
    msg([p(X, Y)], [p(X, X)], [p(A, B)], [keep_shared(true), substitutions(Substitutions)]),
    A == X,
    Substitutions == [[X=X, B=Y], [X=X, B=X]].

test(one_variable_for_one_pair, General =@= [p(V, f(V)), q(V)]) :-
    msg([p(a, f(a)), q(a)], [q(b), p(b, f(b))], General).

test(swapped_constants_are_injective, General =@= [p(_, _)]) :-
    lcg([p(a, b)], [p(b, a)], General, [injective(true)]).

test(injectivity_cuts_early, General =@= [p(_, _)]) :-
    lcg([p(f(X), X)], [p(f(_), _)], General, [injective(true)]).

test(injectivity_cuts_late) :-
    lcg([p(f(a, X), f(a, X))], [p(f(a, Y), f(b, Y))], [_], [injective(true)]).

test(min_vars_cuts_for_lcg_only, Lcg-Msg =@= [p(_)]-[p(f(_, _))]) :-
    lcg([p(f(_, _))], [p(f(_, _))], Lcg, [min_vars(true)]),
    msg([p(f(_, _))], [p(f(_, _))], Msg, [min_vars(true)]).

test(bound_outputs_are_tests) :-
    \+ msg([p(a)], [p(a)], [p(b)]),
    \+ msg([p(a)], [p(a)], _, [status(limit)]),
    \+ msg([p(a)], [p(a)], _, [bound(2.0)]),
    msg([p(a)], [p(a)], [p(a)], [status(optimal), bound(2)]).

test(the_first_of_two_options_wins, General == []) :-
    lcg([p(a)], [p(b)], General, [relation=renaming, relation(substitution)]).

test(empty_goals, [forall(( problem(Options), member(Other, [[], true, [p]]) )), General == []]) :-
    msg([], Other, General, [status(optimal), bound(0)|Options]).

test(every_problem_gives_a_valid_answer_at_any_limit,
     forall(( problem(Options), member(Best, [lcg, msg]), member(Steps, [0, 10, 1000]) ))) :-
    flat_goal(1, 30, Goal1),
    flat_goal(2, 30, Goal2),
    valid_answer(Best, [[w(f(a))|Goal1], [w(f(_))|Goal2]], [step_limit(Steps)|Options], _).

test(steps_repeat, First =@= Second) :-
    flat_goal(1, 80, Goal1),
    flat_goal(2, 80, Goal2),
    Options = [relation(renaming), injective(true), step_limit(3000), status(limit)],
    lcg(Goal1, Goal2, First, Options),
    lcg(Goal1, Goal2, Second, Options).

test(a_long_chain_meets_its_shuffled_copy, Size == 5000) :-
    length(Nodes, 5001),
    Nodes = [First|Later],
    foldl([Next, e(Last, Next), Last, Next]>>true, Later, Chain, First, _),
    copy_term(Chain, Copy),
    random_permutation(Copy, Shuffled),
    lcg(Chain, Shuffled, General, [relation(renaming), injective(true), step_limit(100000), status(optimal)]),
    length(General, Size).

:- end_tests(goals).

:- begin_tests(kswap).

test(its_answer_passes_the_test, forall(( between(1, 5, Seed), member(K, [0, 1, 3]), member(Measure, [size, tau]) ))) :-
    flat_goal(Seed, 30, Goal1),
    flat_goal(100, 30, Goal2),
    valid_answer(kswap(K), [Goal1, Goal2], [relation(renaming), injective(true), measure(Measure), pairing(Pairs)], _),
    kswap_stable(Goal1, Goal2, Pairs, K, [measure(Measure)]).

test(the_measure_matters, Sizes == [2, 1]) :-
    findall(Size,
            ( member(Measure, [size, tau]),
              kswap_gen([p(X), q(Y), r(X, Y, a, b)], [p(U), q(V), r(V, U, a, b)], 2, General, [measure(Measure)]),
              length(General, Size)
            ),
            Sizes).

test(substitution, General =@= [p(_, _)]) :-
    kswap_gen([p(f(X), X)], [p(f(_), _)], 1, General, [relation(substitution)]).

test(a_huge_k_is_inf) :-
    K is 10 ** 30,
    flat_goal(1, 20, Goal1),
    flat_goal(2, 20, Goal2),
    kswap_gen(Goal1, Goal2, K, _, [status(optimal)]).

:- end_tests(kswap).

:- begin_tests(each).

test(the_first_of_twenty_factorial, forall(problem(Options))) :-
    twenty(Goal1),
    twenty(Goal2),
    call_with_time_limit(60, findall(Pairs, limit(50, each_lcg(Goal1, Goal2, _, [pairing(Pairs)|Options])), All)),
    length(All, 50).

test(all_permutations, Count == 24) :-
    aggregate_all(count, each_msg([p(1), p(2), p(3), p(4)], [p(a), p(b), p(c), p(d)], _, []), Count).

test(a_bound_output_filters, all(Rest == [[p(2)]])) :-
    each_lcg([p(1), p(2)], [p(a)], _, [unmatched([Rest, _]), pairing([p(1)-_])]).

test(limits_are_for_all_answers_together, forall(member(Limit, [step_limit(500), time_limit(0.02), time_limit(0)]))) :-
    twenty(Goal),
    functor(Limit, Name, 1),
    raises(forall(each_lcg(Goal, Goal, _, [Limit]), true), resource_error(Name)).

test(answers_outlive_garbage_collection, Count == 6) :-
    aggregate_all(count,
                  ( each_lcg([p("a", X), p("b", X), p("c", X)], [p(1, Y), p(2, Y), p(3, Y)], _, [pairing([p(S, V)-_|_])]),
                    garbage_collect,
                    S == "a",
                    V == X
                  ),
                  Count).

:- end_tests(each).
