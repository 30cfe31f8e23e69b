:- module(bench_limits, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(solution_sequences)).
:- use_module('../../test/prolog/support/long_calls').
:- use_module('../../test/prolog/support/shapes', [deep_term/3]).
:- use_module('../support/instances').
:- use_module('../support/measure').

/** <module> How soon a call answers a signal, and what ten times the size costs */

%!  run(+Options) is det.

run(_) :-
    forall(scaling(Work, Size, _, _), scaling_row(Work, Size)),
    delay_row('searches', endless_call, [0.5, 1, 2]),
    delay_row('set-up of large searches', large_search, [0.5, 2, 6]),
    delay_row('100,000 literals or levels', large_input(100000), [0.05, 0.2, 2]),
    delay_row('1,000,000 literals or levels', large_input(1000000), [0.5, 2, 6]).

% scaling(Work, UsualSize, Size, MakeInput-Call)
scaling('msg/3, nested literals of one predicate', 1000, N,
        ( nested_goal(N, [p/3], 3, A), nested_goal(N, [p/3], 3, B) )-msg(A, B, _)).
scaling('msg/4, ordered, nested literals', 500, N,
        ( nested_goal(N, A), nested_goal(N, B) )-msg(A, B, _, [ordered(true)])).
scaling('kswap_gen/4, K = 1, flat literals', 500, N,
        ( flat_goal(N, A), flat_goal(N, B) )-kswap_gen(A, B, 1, _)).
scaling('injective lcg of a goal and its copy, flat literals', 2000, N,
        ( flat_goal(N, A), copy_term(A, B) )-lcg(A, B, _, [injective(true), relation(renaming)])).
scaling('term_msg/3, depth', 100000, N,
        ( deep_term(N, a, A), deep_term(N, b, B) )-term_msg(A, B, _)).
scaling('term_msg/3, arity', 100000, N,
        ( functor(A, f, N), functor(B, f, N) )-term_msg(A, B, _)).

scaling_row(Work, Usual) :-
    Large is 10 * Usual,
    maplist(cost(Work), [Usual, Large], Costs),
    append(Costs, Arguments),
    row(Work, '~D: ~w, peak ~0f MB; ~D: ~w, peak ~0f MB', Arguments).

cost(Work, Size, Cost) :-
    findall([Size, Time, Peak],
            ( scaling(Work, _, Size, Make-Goal),
              set_random(seed(1)),
              once(Make),
              peak_megabytes(\+ \+ Goal, Peak),
              best_seconds(Goal, Seconds),
              duration(Seconds, Time)
            ),
            [Cost]).

large_input(Size, Name, Goal) :-
    findall(p(I, f(_)), between(1, Size, I), A),
    member(Name-Goal, [ lcg-lcg(A, A, _, [pairing(_)]), msg-msg(A, A, _), term_msg-term_msg(A, A, _),
                        generalizes-generalizes(A, A), similarity-goal_similarity(A, A, _) ]).
large_input(Size, Name, Goal) :-
    deep_term(Size, _, A),
    deep_term(Size, b, B),
    member(Name-Goal, [ deep_injective-msg([p(A), p(B)], [p(B), p(c)], _, [injective(true)]),
                        deep_embeds-term_embeds(A, f(A)) ]).

large_search(Name, Goal) :-
    member(Size, [280, 2000, 20000]),
    flat_goal(Size, A),
    flat_goal(Size, B),
    member(Name-Goal, [ injective(Size)-lcg(A, B, _, [injective(true), relation(renaming)]),
                        min_vars(Size)-lcg(A, B, _, [min_vars(true), time_limit(60)]),
                        kswap(Size)-kswap_gen(A, B, 3, _) ]).
large_search(Name, Goal) :-
    nested_goal(5000, [p/3], 3, A),
    nested_goal(5000, [p/3], 3, B),
    member(Name-Goal, [ assignment-msg(A, B, _), ordered-msg(A, B, _, [ordered(true)]),
                        three_goals-msg_list([A, B, A], _, [time_limit(60)]),
                        cuts-msg(A, B, _, [injective(true), time_limit(60)]) ]).
large_search(beliefs, msg(A, B, _, [injective(true)])) :-
    nested_goal(1500, A),
    nested_goal(1500, B).
large_search(lgg, lgg((h :- A), (h :- B), _)) :-
    maplist(flat_goal(800), [As, Bs]),
    maplist(comma_list, [A, B], [As, Bs]).

% Each call runs three times, and is stopped at another point in each.
delay_row(Kind, Calls, Lengths) :-
    findall(Name-Waits,
            ( call(Calls, Name, Goal), member(Seconds, Lengths), longest_waits(Goal, Seconds, Waits) ),
            Runs),
    aggregate_all(max(Whole, Name), member(Name-waits(Whole, _), Runs), max(Delay, Culprit)),
    aggregate_all(max(Own, Name), member(Name-waits(_, Own), Runs), max(OwnDelay, OwnCulprit)),
    aggregate_all(count, distinct(Name, member(Name-_, Runs)), Count),
    maplist(duration, [Delay, OwnDelay], [Text, OwnText]),
    verdict(Delay =< 0.05, Verdict),
    atom_concat('worst delay of a signal, ', Kind, Work),
    row(Work, '~w (~q, of ~d calls), target 50 ms, ~w; without the pauses in which Prolog collects or moves its stacks, ~w (~q)',
        [Text, Culprit, Count, Verdict, OwnText, OwnCulprit]).

% Another thread keeps sending signals and times each reply. The last one stops Goal: so the time to
% unwind counts too.
longest_waits(Goal, Seconds, Waits) :-
    thread_self(Me),
    get_time(Start),
    End is Start + Seconds,
    nb_setval(in_goal, true),
    paused_seconds(Paused),
    thread_create(ping(Me, End, Paused, waits(0, 0)), Pinger),
    catch(( ignore(Goal), nb_setval(in_goal, false) ), stop, true),
    reply(Pinger, done),
    thread_get_message(longest(Waits)),
    thread_join(Pinger).

% In waits(Whole, Own), Own leaves out the time for which Prolog itself has paused the target.
ping(Target, End, Paused0, waits(Whole0, Own0)) :-
    thread_self(Me),
    get_time(Sent),
    (   Sent < End
    ->  thread_signal(Target, catch(reply(Me, running), _, true))
    ;   thread_signal(Target, stop_goal)
    ),
    thread_get_message(State-Paused),
    get_time(Received),
    Whole is max(Whole0, Received - Sent),
    Own is max(Own0, Received - Sent - (Paused - Paused0)),
    (   State == done
    ->  thread_send_message(Target, longest(waits(Whole, Own)))
    ;   sleep(0.002),
        ping(Target, End, Paused, waits(Whole, Own))
    ).

reply(Pinger, State) :-
    paused_seconds(Paused),
    thread_send_message(Pinger, State-Paused).

paused_seconds(Seconds) :-
    statistics(garbage_collection, [_, _, Collecting|_]),
    statistics(stack_shifts, [_, _, Moving]),
    Seconds is (Collecting + Moving) / 1000.

stop_goal :-
    (   nb_getval(in_goal, true)
    ->  throw(stop)
    ;   true
    ).
