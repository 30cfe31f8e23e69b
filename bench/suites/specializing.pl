:- module(bench_specializing, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module(library(prolog_wrap)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module('../../examples/specializer').
:- use_module('../support/measure').

/** <module> The specializer on the DPPD benchmarks, and the predicates that it is built on */

:- public run/1.
:- dynamic met/2.                       % Earlier, Later: a question to the whistle

run(Options) :-
    (   option(dppd(Folder), Options)
    ->  dppd(Folder)
    ;   row('DPPD', 'skipped: give --dppd=FOLDER', [])
    ),
    forall(member(Sizes, [10-20, 20-40, 40-80]), fewest_variables(Sizes)).

dppd(Folder) :-
    directory_files(Folder, Entries),
    msort(Entries, Sorted),
    findall(Name, ( member(Entry, Sorted), file_name_extension(Name, bm, Entry) ), Names),
    (   Names == []
    ->  throw(error(existence_error(dppd_benchmark, Folder), _))
    ;   maplist(benchmark(Folder), Names, Outcomes)
    ),
    summary(Outcomes),
    whistle(Folder, Names).

% A .bm file names a program, the goal to specialize, and the queries to test and to time.
read_benchmark(Folder, Name, Program, Goal, Facts) :-
    format(atom(File), '~w/~w.bm', [Folder, Name]),
    read_file_to_terms(File, Facts, []),
    memberchk(orig_prog(Relative), Facts),
    format(atom(Program), '~w/~w', [Folder, Relative]),
    memberchk(pd_query([Goal]), Facts).

benchmark(Folder, Name, Outcome) :-
    read_benchmark(Folder, Name, Program, Goal, Facts),
    catch(seconds(specialize(Program, Goal, Residual), Seconds),
          error(domain_error(specializable, Culprit), _), true),
    (   nonvar(Culprit)
    ->  Outcome = refused,
        pi_head(Indicator, Culprit),
        row(Name, 'refused, for ~q', [Indicator])
    ;   memberchk(test_queries(Tests), Facts),
        memberchk(run_time_queries(Timed), Facts),
        maplist(usable_queries(Name, Program), [Tests, Timed], Queries),
        maplist(observe(Program), Queries, Expected, [_, Before]),
        maplist(observe(Residual), Queries, Found, [_, After]),
        ( Expected =@= Found -> Verdict = same ; Verdict = 'WRONG' ),
        Outcome = ran(Name, Verdict, Seconds, Before, After),
        duration(Seconds, Time),
        row(Name, '~w answers, ~D inferences before and ~D after, specialized in ~w',
            [Verdict, Before, After, Time])
    ).

usable_queries(Name, Program, Given, Usable) :-
    append(Given, Queries),
    partition(finishes(Program), Queries, Usable, Others),
    forall(member(Other, Others),
           row(Name, 'left out ~W, on which the source does not finish',
               [Other, [max_depth(6), quoted(true)]])).

finishes(Program, Query) :-
    outcome(Program, Query, Seen, _),
    Seen \== unfinished.

observe(Program, Queries, Seen, Inferences) :-
    maplist(outcome(Program), Queries, Seen, Counts),
    sum_list(Counts, Inferences).

% The answers and the output, less its digits, since a variable is printed with a number.
outcome(Program, Query, Seen, Inferences) :-
    Cap = 50000000,
    with_output_to(codes(Printed),
                   call_with_inference_limit(run_program(Program, Query, Answers, Count), Cap, End)),
    exclude(is_digit_code, Printed, Output),
    (   End == inference_limit_exceeded
    ->  Seen-Inferences = unfinished-Cap
    ;   Seen-Inferences = (Answers-Output)-Count
    ).

is_digit_code(Code) :-
    code_type(Code, digit).

summary(Outcomes) :-
    length(Outcomes, Total),
    aggregate_all(count, member(ran(_, same, _, _, _), Outcomes), Same),
    aggregate_all(count, member(refused, Outcomes), Refused),
    Wrong is Total - Same - Refused,
    verdict(( Same >= 40, Wrong =:= 0 ), Verdict),
    row('DPPD answers', '~d of ~d the same, ~d refused, ~d wrong; target 40 and none wrong, ~w',
        [Same, Total, Refused, Wrong, Verdict]),
    findall(Gain, ( member(ran(_, _, _, Before, After), Outcomes), Gain is Before / After ), Gains),
    geometric_mean(Gains, Mean),
    row('DPPD inferences', '~2fx fewer in the geometric mean', [Mean]),
    forall(member(ran(flip, _, _, Before, After), Outcomes),
           (   verdict(After =< 44, Deforested),
               row('DPPD flip', '~d inferences to ~d, target 44, ~w', [Before, After, Deforested])
           )),
    aggregate_all(max(Seconds, Name), member(ran(Name, _, Seconds, _, _), Outcomes), max(Most, Slowest)),
    duration(Most, Time),
    verdict(Most < 1, Quick),
    row('DPPD slowest to specialize', '~w in ~w, target 1 s, ~w', [Slowest, Time, Quick]).

% embedding_msg/3 on the conjunctions that the specializer asks about.
whistle(Folder, Names) :-
    setup_call_cleanup(
        wrap_predicate(generalize_terms:embedding_msg(Earlier, Later, _, _), record, Wrapped,
                       ( assertz(bench_specializing:met(Earlier, Later)), Wrapped )),
        forall(( member(Name, Names), read_benchmark(Folder, Name, Program, Goal, _) ),
               catch(specialize(Program, Goal, _), error(domain_error(specializable, _), _), true)),
        unwrap_predicate(generalize_terms:embedding_msg/4, record)),
    findall(E-L, retract(met(E, L)), All),
    forall(member(Pair, All),
           (   maplist(score(Pair), [embedding_msg, plain_embedding_msg], [Ours, Theirs]),
               agree(Pair, Ours, Theirs)
           )),
    include(is_conjunctive, All, Conjunctive),
    include(blows, Conjunctive, Blown),
    whistle_row('embedding_msg, all questions', All),
    whistle_row('embedding_msg, where the later goal has two literals or more', Conjunctive),
    whistle_row('embedding_msg, those of them that succeed', Blown).

is_conjunctive(_-[_, _|_]).

blows(Earlier-Later) :-
    embedding_msg(Earlier, Later, _).

whistle_row(Work, Pairs) :-
    best_seconds(ask_all(Pairs, embedding_msg), Ours),
    best_seconds(ask_all(Pairs, plain_embedding_msg), Theirs),
    length(Pairs, Count),
    format(atom(Label), '~w (~D in all)', [Work, Count]),
    ratio_row(Label, 'a Prolog search over subsequences', [Ours-Theirs], 10).

ask_all([], _).
ask_all([Earlier-Later|Pairs], Predicate) :-
    ( call(Predicate, Earlier, Later, _) -> true ; true ),
    ask_all(Pairs, Predicate).

score(Earlier-Later, Predicate, Score) :-
    ( call(Predicate, Earlier, Later, General) -> cost(General, Score) ; Score = none ).

% The peer. It backtracks as soon as a literal does not embed, and tries predicates first.
plain_embedding_msg(Earlier, Later, Best) :-
    findall(Cost-General,
            (   embedded_subsequence(Earlier, Later, Matched),
                term_msg(Earlier, Matched, General),
                cost(General, Cost)
            ),
            Found),
    keysort(Found, [_-Best|_]).

embedded_subsequence([], _, []).
embedded_subsequence([Small|Smalls], Later, [Large|Larges]) :-
    functor(Small, Name, Arity),
    append(_, [Large|Rest], Later),
    functor(Large, Name, Arity),
    term_embeds(Small, Large),
    embedded_subsequence(Smalls, Rest, Larges).

cost(General, Loss-Count) :-
    goal_tau([all(General)], Tau),
    Loss is -Tau,
    term_variables(General, Variables),
    length(Variables, Count).

% With one flat predicate every alignment ties, which is the worst case.
fewest_variables(Short-Long) :-
    findall(Status-Seconds,
            (   between(1, 5, Seed),
                set_random(seed(Seed)),
                maplist(random_edges, [Short, Long], [Left, Right]),
                seconds(msg(Left, Right, _,
                            [ordered(true), min_vars(true), time_limit(2), status(Status)]),
                        Seconds)
            ),
            Runs),
    aggregate_all(count, member(optimal-_, Runs), Proved),
    pairs_values(Runs, Times),
    geometric_mean(Times, Mean),
    duration(Mean, Time),
    format(atom(Work), 'ordered msg with min_vars, ~d against ~d literals e/2', [Short, Long]),
    row(Work, '~w, and ~d of 5 proved within 2 s', [Time, Proved]).

random_edges(Count, Edges) :-
    Vertices is Count // 2,
    length(Pool, Vertices),
    length(Edges, Count),
    maplist(random_edge(Pool), Edges).

random_edge(Pool, e(From, To)) :-
    random_member(From, Pool),
    random_member(To, Pool).
