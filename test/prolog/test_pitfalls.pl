/*  Faults that users have met in similar tools.
*/
:- module(test_pitfalls, []).
:- use_module(library(filesex)).
:- use_module(library(generalize)).
:- use_module(library(generalize/clones)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(support/project).
:- use_module(support/shapes).

injective([relation(renaming), injective(true)]).

hard_pair(Goal1, Goal2) :-
    flat_goal(1, 200, Goal1),
    flat_goal(2, 200, Goal2).

:- begin_tests(pitfalls).

test(shared_variables_do_not_confuse_subsumption) :-
    generalizes([r(X, Y), s(X)], [r(Y, X), s(Y)]),
    var(X), var(Y), X \== Y.

test(subsumption_is_not_pairing) :-
    generalizes([e(X, Y), e(Y, X)], [e(k, k)]),
    lcg([e(X, Y), e(Y, X)], [e(k, k)], [_]).

test(delayed_goals_do_not_wake, General =@= [w(V, V)]) :-
    freeze(X, throw(woke)),
    msg([w(X, X)], [w(k, k)], General),
    attvar(X).

test(cyclic_terms) :-
    X = [a|X],
    Y = [b|Y],
    term_msg(X, Y, General),
    General = [V|Rest],
    var(V),
    Rest == General,
    raises(msg([p(X)], [p(Y)], _), type_error(acyclic_term, _)).

test(sharing_is_kept) :-
    shared_term(40, a, A),
    shared_term(40, b, B),
    msg([A], [B], [General]),
    term_variables(General, [V]),
    shared_term(40, V, Expected),
    General == Expected,
    term_size(General, Size),
    Size < 200.

test(constraints_keep_their_link, General =@= [size(V, _), V > 0]) :-
    msg([size(X, 3), X > 0], [size(Y, 4), Y > 0], General).

test(the_lgg_does_not_swell, Reduced =@= (h :- e(U, V), e(V, U))) :-
    lgg((h :- e(a, b), e(b, a)), (h :- e(c, d), e(d, c)), (h :- _, _, _, Last), [reduce(false)]),
    Last = e(_, _),
    lgg((h :- e(a, b), e(b, a)), (h :- e(c, d), e(d, c)), Reduced).

test(a_limit_of_zero) :-
    hard_pair(Goal1, Goal2),
    injective(Options),
    valid_answer(lcg, [Goal1, Goal2], [time_limit(0), status(limit)|Options], _),
    raises(lcg(Goal1, Goal2, _, [time_limit(-1)|Options]), domain_error(_, -1)).

test(a_timeout_is_not_a_no, forall(member(Limit, [time_limit(0.001), step_limit(10)]))) :-
    complete_graph(12, Large),
    complete_graph(11, Small),
    functor(Limit, Name, 1),
    catch(\+ generalizes(Large, Small, [Limit]), error(resource_error(Name), _), true),
    % A yes that the limit hides must not read as no either.
    raises(generalizes(Small, Large, [step_limit(0)]), resource_error(step_limit)).

test(time_limits_are_heard) :-
    complete_graph(12, Large),
    complete_graph(11, Small),
    catch(call_with_time_limit(0.1, \+ generalizes(Large, Small)), time_limit_exceeded, true),
    hard_pair(Goal1, Goal2),
    injective(Options),
    catch(call_with_time_limit(0.1, lcg(Goal1, Goal2, _, Options)), Stop, true),
    Stop == time_limit_exceeded,
    generalizes([p(_)], [p(a)]).

test(a_stopped_search_is_valid, forall(between(0, 200, Quarter))) :-
    Steps is 4 * Quarter,
    complete_graph(12, Large),
    complete_graph(11, Small),
    injective(Options),
    valid_answer(lcg, [Large, Small], [step_limit(Steps), status(Status), bound(110)|Options], General),
    (   length(General, 110)
    ->  Status == optimal
    ;   Status == limit,
        Steps < 800
    ).

test(symmetric_input_is_easy, Size == 20) :-
    findall(p(_), between(1, 20, _), Goal),
    injective(Options),
    lcg(Goal, Goal, General, [step_limit(100), memory_limit(100000)|Options]),
    length(General, Size).

test(pairs_that_cannot_be_are_left_out, General =@= [p(_), q(_)]) :-
    msg([p(a), p(b), q(c)], [p(d), q(e), q(f)], General).

test(a_clone_is_listed_once_with_its_differences) :-
    with_folder(Folder,
                (   directory_file_path(Folder, 'twins.pl', File),
                    setup_call_cleanup(
                        open(File, write, Out),
                        format(Out, 'a(X) :- load(X), note(X,info).~nb(Y) :- note(Y,warn), load(Y).~n', []),
                        close(Out)),
                    find_clones([File], Clones, [min_size(1), threshold(0.6)])
                )),
    Clones = [clone(_, at(_, 1, a/1), at(_, 2, b/1), common(_, [Left, Right], _))],
    once(( member(V=Info, Left), Info == info, member(W=Warn, Right), Warn == warn, V == W )).

:- end_tests(pitfalls).
