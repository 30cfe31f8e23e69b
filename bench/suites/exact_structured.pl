:- module(bench_exact_structured, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module('../support/graph_goals').
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/python_peers').

/** <module> min_vars and injective substitution on symmetric, sparse and real goals

Our time is that of the whole call. CP-SAT's is that of its solver alone, on
one thread. A side that reaches the cap counts with the cap.
*/

cap(2).

run(Options) :-
    (   python(Options, Python)
    ->  forall(shapes(Left, Right), shapes_row(Python, Left, Right)),
        blocks_row(Python),
        hub_row(Python)
    ;   true
    ),
    (   molecules(Options, Molecules)
    ->  proved_row('lcg of molecules', lcg, Molecules, [injective(true)], 100),
        ground_molecules(Options, Ground),
        forall(ground_target(Asked, Target),
               proved_row('msg of molecules as ground facts', msg, Ground, Asked, Target))
    ;   true
    ).

shapes(4*ring(3), 3*ring(4)).
shapes(8*ring(3), 6*ring(4)).
shapes(ring(40), ring(41)).
shapes(8*tree(3, 1), 6*tree(4, 1)).
shapes(6*path(4), 4*path(6)).
shapes(path(30), tree(2, 4)).
shapes(grid(4, 4), grid(3, 5)).
shapes(undirected(ring(12)), undirected(4*ring(3))).

shapes_row(Python, Left, Right) :-
    seeded(2, maplist(shape_goal, [Left, Right], [Goal1, Goal2]), Goal1-Goal2, Cases),
    format(atom(Work), 'min_vars lcg of ~w and ~w', [Left, Right]),
    race(Python, Work, Cases).

blocks_row(Python) :-
    seeded(4,
           ( goal_pair(flat(8), Block1-Block2), maplist(repeated(4), [Block1, Block2], [Goal1, Goal2]) ),
           Goal1-Goal2, Cases),
    race(Python, 'min_vars lcg of a flat block of 8 literals four times', Cases).

hub_row(Python) :-
    numlist(1, 6, Tags),
    seeded(3,
           ( maplist(spoke(_-_), Tags, Lefts, Rights), maplist(append, [Lefts, Rights], [Goal1, Goal2]) ),
           Goal1-Goal2, Cases),
    race(Python, 'min_vars lcg of six flat parts of 14 literals that meet at one variable', Cases).

spoke(Hub1-Hub2, Tag, Left, Right) :-
    goal_pair(flat(14), Goal1-Goal2),
    maplist(attached(Tag), [Hub1, Hub2], [Goal1, Goal2], [Left, Right]).

attached(Tag, Hub, Goal, Part) :-
    term_variables(Goal, [First|_]),
    maplist(tagged(Tag), [link(Hub, First)|Goal], Part).

tagged(Tag, Literal, Tagged) :-
    Literal =.. [Name|Arguments],
    atom_concat(Name, Tag, Own),
    Tagged =.. [Own|Arguments].

race(Python, Work, Cases) :-
    cap(Cap),
    cp_sat(Python, min_vars, Cap, Cases, Results),
    maplist(times(Work), Cases, Results, Times),
    ratio_row(Work, 'CP-SAT', Times, 1),
    aggregate_all(min(Theirs / Ours), member(Ours-Theirs, Times), Worst),
    aggregate_all(count, member(unfinished-_, Results), Capped),
    row(Work, '~2fx on the worst instance; CP-SAT reached its cap on ~d', [Worst, Capped]).

times(Work, Goal1-Goal2, Optimum-Theirs, Ours-Theirs) :-
    cap(Cap),
    seconds(lcg(Goal1, Goal2, General, [min_vars(true), time_limit(Cap), status(Status)]), Ours),
    (   Status == optimal
    ->  term_variables(General, Variables),
        length(Variables, Count),
        agree(Work, Count, Optimum)
    ;   true
    ).

ground_target([injective(true)], 100).
ground_target([min_vars(true)], 98).
ground_target([injective(true), min_vars(true)], 90).

proved_row(What, Predicate, Molecules, Asked, Target) :-
    seeded(100, random_pair(Molecules, Pair), Pair, Pairs),
    maplist(attempt(Predicate, Asked), Pairs, Statuses, Times),
    aggregate_all(count, member(optimal, Statuses), Proved),
    geometric_mean(Times, Mean),
    duration(Mean, Text),
    verdict(Proved >= Target, Verdict),
    format(atom(Work), '~w with ~q', [What, Asked]),
    row(Work, '~w; ~d of 100 proved in 1 s, target ~d, ~w', [Text, Proved, Target, Verdict]).

attempt(Predicate, Asked, Goal1-Goal2, Status, Seconds) :-
    seconds(call(Predicate, Goal1, Goal2, _, [time_limit(1), status(Status)|Asked]), Seconds).
