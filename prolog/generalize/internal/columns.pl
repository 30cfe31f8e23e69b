:- module(generalize_columns,
          [ column_rows/3               % +Columns, +Most, -Rows
          ]).
:- use_module(abridge, [abridged/3]).
:- use_module(spans, [generalized_spans/6, is_hole/1, styled_pieces/4]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, max_list/2, member/2]).

/** <module> Makes the rows of a table from goals and their generalization */

:- set_prolog_flag(double_quotes, string).

%!  column_rows(+Columns:list, +Most, -Rows:list) is det.
%
%   Rows is for write_table/3, with at most Most rows in each of its three parts.
%   A column is general(Title, General, Theta), or goal(Position, General, Paired,
%   Rest, Theta, Laws): the partners of General's literals, those that are left
%   out, and the substitution. Each variable has its name as an attribute.

column_rows(Columns, Most, Rows) :-
    maplist(title, Columns, Header),
    maplist(section(Columns, Most), ['', 'left out', substitutions], Sections),
    append([[Header]|Sections], Body),
    append([Body, [rule('')]], Rows).

title(general(Title, _, _), [[bold]-Title]).
title(goal(Position, _, _, _, _, _), [[bold]-Title]) :-
    format(string(Title), 'Goal ~d', [Position]).

section(Columns, Most, Title, Rows) :-
    maplist(items(Title), Columns, Items),
    first_rows(Items, Columns, Most, Lines),
    ( Lines == [] -> Rows = [] ; Rows = [rule(Title)|Lines] ).

% What a column has in one part of the table, from the top.
items('', Column, Items) :-
    (   Column = general(_, General, _)
    ->  maplist(paired([], []), General, General, Items)
    ;   Column = goal(_, General, Paired, _, Theta, Laws),
        maplist(paired(Laws, Theta), General, Paired, Items)
    ).
items('left out', Column, Items) :-
    ( Column = goal(_, _, _, Rest, _, _) -> maplist(plain, Rest, Items) ; Items = [] ).
items(substitutions, Column, Items) :-
    (   Column = general(_, _, Theta)
    ->  maplist(variable, Theta, Items)
    ;   Column = goal(_, _, _, _, Theta, _),
        maplist(image, Theta, Items)
    ).

paired(Laws, Theta, General, Literal, instance(Laws, Theta, General, Literal)).
plain(Literal, plain(Literal)).
variable(Variable = _, instance([], [], Variable, Variable)).
image(Variable = Term, instance([], [], Variable, Term)).

first_rows(Items, Columns, Most, Rows) :-
    (   \+ memberchk([_|_], Items)
    ->  Rows = []
    ;   Most \== 0
    ->  maplist(first_cell, Items, Row, Later),
        ( integer(Most) -> Left is Most - 1 ; Left = Most ),
        Rows = [Row|More],
        first_rows(Later, Columns, Left, More)
    ;   maplist(length, Items, Counts),
        max_list(Counts, Count),
        maplist(more_cell(Count), Columns, Row),
        Rows = [Row]
    ).

first_cell([], [], []).
first_cell([Item|Items], Cell, Items) :-
    (   Item = instance(Laws, Theta, General, Term)
    ->  cell(Laws, Theta, General, Term, Cell)
    ;   Item = plain(Literal),
        term_text(Literal, _, Text),
        Cell = [[]-Text]
    ).

more_cell(Count, Column, [[]-Text]) :-
    ( Column = general(_, _, _) -> format(string(Text), '~D more', [Count]) ; Text = "..." ).

% The text is read back to learn where its subterms are. With a blob in it, it stays uncoloured.
% So does the mere start of a term under laws, since it does not tell which argument is which.
cell(Laws, Theta, General, Term, Cell) :-
    term_text(Term, Short, Text),
    Colour = [bold, fg(cyan)],
    (   is_hole(General)
    ->  Cell = [Colour-Text]
    ;   ( Laws == [] ; Short == Term ),
        catch(term_string(_, Text, [subterm_positions(Position), quasi_quotations(_)]),
              error(syntax_error(_), _), fail)
    ->  generalized_spans(General, Theta, Laws, Short, Position, Spans),
        findall(Range-Colour, member(_-Range, Spans), Marks),
        styled_pieces(Text, [], Marks, Cell)
    ;   Cell = [[]-Text]
    ).

term_text(Term, Short, Text) :-
    abridged(Term, 200, Short),
    term_variables(Short, Variables),
    maplist(variable_name, Variables, Names),
    copy_term_nat(Short-Names, Plain-Bindings),
    format(string(Text), '~W',
           [Plain, [quoted(true), spacing(next_argument), priority(999), variable_names(Bindings)]]).

variable_name(Variable, Name = Variable) :-
    get_attr(Variable, generalize_show, Name).
