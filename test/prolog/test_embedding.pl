:- module(test_embedding, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/clauses).

% The definition of term_embeds/3, less `strict`.
embeds(Small, Large, Numbers, Static) :-
    maplist(translated(Static), [Small, Large], [S, L]),
    once(embeds(S, L, Numbers)).

translated(_, Term, Term) :-
    ( var(Term) ; number(Term) ),
    !.
translated(Static, Term, Translated) :-
    Term =.. [Name|Args],
    length(Args, Arity),
    maplist(translated(Static), Args, Below),
    (   ( Static == all ; memberchk(Name/Arity, Static) )
    ->  Translated =.. [Name|Below]
    ;   Translated = dynamic(Below)
    ).

embeds(Small, Large, _) :-
    var(Large),
    !,
    var(Small).
embeds(Small, Large, Numbers) :-
    number(Large),
    !,
    number(Small),
    ( Small == Large ; Numbers == any ; Numbers == magnitude, abs(Small) =< abs(Large) ).
embeds(Small, Large, Numbers) :-
    Large =.. [Name|Args],
    (   nonvar(Small),
        Small =.. [Name|Own],
        maplist(embeds_by(Numbers), Own, Args)
    ;   member(Arg, Args),
        embeds(Small, Arg, Numbers)
    ).

embeds_by(Numbers, Small, Large) :-
    embeds(Small, Large, Numbers).

some_term(Depth, Variables, Term) :-
    (   ( Depth =:= 0 ; maybe(0.3) )
    ->  random_member(Term, [a, b, 1, -2, 1.5, 3r2|Variables])
    ;   random_member(Term, [f(_), g(_, _), h(_, _)]),
        term_variables(Term, Args),
        Below is Depth - 1,
        maplist(some_term(Below, Variables), Args)
    ).

embedding_case(Small, Large, Numbers, Static) :-
    some_term(2, [_], Small),
    some_term(4, [_], Large),
    random_member(Numbers, [equal, magnitude, any]),
    random_member(Static, [all, [], [a/0, g/2], [f/1, b/0, h/1]]).

whistle_case(Earlier, Later, [numbers(Numbers), strict(Strict)]) :-
    random_between(0, 3, Short),
    random_between(0, 6, Long),
    maplist(length, [Earlier, Later], [Short, Long]),
    maplist(some_literal(1, [_, _]), Earlier),
    maplist(some_literal(2, [_, _]), Later),
    random_member(Numbers, [equal, magnitude, any]),
    random_member(Strict, [false, false, true]).

some_literal(Depth, Variables, Literal) :-
    random_member(Literal, [p(_), p(_), p(_), q(_, _), r]),
    term_variables(Literal, Args),
    maplist(plain_term(Depth, Variables), Args).

plain_term(Depth, Variables, Term) :-
    (   ( Depth =:= 0 ; maybe(0.4) )
    ->  append([[1, -2, []], Variables, Variables], Leaves),
        random_member(Term, Leaves)
    ;   random_member(Term, [p(_), [_|_]]),
        term_variables(Term, Args),
        Below is Depth - 1,
        maplist(plain_term(Below, Variables), Args)
    ).

subsequence_score(Earlier, Later, Options, Score) :-
    foldl(partner(Options), Earlier, Partners, Later, _),
    term_msg(Earlier, Partners, General),
    score(General, Score).

partner(Options, Small, Large, Literals, Rest) :-
    append(_, [Large|Rest], Literals),
    functor(Small, Name, Arity),
    functor(Large, Name, Arity),
    term_embeds(Small, Large, Options).

score(General, Loss-Count) :-
    goal_tau([all(General)], Tau),
    Loss is -Tau,
    term_variables(General, Variables),
    length(Variables, Count).

ascending([0, 1r3, -0.5, 9007199254740992.0, -9007199254740993, 100000000000000000000, Infinity]) :-
    Infinity is -inf.
ascending([0, 9223372036854775807, -9223372036854775808]).

:- begin_tests(embedding_options).

test(equal_their_definition) :-
    for_cases(1500, embedding_case(Small, Large, Numbers, Static),
        (   ( Static == all -> Options = [] ; Options = [static(Static)] ),
            (   term_embeds(Small, Large, [numbers(Numbers)|Options])
            ->  embeds(Small, Large, Numbers, Static)
            ;   \+ embeds(Small, Large, Numbers, Static)
            )
        )).

test(strict) :-
    term_embeds(p(X,X), p(_,_), []),
    \+ term_embeds(p(X,X), p(_,_), [strict(true)]),
    term_embeds(p(_,_), p(X,X), [strict(true)]),
    term_embeds(p(X,Y), p(Y,X), [strict(true)]),
    term_embeds(p(X,X,_), p(_,Y,Y), [strict(true)]),
    term_embeds(p(X,X), p(X,f(Y)), [strict(true)]).

test(a_counting_loop_whistles) :-
    \+ term_embeds(count(1), count(2), []),
    term_embeds(count(1), count(-2), [numbers(magnitude)]),
    \+ term_embeds(count(2), count(1), [numbers(magnitude)]),
    term_embeds(count(2), count(1), [numbers(any)]),
    \+ term_embeds(count(2), count("2"), [numbers(any)]).

test(magnitudes_are_exact, forall(( ascending(Numbers), nextto(Small, Large, Numbers) ))) :-
    term_embeds(Small, Large, [numbers(magnitude)]),
    \+ term_embeds(Large, Small, [numbers(magnitude)]).

test(static_symbols_of_any_kind) :-
    term_embeds(f(a,b), g(a,c,b), [static([a/0, b/0, c/0])]),
    \+ term_embeds(f(a,b), g(b,a), [static([a/0, b/0])]),
    \+ term_embeds(f(a), g(a), [static([f/1])]),
    term_embeds("s", "t", [static([])]),
    \+ term_embeds("s", "t", [static(["s"/0, 1/0])]),
    \+ term_embeds([], a, [static([[]/0])]),
    \+ term_embeds([a], g(a,[]), [static(['[|]'/2])]),
    \+ term_embeds(1, a, [static([])]).

test(bad_options) :-
    forall(member(Bad, [f, f/a, f/(-1), 1/2, f(x)/0]),
           raises(term_embeds(a, a, [static([Bad])]), type_error(predicate_indicator, _))),
    raises(term_embeds(a, a, [static([f/_])]), instantiation_error),
    raises(term_embeds(a, a, [static(f/1)]), type_error(list, _)),
    raises(term_embeds(a, a, [numbers(odd)]), domain_error(_, odd)),
    raises(term_embeds(f(a), f(f(a)), [step_limit(0)]), resource_error(step_limit)).

test(a_handle_stands_for_its_goal) :-
    prepare_goal([p(_)], Handle),
    term_embeds(Handle, [p(s(_))]),
    term_embeds([p(_)], Handle, [strict(true)]),
    term_embeds(f(Handle), g(f([p(s(_))]))),
    \+ term_embeds(Handle, [q(_)]),
    embedding_msg(Handle, [q(_), p(s(_))], [p(_)]),
    term_msg(Handle, [p(a)], General),
    assertion(General =@= [p(_)]),
    prepare_goal([p(b)], Other),
    term_msg(f(Other), f(Handle), Nested, []),
    assertion(Nested =@= f([p(_)])).

:- end_tests(embedding_options).

:- begin_tests(embedding_msg).

test(keeps_every_literal, General =@= [p(_), q(_)]) :-
    Earlier = [p(s(s(_))), q(_)],
    Later = [p(f(s(s(_)))), q(_), p(s(s(_)))],
    msg(Earlier, Later, [_], [ordered(true)]),
    embedding_msg(Earlier, Later, General).

test(the_highest_tau_and_then_the_fewest_variables) :-
    embedding_msg([p(f(_))], [p(g(f(_))), p(f(g(_)))], Deep),
    assertion(Deep =@= [p(f(_))]),
    embedding_msg((p(X), q(X)), (p(A), q(B), q(A)), Linked, [unmatched(Rests), status(optimal)]),
    assertion(Linked =@= [p(V), q(V)]),
    assertion(Rests == [[], [q(B)]]).

% With a step limit, the answer comes from the store; without, small lists stay on the stacks.
test(equals_a_search_over_subsequences) :-
    for_cases(1500, whistle_case(Earlier, Later, Options),
        (   findall(Score, subsequence_score(Earlier, Later, Options, Score), Scores),
            msort(Scores, Sorted),
            forall(member(More, [[], [step_limit(1000000)]]),
                   (   append(More, Options, All),
                       embedding_msg(Earlier, Later, General, All)
                   ->  score(General, Best),
                       Sorted = [Best|_]
                   ;   Sorted == []
                   ))
        )).

test(long_and_odd_literals_are_no_different,
     forall(( numlist(1, 600, Long), member(Odd, ["s", 1.5, t{a:1}, f(), Long]) ))) :-
    embedding_msg([p(Odd, a)], [p(b, a), p(Odd, f(a))], [p(Kept, Variable)]),
    assertion(( Kept == Odd, var(Variable) )),
    \+ embedding_msg([p(Odd, a)], [p(Odd, b)], _).

test(fails_without_a_pairing) :-
    \+ embedding_msg([p(_), q(_)], [q(_), p(_)], _),
    \+ embedding_msg([p(X), p(X)], [p(X)], _),
    \+ embedding_msg([p(a)], [q(p(a))], _),
    \+ embedding_msg([p(a)], [q(a)], _, [static([])]),
    \+ embedding_msg([p(s(X))], [p(X)], _).

test(takes_the_options_of_both) :-
    embedding_msg([], [p], []),
    \+ embedding_msg([n(1, X)], [n(2, X)], _),
    embedding_msg([n(1, X)], [n(2, X)], [n(N, Kept)],
                  [numbers(magnitude), keep_shared(true), substitutions(Substitutions), bound(1)]),
    assertion(Kept == X),
    assertion(Substitutions == [[N=1, X=X], [N=2, X=X]]),
    \+ embedding_msg([p(X, X)], [p(_, _)], _, [strict(true)]).

test(never_succeeds_on_a_cycle, forall(member(Options, [[], [pairing(_)], [step_limit(1000)]]))) :-
    Cycle = f(Cycle),
    forall(member(Earlier-Later, [ [p(a)]-[p(a), q(Cycle)], [p(a)]-[q(Cycle), p(a)],
                                   []-[q(Cycle)], [p(Cycle)]-[p(Cycle)] ]),
           raises(embedding_msg(Earlier, Later, _, Options), type_error(acyclic_term, _))).

test(a_spent_limit_is_the_same_error_with_or_without_outputs,
     forall(member(Outputs, [[], [status(_)]]))) :-
    raises(embedding_msg([p(a)], [p(a)], _, [time_limit(0)|Outputs]), resource_error(time_limit)).

test(bad_input) :-
    Cycle = p(Cycle),
    raises(embedding_msg([p(a)], [Cycle], _), type_error(acyclic_term, _)),
    raises(embedding_msg([p], [_], _), instantiation_error),
    raises(embedding_msg([p, q|_], [r], _), instantiation_error),
    raises(embedding_msg([p, 1], [r], _), type_error(callable, 1)),
    raises(embedding_msg([p], [q], _, [injective(true)]), domain_error(generalize_option, _)),
    raises(embedding_msg([p], [q], _, [static([x])]), type_error(predicate_indicator, x)).

:- end_tests(embedding_msg).

:- begin_tests(ordered_min_vars).

test(keeps_the_shared_variable, [forall(member(Name, [msg, lcg, each_msg, each_lcg]))]) :-
    findall(G, call(Name, [p(X), q(X)], [p(A), q(_), q(A)], G, [ordered(true), min_vars(true)]), All),
    All =@= [[p(V), q(V)]].

test(counts_the_heads, Clause =@= (h(V) :- q(V))) :-
    clause_msg((h(X) :- q(X)), (h(A) :- q(_), q(A), q(_)), Clause, [ordered(true), min_vars(true)]).

test(lcg_cuts_to_save_a_variable, General =@= [p(_), q(g(_))]) :-
    lcg([p(f(_,_)), q(g(_))], [p(f(_,_)), q(g(_))], General, [ordered(true), min_vars(true)]).

test(little_memory_gives_the_best_so_far_only_with_a_limit) :-
    findall(e(I, J), ( between(1, 100, I), J is I mod 7 ), Short),
    findall(e(f(I), f(J)), ( between(1, 300, I), J is I mod 11 ), Long),
    Options = [ordered(true), min_vars(true), memory_limit(400000)],
    raises(msg(Short, Long, _, Options), resource_error(memory_limit)),
    msg(Short, Long, General, [step_limit(10000000), status(limit)|Options]),
    length(General, 100).

:- end_tests(ordered_min_vars).
