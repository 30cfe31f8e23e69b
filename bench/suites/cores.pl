:- module(bench_cores, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../support/measure').
:- use_module('../support/molecule_groups').
:- use_module('../support/python_peers').

/** <module> The connected core of many molecules, against RDKit's FindMCS, and their lcg in any number of pieces */

%!  run(+Options) is det.

run(Options) :-
    forall(python(Options, Python),
           (   findall(Set, drug_like_molecules(Python, _, Set), Sets),
               against_find_mcs(Python, Sets, 100, [2, 5, 20, 100], 10),
               against_find_mcs(Python, Sets, 80, [5, 20, 100], 3),
               unconnected_row(Sets)
           )).

cap(3).

% How many groups of each size are drawn from each set.
draws(4).

against_find_mcs(Python, Sets, Percent, Sizes, Target) :-
    maplist(size_rows(Python, Sets, Percent), Sizes, Lists),
    append(Lists, Times),
    format(atom(Work), 'all sizes, in ~d%', [Percent]),
    ratio_row(Work, 'FindMCS', Times, Target).

size_rows(Python, Sets, Percent, Size, Times) :-
    draws(Count),
    molecule_groups(Sets, Size, Count, Groups),
    Threshold is Percent / 100.0,
    Least is Size * Percent // 100,
    cap(Cap),
    find_mcs(Python, Cap, Threshold, Groups, Theirs),
    format(atom(Work), '~d molecules, in ~d%', [Size, Percent]),
    maplist(style_runs(Groups, Least), [once, both_ways, atoms], [Once, Twice, Atoms]),
    maplist(agreed_times(1), Once, Theirs, Times),
    maplist(agreed_times(2), Twice, Theirs, TwiceTimes),
    ratio_row(Work, 'FindMCS', Times, 3),
    ratio_row('the same with bonds both ways', 'FindMCS', TwiceTimes, 3),
    append(Once, Twice, Bonds),
    proved_row('the same, both styles', Bonds),
    proved_row('the same with literals for atoms, which is another problem', Atoms).

style_runs(Groups, Least, Style, Runs) :-
    maplist(timed_core(Style, Least), Groups, Runs).

timed_core(Style, Least, Group, Size-Seconds) :-
    core_problem(Style, Group, Goals, Problem),
    cap(Cap),
    Options = [min_support(Least), time_limit(Cap)|Problem],
    seconds(lcg_list(Goals, Core, [status(Status), support(Support)|Options]), First),
    forall(member(Position, Support), ( nth1(Position, Goals, Goal), occurs(Core, Goal, Problem) )),
    ( Status == optimal -> length(Core, Size) ; Size = unfinished ),
    (   ( First > 0.01 ; Style == atoms )
    ->  Seconds = First
    ;   best_seconds(lcg_list(Goals, _, Options), Seconds)
    ).

occurs(Core, Goal, Problem) :-
    selectchk(connected(true), Problem, Options),
    generalizes(Core, Goal, Options).

% FindMCS misses a few optima. Subsumption has confirmed our larger answer.
agreed_times(LiteralsABond, Size-Seconds, Reported-PeerSeconds, Seconds-PeerSeconds) :-
    (   Size == unfinished
    ->  true
    ;   Bonds is Size / LiteralsABond,
        (   integer(Reported), Bonds > Reported
        ->  row('a group on which FindMCS is short', '~d bonds against ~d', [Reported, Bonds])
        ;   agree('FindMCS', Bonds, Reported)
        )
    ).

proved_row(Work, Runs) :-
    aggregate_all(count, member(unfinished-_, Runs), Unfinished),
    pairs_values(Runs, Times),
    geometric_mean(Times, Mean),
    max_list(Times, Longest),
    maplist(duration, [Mean, Longest], [MeanText, LongestText]),
    verdict(Unfinished =:= 0, Verdict),
    row(Work, '~w, at worst ~w; ~d unproved, target 0, ~w', [MeanText, LongestText, Unfinished, Verdict]).

unconnected_row(Sets) :-
    cap(Cap),
    findall(Status-Seconds,
            (   member(Size, [3, 5]),
                molecule_groups(Sets, Size, 5, Groups),
                member(Group, Groups),
                core_problem(both_ways, Group, Goals, Problem),
                selectchk(connected(true), Problem, Options),
                seconds(lcg_list(Goals, _, [time_limit(Cap), status(Status)|Options]), Seconds)
            ),
            Runs),
    aggregate_all(count, member(optimal-_, Runs), Proved),
    length(Runs, Count),
    pairs_values(Runs, Times),
    geometric_mean(Times, Mean),
    duration(Mean, Time),
    verdict(Proved >= 0.9 * Count, Verdict),
    row('3 and 5 molecules, not connected', '~d of ~d proved in ~w s, in ~w; target 90%, ~w', [Proved, Count, Cap, Time, Verdict]).
