:- module(generalize_clones_differences,
          [ compare_quotes/7,           % +Criteria, +Copies, +Quotes1, +Quotes2, -Size, -Side1, -Side2
            compare_quotes/8            % +Criteria, +Copies, +Helpers, +Quotes1, +Quotes2, -Size, ...
          ]).
:- use_module('../../../../generalize', [lcg/4, msg/4]).
:- use_module('../../core', []).
:- use_module('../../spans', [argument_position/3, position_range/2]).
:- use_module(alignment, [align/5]).
:- use_module(quotes, [item_tree/2, quote_goal/2, quote_items/2]).
:- use_module(variables, [broken_occurrences/2]).
:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/2, list_to_set/2, member/2, sum_list/2]).
:- use_module(library(option), [option/2]).
:- use_module(library(ordsets), [ord_memberchk/2, ord_subtract/3]).
:- use_module(library(pairs),
              [group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys_values/3, pairs_values/2]).

/** <module> Where two clones differ, in their source text

Each difference becomes a note(Side, ClauseNumber, Kind, Range, Entry). Kind is
that of its mark, and Entry is what the side lists for it.
*/

%!  compare_quotes(+Criteria, +Copies:boolean, +Quotes1, +Quotes2, -Size, -Side1, -Side2) is det.
%!  compare_quotes(+Criteria, +Copies:boolean, +Helpers:ordset, +Quotes1, +Quotes2,
%!                 -Size, -Side1, -Side2) is det.
%
%   Size is the number of paired literals. Copies says that the clauses pair off
%   in their order. A side is a dict with `clauses`, each with its `text` and
%   `marks`, and with the lists `differs`, `variables`, `only` and `control`.
%   The first two are in step with those of the other side. Calls of Helpers are
%   marked, as predicates that the two sides define differently.

compare_quotes(Criteria, Copies, Quotes1, Quotes2, Size, Side1, Side2) :-
    compare_quotes(Criteria, Copies, [], Quotes1, Quotes2, Size, Side1, Side2).

compare_quotes(Criteria, Copies, Helpers, Quotes1, Quotes2, Size, Side1, Side2) :-
    maplist(row, [Quotes1, Quotes2], [Row1, Row2]),
    (   ( Copies == true ; Quotes1 = [_], Quotes2 = [_] )
    ->  findall(I-I, arg(I, Row1, _), Matches)
    ;   match_clauses(Criteria, Quotes1, Quotes2, Matches)
    ),
    maplist(compare_clauses(Criteria, Row1, Row2), Matches, Sizes, Lists),
    sum_list(Sizes, Size),
    findall(Note, clause_note(Row1, Row2, Matches, Note), OfClauses),
    findall(Note, helper_note(Helpers, Row1, Row2, Note), OfHelpers),
    append([OfClauses, OfHelpers|Lists], Notes),
    in_step(Notes, differs, Differs1, Differs2),
    in_step(Notes, variable, Variables1, Variables2),
    side(1, Quotes1, Notes, Differs1, Variables1, Side1),
    side(2, Quotes2, Notes, Differs2, Variables2, Side2).

row(Quotes, Row) :-
    compound_name_arguments(Row, quotes, Quotes).

% Clauses that differ only in what similarity can't see are matched in their order.
match_clauses(Criteria, Quotes1, Quotes2, Matches) :-
    maplist(maplist(quote_goal), [Quotes1, Quotes2], [Goals1, Goals2]),
    generalize_core:core_match_groups(Goals1, Goals2, Best, Criteria),
    foldl(in_order, [1-Goals1, 2-Goals2], Best, Matches).

in_order(Side-Goals, Matches0, Matches) :-
    maplist(shape, Goals, Shapes),
    row(Shapes, Row),
    map_list_to_pairs(shape_at(Side, Row), Matches0, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Lists),
    maplist(both_ascending, Lists, Ordered),
    append(Ordered, Unsorted),
    msort(Unsorted, Matches).

shape(Goal, Shape) :-
    copy_term(Goal, Copy),
    term_variables(Copy, Variables),
    maplist(=('$VAR'('_')), Variables),
    msort(Copy, Shape).

shape_at(Side, Row, Match, Shape) :-
    arg(Side, Match, Number),
    arg(Number, Row, Shape).

both_ascending(Matches, Ordered) :-
    pairs_keys_values(Matches, Is, Js),
    maplist(msort, [Is, Js], [SortedIs, SortedJs]),
    pairs_keys_values(Ordered, SortedIs, SortedJs).

% A clause that has no match, or that is not among the most that keep their order.
clause_note(Row1, Row2, Matches, note(Side, Number, Kind, Range, Entry)) :-
    member(Side-Row, [1-Row1, 2-Row2]),
    maplist(arg(Side), Matches, Matched),
    (   findall(N, arg(N, Row, _), All),
        sort(Matched, Sorted),
        ord_subtract(All, Sorted, Unmatched),
        member(Number, Unmatched),
        arg(Number, Row, Quote),
        quote_items(Quote, Items),
        member(item(goal, Literal, _, Position), Items),
        position_range(Position, Range),
        Kind = only,
        literal_text(Quote, Literal, Range, Entry)
    ;   sort(2, @<, Matches, InOtherOrder),
        InOtherOrder \== Matches,
        lcg(Matches, InOtherOrder, _, [relation(renaming), ordered(true), unmatched([Moved, _])]),
        member(Match, Moved),
        arg(Side, Match, Number),
        arg(Number, Row, Quote),
        quote_items(Quote, Items),
        memberchk(item(goal, _, _, Position), Items),
        position_range(Position, Range),
        Kind = control,
        control_entry(Quote, moved, Range, Entry)
    ).

helper_note(Helpers, Row1, Row2, note(Side, Number, control, Range, Entry)) :-
    Helpers \== [],
    member(Side-Row, [1-Row1, 2-Row2]),
    arg(Number, Row, Quote),
    quote_items(Quote, Items),
    member(item(call, Called, _, Position), Items),
    ord_memberchk(Called, Helpers),
    position_range(Position, Range),
    control_entry(Quote, definition, Range, Entry).

compare_clauses(Criteria, Row1, Row2, I-J, Size, Notes) :-
    arg(I, Row1, Quote1),
    arg(J, Row2, Quote2),
    maplist(quote_goal, [Quote1, Quote2], [Goal1, Goal2]),
    maplist(quote_items, [Quote1, Quote2], [Items1, Items2]),
    maplist(item_tree, [Items1, Items2], [Tree1, Tree2]),
    msg(Goal1, Goal2, General, [unmatched(Unmatched)|Criteria]),
    length(General, Size),
    (   Tree1 =@= Tree2
    ->  Notes = []
    ;   ( restricted(Criteria) -> Unpaired = Unmatched ; Unpaired = [[], []] ),
        align(Criteria, Items1, Items2, Unpaired, Findings),
        convlist(seen(Quote1, Quote2), Findings, Occurrences),
        broken_occurrences(Occurrences, Broken),
        append([Findings, Broken], All),
        foldl(notes(clauses(I-Quote1, J-Quote2)), All, Notes, [])
    ).

% Otherwise any literals of one predicate may pair, and the alignment is free to choose which.
restricted(Criteria) :-
    member(Option, [relation(renaming), injective(true), ordered(true)]),
    option(Option, Criteria),
    !.

seen(Quote1, Quote2, occurrence(Variable1, Variable2, At1, At2),
     seen(Variable1-Variable2, SameName, broken(At1, At2))) :-
    At1 = at(Range1, _),
    At2 = at(Range2, _),
    maplist(source_text, [Quote1, Quote2], [Range1, Range2], [Name1, Name2]),
    ( Name1 == Name2 -> SameName = true ; SameName = false ).

notes(Clauses, Finding) -->
    (   { Finding = differs(Part1, Part2) }
    ->  differs_note(Clauses, 1, Part1),
        differs_note(Clauses, 2, Part2)
    ;   { Finding = broken(At1, At2) }
    ->  variable_note(Clauses, 1, At1),
        variable_note(Clauses, 2, At2)
    ;   { Finding = only(Side, Literal, Range) }
    ->  { arg(Side, Clauses, Number-Quote), literal_text(Quote, Literal, Range, Text) },
        [note(Side, Number, only, Range, Text)]
    ;   { Finding = control(Side, Change, Range) }
    ->  { arg(Side, Clauses, Number-Quote), control_entry(Quote, Change, Range, Entry) },
        [note(Side, Number, control, Range, Entry)]
    ;   []
    ).

differs_note(Clauses, Side, Term-Position) -->
    { arg(Side, Clauses, Number-Quote),
      position_range(Position, Range),
      excerpt(Quote, Range, Excerpt),
      ( opens_earlier(Term, Position) -> string_concat("[", Excerpt, Text) ; with_role(Term, Excerpt, Text) )
    },
    [note(Side, Number, differs, Range, Text)].

% The tail of a list has the closing bracket in its text, but not the opening one.
opens_earlier(Term, Position) :-
    position_range(Position, From-To),
    (   Term == []
    ->  To - From =:= 1
    ;   Term = [_|_],
        argument_position(1, Position, First),
        position_range(First, From-End),
        End < To
    ).

% The same text is another thing where it names the clause's own predicate or module.
with_role(Term, Excerpt, Text) :-
    (   ( compound(Term) -> compound_name_arity(Term, Name, _) ; Name = Term ),
        memberchk(Name-Role, ['$self'-"recursive call ", '$home'-"own module "])
    ->  string_concat(Role, Excerpt, Text)
    ;   Text = Excerpt
    ).

variable_note(Clauses, Side, at(Range, Around)) -->
    { arg(Side, Clauses, Number-Quote), maplist(excerpt(Quote), [Range, Around], [Name, Literal]) },
    [note(Side, Number, variable, Range, variable{name: Name, literal: Literal})].

control_entry(Quote, Change, Range, control{change: Name, text: Text}) :-
    atom_string(Change, Name),
    excerpt(Quote, Range, Text).

literal_text(Quote, Literal, Range, Text) :-
    excerpt(Quote, Range, Plain),
    (   Literal = (\+ Goal)
    ->  string_concat("\\+ ", Plain, Negated),
        with_role(Goal, Negated, Text)
    ;   with_role(Literal, Plain, Text)
    ).

excerpt(Quote, Range, Excerpt) :-
    source_text(Quote, Range, Source),
    normalize_space(string(Excerpt), Source).

source_text(quote(Text, Offset, _), From-To, Source) :-
    Start is From - Offset,
    Length is To - From,
    sub_string(Text, Start, Length, _, Source).

in_step(Notes, Kind, Entries1, Entries2) :-
    findall(Entry, member(note(1, _, Kind, _, Entry), Notes), All1),
    findall(Entry, member(note(2, _, Kind, _, Entry), Notes), All2),
    pairs_keys_values(Repeated, All1, All2),
    list_to_set(Repeated, Pairs),
    pairs_keys_values(Pairs, Entries1, Entries2).

side(Side, Quotes, Notes, Differs, Variables,
     side{clauses: Clauses, differs: Differs, variables: Variables, only: Only, control: Control}) :-
    findall(Number-(Range-Kind)-Entry, member(note(Side, Number, Kind, Range, Entry), Notes), Found),
    sort(1, @<, Found, Distinct),
    maplist(by_clause, Distinct, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, ByClause),
    foldl(marked_clause(ByClause), Quotes, Clauses, 1, _),
    entries(Notes, Side, only, Only),
    entries(Notes, Side, control, Control).

by_clause(Number-Place-Entry, Number-(Place-Entry)).

% In the order of the text, and each once for each clause.
entries(Notes, Side, Kind, Entries) :-
    findall(at(Number, Range)-(Number-Entry), member(note(Side, Number, Kind, Range, Entry), Notes),
            Found),
    keysort(Found, Sorted),
    pairs_values(Sorted, Repeated),
    list_to_set(Repeated, Distinct),
    pairs_values(Distinct, Entries).

marked_clause(ByClause, quote(Text, Offset, _), clause{text: Text, marks: Marks}, Number, Next) :-
    ( get_assoc(Number, ByClause, Found) -> true ; Found = [] ),
    maplist(mark(Offset), Found, Marks),
    Next is Number + 1.

mark(Offset, From-To-Kind-Entry, Mark) :-
    atom_string(Kind, Name),
    Start is From - Offset,
    End is To - Offset,
    ( string(Entry) -> Listed = [text-Entry] ; Listed = [] ),
    dict_pairs(Mark, mark, [kind-Name, start-Start, end-End|Listed]).
