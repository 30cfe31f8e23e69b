:- module(bench_laws, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module('../support/measure').

/** <module> What modulo(constraints) costs and gains on constrained Horn clauses */

%!  run(+Options) is det.

run(Options) :-
    (   option(horn(Folder), Options)
    ->  bodies(Folder, Bodies),
        forall(member(Least, [1, 5, 10]), msg_rows(Bodies, Least)),
        similar_rows(Bodies)
    ;   row('msg/4 with modulo(constraints)', 'skipped: give --horn=FOLDER', [])
    ).

% The distinct clause bodies of all files.
bodies(Folder, Bodies) :-
    findall(Hash-Body,
            ( directory_member(Folder, File, [extensions([pl])]),
              read_file_to_terms(File, Clauses, []),
              member((_ :- Body), Clauses),
              Body \== true,
              variant_sha1(Body, Hash)
            ),
            Keyed),
    sort(1, @<, Keyed, Distinct),
    findall(Body, member(_-Body, Distinct), Bodies).

has_literals(Least, Body) :-
    comma_list(Body, Literals),
    length(Literals, Count),
    Count >= Least.

msg_rows(All, Least) :-
    include(has_literals(Least), All, Bodies),
    Bodies \== [],
    !,
    set_random(seed(Least)),
    Count is 2000 // Least,
    findall(A-B, ( between(1, Count, _), random_member(A, Bodies), random_member(B, Bodies) ), Pairs),
    best_seconds(total_tau(Pairs, [], _), Plain),
    best_seconds(total_tau(Pairs, [modulo(constraints)], _), Lawful),
    Ratio is Lawful / Plain,
    verdict(Ratio =< 2, Verdict),
    maplist(duration, [Lawful / Count, Plain / Count], [LawfulText, PlainText]),
    format(atom(Work), 'msg/4 with modulo(constraints), random pairs of bodies of ~d literals or more', [Least]),
    row(Work, '~w against ~w without (n = ~d): ~2f times the time, target at most 2, ~w',
        [LawfulText, PlainText, Count, Ratio, Verdict]),
    maplist(total_tau(Pairs), [[], [modulo(constraints)]], [Before, After]),
    gain_row(Work, tau, Before, After).
msg_rows(_, _).

total_tau(Pairs, Options, Total) :-
    aggregate_all(sum(Tau), ( member(A-B, Pairs), msg(A, B, _, [bound(Tau)|Options]) ), Total).

similar_rows(All) :-
    include(has_literals(5), All, Bodies),
    length(Bodies, Count),
    format(atom(Work), 'similar_pairs/3 with modulo(constraints), ~D bodies of 5 literals or more', [Count]),
    seconds(similar_pairs(Bodies, Plain, [threads(1)]), PlainSeconds),
    seconds(similar_pairs(Bodies, Lawful, [threads(1), modulo(constraints)]), LawfulSeconds),
    maplist(length, [Plain, Lawful], [Before, After]),
    gain_row(Work, pairs, Before, After),
    maplist(duration, [LawfulSeconds, PlainSeconds], Texts),
    row(Work, '~w against ~w without', Texts).

gain_row(Work, What, Before, After) :-
    Percent is 100 * (After - Before) / max(Before, 1),
    row(Work, '~w ~D against ~D without, a gain of ~1f%', [What, After, Before, Percent]).
