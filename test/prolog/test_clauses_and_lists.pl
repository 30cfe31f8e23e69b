:- module(test_clauses_and_lists, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(support/clauses).

random_goal(Goal) :-
    random_between(2, 5, Count),
    random_literals(Count, 3, 2, Literals),
    list_to_set(Literals, Goal).

% Every choice of triples, with the sum of their taus.
some_triples([], _, _, 0).
some_triples([_|As], Bs, Cs, Tau) :-
    some_triples(As, Bs, Cs, Tau).
some_triples([A|As], Bs0, Cs0, Tau) :-
    select(B, Bs0, Bs),
    term_subsumer(A, B, AB),
    nonvar(AB),
    select(C, Cs0, Cs),
    term_subsumer(AB, C, ABC),
    nonvar(ABC),
    aggregate_all(count, ( sub_term(Sub, ABC), nonvar(Sub) ), Own),
    some_triples(As, Bs, Cs, Rest),
    Tau is Own + Rest.

% The substitution sends General into the goal, and is one-to-one if it should be.
is_valid(General, Options, Goal, Substitution) :-
    maplist(arg(2), Substitution, Images),
    (   memberchk(injective(true), Options)
    ->  is_set(Images)
    ;   true
    ),
    \+ \+ ( numbervars(Goal), maplist(call, Substitution), ground(General), subset(General, Goal) ).

hard_options(Options) :-
    random_member(Options, [ [injective(true)], [injective(true), relation(renaming)],
                             [min_vars(true)], [min_vars(true), injective(true)]
                           ]).

:- begin_tests(ordered).

test(order_and_duplicates_count, General-Rest =@= [p(_), p(a)]-[[q(1)], [q(2)]]) :-
    msg([q(1), p(a), p(a)], [p(b), p(a), q(2)], General, [ordered(true), unmatched(Rest)]).

test(msg_and_lcg_differ, Lcg-Msg == [a, b]-[p(f(c))]) :-
    lcg([a, b, p(f(c))], [p(f(c)), a, b], Lcg, [ordered(true)]),
    msg([a, b, p(f(c))], [p(f(c)), a, b], Msg, [ordered(true)]).

test(shared_variables_stay, General == [p(X), q(X)]) :-
    msg((p(X), r, q(X)), (p(X), q(X)), General, [ordered(true), keep_shared(true)]).

test(long_sequences, Size == 49999) :-
    findall(Name, ( between(1, 50000, I), atom_concat(p, I, Name) ), [First|Rest]),
    append(Rest, [First], Rotated),
    lcg([First|Rest], Rotated, General, [ordered(true), status(optimal)]),
    length(General, Size).

:- end_tests(ordered).

:- begin_tests(clause_msg).

test(heads_are_the_first_pair, Pairs-Bound == [p(a)-p(b), p(b)-p(a)]-2) :-
    clause_msg((p(a) :- p(b)), (p(b) :- p(a)), Clause, [pairing(Pairs), bound(Bound)]),
    Clause =@= (p(_) :- p(_)).

test(a_body_may_repeat_its_head, Clause =@= (p(X) :- p(X))) :-
    clause_lcg((p(a) :- p(a)), (p(b) :- q, p(b)), Clause, []).

test(heads_without_a_generalization) :-
    \+ clause_lcg(p(a), q(a), _, []),
    \+ clause_msg(m:p(a), p(a), _, []),
    \+ clause_msg(p(a), p(b), _, [relation(renaming)]).

test(no_common_body_gives_a_fact, Clause-Rest =@= p(_)-[[q], [r]]) :-
    clause_msg((p(a) :- q), (p(b) :- r), Clause, [unmatched(Rest)]).

test(signs_and_modules_agree, Clause-Bound =@= (h :- \+ p(_), m:(\+ q(a)))-8) :-
    clause_msg((h :- \+ p(a), m:(\+ q(a)), \+ r, n:s), (h :- m:(\+ q(a)), \+ p(b), \+ t, o:s, r), Clause,
               [bound(Bound)]).

test(a_variable_module_is_listed_in_order, S == [M1=M, X1=a]) :-
    clause_msg((h :- M:p(a)), (h :- _:p(b), m:p(a)), (h :- M1:p(X1)), [substitutions([S, _])]).

test(variables_are_called, Clause =@= (h(G) :- call(G), \+ call(G), (a -> call(_) ; c))) :-
    clause_msg((h(X) :- X, \+ X, (a -> b ; c)), (h(Y) :- Y, \+ Y, (a -> d ; c)), Clause, []).

test(ordered, Clause == (h :- a, a)) :-
    clause_lcg((h :- b, a, a), (h :- a, a, b), Clause, [ordered(true)]).

test(the_head_counts_in_injectivity, Clause =@= h(_)) :-
    Options = [injective(true), relation(renaming)],
    clause_lcg((h(X) :- p(X)), (h(_) :- p(_)), Clause, Options),
    \+ clause_lcg(h(X,X), h(_,_), _, Options).

test(a_wrapper_is_never_cut, Clause =@= (h :- \+ p(X), m:q(X))) :-
    clause_lcg((h :- \+ p(f(A,B)), m:q(f(A,B))), (h :- \+ p(f(B,A)), m:q(f(B,A))), Clause, [min_vars(true)]).

:- end_tests(clause_msg).

:- begin_tests(msg_list).

test(three_goals_equal_brute_force) :-
    for_cases(150, maplist(random_goal, [A, B, C]),
        (   msg_list([A, B, C], General, [status(optimal), substitutions(Substitutions)]),
            aggregate_all(max(Tau), some_triples(A, B, C, Tau), Best),
            goal_tau(General, Best),
            maplist(is_valid(General, []), [A, B, C], Substitutions)
        )).

test(pair_by_pair_is_not_enough, General-Pairs =@= [p(_,_,c)]-[[p(a,b,c), p(x,y,c), p(u,v,c)]]) :-
    msg_list([[p(a,b,c)], [p(a,b,z), p(x,y,c)], [p(u,v,c)]], General, [pairing(Pairs)]).

test(two_goals_are_as_in_msg) :-
    for_cases(50, maplist(random_goal, [A, B]),
        (   msg_list([A, B], General, []),
            msg(A, B, Expected),
            General =@= Expected
        )).

test(one_goal, General-Pairs =@= [p(_,a)]-[[p(X,a)]]) :-
    lcg_list([[p(X,a), p(X,a)]], General, [pairing(Pairs), status(optimal)]).

test(one_goal_with_fewest_variables, General =@= [p(_)]) :-
    lcg_list([[p(f(_,_))]], General, [min_vars(true), status(optimal)]).

test(keep_shared_needs_every_goal) :-
    lcg_list([[p(X,Y)], [p(X,Y)], [p(X,_)]], [p(Kept,Fresh)], [keep_shared(true)]),
    Kept == X,
    Fresh \== Y.

test(hard_options_give_valid_answers) :-
    for_cases(400, ( maplist(random_goal, [A, B, C]), hard_options(Options) ),
        (   lcg_list([A, B, C], General, [substitutions(Substitutions), status(Status), bound(Bound)|Options]),
            maplist(is_valid(General, Options), [A, B, C], Substitutions),
            length(General, Size),
            ( Status == optimal -> Bound == Size ; Status == approximate, Bound >= Size )
        )).

test(injective_substitutions_need_not_compose) :-
    Goals = [[p(f(a)), q(f(b))], [p(f(c)), q(d)], [p(e), q(g)]],
    forall(permutation(Goals, Order),
           (   lcg_list(Order, General, [injective(true), substitutions(Substitutions)]),
               maplist(is_valid(General, [injective(true)]), Order, Substitutions)
           )),
    % After two goals p(f(A)) and q(B) stand for p(f(a)) and q(f(a)).
    Clashing = [[p(f(a)), q(f(a))], [p(f(b)), q(c)], [p(d), q(e)]],
    lcg_list(Clashing, [_], [injective(true)]).

test(many_goals, General =@= [p(_,k), q]) :-
    findall([p(I,k), r(I), q|Extra], ( between(1, 2000, I), ( I == 7 -> Extra = [p(1,2)] ; Extra = [] ) ), Goals),
    msg_list([[p(0,k), q]|Goals], General, [status(optimal)]).

test(bad_input) :-
    raises(lcg_list([], _, []), domain_error(non_empty_list, [])),
    raises(lcg_list([[p], _], _, []), instantiation_error),
    raises(msg_list([[p], (p :- q)], _, []), type_error(goal, _)).

:- end_tests(msg_list).
