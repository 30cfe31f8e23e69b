:- module(bench_molecules, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../support/graph_goals').
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/python_peers').

/** <module> The common subgraphs of molecules */

%!  run(+Options) is det.

run(Options) :-
    (   option(mutagenesis(Folder), Options)
    ->  heavy_atom_molecules(Folder, Mutagens),
        random_pairs(100, Mutagens, Pairs),
        one_literal_a_bond(Pairs),
        forall(python(Options, Python), against_rascal(Python, mutagenesis, Pairs))
    ;   format('- (rows on mutagenesis skipped: give --mutagenesis=FOLDER)~n')
    ),
    forall(python(Options, Python),
           (   nci_molecules(Python, 5000, Sample),
               random_pairs(100, Sample, SamplePairs),
               against_rascal(Python, 'NCI', SamplePairs)
           )).

random_pairs(Count, Molecules, Pairs) :-
    seeded(Count, random_pair(Molecules, Pair), Pair, Pairs).

cap(3).

% A run that reaches the cap counts as the cap, as for the peer.
timed_lcg(Options, Left-Right, Size-Seconds) :-
    cap(Cap),
    seconds(lcg(Left, Right, General, [time_limit(Cap), status(Status)|Options]), Once),
    (   Status == optimal
    ->  length(General, Size)
    ;   Size = unfinished
    ),
    (   Once > 0.01
    ->  Seconds = Once
    ;   best_seconds(lcg(Left, Right, _, Options), Seconds)
    ).

common_bonds(Style, Left-Right, Bonds-Seconds) :-
    maplist(bond_goal(Style), [Left, Right], [Goal1, Goal2]),
    style(Style, LiteralsABond, Options),
    timed_lcg([relation(renaming), injective(true)|Options], Goal1-Goal2, Size-Seconds),
    (   Size == unfinished
    ->  Bonds = unfinished
    ;   Bonds is Size / LiteralsABond
    ).

style(both_ways, 2, []).
style(once, 1, [modulo([b(X, Y, ElementX, ElementY, Order) = b(Y, X, ElementY, ElementX, Order)])]).

against_rascal(Python, Name, Pairs) :-
    cap(Cap),
    rascal(Python, Cap, Pairs, Reported),
    maplist(common_bonds(both_ways), Pairs, Ours),
    maplist(checked_result, Pairs, Ours, Reported, Theirs),
    format(atom(Work), 'bonds both ways, ~w', [Name]),
    compare_runs(Work, 'RASCAL', Ours, Theirs, 3).

% RASCAL misses a few optima. Subsumption must then confirm our larger answer.
checked_result(Left-Right, Bonds-_, Reported-Seconds, Checked-Seconds) :-
    (   integer(Bonds), integer(Reported), Bonds > Reported
    ->  maplist(bond_goal(both_ways), [Left, Right], [Goal1, Goal2]),
        Options = [relation(renaming), injective(true)],
        lcg(Goal1, Goal2, General, Options),
        generalizes(General, Goal1, Options),
        generalizes(General, Goal2, Options),
        row('a pair on which RASCAL is short', '~d bonds against ~d', [Reported, Bonds]),
        Checked = Bonds
    ;   Checked = Reported
    ).

one_literal_a_bond(Pairs) :-
    maplist(in_both_styles, Pairs, Once, Twice),
    compare_runs('one literal a bond and a symmetric law, mutagenesis', 'bonds both ways', Once, Twice, 1).

in_both_styles(Pair, Once, Twice) :-
    common_bonds(once, Pair, Once),
    common_bonds(both_ways, Pair, Twice).

compare_runs(Work, Peer, Ours, Theirs, Target) :-
    maplist(agreed_times(Peer), Ours, Theirs, Times),
    ratio_row(Work, Peer, Times, Target),
    maplist(total_text, [Ours, Theirs], [Our, Their], [OurText, TheirText]),
    aggregate_all(count, ( member(Own-Other, Times), Own > Other ), Lost),
    verdict(Our =< Their, Verdict),
    row('the same in total', '~w against ~w: ~1fx, target 1x, ~w; slower on ~d',
        [OurText, TheirText, Their / Our, Verdict, Lost]).

agreed_times(Peer, Size-Seconds, PeerSize-PeerSeconds, Seconds-PeerSeconds) :-
    (   Size == unfinished
    ->  true
    ;   agree(Peer, Size, PeerSize)
    ).

total_text(Runs, Total, Text) :-
    pairs_keys_values(Runs, Sizes, Times),
    sum_list(Times, Total),
    include(==(unfinished), Sizes, Unfinished),
    length(Unfinished, Count),
    duration(Total, Time),
    format(atom(Text), '~w (~d unfinished)', [Time, Count]).
