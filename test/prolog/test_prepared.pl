:- module(test_prepared, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(thread)).
:- use_module(support/clauses).
:- use_module(support/shapes, [mycielski_graph/2]).

:- meta_predicate same_with_handle(+, ?, 0).

% Call gives the same results, on the same variables, with Goal and with its handle in Place.
same_with_handle(Goal, Place, Call) :-
    prepare_goal(Goal, Handle),
    term_variables(Call, Variables),
    exclude(==(Place), Variables, Others),
    findall(Goal-Others, ( Place = Goal, Call ), Expected),
    findall(Goal-Others, ( Place = Handle, Call ), Results),
    assertion(Results = [_|_]),
    assertion(Results =@= Expected).

some_options(Options) :-
    random_member(Options, [[], [injective(true)], [relation(renaming)]]).

drop_handles(failure, Count, Goal) :-
    forall(between(1, Count, _), prepare_goal(Goal, _)).
drop_handles(recursion, Count, Goal) :-
    (   Count =:= 0
    ->  true
    ;   prepare_goal(Goal, _),
        Left is Count - 1,
        drop_handles(recursion, Left, Goal)
    ).

handle_count(Count) :-
    aggregate_all(count, current_blob(_, prepared_goal), Count).

:- begin_tests(prepare_goal).

test(one_handle_answers_many_questions) :-
    for_cases(30, random_literals(40, 5, 1, Goal),
        (   prepare_goal(Goal, Handle),
            forall(( between(1, 100, _), random_literals(2, 3, 1, General), some_options(Options) ),
                   (   generalizes(General, Goal, Options)
                   ->  generalizes(General, Handle, [substitution(S)|Options]),
                       maplist(call, S),
                       numbervars(Goal),
                       ground(General),
                       subset(General, Goal)
                   ;   \+ generalizes(General, Handle, Options)
                   ))
        )).

test(a_small_handle_answers_as_its_list_does) :-
    for_cases(800, ( random_clause(2, 0, General), random_clause(12, 1, (Head :- Body)) ),
              (   prepare_goal(Body, Handle),
                  (   plainly_subsumes(General, (Head :- Body))
                  ->  theta_subsumes(General, (Head :- Handle))
                  ;   \+ theta_subsumes(General, (Head :- Handle))
                  )
              )),
    prepare_goal([p(a), q], Small),
    theta_subsumes((h(new, -7, X, X) :- q), (h(new, -7, other, other) :- Small)),
    \+ theta_subsumes((h(X, X) :- q), (h(new, other) :- Small)),
    \+ theta_subsumes((p(X) :- p(X)), (p(b) :- Small)),
    \+ generalizes([q()], Small).

test(wherever_a_goal_goes) :-
    Goal = [p(X,"s"), q(X,1.5,t{a:Y}), p(X,"s"), r(100000000000000000000,[]), \+ s(Y)],
    Other = [q(Z,1.5,t{a:2}), p(Z,"s"), p(_,"s"), r(100000000000000000000,f()), \+ s(X)],
    maplist(same_with_handle(Goal, G),
            [ msg(G, Other, _, [pairing(_), substitutions(_), unmatched(_)]),
              lcg(Other, G, _, [ordered(true), keep_shared(true)]),
              msg(G, G, _),
              msg_list([G, Other, G], _, []),
              each_lcg(G, Other, _, []),
              kswap_gen(G, Other, 1, _),
              goal_tau(G, _),
              goal_similarity(G, Other, _),
              generalizes(G, G, [substitution(_)]),
              generalizes([q(_,1.5,t{a:_}), p(_,"s")], G, [substitution(_)]),
              \+ generalizes([p(_,"other")], G),
              theta_subsumes((h(A,_) :- p(A,_)), (h(X,new("z")) :- G), [substitution(_)]),
              \+ theta_subsumes((h(A) :- p(A,_)), (h(Y) :- G)),
              lgg((h :- G), (h :- Other), _),
              reduce_clause((h :- G), _),
              clause_msg((h :- G), (h :- Other), _, [])
            ]).

test(in_a_conjunction) :-
    same_with_handle((p(X), q(X)), G, msg((r(X), G, s), [s, q(a), r(a)], _, [unmatched(_)])).

test(as_background_facts) :-
    same_with_handle([q(a), q(b), r(c)], Facts, rlgg(p(a), p(b), Facts, _)).

test(follows_its_variables) :-
    prepare_goal([e(X,Y), e(Y,X)], Handle),
    \+ generalizes([e(V,V)], Handle),
    \+ \+ ( X = Y, generalizes([e(V,V)], Handle), goal_tau(Handle, 1) ),
    X = f(a),
    generalizes([e(f(_),_)], Handle).

test(a_variable_goal_is_called_in_a_clause) :-
    prepare_goal([\+ _], Handle),
    theta_subsumes((h :- \+ call(_)), (h :- Handle)).

test(outlives_its_atoms_and_many_questions) :-
    findall(Handle, ( atom_concat(fleeting, '_name', Atom), prepare_goal([p(Atom)], Handle) ), [Kept]),
    garbage_collect,
    garbage_collect_atoms,
    forall(between(1, 10000, N), \+ generalizes([p(N), q(_)], Kept)),
    generalizes([p(_)], Kept, [substitution([_=Name])]),
    atom_concat(fleeting, '_name', Name).

test(threads_share_it) :-
    findall(e(I, J), ( between(1, 2000, I), J is I + 1 ), Edges),
    prepare_goal(Edges, Handle),
    concurrent_forall(between(1, 1998, N),
                      ( End is N + 2, generalizes([e(N,X), e(X,End)], Handle), \+ generalizes([e(N,X), e(X,N)], Handle) ),
                      [threads(3)]).

test(a_body_is_flattened_as_its_list_is) :-
    same_with_handle([true, (a, b)], Body, theta_subsumes((h :- b), (h :- Body))),
    same_with_handle([true, (a, b)], Body, reduce_clause((h :- Body), _)).

test(prints_briefly, true(Length < 60)) :-
    prepare_goal([p], Handle),
    format(string(Text), '~q', [Handle]),
    string_length(Text, Length).

test(survives_a_limit) :-
    mycielski_graph(8, Large),
    all_edges(7, Small),
    prepare_goal(Small, Handle),
    raises(generalizes(Large, Handle, [step_limit(1000)]), resource_error(step_limit)),
    generalizes(Small, Handle).

test(dropped_handles_do_not_pile_up, forall(member(Loop, [failure, recursion]))) :-
    findall(p(I), between(1, 20000, I), Facts),
    prepare_goal(Facts, Kept),
    % While the collector thread is at work, a request to collect does nothing.
    setup_call_cleanup(set_prolog_gc_thread(false),
                       ( garbage_collect_atoms, handle_count(Before), drop_handles(Loop, 100, Facts), handle_count(After) ),
                       set_prolog_gc_thread(true)),
    assertion(After - Before < 50),
    generalizes([p(20000)], Kept).

test(bad_input) :-
    raises(prepare_goal([p|_], _), instantiation_error),
    prepare_goal([p(_)], Handle),
    raises(lcg([Handle], [], _), type_error(callable, _)),
    raises(lgg(Handle, p, _), type_error(clause, _)),
    setarg(2, Handle, []),
    raises(generalizes([p(_)], Handle), type_error(prepared_goal, _)).

:- end_tests(prepare_goal).
