:- module(bench_clone_marks, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(filesex)).
:- use_module(library(generalize/internal/clones/compare/differences)).
:- use_module(library(generalize/internal/clones/compare/quotes)).
:- use_module(library(generalize/internal/clones/compare/scan)).
:- use_module(library(generalize/internal/clones/settings)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(random)).
:- use_module('../support/library_rules').
:- use_module('../support/measure').
:- use_module('../support/planted').

/** <module> How often the clone finder marks a planted change, and nothing else

Each copy has another name and another order within its conjunctions, in which no
goal passes a cut. A report shows only some of a family's pairs, so each copy is
compared with its original here, as for a link.
*/

:- public run/1.

run(_) :-
    originals(Long),
    evenly(1000, Long, Originals),
    with_scratch_folder(Folder,
                        forall(kind(Title, Change, Prefix, Options),
                               marks_row(Folder, Originals, Title, Change, Prefix, Options))).

% The variables of an original start with V.
kind('no change (target: none marked)', none, 'W', []).
kind('all comparisons turned, modulo(constraints) (target: none marked)', turn, 'W', [modulo(constraints)]).
kind('two branches swapped (target: 98%)', swap, 'W', []).
kind('a cut moved past one goal', move_cut, 'W', []).
kind('one variable changed to another (target: 98%)', another, 'V', []).
kind('the same, with all variables renamed', another, 'W', []).
kind('one variable changed to a fresh one (target: 98%)', fresh, 'V', []).
kind('the same, with all variables renamed', fresh, 'W', []).

marks_row(Folder, Originals, Title, Change, Prefix, Options) :-
    set_random(seed(1)),
    convlist(planted(Change, Prefix), Originals, Cases),
    forall(member(Name-Side, ['a.pl'-1, 'b.pl'-2]), write_side(Folder, Name, Side, Cases)),
    clone_settings([threshold(1), min_size(0)|Options], Settings),
    scan(Folder, Settings, no_progress, Scan),
    length(Cases, Count),
    Last is 2 * Count,
    compound_name_arity(Scan.units, _, UnitCount),
    agree(Title, UnitCount, Last),
    numlist(1, Last, Ids),
    quote_units(Scan, Ids, Quotes),
    findall(Outcome, ( nth1(I, Cases, Case), outcome(Settings, Quotes, Count, I, Case, Outcome) ), Outcomes),
    aggregate_all(count, ( member(Outcome, Outcomes), Outcome \== unmarked ), Marked),
    aggregate_all(count, member(there, Outcomes), There),
    (   memberchk(Change, [another, fresh])
    ->  row(Title, '~1f% marked, ~1f% at the very occurrence (n = ~D)',
            [100 * Marked / Count, 100 * There / Count, Count])
    ;   row(Title, '~1f% marked (n = ~D)', [100 * Marked / Count, Count])
    ).

% Gives case(Text1, Text2, Offset), where Offset is that of a changed variable in Text2.
planted(Change, Prefix, Original, case(Text1, Text2, Offset)) :-
    term_variables(Original, Variables),
    clause_text(Original, 'V', Variables, [], Text1),
    (   memberchk(Change-Edits, [none-[], turn-[turn], swap-[swap], move_cut-[move_cut]])
    ->  append(Edits, [rename, reorder_between_cuts], All),
        plant(All, [], Original, Copy),
        clause_text(Copy, Prefix, Variables, [], Text2),
        Offset = none
    ;   plant([variable(Old, New), rename, reorder_between_cuts], [], Original, Copy),
        clause_text(Copy, Prefix, Variables, ['Changed_' = New], Pending),
        (   Change == fresh
        ->  occurrences_of_var(Old, Original, Occurrences),
            Occurrences > 1,
            Name = 'Fresh000'
        ;   findall(N, ( nth1(N, Variables, Other), Other \== Old ), Numbers),
            random_member(Number, Numbers),
            variable_name(Prefix, Number, Name)
        ),
        atomic_list_concat([Before, After], 'Changed_', Pending),
        atom_length(Before, Offset),
        atomic_list_concat([Before, After], Name, Text2)
    ).

clause_text(Clause, Prefix, Variables, More, Text) :-
    foldl(named(Prefix), Variables, Names, 1, _),
    append(Names, More, All),
    format(atom(Text), '~W', [Clause, [quoted(true), fullstop(true), nl(true), variable_names(All)]]).

named(Prefix, Variable, Name = Variable, Number, Next) :-
    variable_name(Prefix, Number, Name),
    Next is Number + 1.

variable_name(Prefix, Number, Name) :-
    atom_concat(Prefix, Number, Name).

write_side(Folder, Name, Side, Cases) :-
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       forall(( member(Case, Cases), arg(Side, Case, Text) ), write(Out, Text)),
                       close(Out)).

outcome(Settings, Quotes, Count, I, case(_, _, Offset), Outcome) :-
    J is Count + I,
    get_assoc(I, Quotes, quoted(_, _, Quotes1)),
    get_assoc(J, Quotes, quoted(_, _, Quotes2)),
    compare_quotes(Settings.criteria, false, Quotes1, Quotes2, _, Left, Right),
    [Clause1] = Left.clauses,
    [Clause2] = Right.clauses,
    (   member(Mark, Clause2.marks), Mark.kind == "variable", Mark.start == Offset
    ->  Outcome = there
    ;   Clause1.marks == [], Clause2.marks == []
    ->  Outcome = unmarked
    ;   Outcome = marked
    ).
