:- module(generalize_clones_quotes,
          [ quote_units/3,              % +Scan, +Ids, -Quotes
            unit_texts/3,               % +Scan, +Ids, -Texts
            item_tree/2,                % +Items, -Tree
            quote_goal/2,               % +Quote, -Goal
            indicator_text/2,           % +Indicator, -Text
            quote_text/2, quote_items/2
          ]).
:- use_module('../../messages', [refuse/3]).
:- use_module('../../spans', [argument_position/3, position_range/2]).
:- use_module('../source/literals', [clause_calls/5, clause_items/5, items_goal/3]).
:- use_module('../source/reader', [read_clauses/4]).
:- use_module(units, [unit_at/2, unit_key/2, unit_numbers/2]).
:- use_module(library(apply), [convlist/3, include/3, maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).

/** <module> The source text of units

A scan keeps no text, so the clauses to be shown are read again. Each becomes a
quote(Text, Offset, Items). Text starts at character Offset of the file. Items is
as clause_items/5 gives it, with positions for paths and without HTML elements, and
then has the calls that clause_calls/5 finds.
*/

%!  quote_text(+Quote, -Text) is det.
%!  quote_items(+Quote, -Items) is det.
%
%   The fields of a quote that other modules read.

:- record quote(text, offset, items).
:- record clause(start, text, position, source).
:- record wanted(id, numbers, key).

%!  quote_units(+Scan:dict, +Ids:list, -Quotes:assoc) is det.
%
%   Quotes maps each of the units Ids, which ascend, to quoted(First, Lines,
%   ClauseQuotes), where Lines has each clause's Line:Column. Copies with the same
%   text share the quotes of the First of them, so that they take no room and are
%   compared once.

quote_units(Scan, Ids, Quotes) :-
    trie_new(ByText),
    findall(Id-quoted(First, Lines, ClauseQuotes),
            ( read_unit(Scan, Ids, Id, read(Key, Lines, Texts, Clauses)),
              first_with(ByText, Key-Texts, First, First = Id),
              ( First == Id -> maplist(quote(Scan), Clauses, ClauseQuotes) ; true )
            ),
            Pairs),
    ord_list_to_assoc(Pairs, Quotes),
    maplist(share(Quotes), Pairs).

share(Quotes, _-quoted(First, _, Clauses)) :-
    ( var(Clauses) -> get_assoc(First, Quotes, quoted(_, _, Clauses)) ; true ).

%!  unit_texts(+Scan:dict, +Ids:list, -Texts:assoc) is det.
%
%   Texts maps each of Ids, which ascend, to texts(First, Lines, Strings). First
%   is the earliest of Ids that is the same but for names and layout. Such copies
%   have nothing to mark, and need no quotes, which take far more memory.

unit_texts(Scan, Ids, Texts) :-
    maplist(trie_new, [ByText, ByTree]),
    findall(Id-texts(First, Lines, Strings),
            ( read_unit(Scan, Ids, Id, read(Key, Lines, Strings, Clauses)),
              first_with(ByText, Key-Strings, First,
                         ( maplist(tree(Scan), Clauses, Trees),
                           first_with(ByTree, Trees, First, First = Id) ))
            ),
            Pairs),
    ord_list_to_assoc(Pairs, Texts).

:- meta_predicate first_with(+, +, -, 0).

% Goal binds First, unless a variant of Term has been seen.
first_with(Seen, Term, First, Goal) :-
    variant_sha1(Term, Hash),
    ( trie_lookup(Seen, Hash, First) -> true ; call(Goal), trie_insert(Seen, Hash, First) ).

% Each of Ids in turn, with one file in memory at a time.
read_unit(Scan, Ids, Id, read(Key, Lines, Texts, Clauses)) :-
    _{units: Units, sources: sources(Corpus, _)} :< Scan,
    findall(In-wanted(Each, Own, Of),
            ( member(Each, Ids),
              arg(Each, Units, Unit),
              unit_at(Unit, at(In, _, _)),
              unit_numbers(Unit, Own),
              unit_key(Unit, Of)
            ),
            All),
    group_pairs_by_key(All, ByFile),
    member(File-Wanted, ByFile),
    maplist(wanted_numbers, Wanted, NumberLists),
    append(NumberLists, Unsorted),
    sort(Unsorted, Sorted),
    read_clauses(Corpus, File, Sorted, Items),
    convlist(quoted_clause(File), Items, Pairs),
    ord_list_to_assoc(Pairs, ByNumber),
    member(wanted(Id, Numbers, Key), Wanted),
    maplist(clause_at(File, ByNumber), Numbers, Clauses),
    maplist(clause_start, Clauses, Lines),
    maplist(clause_text, Clauses, Texts).

quoted_clause(File, clause(Number, Line, Module, Term, quote(Text, Column, Position)),
              Number-clause(Line:Column, Text, Position, source(File, Module, Term))).

clause_at(File, ByNumber, Number, Clause) :-
    ( get_assoc(Number, ByNumber, Clause) -> true ; changed(File) ).

changed(File) :-
    refuse(find_clones/3, existence_error(clause, File),
           'The file changed during the scan: run it again').

items(Scan, source(File, Module, Term), Items) :-
    get_dict(sources, Scan, sources(_, Context)),
    ( clause_items(Term, Module, Context, _, Found) -> Items = Found ; changed(File) ).

tree(Scan, clause(_, _, _, Source), Tree) :-
    items(Scan, Source, Items),
    item_tree(Items, Tree).

quote(Scan, clause(_, Text, Position, Source), quote(Text, Offset, Placed)) :-
    position_range(Position, Offset-_),
    items(Scan, Source, Items),
    calls(Scan, Source, Calls),
    append(Items, Calls, All),
    convlist(placed(Position), All, Placed).

calls(Scan, source(_, Module, Term), Calls) :-
    get_dict(sources, Scan, sources(_, Context)),
    clause_calls(Term, Module, Context, _, Items),
    include(is_call, Items, Calls).

is_call(item(call, _, _, _)).

placed(Clause, item(Role, Literal, Block, Path), item(Role, Literal, Block, Position)) :-
    Role \== element,
    path_position(Path, Clause, Position).

% The step `around` is to braces that the source has further out.
path_position(root, Clause, Clause).
path_position(step(Index, Parent, Remembered), Clause, Remembered) :-
    (   nonvar(Remembered)
    ->  true
    ;   path_position(Parent, Clause, Above),
        (   Index == around
        ->  position_range(Above, From-To),
            Remembered = brace_term_position(From, To, Above)
        ;   argument_position(Index, Above, Remembered)
        )
    ).

%!  item_tree(+Items:list, -Tree:list) is det.
%
%   Clauses that are the same but for names and layout have variant trees.

item_tree(Items, Tree) :-
    maplist(without_place, Items, Tree).

without_place(item(Role, Literal, Block, _), item(Role, Literal, Block)).

%!  quote_goal(+Quote, -Goal:list) is det.

quote_goal(quote(_, _, Items), Goal) :-
    items_goal(Items, Goal, _).

%!  indicator_text(+Indicator, -Text:string) is det.

indicator_text(Indicator, Text) :-
    copy_term(Indicator, Named),
    term_variables(Named, Modules),
    maplist(=('$VAR'('_')), Modules),
    format(string(Text), '~W', [Named, [quoted(true), numbervars(true)]]).
