:- module(bench_laws, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(filesex)).
:- use_module(library(generalize)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(process)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module(library(solution_sequences)).
:- use_module('../support/instances').
:- use_module('../support/measure').

/** <module> What modulo(constraints) costs and gains, and that calls without it pay nothing */

%!  run(+Options) is det.

run(Options) :-
    horn_rows(Options),
    forall(member(Nesting, [left, balanced]), sum_row(Nesting)),
    release_rows(Options).

horn_rows(Options) :-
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

sum_row(Nesting) :-
    maplist(sum_seconds(Nesting), [200, 2000], [Small, Large]),
    Exponent is log10(Large / Small),
    verdict(Exponent =< 2, Verdict),
    maplist(duration, [Small, Large], [SmallText, LargeText]),
    format(atom(Work), 'term_msg/4 with modulo(constraints), ~w sums of 200 and 2,000 terms', [Nesting]),
    row(Work, '~w and ~w: exponent ~2f, target at most 2, ~w', [SmallText, LargeText, Exponent, Verdict]).

sum_seconds(Nesting, Count, Seconds) :-
    seeded(1, maplist(random_sum(Nesting, Count), [A, B]), A-B, [Sum1-Sum2]),
    best_seconds(term_msg(Sum1, Sum2, _, [modulo(constraints)]), Seconds).

random_sum(Nesting, Count, Sum) :-
    (   Count =:= 1
    ->  random_between(1, 20, Factor),
        random_member(Sum, [Factor * _, _ * Factor, Factor, _])
    ;   ( Nesting == left -> Last = 1 ; Last is Count // 2 ),
        First is Count - Last,
        Sum = A + B,
        maplist(random_sum(Nesting), [First, Last], [A, B])
    ).

% The two versions take turns, and the least time of each counts.
release_rows(Options) :-
    (   option(release(Release), Options)
    ->  module_property(bench_laws, file(Suite)),
        file_directory_name(Suite, Suites),
        directory_file_path(Suites, '../..', Here),
        findall(Checkout-Work-Seconds,
                ( between(1, 7, _), member(Checkout, [Here, Release]),
                  plain_times(Here, Checkout, Times), member(Work-Seconds, Times) ),
                All),
        forall(distinct(Work, member(_-Work-_, All)), release_row(All, Work, Here, Release))
    ;   row('calls without laws', 'skipped: give --release=FOLDER', [])
    ).

plain_times(Here, Checkout, Times) :-
    directory_file_path(Here, 'bench/support/plain_calls.pl', Program),
    directory_file_path(Checkout, 'scripts/swipl', Swipl),
    ( Checkout == Here -> Setting = [] ; Setting = [environment(['GENERALIZE_BUILD'=''])] ),
    process_create(Swipl, ['-g', print_times, '-t', halt, Program], [stdout(pipe(Out))|Setting]),
    call_cleanup(read(Out, Times), close(Out)),
    must_be(list, Times).

release_row(All, Work, Here, Release) :-
    aggregate_all(min(Seconds), member(Here-Work-Seconds, All), Ours),
    aggregate_all(min(Seconds), member(Release-Work-Seconds, All), Theirs),
    maplist(duration, [Ours, Theirs], [OurText, TheirText]),
    Ratio is Ours / Theirs,
    row(Work, '~w against ~w for the release: ~2f times the time', [OurText, TheirText, Ratio]).
