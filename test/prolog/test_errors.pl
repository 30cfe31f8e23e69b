:- module(test_errors, []).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/show)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module('../../bench/support/instances', [nested_goal/2]).
:- use_module(support/probes).
:- use_module(support/shapes).

takes_goal(Goal, Call) :-
    member(Call, [ lcg(Goal, [p], _), msg([p], Goal, _), kswap_gen(Goal, [p], 1, _),
                   kswap_stable([p], Goal, [], 1), generalizes(Goal, [p]), generalizes([p], Goal),
                   generalizes([q], Goal), goal_tau(Goal, _), each_lcg(Goal, [p], _, []),
                   each_msg([p], Goal, _, []), lcg_list([[p], [p], Goal], _, []), msg_list([Goal], _, []),
                   prepare_goal(Goal, _), goal_similarity(Goal, [p], _), similar_pairs([[p], Goal], _, []),
                   show_generalization([p], Goal)
                 ]).

bad_goal(_, instantiation_error).
bad_goal([p|_], instantiation_error).
bad_goal([p, _], instantiation_error).
bad_goal([p(X), X], instantiation_error).
bad_goal([p(X)|X], instantiation_error).
bad_goal((p, _), instantiation_error).
bad_goal([p, 3], type_error(callable, 3)).
bad_goal((p, "q"), type_error(callable, "q")).
bad_goal([[]], type_error(callable, [])).
bad_goal([t{a:1}], type_error(callable, t{a:1})).
bad_goal(1.5, type_error(callable, 1.5)).
bad_goal([p|q], type_error(list, [p|q])).
bad_goal((h :- p), type_error(goal, (h :- p))).
bad_goal(Goal, type_error(acyclic_term, _)) :- Goal = [p|Goal].
bad_goal(Goal, type_error(acyclic_term, _)) :- Goal = (p, Goal).
bad_goal([p, Literal], type_error(acyclic_term, _)) :- Literal = q(Literal).

bad_options(_, instantiation_error).
bad_options([time_limit(1)|_], instantiation_error).
bad_options([_], instantiation_error).
bad_options([step_limit(_)], instantiation_error).
bad_options(time_limit(1), type_error(list, _)).
bad_options([injectve(true)], domain_error(generalize_option, injectve(true))).
bad_options([fast], domain_error(generalize_option, fast)).
bad_options([time_limit(1, 2)], domain_error(generalize_option, _)).
bad_options([time_limit(soon)], type_error(number, soon)).
bad_options([time_limit(-1)], domain_error(_, -1)).
bad_options([time_limit(NaN)], domain_error(_, _)) :- NaN is nan.
bad_options([step_limit(1.5)], type_error(integer, 1.5)).
bad_options([step_limit(1), step_limit(-1)], domain_error(_, -1)).
bad_options([memory_limit("1G")], type_error(integer, "1G")).
bad_options(Options, type_error(_, _)) :- Options = [step_limit(1)|Options].

bad_call(lcg([], [], _, [relation(subset)]), domain_error(relation, subset)).
bad_call(lcg([], [], _, [relation(1)]), type_error(atom, 1)).
bad_call(lcg([], [], _, [injective(yes)]), type_error(bool, yes)).
bad_call(lcg([], [], _, [threads(0)]), domain_error(_, 0)).
bad_call(lcg([], [], _, [measure(tau)]), domain_error(generalize_option, measure(tau))).
bad_call(lcg([], [], _, [ordered(true), injective(true)]), domain_error(_, _)).
bad_call(kswap_gen([], [], 1, _, [Option]), domain_error(generalize_option, Option)) :-
    member(Option, [injective(false), min_vars(true), ordered(true)]).
bad_call(kswap_gen([], [], _, _), instantiation_error).
bad_call(kswap_gen([], [], -1, _), domain_error(_, -1)).
bad_call(kswap_gen([], [], 1.0, _), type_error(integer, 1.0)).
bad_call(kswap_gen([], [], many, _), type_error(integer, many)).
bad_call(kswap_stable([p], [p], _, 1), instantiation_error).
bad_call(kswap_stable([p], [p], [p], 1), type_error(pair, p)).
bad_call(kswap_stable([p], [p], [q-q], 1), domain_error(pairing, _)).
bad_call(kswap_stable([p], [p], [p-p, p-p], 1), domain_error(pairing, _)).
bad_call(kswap_stable([p(a)], [p(b)], [p(a)-p(b)], 1), domain_error(pairing, _)).
bad_call(kswap_stable([], [], [], 1, [relation(substitution)]), domain_error(generalize_option, _)).
bad_call(generalizes([], [], [status(_)]), domain_error(generalize_option, _)).
bad_call(literal_au(wide, p, p, _), domain_error(operator, wide)).
bad_call(literal_au(deep, _, p, _), instantiation_error).
bad_call(literal_au(deep, p, 1, _), type_error(callable, 1)).
bad_call(lcg_list([], _, []), domain_error(_, _)).
bad_call(lgg(_, p, _), instantiation_error).
bad_call(theta_subsumes((h :- 1), h), type_error(callable, 1)).

has_no_partial_answer(A, B, Options, Call) :-
    member(Call, [ generalizes(A, B, Options), each_lcg(A, B, _, Options), each_msg(A, B, _, Options),
                   kswap_stable(A, B, [], 2, Options), goal_similarity(A, B, _, Options),
                   similar_pairs([A, B], _, [threshold(0.1)|Options]),
                   ( comma_list(BodyA, A), comma_list(BodyB, B), theta_subsumes((h :- BodyA), (h :- BodyB), Options) )
                 ]).

message_text(Goal, Text) :-
    catch(Goal, Error, true),
    nonvar(Error),
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)).

:- begin_tests(errors).

test(bad_goals) :-
    forall(( bad_goal(Goal, Error),
             takes_goal(Goal, Call),
             \+ subsumes_term(show_generalization(_, (_ :- _)), Call)
           ),
           assertion(raises(Call, Error))).

test(bad_options, forall(takes_options(Name))) :-
    forall(( bad_options(Options, Error), ( is_list(Options) -> true ; Name == each_lcg ) ),
           assertion(raises(probe(Name, Options, a, a, _), Error))).

test(bad_calls) :-
    forall(bad_call(Call, Error), assertion(raises(Call, Error))).

test(a_limit_is_an_error_where_no_partial_answer_is_right) :-
    complete_graph(5, A),
    complete_graph(6, B),
    forall(( member(Limit, [time_limit, step_limit]), Option =.. [Limit, 0], has_no_partial_answer(A, B, [Option], Call) ),
           assertion(raises(Call, resource_error(Limit)))).

test(memory_limit, forall(takes_options(Name))) :-
    numlist(1, 5000, Long),
    raises(probe(Name, [memory_limit(10000)], Long, Long, _), resource_error(memory_limit)).

test(an_infinite_limit_is_no_limit, forall(member(None, [inf, infinite, 1.0Inf]))) :-
    set_random(seed(1)),
    nested_goal(60, A),
    nested_goal(60, B),
    forall(member(Limits, [[], [step_limit(None)], [time_limit(None)]]),
           assertion(raises(lcg(A, B, _, [min_vars(true), memory_limit(300000)|Limits]), resource_error(memory_limit)))).

test(a_matrix_that_cannot_fit_is_refused_with_advice) :-
    findall(p(a, I), between(1, 50000, I), Goal1),
    findall(p(I, b), between(1, 50000, I), Goal2),
    message_text(msg(Goal1, Goal2, _), Text),
    once(sub_string(Text, _, _, _, "raise memory_limit")).

test(a_clause_as_a_goal_names_clause_msg) :-
    message_text(msg((h :- p), [], _), Text),
    once(sub_string(Text, _, _, _, "clause_msg/4")).

test(messages_are_short_whatever_the_culprit) :-
    Cyclic = f(Cyclic, Cyclic, Cyclic),
    shared_term(50, a, Shared),
    functor(Wide, w, 100000),
    format(string(Long), '~`xt~100000|', []),
    forall(member(Goal, [[p(Cyclic)], (h :- Shared), (h :- Wide), [Long]]),
           assertion(( message_text(msg(Goal, [], _), Text), string_length(Text, Length), Length < 1500 ))).

:- end_tests(errors).
