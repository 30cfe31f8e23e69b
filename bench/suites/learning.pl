:- module(bench_learning, []).
:- use_module(library(apply)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(random)).
:- use_module(library(time)).
:- use_module('../../examples/learner').
:- use_module('../support/learning_problems').
:- use_module('../support/measure').

/** <module> rlgg/5 with modes, and the example learner against itself on call/1 */

:- public run/1.
:- dynamic hypothesis/1.

run(Options) :-
    findall(Name-Problem, learning_problem(Options, Name, Problem), Problems),
    (   Problems == []
    ->  row(learning, 'skipped: it needs --ilp or --mutagenesis', [])
    ;   forall(member(Name-Problem, Problems), rlgg_row(Name, Problem)),
        maplist(learner_row, Problems, Pairs),
        ratio_row('the learner, all problems', 'the same learner on call/1, counted until it is stopped', Pairs, 5)
    ).

rlgg_row(Name, Problem) :-
    _{facts: Facts, modes: Modes, examples: Examples} :< Problem,
    findall(Atom, member(example(Atom, 1, _), Examples), Positives),
    set_random(seed(1)),
    peak_megabytes(findall(Seconds,
                           (   between(1, 20, _),
                               random_select(First, Positives, Others),
                               random_member(Second, Others),
                               seconds(rlgg(First, Second, Facts, _, [modes(Modes), depth(2), status(Status)]), Seconds),
                               agree('the rlgg is reduced', Status, optimal)
                           ),
                           Times),
                   Megabytes),
    median(Times, Median),
    max_list(Times, Worst),
    maplist(duration, [Median, Worst], [MedianText, WorstText]),
    verdict(( Worst < 1, Megabytes < 200 ), Verdict),
    format(atom(Work), 'rlgg with modes and depth(2), 20 pairs of ~w', [Name]),
    row(Work, 'median ~w, worst ~w, whole process ~0f MB; target 1 s and 200 MB, ~w',
        [MedianText, WorstText, Megabytes, Verdict]).

% call/1 can backtrack for hours on a bottom clause, so it is stopped, and the ratio is a lower bound.
learner_row(Name-Problem, Ours-Theirs) :-
    seconds(learn(coverage, Problem, Rules), Ours),
    seconds(catch(call_with_time_limit(30, learn(called, Problem, Same)), Stop, stopped(Stop, Same)), Theirs),
    (   Same == unfinished
    ->  Note = 'over '
    ;   maplist(numbervars, [Rules, Same]),
        agree('the learners find the same rules', Rules, Same),
        Note = ''
    ),
    maplist(duration, [Ours, Theirs], [OurText, TheirText]),
    format(atom(Work), 'the learner on all examples of ~w', [Name]),
    row(Work, '~w against ~w~w on call/1: ~w~1fx', [OurText, Note, TheirText, Note, Theirs / Ours]).

stopped(Stop, unfinished) :-
    ( functor(Stop, time_limit_exceeded, _) -> true ; throw(Stop) ).

% The peer compiles the clause once, and runs it on the asserted facts.
called(Module:Clause, _Facts, Examples, Covered, Options) :-
    ( Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    retractall(hypothesis(_)),
    assertz((hypothesis(Head) :- Module:Body)),
    option(at_most(Most), Options, -1),
    holding(Examples, Most, Covered).

holding([], _, []).
holding([Example|Examples], Most, Covered) :-
    (   hypothesis(Example)
    ->  Covered = [Example|More],
        Fewer is Most - 1,
        ( Fewer =:= 0 -> More = [] ; holding(Examples, Fewer, More) )
    ;   holding(Examples, Most, Covered)
    ).
