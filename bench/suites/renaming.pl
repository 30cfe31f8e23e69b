:- module(bench_renaming, [run/1]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../support/clique_peers').
:- use_module('../support/instances').
:- use_module('../support/measure').

/** <module> The exact lcg under injective renaming */

%!  run(+Options) is det.

run(Options) :-
    findall(Case, ( member(Size, [30, 40, 50]), flat_cases(Size, 5, Cases), member(Case, Cases) ), Flat),
    (   molecules(Options, Molecules)
    ->  seeded(1000, random_pair(Molecules, Pair), Pair, Pairs),
        findall(Pair, limit(10, member(Pair, Pairs)), Some),
        append(Flat, Some, Mixed),
        against_general_solvers('flat 30 to 50 and molecules', Mixed),
        hard_molecules(Pairs),
        all_molecules(Pairs)
    ;   against_general_solvers('flat 30 to 50', Flat)
    ),
    flat_cases(55, 16, Flat55),
    maplist(race(plain, 30), Flat55, Times),
    ratio_row('injective lcg, 55 flat literals', 'the plain clique search', Times, 3),
    long_searches,
    no_room_for_a_graph.

flat_cases(Size, Count, Cases) :-
    seeded(Count, ( flat_goal(Size, A), flat_goal(Size, B) ), A-B, Cases).

injective_lcg(A-B, Options, Size) :-
    lcg(A, B, General, [relation(renaming), injective(true)|Options]),
    length(General, Size).

race(Peer, Cap, Case, Ours-Theirs) :-
    peer_lcg(Peer, Case, Cap, Size, Theirs),
    our_time(Peer, Case, Size, Ours).

% One run, as for the peers, unless it is too short to time.
our_time(Peer, Case, Expected, Seconds) :-
    seconds(injective_lcg(Case, [status(optimal)], Size), Once),
    agree(Peer, Size, Expected),
    (   Once > 0.02
    ->  Seconds = Once
    ;   best_seconds(injective_lcg(Case, [], _), Seconds)
    ).

against_general_solvers(Kind, Cases) :-
    atom_concat('injective lcg, ', Kind, Work),
    forall(member(Peer-Target, [clingo-50, cliquer-5]),
           (   maplist(race(Peer, 4), Cases, Times),
               ratio_row(Work, Peer, Times, Target)
           )).

hard_molecules(Pairs) :-
    findall(Ours-Theirs,
            limit(20, ( member(Case, Pairs),
                        peer_lcg(plain, Case, 5, Size, Theirs),
                        Theirs >= 0.05,
                        our_time(plain, Case, Size, Ours)
                      )),
            Times),
    ratio_row('injective lcg, molecules on which it needs 50 ms or more', 'the plain clique search', Times, 10).

all_molecules(Pairs) :-
    findall(Seconds-Status,
            ( member(Case, Pairs), seconds(injective_lcg(Case, [time_limit(60), status(Status)], _), Seconds) ),
            Runs),
    pairs_keys_values(Runs, Times, Statuses),
    include(==(optimal), Statuses, Proved),
    length(Proved, Count),
    median(Times, Median),
    max_list(Times, Worst),
    maplist(duration, [Median, Worst], Texts),
    verdict(Proved == Statuses, Verdict),
    append([Count|Texts], [Verdict], Arguments),
    row('injective lcg, 1,000 molecule pairs', '~d proved, median ~w, worst ~w, target all proved, ~w', Arguments).

long_searches :-
    flat_cases(66, 60, Cases),
    findall(long(Case, Size, Seconds),
            limit(8, ( member(Case, Cases),
                       seconds(injective_lcg(Case, [time_limit(6), status(Status)], Size), Seconds),
                       Status == optimal,
                       Seconds >= 1
                     )),
            Long),
    maplist(on_two_threads, Long, Times),
    ratio_row('injective lcg, 66 flat literals, threads(2)', 'one thread', Times, 1.6),
    maplist(share_at_one_percent, Long, Shares),
    mean(Shares, Share),
    verdict(Share >= 97, Verdict),
    row('the same, stopped at 1% of the time to proof', '~1f% of the optimum, target 97%, ~w', [Share, Verdict]).

on_two_threads(long(Case, Size, Alone), Together-Alone) :-
    seconds(injective_lcg(Case, [threads(2), status(optimal)], Found), Together),
    agree(threads, Found, Size).

share_at_one_percent(long(Case, Size, Seconds), Share) :-
    Limit is Seconds / 100,
    injective_lcg(Case, [time_limit(Limit)], Found),
    Share is 100 * Found / Size.

no_room_for_a_graph :-
    flat_cases(2000, 1, [Case]),
    forall(member(Limit, [0.1, 1]),
           (   peak_megabytes(injective_lcg(Case, [time_limit(Limit), bound(Bound)], Size), Peak),
               row('injective lcg, 2,000 flat literals', '~d literals after ~w s, bound ~d, peak ~0f MB',
                   [Size, Limit, Bound, Peak])
           )).
