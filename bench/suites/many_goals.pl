:- module(bench_many_goals, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../support/groups').
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/python_peers').

/** <module> Groups of similar clause bodies, against CP-SAT, and the practical sizes of random ones */

run(Options) :-
    findall(Bodies, ( member(Source, [library, horn]), clause_bodies(Source, Options, Bodies) ), Sources),
    findall(Size-Groups,
            (   member(Size, [3, 5, 10]),
                findall(Group, ( member(Bodies, Sources), similar_groups(Bodies, Size, 25, Some), member(Group, Some) ), Groups)
            ),
            BySize),
    forall(( member(Problem, [injective, min_vars]), member(Size-Groups, BySize) ), proved_row(Problem, Size, Groups)),
    findall(Group, ( member(_-Groups, BySize), member(Group, Groups), fits_model(Group) ), Small),
    forall(( python(Options, Python), member(Problem, [injective, min_vars]) ), against_cp_sat(Python, Problem, Small)),
    forall(member(Problem-Length, [injective-20, injective-26, injective-32, min_vars-12, min_vars-16, min_vars-20]),
           random_row(Problem, Length)).

target(3, 100).
target(5, 95).
target(10, 80).

proved_row(Problem, Size, Groups) :-
    share_proved(Problem, Groups, Percent, Time, Longest),
    target(Size, Target),
    verdict(Percent >= Target, Verdict),
    length(Groups, Count),
    format(atom(Work), 'lcg and msg of ~d similar bodies, ~w', [Size, Problem]),
    row(Work, '~0f% proved in 1 s (n = ~d), in ~w, at most ~w; target ~d%, ~w', [Percent, Count, Time, Longest, Target, Verdict]).

random_row(Problem, Length) :-
    seeded(5, ( length(Goals, 3), maplist(flat_goal(Length), Goals) ), Goals, Groups),
    share_proved(Problem, Groups, Percent, Time, _),
    format(atom(Work), 'lcg and msg of 3 random flat goals of ~d literals, ~w', [Length, Problem]),
    row(Work, '~0f% proved in 1 s (n = 5), in ~w', [Percent, Time]).

share_proved(Problem, Groups, Percent, Time, Longest) :-
    Option =.. [Problem, true],
    findall(Status-Seconds,
            (   member(Goals, Groups),
                member(Predicate, [lcg_list, msg_list]),
                seconds(call(Predicate, Goals, _, [Option, time_limit(1), status(Status)]), Seconds)
            ),
            Runs),
    aggregate_all(count, member(optimal-_, Runs), Proved),
    length(Runs, Count),
    Percent is 100 * Proved / Count,
    pairs_values(Runs, Times),
    geometric_mean(Times, Mean),
    max_list(Times, Most),
    maplist(duration, [Mean, Most], [Time, Longest]).

% The peer's model has a choice for each tuple of literals.
fits_model([First|Goals]) :-
    aggregate_all(sum(Tuples), ( member(Literal, First), foldl(times_partners(Literal), Goals, 1, Tuples) ), Total),
    between(1, 2000, Total).

times_partners(Literal, Goal, Product0, Product) :-
    functor(Literal, Name, Arity),
    aggregate_all(count, ( member(Other, Goal), functor(Other, Name, Arity) ), Count),
    Product is Product0 * Count.

against_cp_sat(Python, Problem, Groups) :-
    cp_sat_tuples(Python, Problem, 2, Groups, Results),
    maplist(raced(Problem), Groups, Results, Pairs),
    format(atom(Work), 'lcg of those groups that have at most 2,000 tuples, ~w', [Problem]),
    ratio_row(Work, 'CP-SAT', Pairs, 20),
    aggregate_all(min(Theirs / Ours), member(Ours-Theirs, Pairs), Worst),
    verdict(Worst >= 1, Verdict),
    row(Work, 'at worst ~1fx, target 1x, ~w', [Worst, Verdict]).

raced(Problem, Goals, Optimum-Theirs, Ours-Theirs) :-
    Option =.. [Problem, true],
    lcg_list(Goals, General, [Option, exact(true)]),
    ( Problem == min_vars -> term_variables(General, Counted) ; Counted = General ),
    length(Counted, Count),
    agree(Problem, Count, Optimum),
    best_seconds(lcg_list(Goals, _, [Option, exact(true)]), Ours).
