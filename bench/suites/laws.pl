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
:- use_module('../support/instances').
:- use_module('../support/measure').

/** <module> What modulo(constraints) costs and gains, and how many constraints an exact search can take */

%!  run(+Options) is det.

run(Options) :-
    horn_rows(Options),
    forall(member(Nesting, [left, balanced]), sum_row(Nesting)),
    maplist(constraints_row, [10-2, 15-2, 20-2, 5-3, 10-3, 15-3, 5-5, 10-5, 15-5]).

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

% Each constraint compares two linear sums. There are as many variables as constraints.
constraints_row(Count-Terms) :-
    seeded(3, maplist(random_constraints(Count, Terms), [A, B]), A-B, Cases),
    findall(Seconds,
            ( member(A-B, Cases),
              seconds(msg(A, B, _, [injective(true), modulo(constraints), time_limit(2), status(Status)]), Seconds),
              Status == optimal ),
            Proved),
    maplist(duration, Proved, Texts),
    length(Proved, Proofs),
    format(atom(Work), 'injective msg/4 with modulo(constraints), ~d constraints of ~d terms a side', [Count, Terms]),
    row(Work, '~d of 3 proved in 2 s ~w', [Proofs, Texts]).

random_constraints(Count, Terms, Goal) :-
    length(Variables, Count),
    length(Goal, Count),
    maplist(random_constraint(Variables, Terms), Goal).

random_constraint(Variables, Terms, Constraint) :-
    maplist(linear_sum(Variables, Terms), [Left, Right]),
    random_member(Constraint, [Left = Right, Left =< Right, Left >= Right]).

linear_sum(Variables, Count, Sum) :-
    random_member(Variable, Variables),
    random_between(2, 9, Factor),
    random_member(Term, [Variable, Factor * Variable]),
    (   Count =:= 1
    ->  Sum = Term
    ;   Fewer is Count - 1,
        linear_sum(Variables, Fewer, Rest),
        Sum = Rest + Term
    ).
