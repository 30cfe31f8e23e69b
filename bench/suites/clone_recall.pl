:- module(bench_clone_recall, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize/clones)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module('../support/library_rules').
:- use_module('../support/measure').
:- use_module('../support/planted').

/** <module> How many planted clones find_clones/3 finds

Each edited copy is renamed and reordered too.
*/

:- public run/1.

run(_) :-
    originals(Long),
    evenly(1000, Long, Originals),
    with_scratch_folder(Folder,
                        forall(kind(Kind, Edits, Columns), recall_row(Folder, Originals, Kind, Edits, Columns))).

kind(Kind, Edits, [ substitution-[], renaming-[relation(renaming)],
                    'injective renaming'-[relation(renaming), injective(true)] ]) :-
    member(Kind-Edits, [ 'renamed and reordered'-[rename, reorder],
                         'one literal added'-[add, rename, reorder],
                         'one literal dropped'-[drop, rename, reorder],
                         'one argument changed'-[change, rename, reorder],
                         'one literal replaced'-[replace, rename, reorder] ]).
kind('all comparisons turned (target: 95% with the option)', [turn, rename, reorder],
     [defaults-[], 'modulo(constraints)'-[modulo(constraints)]]).
kind('pasted into a clause of twice the size (target: 95% with the option)', [paste, reorder],
     [defaults-[], 'contained(true)'-[contained(true)]]).

recall_row(Folder, Donors, Kind, Edits, Columns) :-
    set_random(seed(1)),
    convlist(with_copy(Edits, Donors), Donors, Pairs),
    pairs_keys_values(Pairs, Originals, Copies),
    write_clauses(Folder, 'a.pl', Originals),
    write_clauses(Folder, 'b.pl', Copies),
    length(Pairs, Count),
    maplist(recall(Folder, Count), Columns, Texts),
    atomic_list_concat(Texts, ', ', Text),
    row(Kind, '~w (n = ~D)', [Text, Count]).

with_copy(Edits, Donors, Original, Original-Copy) :-
    plant(Edits, Donors, Original, Copy).

recall(Folder, Count, Title-Options, Text) :-
    find_clones(Folder, Clones, Options),
    aggregate_all(count, member(clone(_, at(_, Line, _), at(_, Line, _), _), Clones), Found),
    format(atom(Text), '~w ~1f%', [Title, 100 * Found / Count]).
