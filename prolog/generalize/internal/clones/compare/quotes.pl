:- module(generalize_clones_quotes,
          [ quote_units/3,              % +Scan, +Ids, -Quotes
            quote_goal/2,               % +Quote, -Goal
            indicator_text/2            % +Indicator, -Text
          ]).
:- use_module('../../messages', [refuse/3]).
:- use_module('../../spans', [argument_position/3, position_range/2]).
:- use_module('../source/literals', [clause_items/5]).
:- use_module('../source/reader', [read_clauses/4]).
:- use_module(library(apply), [convlist/3, maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> The source text of units

A scan keeps no text, so the clauses to be shown are read again. Each becomes a
quote(Text, Offset, Items). Text starts at character Offset of the file. Items is
as clause_items/5 gives it, with positions for paths and without HTML elements.
*/

%!  quote_units(+Scan:dict, +Ids:list, -Quotes:assoc) is det.
%
%   Quotes maps each of the units Ids, which ascend, to quoted(First, Lines,
%   ClauseQuotes). Copies with the same text share the quotes of the First of
%   them, so that they take no room and are compared once.

quote_units(Scan, Ids, Quotes) :-
    _{units: Units, sources: Sources} :< Scan,
    findall(File-wanted(Id, Numbers, Key),
            ( member(Id, Ids), arg(Id, Units, unit(at(File, _, _), _, Numbers, _, Key, _)) ),
            Wanted),
    group_pairs_by_key(Wanted, ByFile),
    trie_new(Seen),
    findall(Found, ( member(OfFile, ByFile), quote_file(Sources, Seen, OfFile, Found) ), Pairs),
    ord_list_to_assoc(Pairs, Quotes),
    maplist(share(Quotes), Pairs).

share(Quotes, _-quoted(First, _, Clauses)) :-
    ( var(Clauses) -> get_assoc(First, Quotes, quoted(_, _, Clauses)) ; true ).

quote_file(sources(Corpus, Context), Seen, File-Wanted, Id-quoted(First, Lines, Quotes)) :-
    maplist(arg(2), Wanted, NumberLists),
    append(NumberLists, Unsorted),
    sort(Unsorted, Sorted),
    read_clauses(Corpus, File, Sorted, Items),
    convlist(quoted_clause, Items, Pairs),
    ord_list_to_assoc(Pairs, ByNumber),
    member(wanted(Id, Numbers, Key), Wanted),
    maplist(clause_at(File, ByNumber), Numbers, Clauses),
    maplist(arg(1), Clauses, Lines),
    maplist(arg(2), Clauses, Texts),
    variant_sha1(Key-Texts, Hash),
    (   trie_lookup(Seen, Hash, First)
    ->  true
    ;   First = Id,
        trie_insert(Seen, Hash, Id),
        ( maplist(quote(Context), Clauses, Quotes) -> true ; changed(File) )
    ).

quoted_clause(clause(Number, Line, Module, Term, quote(Text, Position)),
              Number-read(Line, Text, Module, Term, Position)).

clause_at(File, ByNumber, Number, Clause) :-
    ( get_assoc(Number, ByNumber, Clause) -> true ; changed(File) ).

changed(File) :-
    refuse(find_clones/3, existence_error(clause, File),
           'The file changed during the scan: run it again').

quote(Context, read(_, Text, Module, Term, Position), quote(Text, Offset, Placed)) :-
    arg(1, Position, Offset),
    clause_items(Term, Module, Context, _, Items),
    convlist(placed(Position), Items, Placed).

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

%!  quote_goal(+Quote, -Goal:list) is det.

quote_goal(quote(_, _, Items), Goal) :-
    convlist(goal_literal, Items, Goal).

goal_literal(item(goal, Literal, _, _), Literal).

%!  indicator_text(+Indicator, -Text:string) is det.

indicator_text(Indicator, Text) :-
    copy_term(Indicator, Named),
    term_variables(Named, Modules),
    maplist(=('$VAR'('_')), Modules),
    format(string(Text), '~W', [Named, [quoted(true), numbervars(true)]]).
