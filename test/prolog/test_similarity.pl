:- module(test_similarity, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(time)).
:- use_module(support/sources).

random_goals(Count, Goals) :-
    set_random(seed(Count)),
    findall(Goal, ( between(1, Count, _), random_goal(Goal) ), Goals).

random_goal(Goal) :-
    random_between(0, 4, Size),
    length(Goal, Size),
    maplist(random_literal([X, Y, X, Y, a, 1.5, "s", f(X), f(a), g(Y, a)]), Goal).

random_literal(Terms, Literal) :-
    random_member(A, Terms),
    random_member(B, Terms),
    random_member(Literal, [p(A), q(A, B), r]).

by_definition(Goal1, Goal2, Options, Similarity) :-
    msg(Goal1, Goal2, General, Options),
    maplist(goal_tau, [General, Goal1, Goal2], [Common, Tau1, Tau2]),
    ( Tau1 + Tau2 =:= 0 -> Similarity = 1.0 ; Similarity is 2.0 * Common / (Tau1 + Tau2) ).

problem([relation(Relation), injective(Injective)]) :-
    member(Relation, [substitution, renaming]),
    member(Injective, [false, true]).

:- begin_tests(similarity).

test(follows_the_definition_both_ways, forall(problem(Options))) :-
    random_goals(30, Goals),
    forall(( member(Goal1, Goals), member(Goal2, Goals) ),
           ( by_definition(Goal2, Goal1, Options, Similarity),
             goal_similarity(Goal1, Goal2, Similarity, Options) )).

test(is_a_float, Found == [1.0, 0.0, 1.0, 0.5]) :-
    maplist(goal_similarity, [[], [], (p(_), q), [p(a)]], [true, [p], [q, p(_)], [p(b)]], Found).

test(describes_its_generalization, Pairs-Rests == [p(a)-p(b)]-[[q], []]) :-
    goal_similarity([p(a), q], [p(b)], 0.4, [pairing(Pairs), unmatched(Rests), min_vars(true)]).

test(pairs_are_those_of_a_loop,
     [forall(( ( problem(Options) ; Options = [ordered(true)] ), member(Least, [0, 0.5, 0.8, 1]) )),
      Pairs == Expected]) :-
    random_goals(60, Goals),
    findall(I-J-Similarity,
            ( nth1(I, Goals, Goal1), nth1(J, Goals, Goal2), I < J,
              goal_similarity(Goal1, Goal2, Similarity, Options), Similarity >= Least ),
            Expected),
    similar_pairs(Goals, Pairs, [threshold(Least)|Options]).

test(the_default_threshold_is_inclusive, Pairs == [1-2-0.8]) :-
    similar_pairs([[a, b, c], (b, a), [a, b, x, y]], Pairs, []).

test(contained_is_the_share_of_the_smaller_goal, Found-Pairs == [1.0, 0.5, 0.0, 1.0]-[1-2-1.0]) :-
    maplist([A, B, S]>>goal_similarity(A, B, S, [contained(true)]),
            [[p], [p(a)], [], []], [[q, p, r], [p(b), q], [p], []], Found),
    similar_pairs([[p], [q, p, r], [s]], Pairs, [contained(true)]).

test(options_may_be_left_out_or_a_dict, Pairs-Few == [1-2-0.8]-[]) :-
    similar_pairs([[a, b, c], [b, a]], Pairs),
    similar_pairs([[a, b, c], [b, a]], Few, _{threshold: 0.9}).

test(no_goals, Pairs == []) :-
    similar_pairs([], Pairs, []).

test(threads_change_nothing, Many == One) :-
    random_goals(400, Goals),
    similar_pairs(Goals, One, [threads(1)]),
    similar_pairs(Goals, Many, [threads(5)]).

test(memory_does_not_follow_all_pairs, Pairs == []) :-
    findall([p(N), q(N)], between(1, 50000, N), Goals),
    similar_pairs(Goals, Pairs, [memory_limit(100 000 000)]).

test(a_limit_is_an_error) :-
    raises(goal_similarity([p(a)], [p(b)], _, [step_limit(0)]), resource_error(step_limit)),
    raises(similar_pairs([[p], [p]], _, [time_limit(0)]), resource_error(time_limit)),
    findall([p], between(1, 2000, _), Goals),
    raises(similar_pairs(Goals, _, [memory_limit(1000000)]), resource_error(memory_limit)).

test(can_be_interrupted, Caught == time_limit_exceeded) :-
    findall([p(_), q(a)], between(1, 30000, _), Goals),
    catch(call_with_time_limit(0.1, similar_pairs(Goals, _, [])), Caught, true).

test(bad_input) :-
    raises(similar_pairs([[p]|_], _, []), instantiation_error),
    raises(similar_pairs([[1]], _, []), type_error(callable, 1)),
    raises(similar_pairs([], _, none), type_error(list, none)),
    raises(similar_pairs([], _, [threshold(80)]), domain_error(similarity, 80)),
    raises(similar_pairs([], _, [threshold(high)]), type_error(number, high)),
    raises(similar_pairs([], _, [pairing(_)]), domain_error(generalize_option, _)),
    raises(goal_similarity([], [], _, [threshold(1)]), domain_error(generalize_option, _)).

:- end_tests(similarity).
