:- module(bench_kswap, [run/1]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module('../support/clique_peers').
:- use_module('../support/instances').
:- use_module('../support/measure').

/** <module> K-swap under renaming: quality, speed and size */

%!  run(+Options) is det.

run(_) :-
    large_goals,
    seeded(100, ( flat_goal(20, A), flat_goal(20, B) ), A-B, Cases),
    maplist(exact_answer, Cases, Optima, Theirs),
    maplist(quality_row(Cases, Optima), [0, 2, 4], [80, 94, 99]),
    maplist(race, Cases, Theirs, Times),
    ratio_row('kswap_gen, K = 4, 20 flat literals', 'the exact answer of clingo', Times, 5).

exact_answer(A-B, Optimum, Seconds) :-
    peer_lcg(clingo, A-B, 60, Optimum, Seconds),
    kswap_gen(A, B, inf, General),
    length(General, Size),
    agree(clingo, Size, Optimum).

quality_row(Cases, Optima, K, Target) :-
    maplist(share(K), Cases, Optima, Shares),
    mean(Shares, Share),
    verdict(Share >= Target, Verdict),
    format(atom(Work), 'kswap_gen, K = ~d, 20 flat literals', [K]),
    row(Work, '~1f% of the optimum, target ~d%, ~w', [Share, Target, Verdict]).

share(K, A-B, Optimum, Share) :-
    kswap_gen(A, B, K, General),
    length(General, Size),
    Share is 100 * Size / Optimum.

race(A-B, Theirs, Ours-Theirs) :-
    best_seconds(kswap_gen(A, B, 4, _), Ours).

large_goals :-
    seeded(1, ( flat_goal(500, A), flat_goal(500, B) ), A-B, [Left-Right]),
    peak_megabytes(seconds(kswap_gen(Left, Right, 1, General, [status(Status)]), Seconds), Peak),
    length(General, Size),
    duration(Seconds, Time),
    verdict(( Status == stable, Peak < 200 ), Verdict),
    row('kswap_gen, K = 1, 500 flat literals', '~w at ~d literals in ~w, peak ~0f MB, target stable under 200 MB, ~w',
        [Status, Size, Time, Peak, Verdict]).
