:- module(bench_parts, [run/1]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module('../support/instances').
:- use_module('../support/measure').

/** <module> Eight unrelated problems in one call, against the eight apart */

run(_) :-
    forall(work(Kind, Options), compare_with_apart(Kind, Options)).

work(flat(18),   [min_vars(true)]).
work(cover(70),  [min_vars(true)]).
work(nested(16), [injective(true), min_vars(true)]).
work(flat(30),   [injective(true)]).

compare_with_apart(Kind, Options) :-
    seeded(5, findall(Part, ( between(1, 8, Tag), part(Kind, Tag, Part) ), Parts), Parts, Instances),
    maplist(slowdown(Options), Instances, Ratios),
    geometric_mean(Ratios, Mean),
    max_list(Ratios, Worst),
    verdict(Worst =< 3, Verdict),
    format(atom(Work), 'lcg with ~q of eight times ~q', [Options, Kind]),
    row(Work, '~2f times as long as apart, at worst ~2f (n = 5), target 3, ~w', [Mean, Worst, Verdict]).

part(Kind, Tag, Goal1-Goal2) :-
    goal_pair(Kind, Plain1-Plain2),
    maplist(maplist(tagged(Tag)), [Plain1, Plain2], [Goal1, Goal2]).

% No two parts have a symbol in common.
tagged(Tag, Term, Tagged) :-
    (   var(Term)
    ->  Tagged = Term
    ;   Term =.. [Name|Arguments],
        atomic_list_concat([Name, Tag], '_', Own),
        maplist(tagged(Tag), Arguments, Owns),
        Tagged =.. [Own|Owns]
    ).

slowdown(Options, Parts, Ratio) :-
    pairs_keys_values(Parts, Lefts, Rights),
    maplist(shuffled_together, [Lefts, Rights], [Left, Right]),
    best_seconds(maplist(solve(Options), Parts, _), Apart),
    best_seconds(solve(Options, Left-Right, _), Together),
    maplist(solve(Options), Parts, Generals),
    append(Generals, Joined),
    solve(Options, Left-Right, General),
    maplist(score(Options), [General, Joined], [Ours, Theirs]),
    agree(parts, Ours, Theirs),
    Ratio is Together / Apart.

shuffled_together(Goals, Goal) :-
    append(Goals, Literals),
    random_permutation(Literals, Goal).

solve(Options, Goal1-Goal2, General) :-
    lcg(Goal1, Goal2, General, [status(optimal)|Options]).

score(Options, General, Size-Count) :-
    length(General, Size),
    ( memberchk(min_vars(true), Options) -> term_variables(General, Variables) ; Variables = [] ),
    length(Variables, Count).
