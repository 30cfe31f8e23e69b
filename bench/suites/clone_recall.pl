:- module(bench_clone_recall, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize/clones)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module('../support/library_rules').
:- use_module('../support/measure').

/** <module> How many planted clones find_clones/3 finds, under each relation

The originals are rules of SWI-Prolog's library that people wrote, with six
literals or more, so that a copy which loses one still has the default size.
Each edited copy is renamed and reordered too. The edits share no code with the
clone finder.
*/

:- public run/1.

run(_) :-
    library_rules(['chr_translate.pl', 'guard_entailment.pl'], Rules),      % both are generated
    include(is_long_clause, Rules, Long),
    evenly(1000, Long, Originals),
    with_scratch_folder(Folder,
                        forall(kind(Kind, Edits), recall_row(Folder, Originals, Kind, Edits))).

kind(renamed,                [rename]).
kind(reordered,              [reorder]).
kind('renamed and reordered', [rename, reorder]).
kind('one literal added',    [add, rename, reorder]).
kind('one literal dropped',  [drop, rename, reorder]).
kind('one argument changed', [change, rename, reorder]).
kind('one literal replaced', [replace, rename, reorder]).

is_long_clause((Head :- Body)) :-
    Head \= _:_,
    aggregate_all(count, ( literal(Body, Literal, _, _), Literal \== true ), Count),
    Count >= 6.

recall_row(Folder, Originals, Kind, Edits) :-
    set_random(seed(1)),
    maplist(plant(Edits, Originals), Originals, Copies),
    write_clauses(Folder, 'a.pl', Originals),
    write_clauses(Folder, 'b.pl', Copies),
    maplist(recall(Folder),
            [[relation(substitution)], [relation(renaming)], [relation(renaming), injective(true)]],
            Shares),
    row(Kind, 'substitution ~1f%, renaming ~1f%, injective renaming ~1f%', Shares).

% One to a line, so that a copy is on the line of its original.
write_clauses(Folder, Name, Clauses) :-
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       forall(member(Clause, Clauses),
                              write_term(Out, Clause, [quoted(true), fullstop(true), nl(true)])),
                       close(Out)).

recall(Folder, Options, Percent) :-
    find_clones(Folder, Clones, Options),
    aggregate_all(count, member(clone(_, at(_, Line, _), at(_, Line, _), _), Clones), Found),
    Percent is Found / 10.0.

plant(Edits, Donors, Original, Copy) :-
    foldl(edit(Donors), Edits, Original, Copy).

edit(_, rename, (Head0 :- Body0), (Head :- Body)) :-
    rename(Head0, Head0, Head),
    map_goals(rename(Head0), Body0, Body).
edit(_, reorder, (Head :- Body0), (Head :- Body)) :-
    reorder(Body0, Body).
edit(Donors, add, Clause0, Clause) :-
    donated(Donors, New),
    edit_literal(Clause0, Old, (Old, New), Clause).
edit(_, drop, Clause0, Clause) :-
    edit_literal(Clause0, _, true, Clause).
edit(Donors, replace, Clause0, Clause) :-
    donated(Donors, New),
    edit_literal(Clause0, _, New, Clause).
edit(_, change, Clause0, Clause) :-
    repeat,
    edit_literal(Clause0, Old, New, Clause),
    compound(Old),
    compound_name_arguments(Old, Name, Arguments0),
    random_select(Argument, Arguments0, _),
    !,
    once(( append(Before, [Same|After], Arguments0), Same == Argument )),
    append(Before, [changed|After], Arguments),
    compound_name_arguments(New, Name, Arguments).

donated(Donors, Literal) :-
    random_member(Donor, Donors),
    edit_literal(Donor, Found, _, _),
    copy_term(Found, Literal).

% Old is a random literal of the body, and New takes its place.
edit_literal((Head :- Body0), Old, New, (Head :- Body)) :-
    findall(Body0-Literal-Hole-Rest, ( literal(Body0, Literal, Hole, Rest), Literal \== true ), Choices),
    random_member(Body0-Old-New-Body, Choices).

literal(Body, Literal, Hole, WithHole) :-
    (   is_control(Body)
    ->  Body =.. [Name|Parts],
        select(Part, Parts, Changed, NewParts),
        literal(Part, Literal, Hole, Changed),
        WithHole =.. [Name|NewParts]
    ;   Literal = Body,
        WithHole = Hole
    ).

is_control(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    memberchk(Name/Arity, [(',')/2, (;)/2, (->)/2, (*->)/2, (\+)/1]).

rename(Head, Goal, Renamed) :-
    (   callable(Goal),
        functor(Head, Name, Arity, Type),
        functor(Goal, Name, Arity, Type)
    ->  Goal =.. [_|Arguments],
        Renamed =.. [planted_copy|Arguments]
    ;   Renamed = Goal
    ).

reorder(Body0, Body) :-
    (   nonvar(Body0),
        Body0 = (_, _)
    ->  comma_list(Body0, Goals0),
        maplist(reorder, Goals0, Goals1),
        random_permutation(Goals1, Goals),
        comma_list(Body, Goals)
    ;   map_goal_arguments(reorder, Body0, Body)
    ).

:- meta_predicate map_goals(2, +, -), map_goal_arguments(2, +, -), map_if_goal(2, +, +, -).

map_goals(Change, Goal0, Goal) :-
    map_goal_arguments(map_goals(Change), Goal0, Goal1),
    call(Change, Goal1, Goal).

% Inside every control structure and meta-predicate that is built in.
map_goal_arguments(Change, Goal0, Goal) :-
    (   compound(Goal0),
        Goal0 \= _:_,
        current_predicate(_, system:Goal0),
        predicate_property(system:Goal0, meta_predicate(Declaration))
    ->  Declaration =.. [Name|Specs],
        Goal0 =.. [Name|Arguments0],
        maplist(map_if_goal(Change), Specs, Arguments0, Arguments),
        Goal =.. [Name|Arguments]
    ;   Goal = Goal0
    ).

map_if_goal(Change, Spec, Argument0, Argument) :-
    ( Spec == 0 -> call(Change, Argument0, Argument) ; Argument = Argument0 ).
