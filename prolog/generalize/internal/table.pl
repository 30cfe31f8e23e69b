:- module(generalize_table,
          [ write_table/3,              % +Rows, +Width, +Colour
            table_width/2               % +Rows, -Width
          ]).
:- use_module(library(ansi_term), [ansi_format/3]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, member/2, reverse/2, sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> Columns of styled text, wrapped to a width */

:- set_prolog_flag(double_quotes, string).

%!  write_table(+Rows:list, +Width:positive_integer, +Colour:boolean) is det.
%
%   A row is rule(Title), or a list with a cell for each column; the first is no
%   rule. A cell is a list of Style-String, where Style is a list of attributes
%   for ansi_format/3.

write_table(Rows, Width, Colour) :-
    natural_widths(Rows, Natural),
    length(Natural, Count),
    Room is Width - 3 * (Count - 1),
    msort(Natural, Ascending),
    cap(Ascending, Count, Room, Cap),
    maplist(at_most(Cap), Natural, Widths),
    maplist(write_row(Widths, Colour), Rows).

%!  table_width(+Rows:list, -Width:positive_integer) is det.
%
%   The table needs Width columns if no cell is to be wrapped.

table_width(Rows, Width) :-
    natural_widths(Rows, Natural),
    total_width(Natural, Width).

total_width(Widths, Total) :-
    sum_list(Widths, Sum),
    length(Widths, Count),
    Total is Sum + 3 * (Count - 1).

natural_widths([First|Rows], Widths) :-
    findall(1, member(_, First), Least),
    foldl(widen_all, [First|Rows], Least, Widths).

widen_all(Row, Widths0, Widths) :-
    ( is_list(Row) -> maplist(widen, Row, Widths0, Widths) ; Widths = Widths0 ).

widen(Cell, Width0, Width) :-
    characters(Cell, Characters),
    foldl(add_width, Characters, 0, Own),
    Width is max(Width0, Own).

% Narrow columns keep their width, and the others share the rest equally.
cap([Narrowest|Wider], Count, Room, Cap) :-
    (   Count > 1,
        Narrowest * Count =< Room
    ->  Others is Count - 1,
        Left is Room - Narrowest,
        cap(Wider, Others, Left, Cap)
    ;   Cap is Room // Count
    ).

at_most(Cap, Natural, Width) :-
    Width is min(Cap, Natural).

write_row(Widths, Colour, rule(Title)) :-
    !,
    total_width(Widths, Total),
    ( Title == '' -> Start = "" ; format(string(Start), '-- ~w ', [Title]) ),
    string_length(Start, Used),
    Dashes is max(0, Total - Used),
    format(string(Rule), '~w~*c', [Start, Dashes, 0'-]),
    write_piece(Colour, [faint]-Rule),
    nl.
write_row(Widths, Colour, Cells) :-
    maplist(wrap, Cells, Widths, Columns),
    write_lines(Columns, Widths, Colour).

write_lines(Columns, Widths, Colour) :-
    (   maplist(==([]), Columns)
    ->  true
    ;   maplist(first_line, Columns, Line, Later),
        write_line(Line, Widths, Colour),
        write_lines(Later, Widths, Colour)
    ).

write_line([Part|Parts], [Width|Widths], Colour) :-
    (   Parts == []
    ->  write_characters(Part, Colour),
        nl
    ;   write_padded(Part, Width, Colour),
        ( Parts == [[]] -> true ; write(' ') ),
        write_line(Parts, Widths, Colour)
    ).

first_line([], [], []).
first_line([Line|Lines], Line, Lines).

write_padded(Characters, Width, Colour) :-
    write_characters(Characters, Colour),
    foldl(add_width, Characters, 0, Used),
    Padding is max(0, Width - Used) + 1,
    format('~*c', [Padding, 0'\s]),
    write_piece(Colour, [faint]-"|").

write_characters(Characters, Colour) :-
    group_pairs_by_key(Characters, Runs),
    maplist(write_run(Colour), Runs).

write_run(Colour, Style-Codes) :-
    string_codes(Text, Codes),
    write_piece(Colour, Style-Text).

write_piece(Colour, Style-Text) :-
    (   ( Colour == false ; Style == [] )
    ->  write(Text)
    ;   ansi_format(Style, '~w', [Text])
    ).

characters(Cell, Characters) :-
    findall(Style-Code, ( member(Style-Text, Cell), string_codes(Text, Codes), member(Code, Codes) ),
            Characters).

% Lines after the first are indented. Only a token that is wider than a line is cut.
wrap(Cell, Width, Lines) :-
    characters(Cell, Characters),
    phrase(tokens(Tokens), Characters),
    lines(Tokens, [], Width, Lines).

lines([], _, _, []).
lines([First|Others], Indent, Width, [Line|Lines]) :-
    foldl(add_width, Indent, 0, Used),
    Room is Width - Used,
    take_tokens([First|Others], Room, Fitting, Beyond),
    end_line(Fitting, Beyond, Room, Kept, Rest),
    append([Indent|Kept], Line),
    lines(Rest, [[]-0'\s, []-0'\s], Width, Lines).

% A line ends at a space, if one is in its second half.
end_line(Fitting, Beyond, Room, Kept, Rest) :-
    (   Fitting == []
    ->  Beyond = [Token|Later],
        take(Token, Room, Start, End),
        Kept = [Start],
        Rest = [End|Later]
    ;   Beyond = [[_-0'\s]|Rest]
    ->  Kept = Fitting
    ;   Beyond \== [],
        reverse(Fitting, Backwards),
        once(append(Carried, [[_-0'\s]|Before], Backwards)),
        append(Before, Characters),
        length(Characters, Length),
        Length > Room // 2
    ->  reverse(Before, Kept),
        reverse(Carried, Word),
        append(Word, Beyond, Rest)
    ;   Kept = Fitting,
        Rest = Beyond
    ).

take_tokens(Tokens, Room, Taken, Rest) :-
    (   Tokens = [Token|More],
        foldl(add_width, Token, 0, Width),
        Width =< Room
    ->  Taken = [Token|Others],
        Left is Room - Width,
        take_tokens(More, Left, Others, Rest)
    ;   Taken = [],
        Rest = Tokens
    ).

% A token keeps the bracket or comma that follows it.
tokens([[First|Rest]|Tokens]) -->
    [First],
    !,
    { First = _-Code },
    (   { memberchk(Code, [0'\', 0'"]) } -> quoted(Code, Rest, End)
    ;   { code_type(Code, digit) } -> run(number, Rest, End)
    ;   { code_type(Code, csym) } -> run(name, Rest, End)
    ;   { code_type(Code, prolog_symbol) } -> run(symbol, Rest, End)
    ;   { Rest = End }
    ),
    ( [Style-Next], { Code \== 0'\s, memberchk(Next, [0'(, 0',]) } -> { End = [Style-Next] } ; { End = [] } ),
    tokens(Tokens).
tokens([]) --> [].

run(Kind, Run, End) -->
    (   [Style-Code], { continues(Kind, Code) }
    ->  { Run = [Style-Code|More] },
        run(Kind, More, End)
    ;   { Run = End }
    ).

continues(name, Code) :- code_type(Code, csym).
continues(symbol, Code) :- code_type(Code, prolog_symbol).
continues(number, Code) :- ( Code == 0'. -> true ; code_type(Code, csym) ).

quoted(Quote, Text, End) -->
    (   [Style-0'\\, Escaped]
    ->  { Text = [Style-0'\\, Escaped|More] },
        quoted(Quote, More, End)
    ;   [Style-Code]
    ->  { Text = [Style-Code|More] },
        ( { Code == Quote } -> { More = End } ; quoted(Quote, More, End) )
    ;   { Text = End }
    ).

take(Characters, Room, Taken, Rest) :-
    (   Characters = [Character|More],
        add_width(Character, 0, Width),
        Width =< Room
    ->  Taken = [Character|Others],
        Left is Room - Width,
        take(More, Left, Others, Rest)
    ;   Taken = [],
        Rest = Characters
    ).

add_width(_-Code, Width0, Width) :-
    (   Code >= 0x300,
        columns(Low, High, Columns),
        between(Low, High, Code)
    ->  Width is Width0 + Columns
    ;   Width is Width0 + 1
    ).

% Combining marks, then the main blocks of East Asian script and of emoji.
columns(0x0300, 0x036F, 0).
columns(0x1100, 0x115F, 2).
columns(0x2E80, 0xA4CF, 2).
columns(0xAC00, 0xD7A3, 2).
columns(0xF900, 0xFAFF, 2).
columns(0xFF00, 0xFF60, 2).
columns(0x1F300, 0x1FAFF, 2).
columns(0x20000, 0x3FFFD, 2).
