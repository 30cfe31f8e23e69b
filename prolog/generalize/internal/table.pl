:- module(generalize_table,
          [ write_table/3               % +Rows, +Width, +Colour
          ]).
:- use_module(library(ansi_term), [ansi_format/3]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3, reverse/2, sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> Three columns of styled text, wrapped to a width */

:- set_prolog_flag(double_quotes, string).

%!  write_table(+Rows:list, +Width:positive_integer, +Colour:boolean) is det.
%
%   A row is rule(Title), or a list of three cells. A cell is a list of
%   Style-String, where Style is a list of attributes for ansi_format/3.

write_table(Rows, Width, Colour) :-
    maplist(natural_width(Rows), [1, 2, 3], Natural),
    Room is Width - 6,
    fit(Natural, Room, Widths),
    maplist(write_row(Widths, Colour), Rows).

natural_width(Rows, Column, Width) :-
    foldl(widen(Column), Rows, 1, Width).

widen(Column, Row, Width0, Width) :-
    (   is_list(Row)
    ->  nth1(Column, Row, Cell),
        characters(Cell, Characters),
        foldl(add_width, Characters, 0, Own),
        Width is max(Width0, Own)
    ;   Width = Width0
    ).

% Narrow columns keep their width, and the others share the rest equally.
fit(Natural, Room, Widths) :-
    msort(Natural, [Narrow, Middle, _]),
    Cap is max(Room // 3, max((Room - Narrow) // 2, Room - Narrow - Middle)),
    maplist(at_most(Cap), Natural, Widths).

at_most(Cap, Natural, Width) :-
    Width is min(Cap, Natural).

write_row(Widths, Colour, rule(Title)) :-
    !,
    sum_list(Widths, Sum),
    ( Title == '' -> Start = "" ; format(string(Start), '-- ~w ', [Title]) ),
    string_length(Start, Used),
    Dashes is max(0, Sum + 6 - Used),
    format(string(Rule), '~w~*c', [Start, Dashes, 0'-]),
    write_piece(Colour, [faint]-Rule),
    nl.
write_row(Widths, Colour, Cells) :-
    maplist(wrap, Cells, Widths, Columns),
    write_lines(Columns, Widths, Colour).

write_lines([[], [], []], _, _) :-
    !.
write_lines(Columns, Widths, Colour) :-
    maplist(first_line, Columns, [Left, Middle, Right], Later),
    Widths = [LeftWidth, MiddleWidth, _],
    write_padded(Left, LeftWidth, Colour),
    write(' '),
    write_padded(Middle, MiddleWidth, Colour),
    ( Right == [] -> true ; write(' '), write_characters(Right, Colour) ),
    nl,
    write_lines(Later, Widths, Colour).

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
