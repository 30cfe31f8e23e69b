:- module(test_many_goals, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/clones)).
:- use_module(library(generalize/each)).
:- use_module(library(generalize/kswap)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(time)).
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

% Three random graphs, far beyond a proof.
hard_goals(Goals) :-
    set_random(seed(1)),
    length(Goals, 3),
    maplist(random_edges(40, 160), Goals).

random_edges(Vertices, Count, Edges) :-
    length(Pool, Vertices),
    length(Edges, Count),
    maplist(random_edge(Pool), Edges).

random_edge(Pool, e(X, Y)) :-
    random_member(X, Pool),
    random_member(Y, Pool).

% Count literals with different predicates, and one variable.
star(Count, Goal) :-
    findall(Literal, ( between(1, Count, I), atom_concat(p, I, Name), functor(Literal, Name, 1) ), Goal),
    maplist(arg(1), Goal, [Centre|Others]),
    maplist(=(Centre), Others).

copies(Count, Goal, Goals) :-
    findall(Goal, between(1, Count, _), Goals).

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

:- begin_tests(effort).

test(without_a_limit_the_effort_is_bounded, forall(member(Options, [[], [time_limit(inf)], [exact(false), time_limit(1000)]]))) :-
    hard_goals(Goals),
    lcg_list(Goals, General, [injective(true), status(approximate), bound(Bound)|Options]),
    length(General, Size),
    assertion(between(20, Bound, Size)).

test(a_limit_is_used_up, Status == limit) :-
    hard_goals(Goals),
    lcg_list(Goals, _, [injective(true), step_limit(50000), status(Status)]).

test(an_exact_search_can_be_interrupted,
     [ forall(member(Options, [[], [connected(true)], [min_support(2)], [threads(2)]])),
       Caught == time_limit_exceeded
     ]) :-
    hard_goals(Goals),
    catch(call_with_time_limit(0.1, lcg_list(Goals, _, [injective(true), exact(true)|Options])), Caught, true).

test(no_time_gives_a_valid_answer,
     forall(member(Options, [[injective(true)], [connected(true)], [min_support(1)], [min_support(2)]]))) :-
    hard_goals(Goals),
    lcg_list(Goals, General, [time_limit(0), status(limit), bound(Bound), support([_|_])|Options]),
    length(General, Size),
    assertion(Size =< Bound).

test(little_memory_and_no_limit_is_an_error) :-
    hard_goals(Goals),
    raises(lcg_list(Goals, _, [connected(true), exact(true), memory_limit(300000)]), resource_error(memory_limit)).

test(a_term_that_shares_its_parts_is_not_unfolded,
     forall(member(Option, [injective(true), min_vars(true), connected(true)]))) :-
    doubled(40, X, Tree),
    copies(3, [p(Tree), q(X)], Goals),
    msg_list(Goals, _, [Option, status(optimal), bound(Bound)]),
    Bound =:= 2 ** 40 + 1.

test(thousands_of_literals_on_one_variable,
     forall(member(Options, [[min_vars(true)], [min_vars(true), ordered(true)], [connected(true)]]))) :-
    star(3000, Goal),
    copies(3, Goal, Goals),
    msg_list(Goals, General, [status(optimal), memory_limit(200000000)|Options]),
    General =@= Goal.

test(one_long_literal_gets_the_effort_of_many) :-
    length(List, 100000),
    copies(3, [p(List)], Goals),
    msg_list(Goals, General, [injective(true), status(optimal)]),
    General =@= [p(List)].

test(hundreds_of_goals, General-Count =@= [q(A), p(A, _)]-270) :-
    findall(Goal, ( between(1, 300, I), ( I mod 10 =:= 0 -> Goal = [r] ; Goal = [q(X), p(X, I), s(_)] ) ), Goals),
    msg_list(Goals, General, [connected(true), min_support(250), support(Support), status(optimal)]),
    length(Support, Count).

:- end_tests(effort).

:- begin_tests(min_support).

test(the_outputs_are_for_the_chosen_goals) :-
    msg_list([[z], [q(X), p(X), r], [s], [p(a), q(a)]], General,
             [min_support(2), support(Support), pairing(Pairing), substitutions(Thetas), unmatched(Rests)]),
    General = [q(V), p(W)],
    assertion([W, Support, Pairing, Thetas, Rests] ==
              [V, [2, 4], [[q(X), q(a)], [p(X), p(a)]], [[V=X], [V=a]], [[r], []]]).

test(more_goals_than_needed_are_chosen_if_they_match, General-Support == [p(a)]-[1, 3, 4]) :-
    msg_list([[p(a)], [p(b)], [p(a)], [p(a), q]], General, [min_support(2), support(Support)]).

test(one_goal_will_do, General-Support == [q(b), r]-[2]) :-
    msg_list([[p(a)], [q(b), r], [s]], General, [min_support(1), support(Support)]).

test(by_default_all_are_chosen, forall(between(1, 4, Count))) :-
    copies(Count, [p], Goals),
    lcg_list(Goals, [p], [support(Support)]),
    numlist(1, Count, Support).

% Two goals alone have the same constant, which links nothing.
test(a_further_goal_can_make_a_link, General-Support =@= [p(V), q(V)]-[1, 2, 3]) :-
    lcg_list([[p(a), q(a)], [p(a), q(a)], [p(b), q(b)]], General,
             [connected(true), min_support(1), support(Support)]).

test(the_first_chosen_goal_gives_the_spelling, General =@= [{_ < A}, {A+_ >= _}]) :-
    msg_list([[z], [{1 < X}, {X+3 >= _}], [{Y > 2, _ =< 4+Y}]], General,
             [modulo(constraints), min_support(2), min_vars(true)]).

test(errors, forall(member(Count-Formal, [ 0-domain_error(_, 0), 3-domain_error(min_support, 3),
                                           0.5-type_error(integer, 0.5), _-instantiation_error ]))) :-
    raises(msg_list([[p], [p]], _, [min_support(Count)]), Formal),
    raises(clause_lcg_list([p, p], _, [min_support(Count)]), Formal).

:- end_tests(min_support).

:- begin_tests(connected).

test(a_constant_of_all_goals_links_nothing) :-
    lcg([p(a), q(a)], [p(a), q(a)], [_], [connected(true)]),
    lcg([p(a), q(a)], [p(b), q(b)], General, [connected(true)]),
    General =@= [p(V), q(V)].

% As X+Y, with X for a and b, the sum would link p to q.
test(nor_does_it_in_another_form,
     forall(( member(Other, [[], [p(c+d)]]), member(Relation, [[], [injective(true)]]) ))) :-
    lcg([p(a+b), q(a)], [p(a+b), q(b)|Other], General, [connected(true), modulo([X+Y = Y+X])|Relation]),
    General = [_].

test(each_optimum, All =@= [[p(A), q(A)], [r(B), s(B)]]) :-
    findall(General, each_lcg([p(X), q(X), r(Y), s(Y)], [p(a), q(a), r(b), s(b)], General, [connected(true)]),
            Found),
    msort(Found, All).

test(similarity_counts_one_component, Score-Pairs == 0.5-[1-2-0.5]) :-
    Goal = [p(X), q(X), r(Y), s(Y)],
    goal_similarity(Goal, Goal, Score, [connected(true)]),
    similar_pairs([Goal, Goal], Pairs, [connected(true), threshold(0.5)]),
    similar_pairs([Goal, Goal], [], [connected(true), threshold(0.6)]).

test(keep_shared_and_handles, forall(between(1, 2, Count))) :-
    prepare_goal([p(X, Y), q(X), r(Y)], Handle),
    length(Handles, Count),
    maplist(=(Handle), Handles),
    msg_list([[p(X, b), q(X), r(c)]|Handles], [p(A, B), q(C)], [connected(true), keep_shared(true)]),
    assertion(( A-C == X-X, var(B), B \== Y )).

test(one_goal_gives_its_best_component, General =@= [p(V), q(V)]) :-
    lcg_list([[r(_), p(X), s, q(X)]], General, [connected(true)]).

test(refused, forall(member(Goal, [ msg([p], [p], _, [connected(true), ordered(true)]),
                                    lcg_list([[p]], _, [ordered(true), connected(true)]),
                                    kswap_gen([p], [p], 1, _, [connected(true)]),
                                    find_clones([], _, [connected(true)]) ]))) :-
    raises(Goal, domain_error(generalize_option, _)).

:- end_tests(connected).

:- begin_tests(clause_lists).

test(the_body_is_linked_to_the_head) :-
    Clause = (h(X) :- r(A), s(A, B), t(B), p(X)),
    clause_lcg(Clause, Clause, OfTwo, [connected(true)]),
    clause_lcg_list([Clause, Clause, Clause], OfThree, [connected(true)]),
    assertion(maplist(=@=((h(V) :- p(V))), [OfTwo, OfThree])).

test(signs_and_modules_must_agree, Clause =@= (h(V) :- \+ q(V), m:r(V))) :-
    clause_msg_list([ (h(a) :- \+ q(a), m:r(a), s(a)), (h(b) :- m:r(b), \+ q(b), \+ s(b)),
                      (h(c) :- \+ p(c), n:r(c), \+ q(c), m:r(c), s(c)) ], Clause).

test(one_clause_is_its_own_generalization, General =@= Clause) :-
    Clause = (h(X) :- \+ p(X), m:q(X, _)),
    clause_msg_list([Clause], General).

test(the_heads_are_the_first_tuple, Pairing == [[h(a), h(b), h(c)], [h(b), h(c), h(a)]]) :-
    clause_lcg_list([(h(a) :- h(b)), (h(b) :- h(c)), (h(c) :- h(a))], _, [pairing(Pairing)]).

test(too_few_heads_agree) :-
    Clauses = [(g :- p, q, r), (h(a) :- p), (k :- p, q, r), (h(b) :- p)],
    \+ clause_msg_list(Clauses, _),
    \+ clause_msg_list(Clauses, _, [min_support(3)]),
    clause_msg_list(Clauses, Clause, [min_support(2), support([2, 4])]),
    Clause =@= (h(_) :- p).

test(laws_reach_into_wrappers, Clause =@= (h(V) :- {V > _}, \+ V =< 0)) :-
    clause_msg_list([ (h(X) :- {X > 1}, \+ X =< 0), (h(Y) :- \+ 0 >= Y, {2 < Y, Y = 3}),
                      (h(Z) :- {Z > 3}, \+ 0 >= Z) ], Clause, [modulo(constraints)]).

test(errors) :-
    raises(clause_msg_list([], _), domain_error(non_empty_list, [])),
    raises(clause_msg_list([h, _], _), instantiation_error),
    raises(clause_lcg_list(h, _), type_error(list, h)).

:- end_tests(clause_lists).
