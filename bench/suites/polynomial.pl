:- module(bench_polynomial, [run/1]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(terms)).
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/peers').

/** <module> lcg and msg without injectivity */

%!  run(+Options) is det.

run(_) :-
    small_msg,
    large_msg,
    linear_lcg.

small_msg :-
    seeded(20, ( nested_goal(10, A), nested_goal(10, B) ), A-B, Cases),
    maplist(against_term_subsumer, Cases, Times),
    ratio_row('msg/3, 10 nested literals', 'term_subsumer/3', Times, 1).

% term_subsumer/3 pairs by position, which is one of the pairings that msg/3 ranges over.
against_term_subsumer(A-B, Ours-Theirs) :-
    msg(A, B, General),
    term_subsumer(A, B, ByPosition),
    include(nonvar, ByPosition, Literals),
    goal_tau(General, Tau),
    goal_tau(Literals, TauByPosition),
    Best is max(Tau, TauByPosition),
    agree(tau, Tau, Best),
    best_seconds(msg(A, B, _), Ours),
    best_seconds(term_subsumer(A, B, _), Theirs).

large_msg :-
    seeded(1, ( nested_goal(2000, [p/3], 3, A), nested_goal(2000, [p/3], 3, B) ), A-B, [Left-Right]),
    peak_megabytes(msg(Left, Right, General), Peak),
    best_seconds(msg(Left, Right, _), Ours),
    peer_file('assignment.py', Script),
    run_peer('/usr/bin/python3', [Script], write_matrix(Left, Right), 600, Output, _),
    split_string(Output, " ", "\n", Words),
    maplist(number_string, [Optimum, Theirs], Words),
    goal_tau(General, Tau),
    agree(tau, Tau, Optimum),
    Work = 'msg/3, 2,000 nested literals of one predicate',
    ratio_row(Work, 'scipy on the ready matrix', [Ours-Theirs], 2),
    verdict(Peak < 100, Verdict),
    row(Work, 'peak ~0f MB, target under 100, ~w', [Peak, Verdict]).

write_matrix(Rows, Columns) :-
    forall(member(Row, Rows),
           (   maplist(common_tau(Row), Columns, Weights),
               atomic_list_concat(Weights, ' ', Line),
               writeln(Line)
           )).

common_tau(A, B, Tau) :-
    add_common_tau(A, B, 0, Tau).

add_common_tau(A, B, Tau0, Tau) :-
    (   nonvar(A), nonvar(B), A =.. [Name|As], B =.. [Name|Bs]
    ->  Tau1 is Tau0 + 1,
        foldl(add_common_tau, As, Bs, Tau1, Tau)
    ;   Tau = Tau0
    ).

linear_lcg :-
    maplist(lcg_cost, [100 000, 1 000 000], [SmallTime, LargeTime], [SmallPeak, LargePeak]),
    TimeGrowth is LargeTime / SmallTime,
    PeakGrowth is LargePeak / SmallPeak,
    verdict(( TimeGrowth < 20, PeakGrowth < 12 ), Verdict),
    row('lcg/3, ten times the literals', '~1fx the time and ~1fx the memory, target linear, ~w',
        [TimeGrowth, PeakGrowth, Verdict]).

lcg_cost(Size, Seconds, Peak) :-
    maplist(long_goal(Size), [left, right], [Left, Right]),
    peak_megabytes(( lcg(Left, Right, General), length(General, Found) ), Peak),
    agree(size, Found, Size),
    findall(Time, ( between(1, 3, _), seconds(lcg(Left, Right, _), Time) ), Times),
    min_list(Times, Seconds),
    duration(Seconds, Text),
    format(atom(Work), 'lcg/3, ~D literals', [Size]),
    row(Work, '~w, peak ~0f MB', [Text, Peak]).

long_goal(Size, Side, Goal) :-
    findall(Literal,
            ( between(1, Size, I),
              Number is I mod 100,
              atom_concat(p, Number, Name),
              Literal =.. [Name, I, f(Side, _)]
            ),
            Goal).
